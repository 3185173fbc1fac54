// The states that a search has reached, in the order that it did, and the rounds between them.
#pragma once

#include "scheduler/search/pool.h"
#include "scheduler/world/state.h"

#define NOWHERE UINT32_MAX
// Growth of less than this, as a log, is none.
#define SAME_SIZE 1.3e-9

// What the adversary has one robot do in one round. From ACT_IDLE on, the robot steps.
typedef enum {
    ACT_WAIT,
    ACT_CRASH,
    ACT_IDLE, // a whole cycle that changes nothing
    ACT_GO,
    ACT_WHOLE, // it sets out on a move longer than delta, and will not be stopped
    ACT_HALT   // ... and will be, after delta
} Act;

// Under a form that skips unseen steps, the byte of a step also says whether it showed anything,
// and how many steps were passed over after it. Under another, that of a look says which
// variant or Byzantine target was chosen, from 1.
enum { ACT_SHOWS = 8, ACT_UNSEEN_STEP = 16, ACT_VARIANT = 8 };

static inline uint8_t act_of(uint8_t byte) { return byte % ACT_SHOWS; }

// What is known of a state once it has been expanded.
enum {
    IS_MET = 1,
    IS_FAILURE = 2,    // for the vertex's cause
    IS_SKIPPED = 8,    // late crashes leave no way to the goal, and are to be left out
    IS_TOO_FINE = 16,  // rounding could decide what follows
    HAS_TIES = 32,     // a robot's answer picks one side of a symmetric view
    NEEDS_FRAMES = 64, // it depends on the frame or the order of the view in some other way
    FEELS_SIZE = 128,  // a move is longer than delta, or a robot may be out of sight
    IS_AT_FLOOR = 256  // the goal is met, and the robots are as close as a run follows them
};

// A state's kind and fingerprints, in fewer bits.
typedef struct {
    uint32_t kind, steps[2];
} Print;

typedef struct {
    double radius;
    float gap; // in radii
    Print print;
    uint32_t parent, via; // the state and the edge that first led here, keeping the robots' names
    uint32_t depth;
    uint32_t first_edge, edge_count;
    uint32_t twin;  // the next in a ring of states that are near, and not the same
    uint32_t chain; // the one before it in its bucket
    uint16_t marks;
    uint8_t cause;
    bool is_broken;
} Vertex;

enum { MOST_LABELS = (1 << 29) - 1 };

typedef struct {
    uint32_t to;
    uint32_t label : 29;
    bool moves : 1, recolours : 1;
    bool is_too_fine : 1; // a robot was kept apart; such an edge is not added
    double growth;        // the log of the size of what the round leaves, over that of state `to`
} Edge;

typedef struct {
    StateForm form;
    Vertex *vertices;
    uint32_t *members; // for each state: its robots, of the pool
    Pool robots;
    uint32_t count;
    uint32_t depth; // of the last, which is the deepest
    Edge *edges;
    Pool labels; // of edges: each robot's act, and then who it is in state `to`
    uint32_t edge_count;
    uint32_t *buckets;
    size_t bucket_count;
} Graph;

typedef struct {
    uint32_t same, twin; // either may be NOWHERE
} Match;

Graph graph_new(StateForm form);
// It may then be filled again.
void graph_free(Graph *self);

// With what it takes to look for loops in it.
size_t graph_bytes(const Graph *self);

// Looks among the states from `since` on, and improves on `match`. Changes nothing, so many threads
// may. Where there is a same state, `slots` says who is who in it.
void graph_find(const Graph *self, const State *state, uint32_t since, Match *match,
                uint8_t *slots);

// The parent's next edge must be the one that leads here. It and the twin may be NOWHERE.
uint32_t graph_add_state(Graph *self, const State *state, uint32_t parent, uint32_t twin);

// Leaves nothing in it but one start: that state of the other graph.
void graph_begin_at(Graph *self, const Graph *other, uint32_t vertex);

// Adds the edge to the state that `match` found, or else to a new one. `labels` has the acts, and
// then the slots of that match. A state's edges are added one after another.
void graph_add_round(Graph *self, uint32_t from, Edge edge, const State *state, Match match,
                     uint8_t *labels);

// Unpacks all of it but its kind and fingerprints.
const State *graph_state(const Graph *self, uint32_t vertex, StateRoom *room);
uint64_t graph_live_robots(const Graph *self, uint32_t vertex);

static inline uint32_t graph_edges_end(const Graph *self, uint32_t vertex) {
    return self->vertices[vertex].first_edge + self->vertices[vertex].edge_count;
}

static inline const uint8_t *graph_acts(const Graph *self, uint32_t edge) {
    return pool_get(&self->labels, self->edges[edge].label);
}

static inline const uint8_t *graph_slots(const Graph *self, uint32_t edge) {
    return graph_acts(self, edge) + self->form.robots;
}
