#include "scheduler/judge/measures.h"

#include <string.h>

static size_t index_of(const Measures *self, const char *name) {
    size_t index = 0;
    while (index < self->count && strcmp(self->items[index].name, name) != 0) {
        index++;
    }
    return index;
}

double measures_get(const Measures *self, const char *name, double otherwise) {
    size_t index = index_of(self, name);
    return index < self->count ? self->items[index].value : otherwise;
}

bool measures_set(Measures *self, const char *name, double value) {
    size_t index = index_of(self, name);
    if (index == MOST_MEASURES || strlen(name) > LONGEST_MEASURE_NAME) {
        return false;
    }
    memcpy(self->items[index].name, name, strlen(name) + 1);
    self->items[index].value = value;
    self->count += index == self->count;
    return true;
}
