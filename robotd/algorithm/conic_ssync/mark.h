// The mark: three or more robots on corners of a regular polygon, whose number of corners is the
// least prime above 2n + 1. No start has one by chance, nor has any grid or ring of n robots, so a
// robot on the mark has moved there, and is alive.
#pragma once

#include "robotd/algorithm/conic_ssync/group.h"

enum { FEWEST_ON_MARK = 3 };

typedef struct {
    Point centre;
    Point spoke; // from the centre to corner 0
    size_t corners;
    Split robots;
} Mark;

// Has room for all the robots, and no place yet.
Mark mark_new(size_t robots, Scratch *scratch);

// Fills in `robots`, and gives how many are on corners. If they make a mark, it is fitted to them
// all, and corner 0 becomes that of the first.
size_t mark_take_census(Mark *mark, Group all);

// Where there is no mark: the polygon that is to become one, round the middle of the two farthest
// robots. Those are `posts`; they must stand still until two others are on it.
void mark_begin(Mark *mark, Group all, Point posts[2]);

// A free corner for a robot that is off the mark. No two such robots get the same one.
Point mark_corner_for(const Mark *mark, Point robot, Scratch scratch);
