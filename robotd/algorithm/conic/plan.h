// The paper's algorithm, with its reasons laid open for `explain` and the pictures.
#pragma once

#include "common/geometry/enclosing.h"
#include "robotd/algorithm/conic/suspects.h"
#include "robotd/algorithm/conic/uniform.h"

typedef enum { TYPE_TERMINAL, TYPE_I, TYPE_O } ConfigurationType;

// For f = 1 only `type` and `destination` are set: a point has no pattern to speak of.
// Geometry is in the canonical frame, `symmetry.frame`, except for `destination`.
typedef struct {
    ConfigurationType type;
    Symmetry symmetry;
    Conic current;           // terminal and Type I: the pattern that the robots are on
    Suspects suspects;       // Type I: indices into the view
    DefiningPoints defining; // Type I: the suspects and any padding
    Circle enclosing;        // Type O
    UniformPoints uniform;   // Type I and Type O: the target
    Point destination;       // in the view's frame
} ConicPlan;

void conic_plan(const View *view, ConicPlan *plan, Scratch scratch);

// Each fills in its part of the plan. type_i_plan() fails if no candidate leads to a target.
bool type_i_plan(const Configuration *configuration, const Candidate *candidates, size_t count,
                 ConicPlan *plan, Scratch scratch);
void type_o_plan(const Configuration *configuration, ConicPlan *plan);

// Corollary 2: the robots of a terminal configuration that are off its uniform points.
// Fails if the configuration is not terminal. Needs f > 1.
bool conic_identify(const View *view, Conic *pattern, Suspects *crashed, Scratch scratch);
