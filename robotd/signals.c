#include "robotd/signals.h"

#include "common/log.h"

#include <errno.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

bool follow(pid_t parent, int signal) {
    return prctl(PR_SET_PDEATHSIG, signal) == 0 && getppid() == parent;
}

pid_t fork_robot(size_t number, size_t count) {
    pid_t pid = fork();
    if (pid < 0) {
        log_line("cannot start robot %zu of %zu: %s", number + 1, count, strerror(errno));
    }
    return pid;
}

int shell_status(int status) {
    return WIFSIGNALED(status) ? STATUS_SIGNAL + WTERMSIG(status) : WEXITSTATUS(status);
}

sigset_t block_signals(const int *signals, size_t count, sigset_t *before) {
    sigset_t blocked;
    sigemptyset(&blocked);
    for (size_t i = 0; i < count; i++) {
        sigaddset(&blocked, signals[i]);
    }
    sigprocmask(SIG_BLOCK, &blocked, before);
    return blocked;
}
