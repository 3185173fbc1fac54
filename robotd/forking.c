#include "robotd/forking.h"

#include "common/log.h"
#include "common/memory.h"
#include "common/process_tree.h"
#include "common/wire/spawning.h"
#include "robotd/daemon.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_SWEEPS = 2000 };

// Asks for `signal` when the parent dies. False if it already has.
static bool follow(pid_t parent, int signal) {
    return prctl(PR_SET_PDEATHSIG, signal) == 0 && getppid() == parent;
}

static pid_t fork_robot(size_t number, size_t count) {
    pid_t pid = fork();
    if (pid < 0) {
        log_line("cannot start robot %zu of %zu: %s", number + 1, count, strerror(errno));
    }
    return pid;
}

static int shell_status(int status) {
    return WIFSIGNALED(status) ? STATUS_SIGNAL + WTERMSIG(status) : WEXITSTATUS(status);
}

static sigset_t block_signals(const int *signals, size_t count, sigset_t *before) {
    sigset_t blocked;
    sigemptyset(&blocked);
    for (size_t i = 0; i < count; i++) {
        sigaddset(&blocked, signals[i]);
    }
    sigprocmask(SIG_BLOCK, &blocked, before);
    return blocked;
}

// Returns how many are left.
static size_t reap(pid_t *robots, size_t count, int flags, int *worst) {
    int status = 0;
    for (pid_t pid = 0; count > 0 && (pid = waitpid(-1, &status, flags)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            if (robots[i] == pid) {
                robots[i] = robots[--count];
                *worst = shell_status(status) > *worst ? shell_status(status) : *worst;
                break;
            }
        }
    }
    return count;
}

int fork_and_supervise(const Options *options) {
    sigset_t before;
    struct sigaction hangup;
    sigaction(SIGHUP, NULL, &hangup); // a blocked signal arrives even if nohup has it ignored
    sigset_t awaited = block_signals((int[]){SIGCHLD, SIGINT, SIGTERM, SIGHUP},
                                     hangup.sa_handler == SIG_IGN ? 3 : 4, &before);
    pid_t self = getpid();
    pid_t *robots = allocate(options->count, sizeof *robots);
    size_t count = 0;
    int stop = 0;
    for (; count < options->count; count++) {
        robots[count] = fork_robot(count, options->count);
        if (robots[count] == 0) {
            free(robots);
            sigprocmask(SIG_SETMASK, &before, NULL);
            return follow(self, SIGKILL) ? daemon_run(options) : STATUS_BROKEN;
        }
        if (robots[count] < 0) {
            stop = STATUS_BROKEN;
            break;
        }
    }
    // One robot's death is a fault for the scheduler to see, not a reason to end the others.
    int worst = STATUS_OK;
    while (count > 0 && !stop) {
        int signal = sigwaitinfo(&awaited, NULL);
        stop = signal > 0 && signal != SIGCHLD ? STATUS_SIGNAL + signal : 0;
        count = reap(robots, count, WNOHANG, &worst);
    }
    for (size_t i = 0; i < count; i++) {
        kill(robots[i], SIGKILL);
    }
    reap(robots, count, 0, &worst);
    free(robots);
    return stop ? stop : worst;
}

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
            return released && follow(options->scheduler, SIGKILL) ? daemon_run(options)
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
    for (size_t alive = command > 0; alive && getppid() == options->scheduler;) {
        if (sigwaitinfo(&awaited, NULL) == SIGTERM) {
            status = STATUS_SIGNAL + SIGTERM;
            break;
        }
        alive = reap(&command, 1, WNOHANG, &status);
    }
    end_descendants();
    // The scheduler may send SIGCONT at any time. That would cancel the stop with which a
    // sanitizer's leak check begins, and the check would wait for ever.
    _exit(status);
}
