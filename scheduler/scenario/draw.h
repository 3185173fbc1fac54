// Random starts: the positions and the crashed robots that a seed stands for.
#pragma once

#include "scheduler/scenario/scenario.h"

typedef struct Layout {
    const char *name;
    Point (*place)(uint64_t seed, size_t robot, size_t count);
    void (*place_all)(Setup *setup); // in its stead, where a place depends on the others
    bool has_towers, is_connected;
} Layout;

// The first is the default. Ends with an entry that has no name.
extern const Layout LAYOUTS[];

// Draws, from the scenario's seed, whichever of its positions, lights and crashed robots were not
// given. `scratch` is for 2n points.
void scenario_draw(Scenario *scenario, Scratch scratch);
