// Finds the mark among the robots, in a time of order n^2.
#pragma once

#include "robotd/algorithm/conic_ssync/mark.h"

// If there is one, `mark` gets its place and its robots.
bool find_mark(Mark *mark, Group all, Scratch scratch);
