// scheduler identify
#include "common/memory.h"
#include "scheduler/cli/command.h"
#include "scheduler/input/fields.h"
#include "scheduler/input/formats.h"
#include "scheduler/job/scenario_flags.h"
#include "scheduler/report/console.h"
#include "scheduler/report/reasoning.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/trace/playback.h"
#include "scheduler/trace/shape.h"

#include <string.h>
#include <sys/stat.h>

static const Flag FLAGS[] = {
    {"--faults", "F", "f (default: the trace's, or the most that n allows)"},
    {"--robots", "FILE", "A file of positions, in place of FILE"},
    FLAG_JSON,
    {NULL, NULL, NULL}};

// NULL if the crashed robots can be told.
static const char *identify(const World *world, size_t faults, Conic *pattern, Suspects *crashed) {
    if (faults < 1 || faults > MAX_FAULTS) {
        return "the paper has patterns only for f from 1 to 5";
    }
    if (faults == 1) {
        return "with f = 1 everyone ends at one point, where nobody stands out";
    }
    Scratch scratch = scratch_new(world->count);
    bool terminal =
        conic_identify(&(View){faults, world->positions, world->count}, pattern, crashed, scratch);
    free(scratch.next);
    robot_list_sort(&(RobotList){crashed->robots, crashed->count});
    if (!terminal) {
        return "the robots are not on one pattern, so this is not a final configuration";
    }
    return crashed->quasi_uniform
               ? NULL
               : "the robots are on a pattern but not on uniform points: either they started "
                 "there, or the coordinates have too few digits";
}

static int report(const World *world, size_t faults, bool as_json) {
    Conic pattern = {0};
    Suspects crashed = {0};
    const char *reason = identify(world, faults, &pattern, &crashed);
    if (as_json) {
        json_print_line(reason ? json_pack("{sb ss}", "identified", 0, "reason", reason)
                               : json_pack("{sb so ss}", "identified", 1, "crashed",
                                           robots_to_json(crashed.robots, crashed.count), "shape",
                                           SHAPE_NAMES[pattern.shape]));
    } else if (reason) {
        printf("cannot tell: %s\n", reason);
    } else {
        printf("crashed: %s\nthe other %zu are on uniform points of %s%s\n",
               crashed.count ? robot_names(crashed.robots, crashed.count).text : "nobody",
               world->count - crashed.count, shape_with_article(pattern.shape),
               crashed.count < faults ? "; one that crashed after reaching its point would not show"
                                      : "");
    }
    return reason ? STATUS_NOT_FORMED : STATUS_OK;
}

// Only a regular file can be looked into and then read again.
static bool is_trace(const char *path) {
    char start[64] = "";
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "re") : NULL;
    if (file) {
        start[fread(start, 1, sizeof start - 1, file)] = '\0';
        fclose(file);
    }
    return start[0] == '{' && strstr(start, "\"start\"");
}

static bool holds_positions(const char *path, const char *encoding) {
    struct stat status;
    Text text = {0};
    Error ignored;
    bool found = stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
                 text_load(path, encoding, &text, &ignored) && text_is_positions(&text);
    text_free(&text);
    return found;
}

static bool is_scenario(const char *path) {
    const char *extension = strrchr(path, '.');
    return extension && (key_equal(extension, ".yaml") || key_equal(extension, ".yml") ||
                         key_equal(extension, ".json"));
}

static int from_trace(const char *path, const Arguments *arguments) {
    Playback playback;
    Error error;
    bool ok = playback_open(&playback, path, &error) && playback_to_end(&playback, &error);
    size_t faults = playback.scenario.setup.faults;
    ok = ok &&
         field_whole(flag_node(arguments, "--faults"), "faults", 1, MAX_FAULTS, &faults, &error);
    int status = ok ? report(playback.run.world, faults, flag_given(arguments, "--json"))
                    : error_report(&error);
    playback_close(&playback);
    return status;
}

static int identify_command(Arguments *arguments) {
    const char *path = arguments->word_count ? arguments->words[0] : NULL;
    Error error;
    if ((path != NULL) == flag_given(arguments, "--robots")) {
        error_format(&error, STATUS_BAD_INPUT,
                     "identify takes one file: a trace, a scenario or positions");
        return error_report(&error);
    }
    if (path && is_trace(path)) {
        return from_trace(path, arguments);
    }
    if (path && (!is_scenario(path) || holds_positions(path, flag_text(arguments, "--encoding")))) {
        document_set(&arguments->flags, "--robots",
                     document_scalar(&arguments->flags, path, "identify", 0));
        path = NULL;
    }
    Scenario scenario;
    World *world =
        scenario_load(path, arguments, &scenario, &error) ? world_new(&scenario.setup) : NULL;
    int status = world ? report(world, scenario.setup.faults, flag_given(arguments, "--json"))
                       : error_report(&error);
    world_destroy(&world);
    scenario_free(&scenario);
    return status;
}

const Command IDENTIFY_COMMAND = {"identify",
                                  "FILE",
                                  0,
                                  1,
                                  "Name the crashed robots from a final configuration alone",
                                  "FILE holds positions, a scenario or a trace; of a trace, only f "
                                  "and the last positions count.\n\n"
                                  "Exit status: 0 they were named; 1 they cannot be told.",
                                  {{"Options:", FLAGS}, TABLE_GROUP},
                                  identify_command};
