// Which algorithm each robot runs, by its own account.
#pragma once

#include "common/label.h"
#include "robotd/algorithm/algorithm.h"

typedef struct {
    const Algorithm *asked; // the scenario's
    Label *names;           // NULL for as long as every robot runs that
    size_t count;
    bool changed; // since the trace last said
} Lineup;

void lineup_set(Lineup *self, size_t robot, const char *name);
void lineup_free(Lineup *self);

const char *lineup_name(const Lineup *self, size_t robot);

// NULL if they differ.
const char *lineup_common_name(const Lineup *self);

// NULL unless it is built in.
static inline const Algorithm *lineup_algorithm(const Lineup *self, size_t robot) {
    return algorithm_named(lineup_name(self, robot));
}
