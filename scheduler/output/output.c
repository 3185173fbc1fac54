#include "scheduler/output/output.h"

#include "common/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool output_check(const char *path, Error *error) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    int cause = exists || errno == ENOENT ? 0 : errno;
    if (!path[0] || (exists && S_ISDIR(status.st_mode)) || path[strlen(path) - 1] == '/') {
        return bad_input(error, "cannot write '%s': it is not a file's name", path);
    }
    char *copy = copy_text(path);
    if (!cause && access(exists ? path : dirname(copy), W_OK) != 0) {
        cause = errno;
    }
    free(copy);
    return !cause || bad_input(error, "cannot write %s: %s", path, strerror(cause));
}

bool output_check_distinct(const char *path, const char *input, Error *error) {
    struct stat a;
    struct stat b;
    if (!input) {
        return true;
    }
    bool same = stat(path, &a) == 0 && stat(input, &b) == 0
                    ? S_ISREG(a.st_mode) && a.st_dev == b.st_dev && a.st_ino == b.st_ino
                    : strcmp(path, input) == 0;
    return !same || bad_input(error, "writing %s would destroy %s", path, input);
}

bool output_make_folder(const char *path, Error *error) {
    char *inside = format_text("%s/.", path);
    int cause = path[0] ? 0 : ENOENT;
    for (char *slash = inside; !cause && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        cause = mkdir(inside, 0777) == 0 || errno == EEXIST ? 0 : errno;
        *slash = '/';
    }
    cause = cause || access(inside, W_OK) == 0 ? cause : errno;
    free(inside);
    return !cause || bad_input(error, "cannot write to the folder '%s': %s", path, strerror(cause));
}

bool output_open(Output *self, const char *path, Error *error) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    bool regular = !exists || S_ISREG(status.st_mode);
    char *target = exists && regular ? realpath(path, NULL) : NULL; // a link stays a link
    *self = (Output){.path = target ? target : copy_text(path)};
    self->temporary = regular ? format_text("%s.%d.part", self->path, gettid()) : NULL;
    self->file = regular ? fopen(self->temporary, "wxe") : fopen(path, "we");
    if (!self->file) {
        error_format(error, STATUS_BROKEN, "cannot write %s: %s", path, strerror(errno));
        output_abandon(self);
        return false;
    }
    if (exists && regular) {
        fchmod(fileno(self->file), status.st_mode & 0777);
    }
    return true;
}

bool output_flush(FILE *file) {
    bool failed_before = ferror(file);
    if (failed_before) {
        putc('\n', file); // the cause is forgotten by now, so meet it again
    }
    errno = EIO;
    return fflush(file) == 0 && !failed_before;
}

// A network's file system reports a full disk only once a descriptor is closed.
static bool close_copy(FILE *file) {
    int copy = fcntl(fileno(file), F_DUPFD_CLOEXEC, 0);
    return copy < 0 || close(copy) == 0;
}

bool output_commit(Output *self, Error *error) {
    bool ok = output_flush(self->file) && close_copy(self->file) &&
              (!self->temporary || rename(self->temporary, self->path) == 0);
    if (ok) {
        free(self->temporary);
        self->temporary = NULL;
    } else {
        error_format(error, STATUS_BROKEN, "cannot write %s: %s", self->path, strerror(errno));
    }
    output_abandon(self);
    return ok;
}

void output_abandon(Output *self) {
    if (self->file) {
        fclose(self->file);
        if (self->temporary) {
            unlink(self->temporary);
        }
    }
    free(self->path);
    free(self->temporary);
    *self = (Output){0};
}
