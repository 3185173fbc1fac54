// What goals and invariants are given, and what they give back. Places are relative to the world's
// origin.
#pragma once

#include "common/error.h"
#include "common/geometry/conic.h"
#include "scheduler/judge/cause.h"
#include "scheduler/judge/users_judge.h"

// What is asked of the robots.
typedef struct {
    const struct Goal *goal;
    unsigned always;          // a bit for each of INVARIANTS
    const Settings *settings; // of their keys
    const UsersJudge *judge;
} Problem;

typedef struct {
    Problem problem;
    const World *world;
    Scratch scratch;      // for 2n points
    Measures *measures;   // of the run so far, to add to; NULL where none are kept
    const Ruling *ruling; // of the user's judge on this world; NULL if there is none
} Evidence;

static inline double evidence_number(const Evidence *evidence, const KeyRow *key) {
    return settings_number(evidence->problem.settings, key);
}

// The shape of the paper's that the robots are on, if any: a run reports its equation.
typedef struct {
    bool present;
    Conic conic;     // of a point, only the shape and perhaps the origin
    size_t robot;    // of a point: one that is there; or n, and it is the origin of the frame
    double distance; // of the robot that is farthest from it
} Outline;

typedef struct {
    Cause cause; // CAUSE_NONE unless this is the end
    bool met;
    Outline outline; // if it is met
    Point breach[2]; // with CAUSE_BROKEN: where two robots were, or one twice; else NAN
    double extent;   // of the swarm, where its size was judged
    char reason[800];
} Judgement;

// Is true, so that a check can end in it.
PRINTF_LIKE(3) bool judgement_end(Judgement *self, Cause cause, const char *format, ...);

// What a picture shows of a problem, besides the robots and the outline.
typedef struct {
    Point *targets; // where the robots should be; the caller frees them
    size_t target_count;
    double disc; // the radius of one round each robot, or 0
} Sketch;
