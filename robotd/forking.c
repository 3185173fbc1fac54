#include "robotd/forking.h"

#include "common/process_tree.h"
#include "common/wire/spawning.h"
#include "robotd/daemon.h"
#include "robotd/signals.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_SWEEPS = 2000 };

int fork_for_scheduler(const Options *options) {
    if (!follow(options->scheduler, SIGKILL)) {
        return STATUS_BROKEN;
    }
    for (size_t i = 0; i < options->count; i++) {
        pid_t pid = fork_robot(i, options->count);
        if (pid == 0) {
            char nothing = 0;
            close(SPAWN_PIDS);
            bool released = read(SPAWN_GATE, &nothing, 1) == 0;
            close(SPAWN_GATE);
            return released && follow(options->scheduler, SIGKILL) ? daemon_run(options, NULL)
                                                                   : STATUS_BROKEN;
        }
        if (pid < 0 || write(SPAWN_PIDS, &pid, sizeof pid) != sizeof pid) {
            return STATUS_BROKEN;
        }
    }
    return STATUS_OK;
}

// Orphans come to us, so once we have no child, nothing that we started is left.
static void end_descendants(void) {
    for (int tries = 0; tries < MOST_SWEEPS; tries++) {
        pid_t reaped = 0;
        while ((reaped = waitpid(-1, NULL, WNOHANG)) > 0) {
        }
        if (reaped < 0 || process_signal_descendants(getpid(), SIGKILL) == 0) {
            return;
        }
        usleep(1000);
    }
}

int fork_and_guard_command(const Options *options) {
    sigset_t before;
    sigset_t awaited = block_signals((int[]){SIGCHLD, SIGCONT, SIGTERM, SIGHUP}, 4, &before);
    // SIGCONT, because it reaches a guard that was frozen along with its robot.
    if (!follow(options->scheduler, SIGCONT) || prctl(PR_SET_CHILD_SUBREAPER, 1) != 0) {
        return STATUS_BROKEN;
    }
    char id[16];
    snprintf(id, sizeof id, "%d", getpid());
    setenv(SPAWN_ID_VARIABLE, id, true);
    pid_t command = fork_robot(0, 1);
    if (command == 0) {
        sigprocmask(SIG_SETMASK, &before, NULL);
        execl("/bin/sh", "sh", "-c", options->command, (char *)NULL);
        _exit(STATUS_BROKEN);
    }
    int status = command > 0 ? STATUS_OK : STATUS_BROKEN;
    for (bool alive = command > 0; alive && getppid() == options->scheduler;) {
        if (sigwaitinfo(&awaited, NULL) == SIGTERM) {
            status = STATUS_SIGNAL + SIGTERM;
            break;
        }
        int fate = 0;
        for (pid_t pid = 0; alive && (pid = waitpid(-1, &fate, WNOHANG)) > 0;) {
            alive = pid != command;
            status = alive ? status : shell_status(fate);
        }
    }
    end_descendants();
    // The scheduler may send SIGCONT at any time. That would cancel the stop with which a
    // sanitizer's leak check begins, and the check would wait for ever.
    _exit(status);
}
