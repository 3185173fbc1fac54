#include "robotd/program/child.h"

#include "common/memory.h"
#include "robotd/program/keeper.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

void close_once(int *descriptor) {
    if (*descriptor >= 0) {
        close(*descriptor);
    }
    *descriptor = -1;
}

// Nearly every language sends each line at once to a terminal, and holds lines back from a pipe.
// The terminal is raw, so that it passes bytes on unchanged.
static bool open_terminal(int ends[2]) {
    char name[64];
    struct termios raw;
    ends[0] = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    if (ends[0] >= 0 && unlockpt(ends[0]) == 0 && ptsname_r(ends[0], name, sizeof name) == 0) {
        ends[1] = open(name, O_WRONLY | O_NOCTTY | O_CLOEXEC);
    }
    if (ends[1] >= 0 && tcgetattr(ends[1], &raw) == 0) {
        cfmakeraw(&raw);
        if (tcsetattr(ends[1], TCSANOW, &raw) == 0) {
            return true;
        }
    }
    close_once(&ends[0]);
    close_once(&ends[1]);
    return false;
}

// Ours, and then a few settings: of two with one name, a shell keeps the last. Free the list alone.
static char **environment_for_command(void) {
    static char *const SETTINGS[] = {"TERM=dumb", "NO_COLOR=1", "PYTHONUNBUFFERED=1"};
    size_t count = 0;
    while (environ[count]) {
        count++;
    }
    char **list = allocate(count + LENGTH_OF(SETTINGS) + 1, sizeof *list);
    memcpy(mempcpy(list, environ, count * sizeof *list), SETTINGS, sizeof SETTINGS);
    return list;
}

static pid_t fork_keeper(const char *command, const int descriptors[KEEPER_DESCRIPTORS]) {
    char **environment = environment_for_command();
    pid_t owner = getpid();
    pid_t keeper = fork();
    if (keeper == 0) {
        keeper_run(command, environment, descriptors, owner);
    }
    free(environment);
    return keeper;
}

bool child_start(Child *self, const char *command, bool on_terminal, Error *error) {
    int input[2] = {-1, -1};
    int output[2] = {-1, -1};
    int errors[2] = {-1, -1};
    int lifeline[2] = {-1, -1};
    bool has_terminal = on_terminal && open_terminal(output);
    bool opened = pipe2(input, O_CLOEXEC) == 0 && (has_terminal || pipe2(output, O_CLOEXEC) == 0) &&
                  pipe2(errors, O_CLOEXEC) == 0 &&
                  socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, lifeline) == 0;
    pid_t keeper =
        opened ? fork_keeper(command, (int[]){input[0], output[1], errors[1], lifeline[1]}) : -1;
    int cause = errno;
    *self = (Child){.keeper = keeper,
                    .input = input[1],
                    .output = output[0],
                    .errors = errors[0],
                    .unread = input[0],
                    .lifeline = lifeline[0],
                    .lacks_terminal = on_terminal && !has_terminal};
    close_once(&output[1]);
    close_once(&errors[1]);
    close_once(&lifeline[1]);
    if (keeper < 0) {
        return broken(error, "cannot start the program: %s", strerror(cause));
    }
    fcntl(self->input, F_SETFL, O_NONBLOCK);
    fcntl(self->output, F_SETFL, O_NONBLOCK);
    fcntl(self->errors, F_SETFL, O_NONBLOCK);
    return true;
}

bool child_has_read_all(const Child *self) {
    int unread = 0;
    return ioctl(self->unread, FIONREAD, &unread) != 0 || unread == 0;
}

void child_stop(Child *self) {
    if (self->keeper > 0) {
        shutdown(self->lifeline, SHUT_WR);
        // The keeper exits only now, so if another thread reaps it first, this just fails.
        while (waitpid(self->keeper, NULL, 0) < 0 && errno == EINTR) {
        }
    }
    self->keeper = 0;
    close_once(&self->input);
    close_once(&self->output);
    close_once(&self->errors);
    close_once(&self->unread);
    close_once(&self->lifeline);
}
