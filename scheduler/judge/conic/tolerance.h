// Every tolerance that the verdict decides by. They are its own, so that a change to the robots'
// cannot widen a pass.
#pragma once

// The most that any robot is allowed, in radii of the swarm. Four times what the robots allow
// themselves, since their curve and the verdict's are fitted differently.
#define LEEWAY 1.48e-8

// In allowances: a miss that needs no improving: what the robots allow themselves.
#define SNUG 0.25

// n robots at one spacing would make a swarm n spacings long. Three that are closer together than
// that, by more than this factor, are judged on their own scale. Chance alone seldom does it.
#define CROWDING 37.0

// Two robots can be close by chance, so a pair only has to point along the curve, to this angle.
#define PAIR_ANGLE 0.013

// In allowances: sites this near to a pair of lines are on it. That is rounding, and no more, since
// crashed robots just out of a row have a true hyperbola that is hardly farther from one.
#define DEGENERATE 1e-4

// In allowances: an axis that is this far from fitting is not the parabola's, even roughly.
#define WRONG_AXIS 1e5

// An arc that is lower than this, over its chord, may be too flat to show a parabola's axis.
#define FLAT_ARC 0.037

// The rest are about crashed robots, in lengths of their own figure. Typed rows and parallelograms
// are never exact, so those this near are refused. Stored traces and the crash sets that a seed
// draws depend on these values.

// Three are in a row at this height, and four are a parallelogram if their parabola's latus rectum
// is this share of their width.
#define FLAT_ROW 3.7e-9

// They are on a line or a circle, whatever rows or parallelograms they make.
#define EXACT_SHAPE 2.3e-11

// Of corners that are equally far, this share of their place decides which define that shape.
#define LEAN 0.0137

// Five are a pair of lines if two triples are bent this little, beside the most bent,
#define BENT_ROWS 1.3e-5
// or if their conic has this little slope at one of them, beside the steepest.
#define CROSSING 3.1e-7

// In radii of the swarm: a robot this near to a mirror is on it.
#define ON_MIRROR 1.7e-8
