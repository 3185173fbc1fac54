// Robots that go where they like.
#pragma once

#include "scheduler/world/world.h"

// The corners of the start's hull, stretched threefold about their mean. The caller frees them.
Point *byzantine_corners(const World *world, size_t *count);

// Draws a point of that hull for each such robot that is about to look, and has none from the
// script.
void byzantine_aim(World *world);

// The world as a goal is to see it. It borrows from `world`, and only its robots and their places
// are renumbered.
World world_without_byzantine(const World *world);
void world_without_byzantine_free(World *rest);

// Who robot `index` of that world is.
size_t number_with_byzantine(const Setup *setup, size_t index);
