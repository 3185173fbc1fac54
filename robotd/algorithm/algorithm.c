// The table of built-in algorithms.
#include "robotd/algorithm/algorithm.h"

#include <strings.h>

const Algorithm *const ALGORITHMS[] = {
#define ALGORITHM(name) &(name),
#include "robotd/algorithm/algorithms.def"
    NULL};

const Algorithm PROGRAM_ALGORITHM = {.name = "program", .is_random = true};
const Algorithm EXTERNAL_ALGORITHM = {.name = "external"};

const Algorithm *algorithm_named(const char *name) {
    const Algorithm *const *row = ALGORITHMS;
    while (*row && strcasecmp((*row)->name, name) != 0) {
        row++;
    }
    return *row;
}
