// A parent-death signal would not do: it comes when the starting thread ends, and reaches no
// grandchild. The owner may have other threads, so this keeps to system calls where it can.
#include "robotd/program/keeper.h"

#include "common/process_tree.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum { OWNER_CHECK_MS = 1000, DYING_MS = 50, PATIENCE = 8, CANNOT_RUN = 126 };

// Any other that stayed open here would keep a socket or another program's pipe alive.
static bool keep_only(const int descriptors[KEEPER_DESCRIPTORS]) {
    int moved[KEEPER_DESCRIPTORS];
    for (int i = 0; i < KEEPER_DESCRIPTORS; i++) {
        moved[i] = descriptors[i] < KEEPER_DESCRIPTORS
                       ? fcntl(descriptors[i], F_DUPFD, KEEPER_DESCRIPTORS)
                       : descriptors[i];
    }
    for (int i = 0; i < KEEPER_DESCRIPTORS; i++) {
        if (dup2(moved[i], i) != i) {
            return false;
        }
    }
    if (syscall(SYS_close_range, KEEPER_DESCRIPTORS, ~0U, 0) != 0) {
        for (long i = sysconf(_SC_OPEN_MAX); i-- > KEEPER_DESCRIPTORS;) {
            close((int)i);
        }
    }
    return true;
}

static _Noreturn void become_command(const char *command, char *const *environment, pid_t keeper) {
    close(KEEPER_LIFELINE);
    setpgid(0, 0);
    for (int number = 1; number < NSIG; number++) {
        signal(number, SIG_DFL);
    }
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == keeper) {
        execve("/bin/sh", (char *const[]){"sh", "-c", (char *)command, NULL}, environment);
    }
    _exit(CANNOT_RUN);
}

static void take_signals(int children) {
    struct signalfd_siginfo signals[4];
    while (read(children, signals, sizeof signals) > 0) {
    }
}

// False once there is no child left. `*command` becomes 0 when it has ended.
static bool reap(pid_t *command) {
    int status = 0;
    pid_t ended = 0;
    while ((ended = waitpid(-1, &status, WNOHANG)) > 0) {
        if (ended == *command) {
            *command = 0;
            send(KEEPER_LIFELINE, &status, sizeof status, MSG_NOSIGNAL);
        }
    }
    return ended == 0;
}

// Whatever left the command's process group still comes to us as its parents die.
static void kill_everything(pid_t command, int children) {
    if (command) {
        kill(-command, SIGKILL);
    }
    for (int waits = 0; reap(&command);) {
        if ((poll(&(struct pollfd){children, POLLIN}, 1, DYING_MS) <= 0 || ++waits > PATIENCE) &&
            process_signal_descendants(getpid(), SIGKILL) == 0 && reap(&command)) {
            return; // what is left is beyond our reach, as under sudo
        }
        take_signals(children);
    }
}

_Noreturn void keeper_run(const char *command, char *const *environment,
                          const int descriptors[KEEPER_DESCRIPTORS], int owner) {
    sigset_t signals;
    sigfillset(&signals);
    sigprocmask(SIG_SETMASK, &signals, NULL);
    signal(SIGCHLD, SIG_DFL);
    setsid(); // out of reach of Ctrl-C, and of whatever kills the owner's group
    prctl(PR_SET_NAME, "program-keeper");
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    pid_t keeper = getpid();
    pid_t child = keep_only(descriptors) ? fork() : -1;
    if (child == 0) {
        become_command(command, environment, keeper);
    }
    if (child < 0) {
        _exit(CANNOT_RUN);
    }
    setpgid(child, child);
    for (int i = 0; i < KEEPER_LIFELINE; i++) {
        close(i);
    }
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    struct pollfd events[] = {{KEEPER_LIFELINE, POLLIN},
                              {signalfd(-1, &signals, SFD_NONBLOCK), POLLIN}};
    // A fork of the owner may hold the lifeline open, so the owner is looked for too.
    while (!events[0].revents && getppid() == owner) {
        poll(events, 2, OWNER_CHECK_MS);
        take_signals(events[1].fd);
        reap(&child);
    }
    kill_everything(child, events[1].fd);
    _exit(0);
}
