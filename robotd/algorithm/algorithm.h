// What an algorithm is: a pure function from one robot's view to its decision.
#pragma once

#include "common/geometry/scratch.h"
#include "common/named_fields.h"
#include "common/view.h"
#include "common/why.h"

// `scratch` has scratch_size_for(view->count) bytes of no particular content.
typedef Decision DecideFunction(const View *view, Scratch scratch);

// The model in which an algorithm is known to work. It may be tried in any other.
typedef struct NAMED_FIELDS {
    const char *schedule; // the most hostile that it copes with; NULL for any
    bool rigid_moves, full_sight, exact_sight, strong_multiplicity, no_crashes;
    bool connected_start, no_even_split, no_symmetry; // of the start; a split is two equal towers
    bool dark_start; // every light starts at colour 0, and every robot sees them all
    size_t fewest_robots;
    // If not 0, it copes with f crashes at the start, given this many robots more than f. That
    // replaces what the goal assumes, which is about the paper's algorithm.
    size_t spare_robots;
    bool bears_late_crashes; // with spare_robots: the f may crash at any time
} Needs;

typedef struct NAMED_FIELDS {
    const char *name;
    DecideFunction *decide; // NULL for the two that stand for the user's own code
    // The rule that it follows for this view. Only asked on request, so it may do the work again.
    const char *(*why)(const View *view, Scratch scratch);
    const char *summary;
    const char *goal;    // its default; NULL for the paper's
    const char *reaches; // the goal that the live page proposes, if not that one
    Needs needs;
    size_t most_faults;  // if not 0, it cannot run unless f is from 1 to this
    size_t colours;      // it cannot run with fewer
    size_t usual_rounds; // if not 0, the default round limit: it is done by then, or never
    bool is_random;      // it reads the view's `random`
    // If given, it says what the swarm of a failed run was waiting for, in place of the goal's
    // diagnosis, or gives NULL. The view is of every robot and light, from anywhere.
    const char *(*waits_for)(const View *view, Scratch scratch);
} Algorithm;

#define ALGORITHM(name) extern const Algorithm name;
#include "robotd/algorithm/algorithms.def"
#undef ALGORITHM

// The first is the default. Ends with NULL.
extern const Algorithm *const ALGORITHMS[];

// Not built in: a command that answers looks on a pipe, and a robot that does not say what it runs.
extern const Algorithm PROGRAM_ALGORITHM, EXTERNAL_ALGORITHM;

// "" unless it says.
static inline Why algorithm_why(const Algorithm *self, const View *view, Scratch scratch) {
    return why_from(self->why ? self->why(view, scratch) : NULL);
}

// NULL if no built-in one has that name.
const Algorithm *algorithm_named(const char *name);
