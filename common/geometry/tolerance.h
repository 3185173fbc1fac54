// Every tolerance that the robots decide by. Each is relative to the size of the points at hand,
// and none is a round number, because typed inputs hit those exactly.
#pragma once

// A robot this near to a pattern is on it. Leaves six digits for the error of an awkward fit.
#define ON_PATTERN 3.7e-9

// Decides which shape a few points have. It is tighter than ON_PATTERN, so that a set accepted as
// a line or circle in one round is still on it in the next.
#define SAME_SHAPE 2.3e-11

// Within the unit disc, moving three corners by ON_PATTERN changes twice their area by less.
#define AREA_SLACK (6 * ON_PATTERN)

// Robots on one conic also agree on proportions among their triangles, to this share. Without
// that, robots that are close together would be within ON_PATTERN of hundreds of conics by chance.
#define SAME_CONIC 4.3e-5

// Five points with two rows among them, each bent by less than this, are a pair of lines. Their
// conic would hang on the last digits: one row can be borne, but the errors of two multiply.
#define TWO_ROWS 1.3e-5

// A point where a conic's slope is this much less than at the others is where two lines cross. It
// is well under TWO_ROWS, so that a conic that robots went to is one that they recognise.
#define AT_CROSSING 3.1e-7

// A parabola whose arms are at a smaller angle than this is two parallel rows, and robots do not
// stop on it. It is under ON_PATTERN, the least that they go to.
#define PARALLEL_ARMS (ON_PATTERN / 8)

// Two canonical frames tie. Just above rounding: whatever can be told apart is safer told apart.
#define SYMMETRIC 1.3e-11

// A robot this near to a mirror or a centre of rotation lies on it, and a point this near to
// another's image is its twin.
#define ON_AXIS 1.7e-8

// A fit that misses by more than this is wrong, and no better choice of points would mend it.
#define HOPELESS_FIT 1.1e-4

// A fit that misses by less than this is not worth improving.
#define GOOD_FIT (ON_PATTERN / 64)

// Uniform points keep this many uniform distances from every robot and crossing.
#define CLEARANCE 0.0037

// A robot this near to a uniform point is on it, in lengths of the whole row. Far above the error
// of an arc length, and far below CLEARANCE.
#define ON_UNIFORM_POINT 1.9e-8

// The paper's span is kept while it is within this factor of its defining points' spread,
#define WILD_SPAN 613.0
// and while their rounding errors grow by less than this on the way to any part of it.
#define MOST_GAIN 1.3e6

// An ellipse with less squash than this is so long that one end is as good as a parabola.
#define NEARLY_PARABOLIC 1.3e-4

// A symmetry that moves a span's middle by less than this, in its lengths, takes it onto itself.
#define SAME_SPAN 1.3e-4

// Lattices and uniform points are full of equal distances. Adding this share of an unrelated
// quantity breaks the ties alike for every robot: far above rounding, too small to spoil a choice.
#define TIE_BREAK 0.0137

// A choice replaces an earlier one only if it is better by this factor, so that rounding never
// decides between equals.
#define REAL_GAIN 1.037

// Squared distances that differ by less than this are equal but for rounding.
#define SAME_SQUARE 4e-15

// Newton's method squares its error, so a step this small leaves only rounding.
#define LAST_NEWTON_STEP 1e-8
