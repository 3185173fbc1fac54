// Breadth first through a component, with what the loop still owes as part of where it is.
#include "scheduler/search/fair_loop.h"

#include "common/memory.h"
#include "scheduler/world/random.h"

// How many waypoints are looked at: for the shortest loop of all, and then for each part of a
// longer.
enum { FOR_SHORTEST = 1 << 15, FOR_A_PART = 1 << 19 };

typedef struct {
    uint64_t unwoken; // robots of that state
    uint32_t vertex;
    bool unmissed; // no edge has missed the goal yet
} Debt;

typedef struct {
    Debt debt;
    uint32_t before, edge;
} Waypoint;

typedef struct {
    const Components *components;
    Rest rest;
    uint32_t entry;
    uint32_t *edges; // of the loop so far
    size_t count;
    Debt debt; // after them
} Loop;

static Debt debt_after(const Loop *loop, Debt debt, uint32_t edge) {
    const Graph *graph = loop->components->graph;
    Debt after = {0, graph->edges[edge].to,
                  debt.unmissed && !edge_misses_goal(graph, loop->rest, debt.vertex, edge)};
    for (uint64_t left = debt.unwoken; left; left &= left - 1) {
        int robot = __builtin_ctzll(left);
        after.unwoken |= (uint64_t)(graph_acts(graph, edge)[robot] < ACT_IDLE)
                         << graph_slots(graph, edge)[robot];
    }
    return after;
}

// `table` has `size` places, which hold waypoints from 1. Gives the debt's, or the one free for it.
static uint32_t *place_of(uint32_t *table, size_t size, const Waypoint *waypoints, Debt debt) {
    Random random = {debt.unwoken * 0xd6e8feb86659fd93U + debt.vertex * 2ULL + debt.unmissed};
    for (size_t at = (size_t)random_next(&random);; at++) {
        uint32_t *place = &table[at & (size - 1)];
        const Debt *other = *place ? &waypoints[*place - 1].debt : &debt;
        if (other->vertex == debt.vertex && other->unwoken == debt.unwoken &&
            other->unmissed == debt.unmissed) {
            return place;
        }
    }
}

static void add_path(Loop *loop, const Waypoint *waypoints, uint32_t last) {
    size_t first = loop->count;
    for (uint32_t at = last; at != 0; at = waypoints[at].before) {
        loop->edges = grow(loop->edges, loop->count++, sizeof *loop->edges);
    }
    size_t next = loop->count;
    for (uint32_t at = last; at != 0; at = waypoints[at].before) {
        loop->edges[--next] = waypoints[at].edge;
    }
    for (size_t i = first; i < loop->count; i++) {
        loop->debt = debt_after(loop, loop->debt, loop->edges[i]);
    }
}

// Adds the shortest path that pays a part of the debt and, if asked, ends at the entry.
static bool pay(Loop *loop, Debt part, bool goes_home, size_t most) {
    const Graph *graph = loop->components->graph;
    Waypoint *waypoints = allocate(most, sizeof *waypoints);
    uint32_t *table = allocate(2 * most, sizeof *table);
    waypoints[0].debt = part;
    *place_of(table, 2 * most, waypoints, part) = 1;
    bool paid = false;
    for (uint32_t next = 0, count = 1; next < count && !paid; next++) {
        Debt debt = waypoints[next].debt;
        uint32_t from = debt.vertex;
        paid = !debt.unwoken && !debt.unmissed && (!goes_home || from == loop->entry);
        if (paid) {
            add_path(loop, waypoints, next);
        }
        for (uint32_t e = graph->vertices[from].first_edge;
             e < graph_edges_end(graph, from) && count < most; e++) {
            Debt after =
                components_hold(loop->components, from, e) ? debt_after(loop, debt, e) : debt;
            uint32_t *place = place_of(table, 2 * most, waypoints, after);
            if (!*place) {
                waypoints[count] = (Waypoint){after, next, e};
                *place = ++count;
            }
        }
    }
    free(waypoints);
    free(table);
    return paid;
}

static bool pay_by_parts(Loop *loop) {
    bool ok = pay(loop, (Debt){0, loop->entry, true}, false, FOR_A_PART);
    while (ok && loop->debt.unwoken) {
        uint64_t one = loop->debt.unwoken & -loop->debt.unwoken;
        ok = pay(loop, (Debt){one, loop->debt.vertex}, false, FOR_A_PART);
    }
    return ok && pay(loop, loop->debt, true, FOR_A_PART);
}

bool fair_loop_through(const Components *components, Rest rest, uint32_t entry,
                       Execution *execution) {
    const Graph *graph = components->graph;
    uint64_t live = graph_live_robots(graph, entry);
    Loop loop = {components, rest, entry, .debt = {live, entry, true}};
    *execution = execution_to(graph, entry);
    bool found = (pay(&loop, loop.debt, true, FOR_SHORTEST) || pay_by_parts(&loop)) &&
                 execution_add_loop(execution, graph, loop.edges, loop.count);
    free(loop.edges);
    if (!found) {
        execution_free(execution);
    }
    return found;
}
