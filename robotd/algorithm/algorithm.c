// The table of built-in algorithms.
#include "robotd/algorithm/algorithm.h"

#include <strings.h>

MoveFunction conic_move, centroid_move;

const Algorithm ALGORITHMS[] = {
    {"conic", conic_move},
    {"centroid", centroid_move},
    {NULL, NULL},
};

const Algorithm *algorithm_named(const char *name) {
    for (const Algorithm *algorithm = ALGORITHMS; algorithm->name; algorithm++) {
        if (strcasecmp(algorithm->name, name) == 0) {
            return algorithm;
        }
    }
    return NULL;
}
