#include "scheduler/trace/writer.h"

#include "common/clock.h"
#include "common/memory.h"
#include "scheduler/output/json_text.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static const double SYNC_SECONDS = 1;
static const char UNNAMED[] = "/proc/self/fd/";

static bool fail(Trace *self, Error *error) {
    self->failed = true;
    bool named = strncmp(self->path, UNNAMED, strlen(UNNAMED)) != 0;
    return broken(error, "cannot write the trace %s: %s", named ? self->path : "to be rendered",
                  strerror(errno));
}

static bool write_all(Trace *self, const char *bytes, size_t size, Error *error) {
    self->unsynced = self->regular;
    while (size > 0) {
        ssize_t written = write(self->file, bytes, size);
        if (written < 0 && errno == EINTR && !caller_check(&self->caller, error)) {
            self->failed = true; // its reader has stalled, and we have been told to end
            return false;
        }
        if (written < 0 && errno != EINTR) {
            return fail(self, error);
        }
        bytes += written > 0 ? written : 0;
        size -= written > 0 ? (size_t)written : 0;
    }
    return true;
}

bool trace_open(Trace *self, const char *path, bool resumed, const Caller *caller, Error *error) {
    *self = (Trace){.path = copy_text(path), .caller = *caller, .synced_at = clock_seconds()};
    if (strcmp(path, "-") == 0) {
        self->file = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
        return self->file >= 0 || fail(self, error);
    }
    struct stat status;
    self->file = open(path, (resumed ? O_RDWR : O_WRONLY) | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (self->file < 0 || fstat(self->file, &status) != 0) {
        return fail(self, error);
    }
    self->regular = S_ISREG(status.st_mode);
    if (!self->regular) {
        return true;
    }
    if (flock(self->file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        return broken(error, "another run is writing %s", path);
    }
    return true;
}

bool trace_cut(Trace *self, off_t keep, Error *error) {
    char last = '\n';
    if (!self->regular) {
        return true;
    }
    if (ftruncate(self->file, keep) != 0 || (keep && pread(self->file, &last, 1, keep - 1) != 1)) {
        return fail(self, error);
    }
    return last == '\n' || write_all(self, "\n", 1, error);
}

bool trace_open_unnamed(Trace *self, Error *error) {
    int file = memfd_create("trace", MFD_CLOEXEC);
    *self = (Trace){file, .path = format_text("%s%d", UNNAMED, file)};
    return file >= 0 || fail(self, error);
}

bool trace_write(Trace *self, json_t *record, Error *error) {
    if (!trace_is_open(self) || self->failed) {
        return true;
    }
    char *text = json_text(record);
    size_t length = strlen(text);
    text[length] = '\n';
    bool ok = write_all(self, text, length + 1, error);
    free(text);
    return ok && trace_sync_if_due(self, error);
}

// EINVAL is from a file system that has nothing to sync.
bool trace_sync(Trace *self, Error *error) {
    bool ok = !self->unsynced || self->failed || fdatasync(self->file) == 0 || errno == EINVAL;
    self->unsynced = false;
    self->synced_at = clock_seconds();
    return ok || fail(self, error);
}

bool trace_sync_if_due(Trace *self, Error *error) {
    return !self->unsynced || clock_seconds() - self->synced_at < SYNC_SECONDS ||
           trace_sync(self, error);
}

void trace_close(Trace *self) {
    if (trace_is_open(self)) {
        close(self->file);
    }
    free(self->path);
    *self = NO_TRACE;
}
