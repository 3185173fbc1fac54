// What a search is asked, and the terms on which one attempt at it goes.
#pragma once

#include "scheduler/scenario/scenario.h"
#include "scheduler/search/state.h"

enum { MOST_TRIED_FRAMES = 64 };

typedef struct {
    size_t states, surveyed, depth, bytes;
} SearchProgress;

typedef struct {
    const Scenario *scenario;
    const char *program; // NULL for the scenario's built-in algorithm
    double timeout;      // for one of its answers
    size_t late_crashes;
    size_t tried_frames; // in how many ways each look is put
    size_t most_states, most_bytes;
    size_t threads;
    void (*on_progress)(const SearchProgress *progress); // called often; may be NULL
} Search;

typedef struct {
    const Search *search;
    Setup setup; // the scenario's, without what the adversary now chooses
    // With `keeps_axes`, each robot has the one frame that the setup gives it. Without, any.
    StateForm form;
} Terms;

// `frames` is FRAMES_FRESH for any. Free the setup when done.
Terms terms_new(const Search *search, FrameMode frames, bool keeps_scale);

// Whether the goal is judged by how loops shrink, since the states have no size to judge it by.
static inline bool terms_weigh_growth(const Terms *terms) {
    return terms->search->scenario->goal->takes_epsilon && !terms->form.keeps_scale;
}
