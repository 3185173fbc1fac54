#include "scheduler/search/walk.h"

#include "common/memory.h"

#include <string.h>

struct Walk {
    Search search; // which puts each look in one frame, since a failure is confirmed anyway
    SearchSpace space;
    const Graph *explored;
    Graph graph;
    Expander *expander;
    PossibleActs *options;
    uint32_t stepped_from[MOST_SEARCHED_ROBOTS]; // the last state from which each did, from 1
    State *next;
};

Walk *walk_new(const SearchSpace *space, const Graph *explored) {
    Walk *self = allocate(1, sizeof *self);
    self->search = *space->search;
    self->search.tried_frames = 1;
    self->space = *space;
    self->space.search = &self->search;
    self->explored = explored;
    self->graph = graph_new(space->form);
    self->expander = expander_new(&self->space, &self->graph);
    self->options = allocate(space->form.robots, sizeof *self->options);
    self->next = allocate(1, state_size(&space->form));
    return self;
}

void walk_destroy(Walk **self) {
    if (*self) {
        expander_destroy(&(*self)->expander);
        graph_free(&(*self)->graph);
        free((*self)->options);
        free((*self)->next);
        free(*self);
        *self = NULL;
    }
}

const Graph *walk_graph(const Walk *self) { return &self->graph; }

// The first option, which is always allowed, unless another is more like the wish.
static uint8_t pick_for(const PossibleActs *options, Wish wish) {
    uint8_t best = 0;
    int most = 0;
    int answers = 1;
    for (uint8_t i = 0; i < options->count; i++) {
        answers += options->answers[i] == answers;
    }
    for (uint8_t i = 0; i < options->count; i++) {
        uint8_t act = options->acts[i];
        int likeness = wish.act < ACT_GO ? act == wish.act
                       : act < ACT_IDLE  ? 0
                                         : 1 + ((act == ACT_HALT) == (wish.act == ACT_HALT)) +
                                              2 * (options->answers[i] == wish.answer % answers);
        best = likeness > most ? i : best;
        most = likeness > most ? likeness : most;
    }
    return best;
}

// False if the round would pass with no robot doing what it could, or would break the bound.
static bool pick_all(const Walk *self, const Expansion *expansion, const Wish *wishes,
                     uint8_t *picks) {
    size_t crashes = 0;
    bool steps = false;
    bool acts = false;
    bool could_act = false;
    for (size_t i = 0; i < self->space.form.robots; i++) {
        const PossibleActs *options = &expansion->options[i];
        picks[i] = pick_for(options, wishes[i]);
        bool is_crash = options->acts[picks[i]] == ACT_CRASH;
        picks[i] = is_crash && crashes++ >= expansion->most_crashes ? 0 : picks[i];
        steps |= options->acts[picks[i]] >= ACT_IDLE;
        acts |= options->acts[picks[i]] > ACT_IDLE || picks[i] > 0;
        could_act |= options->count > 1 || options->acts[0] > ACT_IDLE;
    }
    return steps && (acts || !could_act) &&
           picks_keep_bound(expansion->options, self->space.form.robots, picks);
}

static bool all_stepped_since(const Walk *self, uint32_t vertex) {
    for (uint64_t live = graph_live_robots(&self->graph, vertex); live; live &= live - 1) {
        if (self->stepped_from[__builtin_ctzll(live)] <= vertex) {
            return false;
        }
    }
    return true;
}

// False if the walk is over: it has closed a fair loop, or rounding would decide.
static bool take_step(Walk *self, const Expansion *expansion, const uint8_t *picks) {
    size_t robots = self->space.form.robots;
    uint8_t labels[2 * MOST_SEARCHED_ROBOTS];
    Edge edge = expander_play(self->expander, expansion, picks, labels, self->next);
    if (edge.is_too_fine) {
        return false;
    }
    for (size_t i = 0; i < robots; i++) {
        self->stepped_from[i] = labels[i] >= ACT_IDLE ? self->graph.count : self->stepped_from[i];
    }
    Match match = {.same = NOWHERE, .twin = NOWHERE};
    graph_find(&self->graph, self->next, 0, &match, labels + robots);
    bool closes = match.same != NOWHERE && all_stepped_since(self, match.same);
    match = (Match){.same = closes ? match.same : NOWHERE, .twin = NOWHERE};
    graph_add_round(&self->graph, expansion->vertex, edge, self->next, match, labels);
    return !closes;
}

static bool expand_last(Walk *self, Expansion *expansion, Error *error) {
    *expansion = (Expansion){.vertex = self->graph.count - 1, .options = self->options};
    if (!expander_list_options(self->expander, expansion, 1, error)) {
        return false;
    }
    self->graph.vertices[expansion->vertex].marks = expansion->marks;
    self->graph.vertices[expansion->vertex].cause = (uint8_t)expansion->cause;
    return true;
}

bool walk_play(Walk *self, uint32_t start, Wish *wishes, size_t *rounds, Failures *failures,
               Error *error) {
    size_t robots = self->space.form.robots;
    *failures = (Failures){0};
    graph_begin_at(&self->graph, self->explored, start);
    memset(self->stepped_from, 0, sizeof self->stepped_from);
    Expansion expansion;
    bool ok =
        caller_check(&self->search.decider.caller, error) && expand_last(self, &expansion, error);
    bool is_open = true;
    size_t played = 0;
    for (size_t round = 0; ok && is_open && expansion.goes_on && round < *rounds; round++) {
        uint8_t picks[MOST_SEARCHED_ROBOTS];
        if (pick_all(self, &expansion, wishes + round * robots, picks)) {
            memmove(wishes + played++ * robots, wishes + round * robots, robots * sizeof *wishes);
            is_open = take_step(self, &expansion, picks);
            ok = !is_open || expand_last(self, &expansion, error);
        }
    }
    *rounds = played;
    if (ok && !is_open) {
        *failures = loops_find_failures(&self->space, &self->graph);
    } else if (ok && expansion.marks & IS_FAILURE) {
        failures_add(failures, execution_to(&self->graph, expansion.vertex));
    }
    return ok;
}
