#include "robotd/program/streams.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK = 1 << 14, MOST_LAST_CHUNKS = 64, LONGEST_SHOWN = 4000 };

bool streams_open(Streams *self, const char *command, const Caller *caller, Error *error) {
    *self = (Streams){.command = command, .caller = *caller};
    return child_start(&self->child, command, true, error);
}

void streams_write(Streams *self, size_t most) {
    size_t size = bytes_size(&self->unsent) < most ? bytes_size(&self->unsent) : most;
    ssize_t written = size ? write(self->child.input, bytes_front(&self->unsent), size) : 0;
    if (written > 0) {
        bytes_add(&self->opening, bytes_front(&self->unsent),
                  self->has_spoken ? 0 : (size_t)written);
        self->unsent.start += (size_t)written;
    }
}

// Closes the descriptor at its end, which a terminal gives as EIO.
static size_t read_some(int *descriptor, char *into) {
    ssize_t size = *descriptor < 0 ? 0 : read(*descriptor, into, CHUNK);
    if (size == 0 || (size < 0 && errno != EAGAIN && errno != EINTR)) {
        close_once(descriptor);
    }
    return size > 0 ? (size_t)size : 0;
}

static void receive(Streams *self, const char *bytes, size_t size) {
    bytes_add(&self->received, bytes, size);
    for (size_t i = 0; i < size; i++) {
        self->open_line++;
        if (bytes[i] == '\n') {
            self->lines++;
            self->open_line = self->errors_since_line = 0;
        }
    }
}

// A line editor, such as Node's readline, takes a terminal for a person and echoes what it reads.
// On a pipe it does not, so the command starts again on one.
static void start_again(Streams *self) {
    child_stop(&self->child);
    self->ended = !child_start(&self->child, self->command, false, &(Error){0});
    self->status = -1;
    self->has_spoken = true;
    bytes_add(&self->opening, bytes_front(&self->unsent), bytes_size(&self->unsent));
    bytes_free(&self->unsent);
    self->unsent = self->opening;
    self->opening = (Bytes){0};
}

// Output is held back while it repeats the first look. An editor ends that with a carriage return,
// which tells it from a program that prints its look by mistake.
static void sift_echo(Streams *self, const char *bytes, size_t size) {
    const char *sent = self->opening.memory;
    for (size_t i = 0; i < size; i++, self->echoed++) {
        bool is_due = self->echoed < bytes_size(&self->opening);
        if (is_due && sent[self->echoed] == '\n' && bytes[i] == '\r' && !self->ended) {
            start_again(self);
            return;
        }
        if (!is_due || bytes[i] != sent[self->echoed] || bytes[i] == '\n') {
            self->has_spoken = true;
            receive(self, sent, self->echoed);
            receive(self, bytes + i, size - i);
            bytes_free(&self->opening);
            return;
        }
    }
}

static bool read_output(Streams *self) {
    char chunk[CHUNK];
    size_t size = read_some(&self->child.output, chunk);
    (self->has_spoken ? receive : sift_echo)(self, chunk, size);
    return size > 0;
}

static void show_line(Streams *self) {
    size_t size = bytes_size(&self->unshown);
    self->caller.show_errors(self->caller.context, size ? bytes_front(&self->unshown) : "", size);
    self->unshown.start += size;
}

static void show_errors(Streams *self, const char *bytes, size_t size) {
    for (size_t i = 0; self->caller.show_errors && i < size; i++) {
        if (bytes[i] == '\n' || bytes_size(&self->unshown) == LONGEST_SHOWN) {
            show_line(self);
        }
        bytes_add(&self->unshown, bytes + i, bytes[i] != '\n');
    }
}

static bool read_errors(Streams *self) {
    char text[ERRORS_TAIL + CHUNK];
    size_t size = read_some(&self->child.errors, mempcpy(text, self->errors, self->errors_kept));
    size_t total = self->errors_kept + size;
    show_errors(self, text + self->errors_kept, size);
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
    if (events[3].revents) {
        read_ending(self);
    } else if (events[2].revents) {
        read_output(self);
    }
}

const char *streams_take_line(Streams *self, size_t *length) {
    const char *line = bytes_front(&self->received);
    *length = (size_t)((const char *)rawmemchr(line, '\n') - line);
    self->received.start += *length + 1;
    self->lines--;
    return line;
}

void streams_stop(Streams *self) {
    for (size_t i = 0; i < MOST_LAST_CHUNKS && read_errors(self); i++) {
    }
    if (bytes_size(&self->unshown) > 0) {
        show_line(self);
    }
    child_stop(&self->child);
}

void streams_free(Streams *self) {
    streams_stop(self);
    bytes_free(&self->opening);
    bytes_free(&self->unshown);
    bytes_free(&self->unsent);
    bytes_free(&self->received);
}
