// Starts from JSON Lines, of which only one is held at a time.
#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/starts/starts.h"

#include <errno.h>
#include <string.h>

typedef struct {
    const char *name;
    FILE *file;
    Caller caller;
    size_t number;
    char *line;
    size_t room;
} Lines;

static bool read_line(Lines *self, Error *error) {
    size_t length = 0;
    self->number++;
    for (int byte = 0; (byte = getc_unlocked(self->file)) != '\n';) {
        if (byte == EOF && !ferror(self->file)) {
            break;
        }
        if (byte == EOF && errno != EINTR) {
            return bad_input(error, "cannot read %s: %s", self->name, strerror(errno));
        }
        if (byte == EOF) {
            clearerr(self->file);
            if (!caller_check(&self->caller, error)) {
                return false;
            }
            continue;
        }
        if (byte == '\0') {
            return bad_input(error, "%s:%zu: not UTF-8 text", self->name, self->number);
        }
        if (length == MAX_FILE_BYTES) {
            return bad_input(error, "%s:%zu: longer than the limit of %d MB for a start",
                             self->name, self->number, MAX_FILE_BYTES >> 20);
        }
        if (length + 1 == self->room) {
            self->line = required(realloc(self->line, self->room *= 2));
        }
        self->line[length++] = (char)byte;
    }
    self->line[length] = '\0';
    return true;
}

static bool next(void *context, Start *start, Error *error) {
    static const char BYTE_ORDER_MARK[] = "\xef\xbb\xbf";
    Lines *self = context;
    while (!start->json && !feof(self->file)) {
        if (!caller_check(&self->caller, error) || !read_line(self, error)) {
            return false;
        }
        bool marked = strncmp(self->line, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0;
        const char *text = self->line + (marked ? strlen(BYTE_ORDER_MARK) : 0);
        if (text[strspn(text, " \t\r")]) {
            *start = (Start){.json = copy_text(text), .number = self->number};
        }
    }
    // An interrupt ends whoever writes to us too, and that is not the end of the starts.
    return start->json || caller_check(&self->caller, error);
}

static void close_lines(void *context) {
    Lines *self = context;
    if (self->file != stdin) {
        fclose(self->file);
    }
    free(self->line);
    free(self);
}

bool starts_from_file(const char *path, const Caller *caller, Starts *starts, Error *error) {
    enum { FIRST_ROOM = 1024 };
    bool is_piped = strcmp(path, "-") == 0;
    FILE *file = is_piped ? stdin : fopen(path, "re");
    *starts = (Starts){0};
    if (!file) {
        return bad_input(error, "cannot read %s: %s", path, strerror(errno));
    }
    Lines *self = allocate(1, sizeof *self);
    *self = (Lines){.name = is_piped ? "standard input" : path,
                    .file = file,
                    .caller = *caller,
                    .line = allocate(FIRST_ROOM, 1),
                    .room = FIRST_ROOM};
    *starts = (Starts){.name = self->name, .context = self, .next = next, .close = close_lines};
    return true;
}
