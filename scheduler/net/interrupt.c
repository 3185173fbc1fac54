// A signal can land just before a wait begins, so every wait that looks at these flags is short.
#include "scheduler/net/interrupt.h"

#include "common/log.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static atomic_int caught;
static atomic_bool child_event;
static atomic_bool stop_requested;

static void on_signal(int signal) {
    if (signal == SIGCHLD) {
        child_event = true;
    } else {
        caught = signal == SIGALRM ? caught : signal;
        // From now on a write to a reader that has stalled is cut short, and cannot keep us here.
        alarm(caught ? 1 : 0);
    }
}

void interrupt_install(void) {
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART | SA_NOCLDSTOP};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGCHLD, &action, NULL);
    if (signal(SIGHUP, SIG_IGN) != SIG_IGN) { // nohup's choice stands
        sigaction(SIGHUP, &action, NULL);
    }
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_signal}, NULL);
    signal(SIGPIPE, SIG_IGN); // it becomes an error from write(), which can be reported
}

void interrupt_request_stop(void) { stop_requested = true; }

bool interrupt_check(Error *error) {
    int signal = caught;
    if (signal) {
        const char *name = signal == SIGINT ? "SIGINT" : "SIGTERM";
        error_format(error, (Status)(STATUS_SIGNAL + signal), "interrupted by %s",
                     signal == SIGHUP ? "SIGHUP" : name);
    } else if (stop_requested) {
        error_format(error, STATUS_NOT_FORMED, "stopped by `scheduler ctl stop`");
    }
    return !signal && !stop_requested;
}

static bool may_go_on(void *context, Error *error) {
    (void)context;
    return interrupt_check(error);
}

// Each thread has a copy of the program, and they all have the same faults.
static void warn_once(void *context, const char *text) {
    static atomic_bool warned;
    (void)context;
    if (!atomic_exchange(&warned, true)) {
        log_line("warning: %s", text);
    }
}

const Caller TERMINAL_CALLER = {.may_go_on = may_go_on, .warn = warn_once};

bool interrupt_take_child_event(void) {
    return child_event && atomic_exchange(&child_event, false);
}
