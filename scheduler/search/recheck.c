#include "scheduler/search/recheck.h"

#include "common/memory.h"

#include <float.h>

// How many looks are put in all, unless that is less than one more pass; and how many ways are
// enough for one, where there are frames to try and where there are only orders.
enum { FOR_A_PROGRAM = 24576, FOR_A_BUILT_IN = 8192, MOST_FRAMES = 4096, MOST_ORDERS = 256 };
enum { NAME_PLACES = 1 << 17, MOST_SWEEPS = 32 };
// A swarm that can grow without end is tried at up to this many times the size of any state.
static const double MOST_GROWTH = 1e12;

// The logs of how much smaller and larger than a state the swarms that it stands for can be.
typedef struct {
    float least, most;
} Range;

// The states whose looks are put again.
typedef struct {
    Exploration *exploration;
    const SearchSpace *space;
    Expansion *states;
    size_t count, looks;
    uint64_t *names; // a table of their looks, until it is half full
    size_t name_count;
    double least_radius, most_radius;
} Sample;

// After some sweeps, whatever still changes is taken to have no bound.
static bool widen(const Graph *graph, Range *ranges, bool to_infinity) {
    bool widened = false;
    for (uint32_t from = 0; from < graph->count; from++) {
        for (uint32_t e = graph->vertices[from].first_edge; e < graph_edges_end(graph, from); e++) {
            const Edge *edge = &graph->edges[e];
            Range *to = &ranges[edge->to];
            const float slack = 1e-4F; // of a float
            float growth = fabs(edge->growth) <= SAME_SIZE ? 0 : (float)edge->growth;
            bool is_slow = growth != 0 && fabsf(growth) < 2 * slack;
            growth = is_slow ? copysignf(2 * slack, growth) : growth;
            if (ranges[from].least + growth < to->least - slack) {
                to->least = to_infinity ? -INFINITY : ranges[from].least + growth;
                widened = true;
            }
            if (ranges[from].most + growth > to->most + slack) {
                to->most = to_infinity ? INFINITY : ranges[from].most + growth;
                widened = true;
            }
        }
    }
    return widened;
}

static Range *find_ranges(const Graph *graph) {
    Range *ranges = allocate(graph->count, sizeof *ranges);
    size_t sweeps = 0;
    while (widen(graph, ranges, sweeps >= MOST_SWEEPS)) {
        sweeps++;
    }
    return ranges;
}

static Sample sample_new(Exploration *exploration, const SearchSpace *space) {
    return (Sample){.exploration = exploration,
                    .space = space,
                    .names = allocate(NAME_PLACES, sizeof(uint64_t)),
                    .least_radius = INFINITY};
}

static bool is_new(Sample *self, uint64_t name) {
    size_t at = name >> 1 & (NAME_PLACES - 1);
    while (self->names[at] && self->names[at] != name) {
        at = (at + 1) & (NAME_PLACES - 1);
    }
    bool known = self->names[at] == name;
    if (!known && self->name_count < NAME_PLACES / 2) {
        self->names[at] = name;
        self->name_count++;
    }
    return !known;
}

// A run that is to come close enough passes once it has, and is followed no further.
static double least_radius(const SearchSpace *space) {
    const Scenario *scenario = space->search->scenario;
    const KeyRow *key = scenario->goal->closeness;
    double share = key ? settings_number(&scenario->settings, key) : 0;
    return greater(least_followed_size(space),
                   share * points_extent(space->setup.positions, space->setup.count) / 2);
}

static void sample_add(Sample *self, uint32_t vertex, Range range, bool keeps_frame) {
    double radius = self->exploration->graph.vertices[vertex].radius;
    double least = lesser(radius, greater(radius * expf(range.least), least_radius(self->space)));
    if (radius > 0) {
        self->least_radius = lesser(self->least_radius, least);
        self->most_radius =
            greater(self->most_radius, radius * lesser(expf(range.most), MOST_GROWTH));
    }
    double least_size = radius > 0 && self->space->setup.model.visibility > 0 ? least / radius : 1;
    uint64_t names[MOST_SEARCHED_ROBOTS];
    size_t count = exploration_name_looks(self->exploration, vertex, names);
    bool any_new = false;
    for (size_t i = 0; i < count; i++) {
        any_new |= names[i] && is_new(self, names[i] + 2 * (uint64_t)ilogb(least_size));
    }
    if (any_new) {
        self->states = grow(self->states, self->count, sizeof *self->states);
        self->states[self->count++] =
            (Expansion){vertex, {.keeps_frame = keeps_frame, .least_size = least_size}};
        self->looks += count;
    }
}

// Frees the sample.
static bool sample_ask(Sample *self, Recheck *found, Error *error) {
    const Search *search = self->space->search;
    size_t step = explored_frames(search) - 1;
    size_t afforded =
        (searches_program(search) ? FOR_A_PROGRAM : FOR_A_BUILT_IN) / (self->looks + 1);
    size_t enough = self->count && self->states->again.keeps_frame ? MOST_ORDERS : MOST_FRAMES;
    size_t wanted = afforded < enough ? afforded : enough;
    wanted = wanted > search->tried_frames ? wanted : search->tried_frames;
    uint16_t marks = 0;
    bool ok = true;
    for (size_t done = 0;
         ok && step && self->count && (!done || found->frames < wanted) && !(marks & NEEDS_FRAMES);
         done += step) {
        for (Expansion *state = self->states; state < self->states + self->count; state++) {
            state->again.count = step + 1;
            state->again.skipped = EXPLORED_FRAMES - 1 + done;
            state->again.least_scale = self->least_radius;
            state->again.most_scale = self->most_radius;
        }
        ok = exploration_ask_again(self->exploration, self->states, self->count, &marks, error);
        found->frames += step;
    }
    found->needs_frames = marks & NEEDS_FRAMES;
    free(self->states);
    free(self->names);
    return ok;
}

bool recheck_graph(Exploration *exploration, const SearchSpace *space, Recheck *found,
                   Error *error) {
    const Graph *graph = &exploration->graph;
    Range *ranges = find_ranges(graph);
    Sample sample = sample_new(exploration, space);
    *found = (Recheck){.frames = explored_frames(space->search)};
    for (uint32_t i = 0; i < graph->count; i++) {
        uint16_t marks = graph->vertices[i].marks;
        found->stands_for_smaller |= ranges[i].least < 0 && graph->vertices[i].radius > 0;
        found->needs_size |= ranges[i].least < 0 && marks & FEELS_SIZE;
    }
    for (uint32_t i = 0;
         i < graph->count && i < space->search->states_in_all_frames && !found->needs_size; i++) {
        if (graph->vertices[i].edge_count > 0) {
            sample_add(&sample, i, ranges[i], space->premises.frames != FRAMES_FRESH);
        }
    }
    free(ranges);
    return sample_ask(&sample, found, error);
}

bool recheck_loop(Exploration *exploration, const SearchSpace *space, const Execution *execution,
                  Recheck *found, Error *error) {
    Range range = {execution->loop_growth < -SAME_SIZE ? -INFINITY : 0,
                   execution->loop_growth > SAME_SIZE ? INFINITY : 0};
    Sample sample = sample_new(exploration, space);
    *found =
        (Recheck){.frames = explored_frames(space->search), .stands_for_smaller = range.least < 0};
    for (size_t i = execution->lead_in; i < execution->rounds; i++) {
        uint32_t vertex = execution->vertices[i];
        found->needs_size |=
            range.least < 0 && exploration->graph.vertices[vertex].marks & FEELS_SIZE;
        sample_add(&sample, vertex, range, false);
    }
    return sample_ask(&sample, found, error);
}
