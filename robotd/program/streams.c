#include "robotd/program/streams.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK = 1 << 14, MOST_LAST_CHUNKS = 64 };

void streams_write(Streams *self, size_t most) {
    size_t size = bytes_size(&self->unsent) < most ? bytes_size(&self->unsent) : most;
    ssize_t written = size ? write(self->child.input, bytes_front(&self->unsent), size) : 0;
    self->unsent.start += written > 0 ? (size_t)written : 0;
}

// Closes the descriptor at its end, which a terminal gives as EIO.
static size_t read_some(int *descriptor, char *into) {
    ssize_t size = *descriptor < 0 ? 0 : read(*descriptor, into, CHUNK);
    if (size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR)) {
        close_once(descriptor);
    }
    return size > 0 ? (size_t)size : 0;
}

static bool read_output(Streams *self) {
    char *chunk = bytes_reserve(&self->received, CHUNK);
    size_t size = read_some(&self->child.output, chunk);
    self->received.end += size;
    for (size_t i = 0; i < size; i++) {
        self->open_line++;
        if (chunk[i] == '\n') {
            self->lines++;
            self->open_line = self->errors_since_line = 0;
        }
    }
    return size > 0;
}

static bool read_errors(Streams *self) {
    char text[ERRORS_TAIL + CHUNK];
    size_t size = read_some(&self->child.errors, mempcpy(text, self->errors, self->errors_kept));
    size_t total = self->errors_kept + size;
    self->errors_kept = total < ERRORS_TAIL ? total : ERRORS_TAIL;
    memcpy(self->errors, text + total - self->errors_kept, self->errors_kept);
    self->errors_since_line += size;
    return size > 0;
}

// What it wrote before it ended comes first. The reading is bounded, since its children may go on.
static void read_ending(Streams *self) {
    if (read(self->child.lifeline, &self->status, sizeof self->status) != sizeof self->status) {
        self->status = -1;
    }
    self->ended = true;
    for (size_t i = 0; i < MOST_LAST_CHUNKS && read_output(self); i++) {
    }
    for (size_t i = 0; i < MOST_LAST_CHUNKS && read_errors(self); i++) {
    }
}

void streams_exchange(Streams *self, bool writing, int ms) {
    const Child *child = &self->child;
    struct pollfd events[] = {{writing && bytes_size(&self->unsent) ? child->input : -1, POLLOUT},
                              {child->errors, POLLIN},
                              {child->output, POLLIN},
                              {self->ended ? -1 : child->lifeline, POLLIN}};
    if (poll(events, sizeof events / sizeof events[0], ms) <= 0) {
        return;
    }
    if (events[0].revents) {
        streams_write(self, (size_t)-1);
    }
    if (events[1].revents) {
        read_errors(self);
    }
    if (events[2].revents) {
        read_output(self);
    }
    if (events[3].revents) {
        read_ending(self);
    }
}

const char *streams_take_line(Streams *self, size_t *length) {
    const char *line = bytes_front(&self->received);
    *length = (size_t)((const char *)rawmemchr(line, '\n') - line);
    self->received.start += *length + 1;
    self->lines--;
    return line;
}

void streams_free(Streams *self) {
    child_stop(&self->child);
    bytes_free(&self->unsent);
    bytes_free(&self->received);
}
