#include "common/memory.h"

#include "common/log.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

// Where this thread goes when memory runs out; NULL outside memory_guard().
static _Thread_local jmp_buf *way_out;

bool memory_guard(void (*function)(void *context, const void *input), void *context,
                  const void *input) {
    jmp_buf here;
    jmp_buf *outer = way_out;
    if (setjmp(here)) {
        way_out = outer;
        return false;
    }
    way_out = &here;
    function(context, input);
    way_out = outer;
    return true;
}

void *required(void *pointer) {
    if (!pointer && way_out) {
        longjmp(*way_out, 1);
    }
    if (!pointer) {
        log_line("out of memory");
        _exit(STATUS_BROKEN);
    }
    return pointer;
}

void *allocate(size_t count, size_t size) { return required(calloc(count ? count : 1, size)); }

void *grow(void *items, size_t count, size_t size) {
    // The capacity is always the next power of two, so it need not be stored.
    bool full = (count & (count - 1)) == 0;
    return required(full ? reallocarray(items, count ? 2 * count : 1, size) : items);
}

char *copy_text(const char *text) { return text ? required(strdup(text)) : NULL; }

char *format_text(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return required(length < 0 ? NULL : text);
}

FILE *draft_open(Draft *self) {
    *self = (Draft){0};
    return self->file = required(open_memstream(&self->text, &self->size));
}

char *draft_close(Draft *self) { return required(fclose(self->file) == 0 ? self->text : NULL); }

Scratch scratch_new(size_t points) {
    size_t size = scratch_size_for(points);
    return (Scratch){required(malloc(size)), size};
}

void *copy_items(const void *items, size_t count, size_t size) {
    return items && count ? memcpy(allocate(count, size), items, count * size) : NULL;
}
