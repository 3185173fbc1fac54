// A run in a few lines, for a person.
#pragma once

#include "common/notes.h"
#include "scheduler/world/world.h"

// Where the robots are, and their lights.
void story_tell_start(Notes *story, const World *world);

// What the robots did in the round that led from one world to the other.
void story_tell_round(Notes *story, const World *before, const World *after);
