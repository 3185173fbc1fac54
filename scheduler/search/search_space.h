// What a search is asked, and the space of states that one attempt at it explores.
#pragma once

#include "robotd/decider/decider.h"
#include "scheduler/scenario/scenario.h"
#include "scheduler/world/state.h"

// While states are explored, a look is put in this many frames. recheck.h tries the rest.
enum { EXPLORED_FRAMES = 8, MOST_TRIED_FRAMES = 1000000 };

typedef struct {
    size_t states, expanded, depth, bytes;
    uint64_t starts; // of many: those that have a verdict
} SearchProgress;

typedef struct {
    const Scenario *scenario;
    DeciderOptions decider;
    size_t late_crashes;
    bool skips_unsolvable;       // states in which late crashes leave no way to the goal
    bool tries_all_orders;       // of steps, though most are known to lead to the same
    size_t tried_frames;         // in how many ways each look is put, at least
    size_t states_in_all_frames; // the looks of later states are put in one
    size_t most_states, most_bytes;
    size_t threads;
    const struct Survey *survey; // that it is a part of, or NULL
    SearchProgress earlier;      // what that has done before
    bool *ran_out;               // is set if any attempt uses up the budget; may be NULL
    // May be NULL. Called often on the caller's thread, with the caller's context.
    void (*on_progress)(void *context, const SearchProgress *progress);
} Search;

static inline size_t larger_size(size_t a, size_t b) { return a > b ? a : b; }

// Whether the adversary has more choices than any search can try.
static inline bool only_samples(const Search *search) {
    return model_is_restless(&search->scenario->setup.model);
}

// Here a callback counts as one.
static inline bool searches_program(const Search *search) {
    return decider_is_users(&search->decider);
}

// What one attempt takes for granted.
typedef struct {
    FrameMode frames; // FRAMES_FRESH for any; else each robot has the one that `seed` gives it
    uint64_t seed;
    unsigned merges; // the goal may allow fewer
    double small;    // as in a StateForm
    bool is_guess;   // the scenario lacks some of those symmetries, so only a failure counts
    // With fixed frames: 0 if the compasses are off as the seed has them. Else one more than a
    // number with a digit for each live robot: see variant_of().
    size_t compasses;
} Premises;

typedef struct {
    const Search *search;
    Premises premises;
    Setup setup; // the scenario's, without what the adversary now chooses
    StateForm form;
    size_t most_busy; // in one round: how many robots may step that could have waited
    unsigned agree;   // what the frames that a look is put in share
} SearchSpace;

// Free the setup when done.
SearchSpace search_space_new(const Search *search, Premises premises);

// A run cannot follow a swarm that is smaller than this.
double least_followed_size(const SearchSpace *space);

static inline size_t explored_frames(const Search *search) {
    return search->tried_frames < EXPLORED_FRAMES ? search->tried_frames : EXPLORED_FRAMES;
}

// Whether the compasses are off by what the search chooses, and not as the seed has them.
static inline bool chooses_compasses(const SearchSpace *space) {
    const Setup *setup = &space->search->scenario->setup;
    return setup->model.compass > 0 && (setup->frames != FRAMES_FIXED || space->premises.compasses);
}

// Whether the goal is judged by how loops shrink, since the states have no size to judge it by.
static inline bool judges_by_growth(const SearchSpace *space) {
    return space->search->scenario->goal->closeness && space->form.merges & BY_SCALE;
}
