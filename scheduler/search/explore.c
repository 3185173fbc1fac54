#include "scheduler/search/explore.h"

#include "common/memory.h"
#include "scheduler/search/marks.h"
#include "scheduler/swarm/thread_pool.h"

#include <string.h>

// A batch of states is expanded at once, and then a window of their choices is played at once.
enum { BATCH = 512, MOST_IN_WINDOW = 4096, WINDOW_BYTES = 1 << 20, PLAY_SHARE = 64 };
// A smaller batch is answered sooner than another copy of a program starts.
enum { WORTH_MORE_PROGRAMS = 96 };
// A budget of states also bounds the rounds between them, which a few states can have without end.
enum { EDGES_A_STATE = 256, EDGES_IN_ANY_CASE = 1 << 16 };
// More than one state and one edge take.
enum { MOST_BYTES_A_STEP = 1 << 13 };

typedef struct {
    const Expansion *expansion;
    Edge edge;
    Match match;
} Play;

typedef struct Explorer {
    const SearchSpace *space;
    Graph *graph;
    ThreadPool *pool;
    Expander **expanders; // for each worker, once it has worked

    Expansion expansions[BATCH];
    PossibleActs *options;

    Play *plays;
    size_t play_count, window;
    uint8_t *bytes;        // for each play: its picks, then its edge's labels
    unsigned char *states; // what each leaves
} Explorer;

static uint8_t *picks_of(const Explorer *self, size_t play) {
    return self->bytes + 3 * self->space->form.robots * play;
}

static State *state_of(const Explorer *self, size_t play) {
    return (State *)(self->states + state_size(&self->space->form) * play);
}

static Expander *expander_of(Explorer *self, size_t worker) {
    if (!self->expanders[worker]) {
        self->expanders[worker] = expander_new(self->space, self->graph);
    }
    return self->expanders[worker];
}

static bool has_memory(const Explorer *self) {
    return bytes_in_use(self->graph) + MOST_BYTES_A_STEP <= self->space->search->most_bytes &&
           self->graph->edge_count < NOWHERE - 1 && self->graph->labels.count < MOST_LABELS &&
           self->graph->robots.count < NOWHERE / 4;
}

bool exploration_lacks_memory(const Exploration *self) { return !has_memory(self->explorer); }

static bool has_room(const Explorer *self, bool for_state) {
    const Search *search = self->space->search;
    const Graph *graph = self->graph;
    return has_memory(self) &&
           graph->edge_count < EDGES_IN_ANY_CASE + (uint64_t)EDGES_A_STATE * search->most_states &&
           (!for_state || graph->count < search->most_states);
}

static bool report(const Exploration *self, Error *error) {
    const Search *search = self->explorer->space->search;
    const Graph *graph = &self->graph;
    if (search->on_progress) {
        search->on_progress(search->decider.caller.context,
                            &(SearchProgress){search->earlier.states + graph->count,
                                              search->earlier.states + self->expanded, graph->depth,
                                              bytes_in_use(graph), search->earlier.starts});
    }
    return caller_check(&search->decider.caller, error);
}

static bool are_alike(const World *world, size_t a, size_t b) {
    return point_equal(world->positions[a], world->positions[b]) &&
           world->robots[a].crashed == world->robots[b].crashed;
}

// Counts through the colours. Where robots are renamed, a tower's colours only rise.
static bool next_lights(const StateForm *form, World *world) {
    size_t turned = world->count;
    while (turned > 0 &&
           (size_t)world->robots[turned - 1].light + 1 == world->setup->model.colours) {
        turned--;
    }
    if (turned == 0) {
        return false;
    }
    world->robots[turned - 1].light++;
    for (size_t i = turned; i < world->count; i++) {
        world->robots[i].light = 0;
        for (size_t j = 0; j < i && form->merges & BY_RENAMING; j++) {
            world->robots[i].light =
                are_alike(world, i, j) ? world->robots[j].light : world->robots[i].light;
        }
    }
    return true;
}

bool exploration_add_start(Exploration *self, const Setup *setup, Error *error) {
    Explorer *explorer = self->explorer;
    bool any_lights = explorer->space->search->scenario->any_lights;
    World *world = world_new(setup);
    uint32_t first = self->graph.count;
    State *state = state_of(explorer, 0);
    Scratch scratch = scratch_new(2 * world->count);
    for (size_t i = 0; any_lights && i < world->count; i++) {
        world->robots[i].light = 0;
    }
    bool ok = true;
    do {
        Match match = {NOWHERE, NOWHERE};
        capture_judged(explorer->space, world, scratch, state);
        graph_find(&self->graph, state, first, &match, explorer->bytes);
        self->is_full = match.same == NOWHERE && !has_room(explorer, true);
        if (match.same == NOWHERE && !self->is_full) {
            graph_add_state(&self->graph, state, NOWHERE, match.twin);
        }
        self->starts += !self->is_full;
        ok = self->starts % MOST_IN_WINDOW != 0 || report(self, error);
    } while (ok && any_lights && !self->is_full && next_lights(&self->graph.form, world));
    free(scratch.next);
    world_destroy(&world);
    return ok;
}

void exploration_begin(Exploration *self, const SearchSpace *space) {
    size_t robots = space->form.robots;
    size_t window = WINDOW_BYTES / state_size(&space->form);
    Explorer *explorer = allocate(1, sizeof *explorer);
    *self = (Exploration){.graph = graph_new(space->form), .explorer = explorer};
    explorer->space = space;
    explorer->graph = &self->graph;
    explorer->pool = thread_pool_new(space->search->threads);
    explorer->expanders = allocate(space->search->threads, sizeof(Expander *));
    explorer->options = allocate(BATCH * robots, sizeof(PossibleActs));
    explorer->window = window < MOST_IN_WINDOW ? window : MOST_IN_WINDOW;
    explorer->plays = allocate(explorer->window, sizeof(Play));
    explorer->bytes = allocate(explorer->window, 3 * robots);
    explorer->states = allocate(explorer->window, state_size(&space->form));
}

void exploration_free(Exploration *self) {
    Explorer *explorer = self->explorer;
    for (size_t i = 0; i < explorer->space->search->threads; i++) {
        expander_destroy(&explorer->expanders[i]);
    }
    thread_pool_destroy(&explorer->pool);
    free(explorer->expanders);
    free(explorer->options);
    free(explorer->plays);
    free(explorer->bytes);
    free(explorer->states);
    free(explorer);
    graph_free(&self->graph);
}

static bool expand_some(void *context, size_t worker, size_t first, size_t end, Error *error) {
    Explorer *self = context;
    bool ok = true;
    for (size_t i = first; ok && i < end; i += EXPANDED_AT_ONCE) {
        size_t count = end - i < EXPANDED_AT_ONCE ? end - i : EXPANDED_AT_ONCE;
        ok = caller_check(&self->space->search->decider.caller, error) &&
             expander_list_options(expander_of(self, worker), self->expansions + i, count, error);
    }
    return ok;
}

static bool play_some(void *context, size_t worker, size_t first, size_t end, Error *error) {
    (void)error;
    Explorer *self = context;
    size_t robots = self->space->form.robots;
    for (size_t i = first; i < end; i++) {
        Play *play = &self->plays[i];
        uint8_t *picks = picks_of(self, i);
        play->edge = expander_play(expander_of(self, worker), play->expansion, picks,
                                   picks + robots, state_of(self, i));
        play->match = (Match){NOWHERE, NOWHERE};
        graph_find(self->graph, state_of(self, i), 0, &play->match, picks + 2 * robots);
    }
    return true;
}

// Only states from `since` on are new to the play. False if there is no room.
static bool keep_play(Explorer *self, size_t index, uint32_t since) {
    size_t robots = self->space->form.robots;
    Play *play = &self->plays[index];
    if (play->edge.is_too_fine) {
        return true;
    }
    const State *state = state_of(self, index);
    uint8_t *labels = picks_of(self, index) + robots;
    if (play->match.same == NOWHERE) {
        graph_find(self->graph, state, since, &play->match, labels + robots);
    }
    if (!has_room(self, play->match.same == NOWHERE)) {
        return false;
    }
    graph_add_round(self->graph, play->expansion->vertex, play->edge, state, play->match, labels);
    return true;
}

static bool play_window(Exploration *self, Error *error) {
    Explorer *explorer = self->explorer;
    uint32_t since = self->graph.count;
    thread_pool_run(explorer->pool, play_some, explorer, explorer->play_count, PLAY_SHARE, error);
    for (size_t i = 0; i < explorer->play_count && !self->is_full; i++) {
        self->is_full = !keep_play(explorer, i, since);
        uint16_t mark = explorer->plays[i].edge.is_too_fine ? IS_TOO_FINE : 0;
        self->graph.vertices[explorer->plays[i].expansion->vertex].marks |= mark;
        self->marks |= mark;
    }
    explorer->play_count = 0;
    return report(self, error);
}

static bool play_choices(Exploration *self, const Expansion *expansion, Error *error) {
    Explorer *explorer = self->explorer;
    size_t robots = self->graph.form.robots;
    Choices choices = {.options = expansion->options,
                       .robots = robots,
                       .most_crashes = expansion->most_crashes,
                       .most_busy = explorer->space->most_busy};
    bool ok = true;
    while (ok && !self->is_full && expansion->goes_on && choices_next(&choices)) {
        memcpy(picks_of(explorer, explorer->play_count), choices.picks, robots);
        explorer->plays[explorer->play_count++].expansion = expansion;
        ok = explorer->play_count < explorer->window || play_window(self, error);
    }
    return ok;
}

static bool expand_batch(Explorer *self, size_t count, Error *error) {
    for (size_t i = 0; i < count; i++) {
        self->expansions[i].options = self->options + i * self->space->form.robots;
    }
    const Search *search = self->space->search;
    bool alone = (decider_wants_many(&search->decider) || search->scenario->judge.present) &&
                 count < WORTH_MORE_PROGRAMS;
    return thread_pool_run(self->pool, expand_some, self, count, alone ? BATCH : EXPANDED_AT_ONCE,
                           error);
}

bool exploration_ask_again(Exploration *self, const Expansion *states, size_t count,
                           uint16_t *marks, Error *error) {
    Explorer *explorer = self->explorer;
    bool ok = true;
    for (size_t first = 0; ok && first < count; first += BATCH) {
        size_t some = count - first < BATCH ? count - first : BATCH;
        memcpy(explorer->expansions, states + first, some * sizeof *states);
        ok = expand_batch(explorer, some, error) && report(self, error);
        for (size_t i = 0; i < some; i++) {
            *marks |= explorer->expansions[i].marks;
        }
    }
    return ok;
}

size_t exploration_name_looks(Exploration *self, uint32_t vertex, uint64_t *names) {
    return expander_name_looks(expander_of(self->explorer, 0), vertex, names);
}

bool exploration_advance(Exploration *self, Error *error) {
    Explorer *explorer = self->explorer;
    uint32_t waiting = self->graph.count - self->expanded;
    uint32_t count = waiting < BATCH ? waiting : BATCH;
    for (uint32_t i = 0; i < count; i++) {
        explorer->expansions[i] = (Expansion){.vertex = self->expanded + i};
    }
    if (!expand_batch(explorer, count, error)) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        self->graph.vertices[self->expanded].cause = (uint8_t)explorer->expansions[i].cause;
        self->graph.vertices[self->expanded++].marks = explorer->expansions[i].marks;
        self->marks |= explorer->expansions[i].marks;
    }
    bool ok = true;
    for (uint32_t i = 0; ok && i < count; i++) {
        ok = play_choices(self, &explorer->expansions[i], error);
    }
    return ok && play_window(self, error);
}

bool exploration_finish(Exploration *self, Error *error) {
    Explorer *explorer = self->explorer;
    bool ok = true;
    for (size_t i = 0; ok && i < explorer->space->search->threads; i++) {
        ok = !explorer->expanders[i] || expander_finish(explorer->expanders[i], error);
    }
    return ok;
}

void exploration_count_whys(const Exploration *self, WhyCounts *whys) {
    const Explorer *explorer = self->explorer;
    for (size_t i = 0; i < explorer->space->search->threads; i++) {
        if (explorer->expanders[i]) {
            why_counts_merge(whys, expander_whys(explorer->expanders[i]));
        }
    }
}
