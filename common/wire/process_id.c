// A getpid() that makes no system call, in place of the C library's.
//
// libzmq looks for a fork whenever one of its threads signals another: nine times in a robot's
// turn, which is up to a tenth of a round. Nothing here makes a process with a bare clone(), which
// would pass the fork handler by.
#include <pthread.h>
#include <sys/syscall.h>
#include <unistd.h>

static pid_t known; // 0 while libraries are still starting up

static pid_t ask_kernel(void) { return (pid_t)syscall(SYS_getpid); }

static void learn(void) { known = ask_kernel(); }

__attribute__((constructor)) static void keep_track(void) {
    if (pthread_atfork(NULL, NULL, learn) == 0) {
        learn();
    }
}

pid_t getpid(void) { return known ? known : ask_kernel(); }
