// scheduler render
#include "scheduler/render/render.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "common/number.h"
#include "scheduler/cli/command.h"
#include "scheduler/output/output.h"

#include <string.h>

static const Flag FLAGS[] = {
    {"--output", "FILE", "An .svg figure, an .html player or a .csv table; may be repeated"},
    {"--rounds", "A[-B]", "Only this round, or these"},
    {NULL, NULL, NULL}};

static int render_command(Arguments *arguments) {
    const char *trace = arguments->words[0];
    size_t count = 0;
    const char **outputs = flag_texts(arguments, "--output", &count);
    RenderOptions options = {0};
    Error error;
    bool ok = (count > 0 || bad_input(&error, "render needs -o FILE")) &&
              (count == 1 || strcmp(trace, "-") != 0 ||
               bad_input(&error, "standard input serves only one -o")) &&
              rounds_parse(flag_text(arguments, "--rounds"), &options.rounds, &error);
    for (size_t i = 0; ok && i < count; i++) {
        ok = render_check(outputs[i], &error) && output_check_distinct(outputs[i], trace, &error);
    }
    for (size_t i = 0; ok && i < count; i++) {
        ok = render_trace(trace, outputs[i], &options, &error);
    }
    free(outputs);
    rounds_free(&options.rounds);
    return ok ? STATUS_OK : error_report(&error);
}

const Command RENDER_COMMAND = {"render",
                                "TRACE",
                                1,
                                1,
                                "Turn a trace into an SVG figure, an HTML player or a CSV table",
                                NULL,
                                {{"Output:", FLAGS}},
                                render_command};
