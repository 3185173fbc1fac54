#include "scheduler/job/decider_flags.h"

#include "common/bounds.h"
#include "common/cores.h"
#include "scheduler/input/fields.h"

static const double SHORTEST_WAIT = 0.01;
static const double LONGEST_WAIT = 1e7;

bool wait_from(const Arguments *arguments, const char *flag, double *seconds, Error *error) {
    return field_real(flag_node(arguments, flag), "it", SHORTEST_WAIT, LONGEST_WAIT, seconds,
                      error);
}

bool threads_from(const Arguments *arguments, size_t *threads, Error *error) {
    *threads = usable_cores();
    return field_whole(flag_node(arguments, "--threads"), "it", 1, MAX_THREADS, threads, error);
}

const char *own_algorithm(const Arguments *arguments) {
    if (flag_given(arguments, "--program") || flag_given(arguments, "--plugin")) {
        return flag_given(arguments, "--program") ? "--program" : "--plugin";
    }
    return decider_is_users(&arguments->decider) ? "a function" : NULL;
}

bool plugin_from(Arguments *arguments, Error *error) {
    DeciderOptions *decider = &arguments->decider;
    const char *path = flag_text(arguments, "--plugin");
    if (decider_is_users(decider) && (path || flag_given(arguments, "--program"))) {
        return bad_input(error, "give %s or a function, not both", own_algorithm(arguments));
    }
    if (!path) {
        return true;
    }
    if (flag_given(arguments, "--program")) {
        return bad_input(error, "give --program or --plugin, not both");
    }
    bool ok = plugin_open(&arguments->plugin, path, error);
    decider->plugin = path;
    decider->callback = arguments->plugin.decide;
    decider->context = NULL;
    return ok;
}

bool decider_options_from(const Arguments *arguments, DeciderOptions *options, Error *error) {
    *options = arguments->decider;
    options->program = flag_text(arguments, "--program");
    options->timeout = 10;
    options->wants_why = flag_given(arguments, "--why");
    if (!flag_given(arguments, "--show-stderr")) {
        options->caller.show_errors = NULL;
    }
    return wait_from(arguments, "--timeout", &options->timeout, error);
}
