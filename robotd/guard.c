#include "robotd/guard.h"

#include "common/memory.h"

#include <setjmp.h>
#include <signal.h>
#include <string.h>
#include <sys/time.h>

static sigjmp_buf escape;
static volatile sig_atomic_t caught;
static _Thread_local volatile sig_atomic_t inside;

static void on_signal(int number) {
    if (inside) {
        inside = false;
        caught = number;
        siglongjmp(escape, 1);
    }
    if (number != SIGALRM) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

static void install(void) {
    static const int SIGNALS[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGALRM};
    static char stack[1 << 16]; // the plug-in may have used up the usual one
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_ONSTACK | SA_RESTART};
    for (size_t i = 0; i < LENGTH_OF(SIGNALS); i++) {
        sigaction(SIGNALS[i], &action, NULL);
    }
}

static void set_alarm(double seconds) {
    struct timeval time = {(time_t)seconds, (suseconds_t)(fmod(seconds, 1) * 1e6)};
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = time}, NULL);
}

bool guard_decide(Decider *decider, const View *view, Decision *decision, Error *error) {
    static bool installed;
    if (!installed) {
        install();
        installed = true;
    }
    if (sigsetjmp(escape, true)) {
        set_alarm(0);
        return caught == SIGALRM
                   ? broken(error, "the plug-in gave no answer for %g s", decider->options.timeout)
                   : broken(error, "the plug-in crashed: %s", strsignal(caught));
    }
    inside = true;
    set_alarm(decider->options.timeout);
    bool ok = decider_decide(decider, view, decision, error);
    inside = false;
    set_alarm(0);
    return ok;
}
