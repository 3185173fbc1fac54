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

static bool parse_range(const char *text, RoundRange *range, Error *error) {
    *range = ALL_ROUNDS;
    if (!text) {
        return true;
    }
    char *first = copy_text(text);
    char *last = first;
    strsep(&last, "-");
    bool ok = parse_whole(first, 1, MAX_ROUNDS, &range->first) &&
              parse_whole(last ? last : first, range->first, MAX_ROUNDS, &range->last);
    free(first);
    return ok ||
           bad_input(error, "--rounds: expected a round from 1, or a range such as 2-5, not '%s'",
                     text);
}

static int render_command(Arguments *arguments) {
    const char *trace = arguments->words[0];
    size_t count = 0;
    const char **outputs = flag_texts(arguments, "--output", &count);
    RoundRange range;
    Error error;
    bool ok = (count > 0 || bad_input(&error, "render needs -o FILE")) &&
              (count == 1 || strcmp(trace, "-") != 0 ||
               bad_input(&error, "standard input serves only one -o")) &&
              parse_range(flag_text(arguments, "--rounds"), &range, &error);
    for (size_t i = 0; ok && i < count; i++) {
        ok = render_check(outputs[i], &error) && output_check_distinct(outputs[i], trace, &error);
    }
    for (size_t i = 0; ok && i < count; i++) {
        ok = render_trace(trace, outputs[i], range, &error);
    }
    free(outputs);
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
