// robotd/forking.h has the other half: how each process ties its life to the scheduler's.
#include "scheduler/remote/spawner.h"

#include "common/clock.h"
#include "common/memory.h"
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

enum { MOST_FORKINGS = 4, OWN_VARIABLES = 5 };
// They die with the scheduler, so its silence only means that it has been stopped.
static const char ROBOT_TIMEOUT[] = "ROBOTD_TIMEOUT=1000000000";

struct Spawner {
    const char *command;
    LocalName local;
    double patience; // for robotd to fork the next
    char *robotd;
    char **environment;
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
    if (options->decider.program) {
        *next++ = format_text("ROBOTD_PROGRAM=%s", options->decider.program);
    } else if (options->decider.plugin) {
        *next++ = format_text("ROBOTD_PLUGIN=%s", options->decider.plugin);
    } else if (algorithm_named(options->children.algorithm)) {
        *next++ = format_text("ROBOTD_ALGORITHM=%s", options->children.algorithm);
    }
    if (options->decider.caller.show_errors) {
        *next++ = copy_text("ROBOTD_SHOW_STDERR=1");
    }
    *next++ = copy_text(ROBOT_TIMEOUT);
    *next = options->children.key ? format_text("ROBOTD_KEY=%s", options->children.key) : NULL;
    return entries;
}

Spawner *spawner_new(const NetworkOptions *options, const Address *address, LocalName local,
                     Error *error) {
    char *robotd = robotd_beside_us(error);
    if (!robotd) {
        return NULL;
    }
    prctl(PR_SET_CHILD_SUBREAPER, 1); // the robots that robotd forks become our own children
    Spawner *self = allocate(1, sizeof *self);
    *self = (Spawner){options->children.command, local,
                      lesser(greater(options->decider.timeout, 1), options->join_timeout), robotd,
                      environment_for(options, address)};
    return self;
}

void spawner_destroy(Spawner **self) {
    Spawner *spawner = *self;
    if (spawner) {
        for (char **entry = spawner->environment; *entry; entry++) {
            free(*entry);
        }
        free(spawner->environment);
        free(spawner->robotd);
        free(spawner);
        *self = NULL;
    }
}

// In a process group of its own, so that Ctrl-C reaches the scheduler alone. `pipes` may be NULL.
static bool spawn(const Spawner *self, const char *flag, const char *value, const int *pipes,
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

static size_t read_pids(const Spawner *self, int pipe, pid_t *pids, size_t count) {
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
        pids[got++] = pid;
        deadline = clock_seconds() + self->patience;
    }
    return got;
}

// `*done` grows by the number that were started, which is fewer if robotd met with an accident.
static bool fork_some(const Spawner *self, pid_t *pids, size_t count, size_t *done, Error *error) {
    int news[2] = {-1, -1};
    int gate[2] = {-1, -1};
    pid_t forker = 0;
    char *how_many = format_text("%zu", count);
    bool ok = open_pipe(news) && open_pipe(gate)
                  ? spawn(self, "--count", how_many, (int[]){news[1], gate[0]}, &forker, error)
                  : broken(error, "cannot make a pipe: %s", strerror(errno));
    free(how_many);
    close(news[1]);
    close(gate[0]);
    if (ok) {
        *done += read_pids(self, news[0], pids, count);
        kill(forker, SIGKILL);
        waitpid(forker, NULL, 0);
    }
    close(news[0]);
    close(gate[1]);
    return ok;
}

bool spawner_start_command(const Spawner *self, pid_t *guard, Error *error) {
    return spawn(self, "--guard", self->command, NULL, guard, error);
}

bool spawner_start_robotds(const Spawner *self, pid_t *pids, size_t count, Error *error) {
    bool ok = true;
    for (size_t done = 0, tries = 0; ok && done < count; tries++) {
        ok = tries < MOST_FORKINGS
                 ? fork_some(self, pids + done, count - done, &done, error)
                 : broken(error, "robotd started only %zu of %zu robots", done, count);
    }
    return ok;
}
