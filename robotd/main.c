// robotd: one robot, or K of them.
#include "robotd/daemon.h"
#include "robotd/forking.h"
#include "robotd/parent.h"

#include <signal.h>
#include <unistd.h>

// A robot has nothing to save. The handler is there because process 1 of a container ignores any
// signal that has none.
static void leave(int signal) { _exit(STATUS_SIGNAL + signal); }

static int start(const Options *options) {
    if (options->scheduler) {
        return options->command ? fork_and_guard_command(options) : fork_for_scheduler(options);
    }
    // Below a scheduler's guard, one robot needs no parent of its own.
    return options->process_id && options->count == 1 ? daemon_run(options, NULL)
                                                      : parent_run(options);
}

int main(int argc, char **argv) {
    signal(SIGINT, leave);
    signal(SIGTERM, leave);
    signal(SIGCHLD, SIG_DFL);
    Options options;
    options_parse(argc, argv, &options);
    int status = start(&options);
    keys_free(&options.keys);
    return status;
}
