// States are filed under a cell of their two fingerprints. One near a border is sought on both
// sides.
#include "scheduler/search/graph.h"

#include "common/memory.h"
#include "scheduler/world/random.h"
#include "scheduler/world/state_distance.h"

#include <string.h>

static const double CELLS_A_UNIT = 19997;
// For each state: its buckets, and the arrays of two passes for components. Names come on top.
enum { WORKING_BYTES = 80, FIRST_BUCKETS = 1024 };

void graph_free(Graph *self) {
    free(self->vertices);
    free(self->states);
    free(self->edges);
    free(self->labels);
    free(self->buckets);
    *self = (Graph){0};
}

size_t graph_bytes(const Graph *self) {
    size_t robots = self->form.robots;
    return self->count * (sizeof(Vertex) + state_size(&self->form) + WORKING_BYTES + robots) +
           self->edge_count * (sizeof(Edge) + 2 * robots);
}

static int64_t cell_of(double fingerprint) {
    return (int64_t)floor(fingerprint * CELLS_A_UNIT + 0.37);
}

static uint32_t *bucket_of(const Graph *self, uint64_t kind, int64_t x, int64_t y) {
    Random random = {kind + (uint64_t)x * 0x9fb21c651e98df25U + (uint64_t)y * 0xd6e8feb86659fd93U};
    return &self->buckets[random_next(&random) & (self->bucket_count - 1)];
}

static void compare(const Graph *self, const State *state, uint32_t vertex, Match *match,
                    uint8_t *slots) {
    const State *other = graph_state(self, vertex);
    if (other->kind != state->kind || other->is_broken != state->is_broken) {
        return;
    }
    double same = same_state_limit(state, other);
    double limit = match->twin == NOWHERE ? NEAR_STATE : same;
    double slack = FINGERPRINT_SLACK * limit + 1e-12;
    if (fabs(other->fingerprint[0] - state->fingerprint[0]) > slack ||
        fabs(other->fingerprint[1] - state->fingerprint[1]) > slack) {
        return;
    }
    double distance = state_distance(&self->form, state, other, limit, slots);
    match->same = distance <= same ? vertex : NOWHERE;
    match->twin = distance <= limit ? vertex : match->twin;
}

void graph_find(const Graph *self, const State *state, uint32_t since, Match *match,
                uint8_t *slots) {
    const double slack = FINGERPRINT_SLACK * NEAR_STATE;
    const double *fingerprint = state->fingerprint;
    for (int64_t x = cell_of(fingerprint[0] - slack);
         self->count && x <= cell_of(fingerprint[0] + slack); x++) {
        for (int64_t y = cell_of(fingerprint[1] - slack); y <= cell_of(fingerprint[1] + slack);
             y++) {
            for (uint32_t at = *bucket_of(self, state->kind, x, y);
                 at != NOWHERE && at >= since && match->same == NOWHERE;
                 at = self->vertices[at].chain) {
                compare(self, state, at, match, slots);
            }
        }
    }
}

static void file_state(Graph *self, uint32_t vertex) {
    const State *state = graph_state(self, vertex);
    uint32_t *bucket = bucket_of(self, state->kind, cell_of(state->fingerprint[0]),
                                 cell_of(state->fingerprint[1]));
    self->vertices[vertex].chain = *bucket;
    *bucket = vertex;
}

static void add_buckets(Graph *self) {
    self->bucket_count = self->bucket_count ? 4 * self->bucket_count : FIRST_BUCKETS;
    free(self->buckets);
    self->buckets = required(malloc(self->bucket_count * sizeof *self->buckets));
    memset(self->buckets, 0xff, self->bucket_count * sizeof *self->buckets);
    for (uint32_t i = 0; i < self->count; i++) {
        file_state(self, i);
    }
}

uint32_t graph_add_state(Graph *self, const State *state, uint32_t parent, uint32_t twin) {
    size_t size = state_size(&self->form);
    if (self->count == self->bucket_count) {
        add_buckets(self);
    }
    uint32_t vertex = self->count++;
    self->vertices = grow(self->vertices, vertex, sizeof(Vertex));
    self->states = grow(self->states, vertex, size);
    memcpy(self->states + vertex * size, state, size);
    self->vertices[vertex] =
        (Vertex){parent, self->edge_count, parent == NOWHERE ? 0 : self->vertices[parent].depth + 1,
                 .twin = vertex};
    self->depth = self->vertices[vertex].depth;
    if (twin != NOWHERE) {
        self->vertices[vertex].twin = self->vertices[twin].twin;
        self->vertices[twin].twin = vertex;
    }
    file_state(self, vertex);
    return vertex;
}

void graph_add_edge(Graph *self, uint32_t from, Edge edge, const uint8_t *labels) {
    size_t size = 2 * self->form.robots;
    Vertex *vertex = &self->vertices[from];
    vertex->first_edge = vertex->edge_count++ ? vertex->first_edge : self->edge_count;
    self->edges = grow(self->edges, self->edge_count, sizeof(Edge));
    self->labels = grow(self->labels, self->edge_count, size);
    memcpy(self->labels + self->edge_count * size, labels, size);
    self->edges[self->edge_count++] = edge;
}
