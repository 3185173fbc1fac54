#include "scheduler/search/sieve.h"

#include "common/memory.h"
#include "scheduler/search/alike.h"
#include "scheduler/search/loops.h"
#include "scheduler/search/search.h"

typedef struct {
    SearchSpace space;
    Exploration exploration;
    uint32_t *firsts;  // each start has the states from its own to the next one's, for its lights
    uint32_t complete; // the states before this one have all their edges
} Sieve;

// One that cannot share gets no state.
static bool add_start(Sieve *self, const Setup *start, Finding *finding, Error *error) {
    Setup setup = self->space.setup;
    setup.positions = start->positions;
    setup.crashed = start->crashed;
    setup.lights = start->lights;
    World *world = world_new(&setup);
    bool shares = start_can_share(self->space.search, &self->space.form, world);
    world_destroy(&world);
    size_t before = self->exploration.starts;
    bool ok = !shares || self->exploration.is_full ||
              exploration_add_start(&self->exploration, &setup, error);
    size_t lights = self->exploration.starts - before;
    finding->starts = lights > finding->starts ? lights : finding->starts;
    return ok;
}

static bool explore(Sieve *self, Error *error) {
    Exploration *exploration = &self->exploration;
    while (!exploration->is_full && !exploration_is_closed(exploration)) {
        if (!exploration_advance(exploration, error)) {
            return false;
        }
        self->complete = exploration->is_full ? self->complete : exploration->expanded;
    }
    return true;
}

// For each state, whether it leads to a doubt. Those that do lose their edges, which leaves a
// closed graph with nothing wrong in it.
static bool *cut_out_doubts(Sieve *self) {
    Graph *graph = &self->exploration.graph;
    bool *doubtful = allocate(graph->count, sizeof *doubtful);
    for (uint32_t i = 0; i < graph->count; i++) {
        doubtful[i] = i >= self->complete ||
                      graph->vertices[i].marks & (IS_FAILURE | IS_TOO_FINE | NEEDS_FRAMES);
    }
    loops_spread_doubts(&self->space, graph, doubtful);
    for (uint32_t i = 0; i < graph->count; i++) {
        graph->vertices[i].edge_count = doubtful[i] ? 0 : graph->vertices[i].edge_count;
        graph->vertices[i].marks = doubtful[i] ? 0 : graph->vertices[i].marks;
    }
    return doubtful;
}

static bool find_those_that_hold(Sieve *self, size_t count, bool *holds, Finding *finding,
                                 Error *error) {
    bool *doubtful = cut_out_doubts(self);
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        holds[i] = self->firsts[i] < self->firsts[i + 1];
        for (uint32_t at = self->firsts[i]; at < self->firsts[i + 1]; at++) {
            holds[i] &= !doubtful[at];
        }
        any |= holds[i];
    }
    free(doubtful);
    bool ok = !any || recheck_graph(&self->exploration, &self->space, &finding->recheck, error);
    for (size_t i = 0; i < count; i++) {
        holds[i] &= !finding->recheck.needs_frames && !finding->recheck.needs_size;
    }
    return ok;
}

static void sum_up(const Sieve *self, Finding *finding) {
    const Graph *graph = &self->exploration.graph;
    finding_measure(finding, &self->exploration);
    for (uint32_t i = 0; i < graph->count; i++) {
        finding->marks |= graph->vertices[i].marks;
    }
    finding->worst_rounds = finding->marks & IS_AT_FLOOR ? FOREVER : loops_worst_rounds(graph);
}

bool sieve_starts(const Search *search, const Scenario *const *starts, size_t count, bool *holds,
                  Finding *finding, Error *error) {
    *finding = (Finding){.premises = search_premises(search)};
    Sieve self = {.space = search_space_new(search, finding->premises),
                  .firsts = allocate(count + 1, sizeof(uint32_t))};
    exploration_begin(&self.exploration, &self.space);
    // The states are read back into a world of the first.
    bool ok = add_start(&self, &starts[0]->setup, finding, error);
    self.firsts[1] = self.exploration.graph.count;
    for (size_t i = 1; ok && i < count; i++) {
        ok = self.firsts[1] == 0 || add_start(&self, &starts[i]->setup, finding, error);
        self.firsts[i + 1] = self.exploration.graph.count;
    }
    ok = ok && explore(&self, error) && find_those_that_hold(&self, count, holds, finding, error) &&
         exploration_finish(&self.exploration, error) &&
         users_judge_finish(&search->scenario->judge, error);
    if (ok) {
        sum_up(&self, finding);
    }
    *search->ran_out |= self.exploration.is_full;
    exploration_free(&self.exploration);
    setup_free(&self.space.setup);
    free(self.firsts);
    return ok;
}
