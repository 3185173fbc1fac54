// States are filed under a cell of their two fingerprints. One near a border is sought on both
// sides. A round changes few robots, so states share the records of their robots.
#include "scheduler/search/graph.h"

#include "common/memory.h"
#include "scheduler/world/random.h"
#include "scheduler/world/state_distance.h"

#include <string.h>

// A fingerprint is kept as a whole number of steps, which wraps round. A cell is 2^12 of them.
static const double STEPS_A_UNIT = 8.19e7;
enum { CELL_BITS = 12, CELL_MASK = (1 << (32 - CELL_BITS)) - 1 };
// For each state: its buckets, and the arrays of two passes for components. Names come on top.
enum { WORKING_BYTES = 56, FIRST_BUCKETS = 64 };

Graph graph_new(StateForm form) {
    return (Graph){
        .form = form, .robots.size = state_robot_size(&form), .labels.size = 2 * form.robots};
}

void graph_free(Graph *self) {
    free(self->vertices);
    free(self->members);
    free(self->edges);
    free(self->buckets);
    pool_free(&self->robots);
    pool_free(&self->labels);
    *self = graph_new(self->form);
}

size_t graph_bytes(const Graph *self) {
    size_t each = sizeof(Vertex) + WORKING_BYTES + self->form.robots * (sizeof(uint32_t) + 1);
    return self->count * each + self->edge_count * sizeof(Edge) + pool_bytes(&self->robots) +
           pool_bytes(&self->labels);
}

const State *graph_state(const Graph *self, uint32_t vertex, StateRoom *room) {
    const Vertex *own = &self->vertices[vertex];
    const uint32_t *members = self->members + vertex * self->form.robots;
    State *state = &room->state;
    for (size_t i = 0; i < self->form.robots; i++) {
        state_put_robot(&self->form, state, i, pool_get(&self->robots, members[i]));
    }
    state->centre = state_centre(&self->form, state);
    state->is_broken = own->is_broken;
    state->radius = own->radius;
    state->gap = own->gap * (own->radius > 0 ? own->radius : 1);
    return state;
}

uint64_t graph_live_robots(const Graph *self, uint32_t vertex) {
    StateRoom room;
    return state_live_robots(&self->form, graph_state(self, vertex, &room));
}

static Print print_of(const State *state) {
    Print print = {.kind = (uint32_t)(state->kind ^ state->kind >> 32)};
    for (size_t i = 0; i < 2; i++) {
        print.steps[i] = (uint32_t)(int64_t)floor(state->fingerprint[i] * STEPS_A_UNIT + 1517);
    }
    return print;
}

static uint32_t slack_for(double limit) {
    return (uint32_t)(FINGERPRINT_SLACK * limit * STEPS_A_UNIT) + 2;
}

static uint32_t *bucket_of(const Graph *self, uint32_t kind, uint32_t x, uint32_t y) {
    Random random = {(uint64_t)kind * 0x9fb21c651e98df25U + ((uint64_t)x << 32 | y)};
    return &self->buckets[random_next(&random) & (self->bucket_count - 1)];
}

static bool are_near(const Print *a, const Print *b, uint32_t slack) {
    return a->kind == b->kind && a->steps[0] - b->steps[0] + slack <= 2 * slack &&
           a->steps[1] - b->steps[1] + slack <= 2 * slack;
}

static void compare(const Graph *self, const State *state, uint32_t vertex, Match *match,
                    uint8_t *slots) {
    StateRoom room;
    const State *other = graph_state(self, vertex, &room);
    const StateForm *form = &self->form;
    if (form->bound && memcmp(state_tallies(form, state), state_tallies(form, other),
                              form->robots * sizeof(uint64_t)) != 0) {
        return;
    }
    double same = same_state_limit(state, other);
    double limit = match->twin == NOWHERE ? NEAR_STATE : same;
    double distance = state_distance(&self->form, state, other, limit, slots);
    match->same = distance <= same ? vertex : NOWHERE;
    match->twin = distance <= limit ? vertex : match->twin;
}

void graph_find(const Graph *self, const State *state, uint32_t since, Match *match,
                uint8_t *slots) {
    const Print print = print_of(state);
    const uint32_t slack = slack_for(NEAR_STATE);
    uint32_t first[2];
    uint32_t more[2]; // whether the next cell is near too
    for (size_t i = 0; i < 2; i++) {
        first[i] = (print.steps[i] - slack) >> CELL_BITS;
        more[i] = (print.steps[i] + slack) >> CELL_BITS != first[i];
    }
    for (uint32_t x = first[0]; self->count && x <= first[0] + more[0]; x++) {
        for (uint32_t y = first[1]; y <= first[1] + more[1]; y++) {
            for (uint32_t at = *bucket_of(self, print.kind, x & CELL_MASK, y & CELL_MASK);
                 at != NOWHERE && at >= since && match->same == NOWHERE;
                 at = self->vertices[at].chain) {
                const Vertex *other = &self->vertices[at];
                if (other->is_broken == state->is_broken &&
                    are_near(&print, &other->print,
                             match->twin == NOWHERE ? slack : slack_for(SAME_STATE))) {
                    compare(self, state, at, match, slots);
                }
            }
        }
    }
}

static void file_state(Graph *self, uint32_t vertex) {
    const Print *print = &self->vertices[vertex].print;
    uint32_t *bucket =
        bucket_of(self, print->kind, print->steps[0] >> CELL_BITS, print->steps[1] >> CELL_BITS);
    self->vertices[vertex].chain = *bucket;
    *bucket = vertex;
}

static void add_buckets(Graph *self) {
    self->bucket_count = self->bucket_count ? 2 * self->bucket_count : FIRST_BUCKETS;
    free(self->buckets);
    self->buckets = required(malloc(self->bucket_count * sizeof *self->buckets));
    memset(self->buckets, 0xff, self->bucket_count * sizeof *self->buckets);
    for (uint32_t i = 0; i < self->count; i++) {
        file_state(self, i);
    }
}

static uint32_t add_vertex(Graph *self, const State *state, Print print, uint32_t parent,
                           uint32_t twin) {
    size_t robots = self->form.robots;
    if (self->count == self->bucket_count) {
        add_buckets(self);
    }
    uint32_t vertex = self->count++;
    self->vertices = grow(self->vertices, vertex, sizeof(Vertex));
    self->members = grow(self->members, vertex, robots * sizeof(uint32_t));
    for (size_t i = 0; i < robots; i++) {
        unsigned char record[MOST_ROBOT_BYTES];
        state_get_robot(&self->form, state, i, record);
        self->members[vertex * robots + i] = pool_add(&self->robots, record);
    }
    self->depth = parent == NOWHERE ? 0 : self->vertices[parent].depth + 1;
    self->vertices[vertex] =
        (Vertex){.radius = state->radius,
                 .gap = (float)(state->gap / (state->radius > 0 ? state->radius : 1)),
                 .print = print,
                 .parent = parent,
                 .via = self->edge_count,
                 .depth = self->depth,
                 .twin = vertex,
                 .is_broken = state->is_broken};
    if (twin != NOWHERE) {
        self->vertices[vertex].twin = self->vertices[twin].twin;
        self->vertices[twin].twin = vertex;
    }
    file_state(self, vertex);
    return vertex;
}

uint32_t graph_add_state(Graph *self, const State *state, uint32_t parent, uint32_t twin) {
    return add_vertex(self, state, print_of(state), parent, twin);
}

void graph_begin_at(Graph *self, const Graph *other, uint32_t vertex) {
    StateRoom room;
    graph_free(self);
    add_vertex(self, graph_state(other, vertex, &room), other->vertices[vertex].print, NOWHERE,
               NOWHERE);
}

void graph_add_round(Graph *self, uint32_t from, Edge edge, const State *state, Match match,
                     uint8_t *labels) {
    edge.to = match.same;
    if (edge.to == NOWHERE) {
        edge.to = graph_add_state(self, state, from, match.twin);
        for (size_t i = 0; i < self->form.robots; i++) {
            labels[self->form.robots + i] = (uint8_t)i;
        }
    } else if (!state_keeps_scale(&self->form, state) && state->radius > 0) {
        edge.growth = log(state->radius / self->vertices[edge.to].radius);
    }
    edge.label = pool_add(&self->labels, labels) & MOST_LABELS;
    Vertex *vertex = &self->vertices[from];
    vertex->first_edge = vertex->edge_count++ ? vertex->first_edge : self->edge_count;
    self->edges = grow(self->edges, self->edge_count, sizeof(Edge));
    self->edges[self->edge_count++] = edge;
}
