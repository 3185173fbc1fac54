#include "scheduler/search/explore.h"

#include "common/memory.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/search/expand.h"
#include "scheduler/swarm/thread_pool.h"

#include <stdatomic.h>
#include <string.h>

// A batch of states is expanded at once, and then a window of their choices is played at once.
enum { BATCH = 512, MOST_IN_WINDOW = 4096, WINDOW_BYTES = 1 << 20, PLAY_SHARE = 64 };
// A smaller batch is answered sooner than another copy of a program starts.
enum { WORTH_MORE_PROGRAMS = 96 };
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
    atomic_bool failed;
    Error error;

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

static bool has_room(const Explorer *self, bool for_state) {
    const Search *search = self->space->search;
    const Graph *graph = self->graph;
    return bytes_in_use(graph) + MOST_BYTES_A_STEP <= search->most_bytes &&
           graph->edge_count < NOWHERE - 1 && (!for_state || graph->count < search->most_states);
}

static bool report(const Exploration *self, Error *error) {
    const Search *search = self->explorer->space->search;
    const Graph *graph = &self->graph;
    if (search->on_progress) {
        search->on_progress(
            &(SearchProgress){graph->count, self->expanded, graph->depth, bytes_in_use(graph)});
    }
    return interrupt_check(error);
}

// Counts through the colours.
static bool next_lights(World *world) {
    for (size_t i = world->count; i-- > 0;) {
        if ((size_t)++world->robots[i].light < world->setup->model.colours) {
            return true;
        }
        world->robots[i].light = 0;
    }
    return false;
}

static bool add_starts(Exploration *self, Error *error) {
    Explorer *explorer = self->explorer;
    bool any_lights = explorer->space->search->scenario->any_lights;
    World *world = world_new(&explorer->space->setup);
    State *state = state_of(explorer, 0);
    for (size_t i = 0; any_lights && i < world->count; i++) {
        world->robots[i].light = 0;
    }
    bool ok = true;
    do {
        Match match = {NOWHERE, NOWHERE};
        state_capture(&self->graph.form, world, state);
        graph_find(&self->graph, state, 0, &match, explorer->bytes);
        self->is_full = match.same == NOWHERE && !has_room(explorer, true);
        if (match.same == NOWHERE && !self->is_full) {
            graph_add_state(&self->graph, state, NOWHERE, match.twin);
        }
        self->starts += !self->is_full;
        ok = self->starts % MOST_IN_WINDOW != 0 || report(self, error);
    } while (ok && any_lights && !self->is_full && next_lights(world));
    world_destroy(&world);
    return ok;
}

bool exploration_begin(Exploration *self, const SearchSpace *space, Error *error) {
    size_t robots = space->form.robots;
    size_t window = WINDOW_BYTES / state_size(&space->form);
    Explorer *explorer = allocate(1, sizeof *explorer);
    *self = (Exploration){.graph.form = space->form, .explorer = explorer};
    explorer->space = space;
    explorer->graph = &self->graph;
    explorer->pool = thread_pool_new(space->search->threads);
    explorer->expanders = allocate(space->search->threads, sizeof(Expander *));
    explorer->options = allocate(BATCH * robots, sizeof(PossibleActs));
    explorer->window = window < MOST_IN_WINDOW ? window : MOST_IN_WINDOW;
    explorer->plays = allocate(explorer->window, sizeof(Play));
    explorer->bytes = allocate(explorer->window, 3 * robots);
    explorer->states = allocate(explorer->window, state_size(&space->form));
    return add_starts(self, error);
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

static void expand_some(void *context, size_t worker, size_t first, size_t end) {
    Explorer *self = context;
    Error error;
    for (size_t i = first; i < end && !self->failed; i += EXPANDED_AT_ONCE) {
        size_t count = end - i < EXPANDED_AT_ONCE ? end - i : EXPANDED_AT_ONCE;
        bool ok =
            interrupt_check(&error) &&
            expander_list_options(expander_of(self, worker), self->expansions + i, count, &error);
        if (!ok && !atomic_exchange(&self->failed, true)) {
            self->error = error;
        }
    }
}

static void play_some(void *context, size_t worker, size_t first, size_t end) {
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
}

// Only states from `since` on are new to the play. False if there is no room.
static bool keep_play(Explorer *self, size_t index, uint32_t since) {
    size_t robots = self->space->form.robots;
    Play *play = &self->plays[index];
    const State *state = state_of(self, index);
    uint8_t *labels = picks_of(self, index) + robots;
    if (play->match.same == NOWHERE) {
        graph_find(self->graph, state, since, &play->match, labels + robots);
    }
    if (!has_room(self, play->match.same == NOWHERE)) {
        return false;
    }
    play->edge.to = play->match.same;
    if (play->edge.to == NOWHERE) {
        play->edge.to =
            graph_add_state(self->graph, state, play->expansion->vertex, play->match.twin);
        for (size_t i = 0; i < robots; i++) {
            labels[robots + i] = (uint8_t)i;
        }
    } else if (judges_by_growth(self->space) && state->radius > 0) {
        play->edge.growth = log(state->radius / graph_state(self->graph, play->edge.to)->radius);
    }
    graph_add_edge(self->graph, play->expansion->vertex, play->edge, labels);
    return true;
}

static bool play_window(Exploration *self, Error *error) {
    Explorer *explorer = self->explorer;
    uint32_t since = self->graph.count;
    thread_pool_run(explorer->pool, play_some, explorer, explorer->play_count, PLAY_SHARE);
    for (size_t i = 0; i < explorer->play_count && !self->is_full; i++) {
        self->is_full = !keep_play(explorer, i, since);
    }
    explorer->play_count = 0;
    return report(self, error);
}

static bool play_choices(Exploration *self, const Expansion *expansion, Error *error) {
    Explorer *explorer = self->explorer;
    size_t robots = self->graph.form.robots;
    bool just_one = explorer->space->setup.model.schedule->wakes == WAKES_ONE;
    Choices choices = {expansion->options, robots, expansion->most_crashes, just_one ? 1 : robots};
    bool ok = true;
    while (ok && !self->is_full && expansion->goes_on && choices_next(&choices)) {
        memcpy(picks_of(explorer, explorer->play_count), choices.picks, robots);
        explorer->plays[explorer->play_count++].expansion = expansion;
        ok = explorer->play_count < explorer->window || play_window(self, error);
    }
    return ok;
}

bool exploration_advance(Exploration *self, Error *error) {
    Explorer *explorer = self->explorer;
    uint32_t waiting = self->graph.count - self->expanded;
    uint32_t count = waiting < BATCH ? waiting : BATCH;
    for (uint32_t i = 0; i < count; i++) {
        explorer->expansions[i] = (Expansion){
            self->expanded + i, .options = explorer->options + i * self->graph.form.robots};
    }
    bool alone = explorer->space->search->program && count < WORTH_MORE_PROGRAMS;
    thread_pool_run(explorer->pool, expand_some, explorer, count, alone ? BATCH : EXPANDED_AT_ONCE);
    if (explorer->failed) {
        *error = explorer->error;
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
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
