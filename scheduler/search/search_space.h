// What a search is asked, and the space of states that one attempt at it explores.
#pragma once

#include "robotd/program/program.h"
#include "scheduler/scenario/scenario.h"
#include "scheduler/search/state.h"

enum { MOST_TRIED_FRAMES = 64 };

typedef struct {
    size_t states, expanded, depth, bytes;
} SearchProgress;

typedef struct {
    const Scenario *scenario;
    const char *program; // NULL for the scenario's built-in algorithm
    double timeout;      // for one of its answers
    const ProgramHooks *hooks;
    size_t late_crashes;
    bool skips_unsolvable;       // states in which late crashes leave no way to the goal
    size_t tried_frames;         // in how many ways each look is put
    size_t states_in_all_frames; // the looks of later states are put in one
    size_t most_states, most_bytes;
    size_t threads;
    void (*on_progress)(const SearchProgress *progress); // called often; may be NULL
} Search;

typedef struct {
    const Search *search;
    Setup setup; // the scenario's, without what the adversary now chooses
    // With `keeps_axes`, each robot has the one frame that the setup gives it. Without, any.
    StateForm form;
} SearchSpace;

// `frames` is FRAMES_FRESH for any. Free the setup when done.
SearchSpace search_space_new(const Search *search, FrameMode frames, bool keeps_scale);

// How much smaller than usual the smallest view is that a look is put in. Where shrinking for ever
// counts as converging, an algorithm must be seen to go on with it as far as the goal asks.
double extra_shrinking(const SearchSpace *space);

// Whether the goal is judged by how loops shrink, since the states have no size to judge it by.
static inline bool judges_by_growth(const SearchSpace *space) {
    return space->search->scenario->goal->takes_epsilon && !space->form.keeps_scale;
}
