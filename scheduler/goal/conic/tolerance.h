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
