// scheduler render
#include "scheduler/render/render.h"

#include "common/memory.h"
#include "scheduler/cli/picture_flags.h"
#include "scheduler/output/output.h"

#include <string.h>

static const Flag FLAGS[] = {
    {"--output", "FILE",
     "An .svg, .pdf or .png figure, an .html player or a .csv table; may be repeated"},
    {"--rounds", "LIST", "Only these, such as 7, 2-5 or 1,5,200,end"},
    {NULL, NULL, NULL}};

static int render_command(Arguments *arguments) {
    const char *trace = arguments->words[0];
    size_t count = 0;
    const char **outputs = flag_texts(arguments, "--output", &count);
    const char *rounds = flag_text(arguments, "--rounds");
    RenderOptions options = {0};
    Error error;
    bool ok = (count > 0 || bad_input(&error, "render needs -o FILE")) &&
              (count == 1 || strcmp(trace, "-") != 0 ||
               bad_input(&error, "standard input serves only one -o")) &&
              (!rounds || rounds_parse(rounds, &options.rounds, &error));
    bool has_figure = false;
    for (size_t i = 0; ok && i < count; i++) {
        ok = render_check(outputs[i], &error) && output_check_distinct(outputs[i], trace, &error);
        has_figure = has_figure || render_is_figure(outputs[i]);
    }
    ok = ok && figure_style_from(arguments, has_figure, &options.style, &error);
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
                                "Turn a trace into a figure, an HTML player or a CSV table",
                                NULL,
                                {{"Output:", FLAGS}, {"Figures:", FIGURE_FLAGS}},
                                render_command};
