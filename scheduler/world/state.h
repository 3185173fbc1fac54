// All of a world that its future depends on, packed to be kept by the million.
#pragma once

#include "scheduler/world/world.h"

// Sets of robots are bits of a word.
enum { MOST_SEARCHED_ROBOTS = 64 };

// What the states of one search hold, and what tells two of them apart.
typedef struct {
    size_t robots;
    size_t points;   // for each robot: its place, then the end of its move, then its destination
    unsigned merges; // the symmetries under which two states are one
    // Where the model has a length of its own, only states of up to this radius merge by scale,
    // and only with one that is no smaller. Otherwise INFINITY.
    double small;
    bool skips_unseen; // a robot is taken to be past any steps that would change nothing
    size_t bound;      // if not 0, each robot has a tally too, and none is renamed
} StateForm;

typedef struct {
    uint64_t kind; // a hash of all that is not a length, whoever is who
    double
        fingerprint[2]; // they change little when the points do, and not at all under a similarity
    bool is_broken;     // the round that led here broke an invariant
    Point centre;
    double radius;  // about the centre
    double gap;     // the least distance that is not 0; INFINITY if there is none
    Point points[]; // robot by robot, and then a tag for each robot, and then any tallies
} State;

enum { MOST_ROBOT_BYTES = 3 * sizeof(Point) + 2 * sizeof(uint64_t) };

// For a state of any form.
typedef union {
    State state;
    unsigned char bytes[sizeof(State) + (size_t)MOST_SEARCHED_ROBOTS * MOST_ROBOT_BYTES];
} StateRoom;

static inline size_t state_robot_size(const StateForm *form) {
    return form->points * sizeof(Point) + (form->bound ? 2 : 1) * sizeof(uint64_t);
}

static inline size_t state_size(const StateForm *form) {
    return sizeof(State) + form->robots * state_robot_size(form);
}

static inline bool state_keeps_scale(const StateForm *form, const State *state) {
    return !(form->merges & BY_SCALE) || state->radius > form->small;
}

// A robot's light, the light that it chose, its phase and whether it has crashed.
static inline const uint64_t *state_tags(const StateForm *form, const State *state) {
    return (const uint64_t *)(state->points + form->robots * form->points);
}

// What a search has counted of other robots' looks. A state is captured with all 0.
static inline const uint64_t *state_tallies(const StateForm *form, const State *state) {
    return state_tags(form, state) + form->robots;
}

// Once at most, after a capture.
void state_set_tally(const StateForm *form, State *state, size_t robot, uint64_t tally);

// A robot's points, its tag and any tally, as one record of state_robot_size() bytes.
void state_get_robot(const StateForm *form, const State *state, size_t robot, void *record);
void state_put_robot(const StateForm *form, State *state, size_t robot, const void *record);

// The mean of its points.
Point state_centre(const StateForm *form, const State *state);

int32_t state_light(const StateForm *form, const State *state, size_t robot);
uint64_t state_live_robots(const StateForm *form, const State *state);

// How many of the next steps of the robot's cycle would change neither its place nor its light.
size_t world_unseen_steps(const World *self, size_t robot);

void state_capture(const StateForm *form, const World *world, State *state);

// `world` is one that has played no round.
void state_restore(const StateForm *form, const State *state, World *world);
