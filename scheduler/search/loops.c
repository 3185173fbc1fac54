#include "scheduler/search/loops.h"

#include "common/memory.h"
#include "scheduler/search/fair_loop.h"

enum { MOST_SWEEPS = 256 };

void failures_add(Failures *self, Execution execution) {
    if (self->count == MOST_FAILURES) {
        execution_free(&self->executions[--self->count]);
    }
    size_t at = self->count++;
    for (; at > 0 && self->executions[at - 1].rounds > execution.rounds; at--) {
        self->executions[at] = self->executions[at - 1];
    }
    self->executions[at] = execution;
    self->any = true;
}

void failures_free(Failures *self) {
    while (self->count > 0) {
        execution_free(&self->executions[--self->count]);
    }
}

static bool can_miss_goal(const Components *components, Rest rest, uint32_t first, uint32_t end) {
    const Graph *graph = components->graph;
    for (uint32_t i = first; i < end; i++) {
        uint32_t from = components->order[i];
        for (uint32_t e = graph->vertices[from].first_edge; e < graph_edges_end(graph, from); e++) {
            if (components_hold(components, from, e) && edge_misses_goal(graph, rest, from, e)) {
                return true;
            }
        }
    }
    return false;
}

// For each component: whether a fair schedule can stay in it, and miss the goal again and again.
static bool *find_bad(const Components *components, Rest rest) {
    bool *bad = allocate(components->graph->count, sizeof *bad);
    for (uint32_t first = 0, end = 0; first < components->graph->count; first = end) {
        end = components_end(components, first);
        bad[first] =
            can_miss_goal(components, rest, first, end) && component_is_fair(components, first);
    }
    return bad;
}

// Where no loop grows, each state has a height such that no edge climbs. A schedule that takes
// falling edges again and again shrinks the swarm to nothing, so only the level ones can fail.
typedef struct {
    const Components *components;
    const bool *bad;
    double *heights;
    bool *grows; // for each component: no heights were found
} Levels;

static double climb_of(const Levels *self, uint32_t from, uint32_t edge) {
    const Edge *step = &self->components->graph->edges[edge];
    return self->heights[from] + step->growth - self->heights[step->to];
}

static bool raise_heights(Levels *self, uint32_t first, uint32_t end) {
    const Graph *graph = self->components->graph;
    bool raised = false;
    for (uint32_t i = end; i-- > first;) {
        uint32_t from = self->components->order[i];
        for (uint32_t e = graph->vertices[from].first_edge; e < graph_edges_end(graph, from); e++) {
            if (components_hold(self->components, from, e) && climb_of(self, from, e) > SAME_SIZE) {
                self->heights[graph->edges[e].to] += climb_of(self, from, e);
                raised = true;
            }
        }
    }
    return raised;
}

static Levels find_levels(const Components *components, const bool *bad) {
    uint32_t count = components->graph->count;
    Levels levels = {components, bad, allocate(count, sizeof(double)),
                     allocate(count, sizeof(bool))};
    for (uint32_t first = 0, end = 0; first < count; first = end) {
        end = components_end(components, first);
        levels.grows[first] = bad[first];
        for (int sweep = 0; sweep < MOST_SWEEPS && levels.grows[first]; sweep++) {
            levels.grows[first] = raise_heights(&levels, first, end);
        }
    }
    return levels;
}

static bool may_keep_size(const void *context, uint32_t from, uint32_t edge) {
    const Levels *self = context;
    uint32_t component = self->components->of[from];
    return self->bad[component] && components_hold(self->components, from, edge) &&
           (self->grows[component] || climb_of(self, from, edge) >= -MOST_SWEEPS * SAME_SIZE);
}

// States come in the order of their depth, so the first entries give the shortest ways in.
static Failures list_failures(const SearchSpace *space, const Components *components,
                              const bool *bad) {
    Rest rest = space->search->scenario->goal->rest;
    Failures failures = {0};
    for (uint32_t entry = 0, tried = 0; entry < components->graph->count && tried < MOST_FAILURES;
         entry++) {
        Execution execution;
        if (!bad[components->of[entry]]) {
            continue;
        }
        failures.any = true;
        tried++;
        if (!fair_loop_through(components, rest, entry, &execution)) {
            continue;
        }
        if (judges_by_growth(space) && execution.loop_growth < -SAME_SIZE) {
            execution_free(&execution);
        } else {
            failures_add(&failures, execution);
        }
    }
    return failures;
}

// Is shown the components, and which of them may fail.
typedef void BadLoops(const SearchSpace *space, const Components *components, const bool *bad,
                      void *context);

static void show_bad_loops(const SearchSpace *space, const Graph *graph, BadLoops *see,
                           void *context) {
    Rest rest = space->search->scenario->goal->rest;
    Components components = components_find(graph, (Subgraph){0});
    bool *bad = find_bad(&components, rest);
    if (judges_by_growth(space)) {
        Levels levels = find_levels(&components, bad);
        Components level = components_find(graph, (Subgraph){may_keep_size, &levels});
        bool *still_bad = find_bad(&level, rest);
        see(space, &level, still_bad, context);
        free(still_bad);
        components_free(&level);
        free(levels.heights);
        free(levels.grows);
    } else {
        see(space, &components, bad, context);
    }
    free(bad);
    components_free(&components);
}

static void keep_failures(const SearchSpace *space, const Components *components, const bool *bad,
                          void *failures) {
    *(Failures *)failures = list_failures(space, components, bad);
}

Failures loops_find_failures(const SearchSpace *space, const Graph *graph) {
    Failures failures;
    show_bad_loops(space, graph, keep_failures, &failures);
    return failures;
}

// Of a component in which twins are joined.
static bool approaches_limit(const Components *components, uint32_t first, uint32_t end) {
    const Graph *graph = components->graph;
    bool twins = false;
    bool moves = false;
    for (uint32_t i = first; i < end; i++) {
        uint32_t from = components->order[i];
        twins |= graph->vertices[from].twin != from;
        for (uint32_t e = graph->vertices[from].first_edge; e < graph_edges_end(graph, from); e++) {
            moves |= graph->edges[e].moves && components_hold(components, from, e);
        }
    }
    return twins && moves;
}

bool loops_approach_limit(const Graph *graph) {
    bool any_twins = false;
    for (uint32_t i = 0; i < graph->count; i++) {
        any_twins |= graph->vertices[i].twin != i;
    }
    if (!any_twins) {
        return false;
    }
    Components components = components_find(graph, (Subgraph){.joins_twins = true});
    bool found = false;
    for (uint32_t first = 0, end = 0; first < graph->count && !found; first = end) {
        end = components_end(&components, first);
        found = approaches_limit(&components, first, end);
    }
    components_free(&components);
    return found;
}

static void doubt_bad_loops(const SearchSpace *space, const Components *components, const bool *bad,
                            void *doubtful) {
    (void)space;
    for (uint32_t i = 0; i < components->graph->count; i++) {
        ((bool *)doubtful)[i] |= bad[components->of[i]];
    }
}

void loops_spread_doubts(const SearchSpace *space, const Graph *graph, bool *doubtful) {
    show_bad_loops(space, graph, doubt_bad_loops, doubtful);
    Components components = components_find(graph, (Subgraph){.joins_twins = true});
    for (uint32_t first = 0, end = 0; first < graph->count; first = end) {
        end = components_end(&components, first);
        bool any = approaches_limit(&components, first, end);
        for (uint32_t i = first; i < end; i++) {
            uint32_t from = components.order[i];
            any |= doubtful[from];
            for (uint32_t e = graph->vertices[from].first_edge; e < graph_edges_end(graph, from);
                 e++) {
                any |= doubtful[graph->edges[e].to];
            }
        }
        for (uint32_t i = first; i < end; i++) {
            doubtful[components.order[i]] = any;
        }
    }
    components_free(&components);
}

size_t loops_worst_rounds(const Graph *graph) {
    Components components = components_find(graph, (Subgraph){0});
    uint32_t *longest = allocate(graph->count, sizeof *longest); // from each component
    size_t worst = 0;
    for (uint32_t i = 0; i < graph->count && worst != FOREVER; i++) {
        uint32_t from = components.order[i];
        uint32_t *own = &longest[components.of[from]];
        for (uint32_t e = graph->vertices[from].first_edge; e < graph_edges_end(graph, from); e++) {
            const Edge *edge = &graph->edges[e];
            uint32_t rounds = longest[components.of[edge->to]] + edge->moves;
            *own = rounds > *own ? rounds : *own;
            worst = edge->moves && components_hold(&components, from, e) ? FOREVER : worst;
        }
        worst = *own > worst ? *own : worst;
    }
    free(longest);
    components_free(&components);
    return worst;
}
