// The table of goals.
#include "scheduler/goal/goal.h"

#include <string.h>

const Goal *const GOALS[] = {
#define GOAL(name) &(name),
#include "scheduler/goal/goals.def"
    NULL};

const Goal *goal_named(const char *name) {
    const Goal *const *row = GOALS;
    while (*row && strcmp((*row)->name, name) != 0) {
        row++;
    }
    return *row ? *row : GOALS[0];
}
