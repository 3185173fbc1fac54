// robotd/forking.h has the other half: how each process ties its life to the scheduler's.
#include "scheduler/swarm/children.h"

#include "common/clock.h"
#include "common/memory.h"
#include "common/process_tree.h"
#include "common/wire/spawning.h"
#include "robotd/algorithm/algorithm.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_FORKINGS = 4, OWN_VARIABLES = 4, DEEPEST_WRAPPING = 64 };
// They die with the scheduler, so its silence only means that it has been stopped.
static const char ROBOT_TIMEOUT[] = "ROBOTD_TIMEOUT=1000000000";

struct Children {
    ChildOptions options;
    LocalName local;
    double patience; // for robotd to fork the next
    char *robotd;
    char **environment;
    pid_t *pids; // a command's is that of its guard, which leads its process group
    size_t count;
};

static char *robotd_beside_us(Error *error) {
    char self[PATH_MAX] = "";
    ssize_t length = readlink("/proc/self/exe", self, sizeof self - 1);
    const char *slash = length > 0 ? strrchr(self, '/') : NULL;
    char *path = format_text("%.*s/robotd", slash ? (int)(slash - self) : 1, slash ? self : ".");
    if (access(path, X_OK) != 0) {
        error_format(error, STATUS_BROKEN, "cannot run %s: %s", path, strerror(errno));
        free(path);
        return NULL;
    }
    return path;
}

// Ours, less any ROBOTD_ settings, which were meant for some other robotd.
static char **environment_for(const NetworkOptions *options, const Address *address) {
    size_t count = 0;
    while (environ[count]) {
        count++;
    }
    char **entries = allocate(count + OWN_VARIABLES + 1, sizeof *entries);
    char **next = entries;
    for (size_t i = 0; i < count; i++) {
        if (strncmp(environ[i], "ROBOTD_", 7) != 0) {
            *next++ = copy_text(environ[i]);
        }
    }
    *next++ = format_text("ROBOTD_CONNECT=%s", address_text(address).text);
    if (options->program) {
        *next++ = format_text("ROBOTD_PROGRAM=%s", options->program);
    } else if (algorithm_named(options->children.algorithm)) {
        *next++ = format_text("ROBOTD_ALGORITHM=%s", options->children.algorithm);
    }
    *next++ = copy_text(ROBOT_TIMEOUT);
    *next = options->children.key ? format_text("ROBOTD_KEY=%s", options->children.key) : NULL;
    return entries;
}

Children *children_new(size_t count, const NetworkOptions *options, const Address *address,
                       LocalName local, Error *error) {
    char *robotd = robotd_beside_us(error);
    if (!robotd) {
        return NULL;
    }
    prctl(PR_SET_CHILD_SUBREAPER, 1); // the robots that robotd forks become our own children
    Children *self = allocate(1, sizeof *self);
    *self = (Children){options->children,
                       local,
                       lesser(greater(options->timeout, 1), options->join_timeout),
                       robotd,
                       environment_for(options, address),
                       allocate(count, sizeof(pid_t)),
                       count};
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
    for (char **entry = children->environment; *entry; entry++) {
        free(*entry);
    }
    free(children->environment);
    free(children->robotd);
    free(children->pids);
    free(children);
    *self = NULL;
}

bool children_run_command(const Children *self, size_t robot) {
    const RobotList *some = &self->options.command_robots;
    return self->options.command && (some->count == 0 || robot_list_has(some, robot));
}

// In a process group of its own, so that Ctrl-C reaches the scheduler alone. `pipes` may be NULL.
static bool spawn(const Children *self, const char *flag, const char *value, const int *pipes,
                  pid_t *pid, Error *error) {
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);
    if (pipes) {
        posix_spawn_file_actions_adddup2(&files, pipes[0], SPAWN_PIDS);
        posix_spawn_file_actions_adddup2(&files, pipes[1], SPAWN_GATE);
    }
    sigset_t all;
    sigfillset(&all);
    sigdelset(&all, SIGHUP); // nohup's choice stands
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    char *parent = format_text("%d", getpid());
    char *const arguments[] = {
        self->robotd, "--child-of",  parent, "--local", (char *)self->local.text,
        (char *)flag, (char *)value, NULL};
    int failure = posix_spawn(pid, self->robotd, &files, &attributes, arguments, self->environment);
    free(parent);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return !failure || broken(error, "cannot start %s: %s", self->robotd, strerror(failure));
}

// With both ends above the numbers that robotd gets them under.
static bool open_pipe(int ends[2]) {
    int low[2];
    if (pipe2(low, O_CLOEXEC) != 0) {
        return false;
    }
    for (size_t i = 0; i < 2; i++) {
        ends[i] = fcntl(low[i], F_DUPFD_CLOEXEC, SPAWN_GATE + 1);
        close(low[i]);
    }
    return ends[0] >= 0 && ends[1] >= 0;
}

static size_t read_pids(Children *self, int pipe, const size_t *robots, size_t count) {
    size_t got = 0;
    struct pollfd watched = {pipe, POLLIN, 0};
    double deadline = clock_seconds() + self->patience;
    while (got < count && clock_seconds() < deadline) {
        pid_t pid = 0;
        if (poll(&watched, 1, 100) <= 0) {
            continue;
        }
        if (read(pipe, &pid, sizeof pid) != sizeof pid) {
            break;
        }
        self->pids[robots[got++]] = pid;
        deadline = clock_seconds() + self->patience;
    }
    return got;
}

// `*done` grows by the number that were started, which is fewer if robotd met with an
// accident.
static bool fork_some(Children *self, const size_t *robots, size_t count, size_t *done,
                      Error *error) {
    int pids[2] = {-1, -1};
    int gate[2] = {-1, -1};
    pid_t forker = 0;
    char *how_many = format_text("%zu", count);
    bool ok = open_pipe(pids) && open_pipe(gate)
                  ? spawn(self, "--count", how_many, (int[]){pids[1], gate[0]}, &forker, error)
                  : broken(error, "cannot make a pipe: %s", strerror(errno));
    free(how_many);
    close(pids[1]);
    close(gate[0]);
    if (ok) {
        *done += read_pids(self, pids[0], robots, count);
        kill(forker, SIGKILL);
        waitpid(forker, NULL, 0);
    }
    close(pids[0]);
    close(gate[1]);
    return ok;
}

bool children_start(Children *self, const size_t *robots, size_t count, Error *error) {
    size_t *plain = allocate(count, sizeof *plain);
    size_t plain_count = 0;
    bool ok = true;
    for (size_t i = 0; i < count && ok; i++) {
        if (children_run_command(self, robots[i])) {
            ok = spawn(self, "--guard", self->options.command, NULL, &self->pids[robots[i]], error);
        } else {
            plain[plain_count++] = robots[i];
        }
    }
    size_t done = 0;
    for (int tries = 0; ok && done < plain_count; tries++) {
        ok = tries < MOST_FORKINGS
                 ? fork_some(self, plain + done, plain_count - done, &done, error)
                 : broken(error, "robotd started only %zu of %zu robots", done, plain_count);
    }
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
