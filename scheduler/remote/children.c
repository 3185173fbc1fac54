#include "scheduler/remote/children.h"

#include "common/memory.h"
#include "common/process_tree.h"

#include <signal.h>
#include <sys/wait.h>

enum { DEEPEST_WRAPPING = 64 };

struct Children {
    ChildOptions options;
    Spawner *spawner;
    pid_t *pids; // a command's is that of its guard, which leads its process group
    size_t count;
};

Children *children_new(size_t count, const ChildOptions *options, Spawner *spawner) {
    Children *self = allocate(1, sizeof *self);
    *self = (Children){*options, spawner, allocate(count, sizeof(pid_t)), count};
    return self;
}

// A guard is asked, so that it can take its command's processes with it.
static void start_ending(const Children *self, size_t robot) {
    pid_t pid = self->pids[robot];
    if (pid > 0) {
        kill(pid, children_run_command(self, robot) ? SIGTERM : SIGKILL);
        kill(pid, SIGCONT);
    }
}

void children_destroy(Children **self) {
    Children *children = *self;
    if (!children) {
        return;
    }
    for (size_t i = 0; i < children->count; i++) {
        start_ending(children, i);
    }
    for (size_t i = 0; i < children->count; i++) {
        children_end(children, i);
    }
    spawner_destroy(&children->spawner);
    free(children->pids);
    free(children);
    *self = NULL;
}

bool children_run_command(const Children *self, size_t robot) {
    const RobotList *some = &self->options.command_robots;
    return self->options.command && (some->count == 0 || robot_list_has(some, robot));
}

bool children_start(Children *self, const size_t *robots, size_t count, Error *error) {
    size_t *plain = allocate(count, sizeof *plain);
    size_t plain_count = 0;
    bool ok = true;
    for (size_t i = 0; i < count && ok; i++) {
        if (children_run_command(self, robots[i])) {
            ok = spawner_start_command(self->spawner, &self->pids[robots[i]], error);
        } else {
            plain[plain_count++] = robots[i];
        }
    }
    pid_t *pids = allocate(count, sizeof *pids);
    ok = ok && spawner_start_robotds(self->spawner, pids, plain_count, error);
    for (size_t i = 0; i < plain_count; i++) {
        self->pids[plain[i]] = pids[i];
    }
    free(pids);
    free(plain);
    return ok;
}

bool children_alive(const Children *self, size_t robot) { return self->pids[robot] != 0; }

pid_t children_pid(const Children *self, size_t robot) { return self->pids[robot]; }

static size_t robot_with(const Children *self, pid_t pid) {
    for (size_t i = 0; i < self->count && pid > 0; i++) {
        if (self->pids[i] == pid) {
            return i;
        }
    }
    return NO_ROBOT;
}

size_t children_owner(const Children *self, pid_t process) {
    size_t robot = robot_with(self, process);
    for (int depth = self->options.command ? DEEPEST_WRAPPING : 0;
         depth > 0 && robot == NO_ROBOT && process > 1; depth--) {
        process = process_parent(process);
        robot = robot_with(self, process);
    }
    return robot;
}

void children_signal(const Children *self, size_t robot, int signal) {
    pid_t pid = self->pids[robot];
    if (pid > 0) {
        kill(pid, signal);
    }
    if (pid > 0 && children_run_command(self, robot)) {
        process_signal_descendants(pid, signal);
    }
}

// Signals before it reaps, while the number cannot yet belong to anyone else.
static int end(Children *self, size_t robot) {
    pid_t pid = self->pids[robot];
    int status = 0;
    start_ending(self, robot);
    if (children_run_command(self, robot)) {
        waitid(P_PID, (id_t)pid, &(siginfo_t){0}, WEXITED | WNOWAIT);
        kill(-pid, SIGKILL); // in case somebody killed the guard alone
    }
    waitpid(pid, &status, 0);
    while (children_run_command(self, robot) && waitpid(-pid, NULL, 0) > 0) {
    }
    self->pids[robot] = 0;
    return status;
}

void children_end(Children *self, size_t robot) {
    if (children_alive(self, robot)) {
        end(self, robot);
    }
}

size_t children_reap(Children *self, int *status) {
    for (;;) {
        siginfo_t ended = {0};
        if (waitid(P_ALL, 0, &ended, WEXITED | WNOHANG | WNOWAIT) != 0 || ended.si_pid == 0) {
            return NO_ROBOT;
        }
        size_t robot = robot_with(self, ended.si_pid);
        if (robot != NO_ROBOT) {
            *status = end(self, robot);
            return robot;
        }
        waitpid(ended.si_pid, NULL, 0); // an orphan that some command left to us
    }
}
