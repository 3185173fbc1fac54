#include "scheduler/control/socket_path.h"

#include "common/memory.h"

#include <dirent.h>
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum { LONGEST_PATH = sizeof(((struct sockaddr_un *)NULL)->sun_path) - 1 };

bool socket_path_is_live(const char *path) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    memcpy(address.sun_path, path, strnlen(path, LONGEST_PATH));
    int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    bool live =
        connect(probe, (const struct sockaddr *)&address, sizeof address) == 0 || errno == EAGAIN;
    int cause = errno;
    close(probe);
    errno = cause;
    return live;
}

bool control_check_path(const char *path, Error *error) {
    struct stat status;
    // To ZeroMQ, '@' means a name that anyone may open and '*' one of its own choosing.
    if (!path[0] || path[0] == '@' || path[0] == '*' || strlen(path) > LONGEST_PATH) {
        return bad_input(error, "--control: '%s' must be a file's path of at most %d bytes", path,
                         LONGEST_PATH);
    }
    if (lstat(path, &status) == 0 && !S_ISSOCK(status.st_mode)) {
        return bad_input(error, "--control: %s exists, and is not a socket", path);
    }
    return !socket_path_is_live(path) ||
           broken(error, "--control: another scheduler is using %s", path);
}

// The variable outlives its folder in tmux or a batch job, and after `su` it names another user's.
static const char *runtime_folder(void) {
    const char *base = getenv("XDG_RUNTIME_DIR");
    struct stat status;
    bool usable = base && base[0] == '/' &&
                  strlen(base) + strlen("/conic-swarm-4294967295/4194304.sock") <= LONGEST_PATH &&
                  stat(base, &status) == 0 && S_ISDIR(status.st_mode) &&
                  access(base, W_OK | X_OK) == 0;
    return usable ? base : "/tmp";
}

static char *private_folder(Error *error) {
    char *folder = format_text("%s/conic-swarm-%u", runtime_folder(), geteuid());
    struct stat status;
    if ((mkdir(folder, 0700) != 0 && errno != EEXIST) || lstat(folder, &status) != 0) {
        error_format(error, STATUS_BROKEN, "cannot make %s: %s", folder, strerror(errno));
    } else if (!S_ISDIR(status.st_mode) || status.st_uid != geteuid() || (status.st_mode & 077)) {
        error_format(error, STATUS_BROKEN, "%s is not a private folder of yours", folder);
    } else {
        return folder;
    }
    free(folder);
    return NULL;
}

// Counts the live sockets and gives the last. Clears away those of schedulers that were killed.
static size_t survey(const char *folder, char **found) {
    size_t live = 0;
    DIR *listing = opendir(folder);
    for (const struct dirent *entry = NULL; listing && (entry = readdir(listing));) {
        pid_t owner = (pid_t)strtol(entry->d_name, NULL, 10);
        char *path = format_text("%s/%s", folder, entry->d_name);
        if (owner > 0 && kill(owner, 0) != 0 && !socket_path_is_live(path)) {
            unlink(path);
        } else if (owner > 0 && found && socket_path_is_live(path)) {
            free(*found);
            *found = copy_text(path);
            live++;
        }
        free(path);
    }
    if (listing) {
        closedir(listing);
    }
    return live;
}

char *socket_path_new(Error *error) {
    char *folder = private_folder(error);
    if (!folder) {
        return NULL;
    }
    survey(folder, NULL);
    char *path = format_text("%s/%d.sock", folder, getpid());
    free(folder);
    if (!control_check_path(path, error)) {
        free(path);
        return NULL;
    }
    return path;
}

char *socket_path_find(Error *error) {
    char *folder = private_folder(error);
    char *found = NULL;
    size_t live = folder ? survey(folder, &found) : 0;
    if (folder && live == 0) {
        error_format(error, STATUS_BROKEN,
                     "no scheduler of yours is running here; name one with --control or --connect");
    } else if (live > 1) {
        error_format(error, STATUS_BAD_INPUT,
                     "%zu schedulers are running; choose a socket in %s with --control", live,
                     folder);
        free(found);
        found = NULL;
    }
    free(folder);
    return found;
}
