// Who sees whom, where sight is limited or blocked.
#pragma once

#include "scheduler/world/world.h"

#include <jansson.h>

typedef struct {
    size_t from, to;
} SightLine;

typedef struct {
    bool known;    // false where everyone sees everyone
    bool too_many; // to draw, so there are no links
    size_t eye;    // the robot whose own sight is drawn
    // With limited visibility, each pair that see each other, once. Else the eye, and each it sees.
    SightLine *links;
    size_t link_count;
} SightLines;

// Of the robots where they are now. The caller frees the links.
SightLines sight_lines_of(const World *world, size_t eye);

// For the player, whom each robot sees, in little room. That is the number of the farthest, if it
// sees all who are no farther; or else a hexadecimal digit for every four robots, lowest bit first.
// A large swarm has null for those who do not look. Gives NULL where everyone sees everyone.
json_t *sights_to_json(const World *world, const uint8_t *does);
