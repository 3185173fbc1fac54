#include "common/notes.h"

#include "common/memory.h"

#include <string.h>

enum { MOST_NOTES = 40 };

void notes_add(Notes *notes, const char *format, ...) {
    if (!notes || notes->count > MOST_NOTES) {
        return;
    }
    char text[1024] = "there are more warnings than these";
    if (notes->count < MOST_NOTES) {
        FORMAT_ARGUMENTS(text, format);
    }
    for (size_t i = 0; i < notes->count; i++) {
        if (strcmp(notes->lines[i], text) == 0) {
            return;
        }
    }
    notes->lines = grow(notes->lines, notes->count, sizeof *notes->lines);
    notes->lines[notes->count++] = copy_text(text);
}

void notes_free(Notes *notes) {
    for (size_t i = 0; i < notes->count; i++) {
        free(notes->lines[i]);
    }
    free(notes->lines);
    *notes = (Notes){0};
}
