// Named numbers about a run, which its end record gives.
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { MOST_MEASURES = 16, LONGEST_MEASURE_NAME = 40 };

typedef struct {
    struct {
        char name[LONGEST_MEASURE_NAME + 1];
        double value;
    } items[MOST_MEASURES];
    size_t count;
} Measures;

// `otherwise` if there is none of that name.
double measures_get(const Measures *self, const char *name, double otherwise);

// False if the name is too long, or there is no room.
bool measures_set(Measures *self, const char *name, double value);
