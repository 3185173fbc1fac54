// Matches lines to looks, and says what went wrong when they do not match.
#include "robotd/program/program.h"

#include "common/clock.h"
#include "common/memory.h"
#include "robotd/program/answer.h"
#include "robotd/program/digits.h"
#include "robotd/program/excerpt.h"
#include "robotd/program/look_line.h"
#include "robotd/program/silence.h"

#include <assert.h>
#include <sched.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

enum {
    SLICE_MS = 20,
    YIELDS = 2,            // before a wait for the program to read begins to sleep
    WRITE_AT = 1 << 12,    // fewer bytes than this wait for more, or for program_receive
    MOST_UNSENT = 1 << 20, // more than this makes program_send wait
    MOST_ERRORS = 16 << 20,
    SHOWN_LOOK = 160,
    SHOWN_LINE = 100
};

// Making sure that the program is back at its input costs a round trip, so it is done this often.
static const double CATCH_UP_SECONDS = 0.05;

// How long a program may take to end once its input has. It has nothing left to answer.
static const double FINISH_SECONDS = 1;

typedef struct {
    size_t colours;
    size_t length; // of the whole line
    char start[SHOWN_LOOK];
    LookSample sample;
} SentLook;

struct Program {
    Streams streams;
    ProgramRole role;
    double timeout;
    DigitsWatch digits;
    Bytes in_flight; // of SentLook
    SentLook answered;
    double caught_up_at;
};

static size_t looks_in_flight(const Program *self) {
    return bytes_size(&self->in_flight) / sizeof(SentLook);
}

// The look that the next line would answer, or failing that the last that was answered.
static SentLook look_after(const Program *self, size_t lines) {
    SentLook look = self->answered;
    size_t count = looks_in_flight(self);
    if (count > 0) {
        size_t index = lines < count ? lines : count - 1;
        memcpy(&look, bytes_front(&self->in_flight) + index * sizeof look, sizeof look);
    }
    return look;
}

// The end of its standard error, from the start of a line if there is one.
static void quote_errors(const Streams *streams, Error *error) {
    static_assert(ERRORS_TAIL + sizeof "...\n" <= sizeof error->quoted, "it must fit");
    const char *end = streams->errors + streams->errors_kept;
    const char *line = memchr(streams->errors, '\n', streams->errors_kept / 2);
    bool is_cut = streams->errors_kept == ERRORS_TAIL;
    char *out = stpcpy(error->quoted, is_cut ? "..." : "");
    for (const char *at = is_cut && line ? line : streams->errors; at < end; at++) {
        *out++ = (char)(*at ? *at : '?');
    }
    *out = '\0';
}

PRINTF_LIKE(4)
static bool fail(Program *self, SentLook look, Error *error, const char *format, ...) {
    char what[600];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    Streams *streams = &self->streams;
    streams_stop(streams);
    bool quotes = streams->errors_kept > 0 && !streams->caller.show_errors;
    error_format(error, STATUS_BROKEN, "the %s %s%s%s%s%s", self->role.name, what,
                 look.length ? ". The " : "", look.length ? self->role.input : "",
                 look.length ? ": " : "", excerpt_head(look.start, look.length, SHOWN_LOOK).text);
    if (quotes) {
        quote_errors(streams, error);
    }
    return false;
}

static Excerpt output_so_far(const Streams *streams) {
    size_t size = bytes_size(&streams->received);
    return excerpt_head(size ? bytes_front(&streams->received) : "", size, SHOWN_LINE);
}

static bool fail_on_surplus(Program *self, SentLook look, Error *error) {
    return fail(self, look, error,
                "wrote more than one line for each %s: '%s'; print anything else to standard error",
                self->role.input, output_so_far(&self->streams).text);
}

static bool fail_on_ending(Program *self, Error *error) {
    const Streams *streams = &self->streams;
    SentLook look = look_after(self, streams->lines);
    int status = streams->status;
    char how[80] = "was lost";
    if (status != -1 && WIFSIGNALED(status)) {
        snprintf(how, sizeof how, "was killed by signal %d (%s)", WTERMSIG(status),
                 strsignal(WTERMSIG(status)));
    } else if (status != -1) {
        bool never_ran = WEXITSTATUS(status) == 126 || WEXITSTATUS(status) == 127;
        snprintf(how, sizeof how, "%s with status %d",
                 never_ran ? "could not be started: the shell ended" : "ended",
                 WEXITSTATUS(status));
    }
    return fail(self, look, error, "%s, and gave no answer%s%s%s", how,
                streams->open_line ? " but an unfinished '" : "",
                streams->open_line ? output_so_far(streams).text : "",
                streams->open_line ? "'" : "");
}

typedef struct {
    double waited, last;
} Patience;

static Patience patience_new(void) { return (Patience){0, clock_seconds()}; }

// Time in which we were stopped, as by Ctrl-Z, is not held against the program.
static double patience_used(Patience *patience) {
    double now = clock_seconds();
    patience->waited += fmin(now - patience->last, 5e-3 * SLICE_MS);
    patience->last = now;
    return patience->waited;
}

static bool may_wait(Program *self, Patience *patience, bool for_answer, Error *error) {
    Streams *streams = &self->streams;
    if (!caller_check(&streams->caller, error)) {
        return false;
    }
    if (streams->open_line > LONGEST_ANSWER) {
        return fail(self, look_after(self, streams->lines), error,
                    "floods its output with no end of line: '%s'", output_so_far(streams).text);
    }
    if (streams->errors_since_line > MOST_ERRORS) {
        return fail(self, look_after(self, streams->lines), error, "floods its standard error");
    }
    if (streams->ended) {
        return fail_on_ending(self, error);
    }
    if (patience_used(patience) < self->timeout) {
        return true;
    }
    if (streams->open_line) {
        return fail(self, look_after(self, streams->lines), error,
                    "wrote '%s' but no end of line within %g s (see --timeout)",
                    output_so_far(streams).text, self->timeout);
    }
    SentLook look = look_after(self, streams->lines);
    return for_answer ? fail(self, look, error, "gave no answer within %g s (see --timeout): %s",
                             self->timeout, silence_explain(streams))
                      : fail(self, look, error, "did not read its %s within %g s (see --timeout)",
                             self->role.input, self->timeout);
}

// Offers the first byte of a look alone. Once that has been read, the program is done with all
// earlier looks and cannot have begun on this one, so any output that is waiting is a stray.
static bool catch_up(Program *self, Error *error) {
    Streams *streams = &self->streams;
    Patience patience = patience_new();
    streams_write(streams, 1);
    for (size_t tries = 0;; tries++) {
        if (tries < YIELDS) {
            sched_yield();
        }
        bool read_all = child_has_read_all(&streams->child);
        streams_exchange(streams, false, read_all || tries < YIELDS ? 0 : 1);
        if (bytes_size(&streams->received) > 0) {
            return fail_on_surplus(self, self->answered, error);
        }
        if (read_all) {
            // What a program prints by mistake, it most often prints for its first look.
            self->caught_up_at = self->answered.length ? clock_seconds() : -INFINITY;
            return true;
        }
        if (!may_wait(self, &patience, false, error)) {
            return false;
        }
    }
}

// Until there is a line to take or, with `sending`, until few enough bytes are left to write.
static bool await(Program *self, bool sending, Error *error) {
    Streams *streams = &self->streams;
    Patience patience = patience_new();
    streams_write(streams, SIZE_MAX);
    while (sending ? bytes_size(&streams->unsent) > MOST_UNSENT : streams->lines == 0) {
        size_t lines = streams->lines;
        if (!may_wait(self, &patience, true, error)) {
            return false;
        }
        streams_exchange(streams, true, SLICE_MS);
        patience.waited = streams->lines > lines ? 0 : patience.waited;
        if (sending && streams->lines > looks_in_flight(self)) {
            return fail_on_surplus(self, look_after(self, 0), error);
        }
    }
    return true;
}

Program *program_start_as(ProgramRole role, const char *command, double timeout,
                          const Caller *caller, Error *error) {
    Program *self = allocate(1, sizeof *self);
    self->role = role;
    self->timeout = timeout;
    self->caught_up_at = -INFINITY;
    self->digits.done = !caller->warn;
    if (!streams_open(&self->streams, command, caller, error)) {
        program_destroy(&self);
    }
    return self;
}

Program *program_start(const char *command, double timeout, const Caller *caller, Error *error) {
    return program_start_as((ProgramRole){.name = "program", .input = "look"}, command, timeout,
                            caller, error);
}

// The line has been written just behind the unsent bytes.
static bool send_line(Program *self, const char *line, SentLook *look, Error *error) {
    Bytes *unsent = &self->streams.unsent;
    bool idle = looks_in_flight(self) == 0;
    unsent->end += look->length;
    memcpy(look->start, line, look->length < SHOWN_LOOK ? look->length : SHOWN_LOOK);
    bytes_add(&self->in_flight, look, sizeof *look);
    if (idle && clock_seconds() - self->caught_up_at > CATCH_UP_SECONDS && !catch_up(self, error)) {
        return false;
    }
    return bytes_size(unsent) < WRITE_AT || await(self, true, error);
}

static bool receive_line(Program *self, ReadAnswer *read, void *result, Error *error) {
    Streams *streams = &self->streams;
    assert(looks_in_flight(self) > 0);
    if (streams->lines == 0 && !await(self, false, error)) {
        return false;
    }
    self->answered = look_after(self, 0);
    self->in_flight.start += sizeof(SentLook);
    size_t length = 0;
    const char *line = streams_take_line(streams, &length);
    const char *fault = read(line, length, result);
    if (fault) {
        return fail(self, self->answered, error, "wrote '%s', which %s",
                    excerpt_head(line, length, SHOWN_LINE).text, fault);
    }
    if (looks_in_flight(self) == 0 && bytes_size(&streams->received) > 0) {
        streams->received.start -= length + 1; // show the line that passed for the answer too
        return fail_on_surplus(self, self->answered, error);
    }
    return true;
}

bool program_ask(Program *self, const char *line, ReadAnswer *read, void *result, Error *error) {
    SentLook sent = {.length = strlen(line) + 1};
    char *copy = bytes_reserve(&self->streams.unsent, sent.length);
    *stpcpy(copy, line) = '\n';
    return send_line(self, copy, &sent, error) && receive_line(self, read, result, error);
}

bool program_send(Program *self, const View *view, Error *error) {
    char *line = bytes_reserve(&self->streams.unsent, look_line_room(view));
    SentLook look = {view->lights ? view->colours : 0, look_line_write(view, line)};
    look.sample = self->digits.done ? look.sample : look_sample(view);
    return send_line(self, line, &look, error);
}

typedef struct {
    const SentLook *look;
    Decision *decision;
    Why *why;
} Reading;

static const char *read_decision(const char *line, size_t length, void *result) {
    const Reading *reading = result;
    return answer_parse(line, length, reading->look->colours, reading->decision, reading->why);
}

bool program_receive(Program *self, Decision *decision, Why *why, Error *error) {
    if (!receive_line(self, read_decision, &(Reading){&self->answered, decision, why}, error)) {
        return false;
    }
    digits_note(&self->digits, &self->answered.sample, decision->to, &self->streams.caller);
    return true;
}

bool program_finish(Program *self, Error *error) {
    Streams *streams = &self->streams;
    assert(looks_in_flight(self) == 0);
    close_once(&streams->child.input);
    Patience patience = patience_new();
    while (!streams->ended && bytes_size(&streams->received) == 0 &&
           patience_used(&patience) < fmin(self->timeout, FINISH_SECONDS)) {
        if (!caller_check(&streams->caller, error)) {
            return false;
        }
        streams_exchange(streams, false, SLICE_MS);
    }
    return bytes_size(&streams->received) == 0 || fail_on_surplus(self, self->answered, error);
}

void program_destroy(Program **self) {
    if (*self) {
        digits_end(&(*self)->digits, &(*self)->streams.caller);
        streams_free(&(*self)->streams);
        bytes_free(&(*self)->in_flight);
        free(*self);
        *self = NULL;
    }
}
