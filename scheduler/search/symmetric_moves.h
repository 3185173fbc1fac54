// The other ways in which a robot could take a symmetric view. Some frame turns the view into the
// very same numbers, so no rule can keep the adversary from choosing among them.
#pragma once

#include "common/view.h"

// Writes where the view's symmetries about the robot take `to`, if elsewhere; returns how many.
// There are fewer than twice the view's count, which is at most 64.
size_t symmetric_moves(const View *view, Point to, unsigned agree, Point *images);
