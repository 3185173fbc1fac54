#include "scheduler/job/start_flags.h"

#include "common/memory.h"
#include "common/number.h"
#include "scheduler/input/fields.h"
#include "scheduler/output/output.h"

#include <string.h>

const Flag START_FLAGS[] = {
    {"--starts", "FILE",
     "JSON Lines, each a list of points or a part of a scenario; - is standard input"},
    {"--lattice", "K",
     "Every set of n points of a K by K grid; with --layout connected, the connected ones; with "
     "--crashed any, every crash set of each"},
    {"--shard", "I/N",
     "Only the Ith of N equal shares; `scheduler merge` joins their --json output"},
    {NULL, NULL, NULL}};

bool starts_from(const Arguments *arguments, Starts *starts, Error *error) {
    static const char *const OUTPUTS[] = {"--csv", "--table", "--plot", "--counter-example",
                                          "--failing-starts"};
    const char *input = flag_text(arguments, "--starts");
    size_t side = 0;
    *starts = arguments->starts;
    if (starts->next) {
        return (!input && !flag_given(arguments, "--lattice")) ||
               bad_input(error, "give your own starts, --starts or --lattice, and only one");
    }
    if (!field_whole(flag_node(arguments, "--lattice"), "it", 1, WIDEST_LATTICE, &side, error)) {
        return false;
    }
    if (side) {
        *starts = starts_from_lattice(side, &arguments->decider.caller);
        return !input || bad_input(error, "give --starts or --lattice, not both");
    }
    for (size_t i = 0; input && i < LENGTH_OF(OUTPUTS); i++) {
        const char *written = flag_text(arguments, OUTPUTS[i]);
        if (written && !output_check_distinct(written, input, error)) {
            return false;
        }
    }
    return !input || starts_from_file(input, &arguments->decider.caller, starts, error);
}

// Shard 0 is shard N, so that counting from either 0 or 1 covers the work once.
bool shard_from(const Arguments *arguments, size_t *shard, size_t *shards, Error *error) {
    const char *text = flag_text(arguments, "--shard");
    char *index = copy_text(text ? text : "1/1");
    char *total = index;
    strsep(&total, "/");
    bool ok =
        total && parse_size(total, 1, 1000000, shards) && parse_size(index, 0, *shards, shard);
    *shard = *shard ? *shard : *shards;
    free(index);
    return ok || bad_input(error, "--shard: expected I/N with I from 1 to N, not '%s'", text);
}
