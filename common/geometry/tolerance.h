// Every tolerance that geometry decides by. Each is relative to the size of the points at hand,
// and none is a round number, because typed inputs hit those exactly.
#pragma once

// A robot this near to a pattern is on it. Leaves six digits for the error of an awkward fit.
#define ON_PATTERN 3.7e-9

// Decides which shape a few points have. It is tighter than ON_PATTERN, so that a set accepted as
// a line or circle in one round is still on it in the next.
#define SAME_SHAPE 2.3e-11

// Two canonical frames tie. Just above rounding: whatever can be told apart is safer told apart.
#define SYMMETRIC 1.3e-11

// A robot this near to a mirror or a centre of rotation lies on it, and a point this near to
// another's image is its twin.
#define ON_AXIS 1.7e-8

// A fit that misses by more than this is wrong, and no better choice of points would mend it.
#define HOPELESS_FIT 1.1e-4
