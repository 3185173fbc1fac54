#include "scheduler/search/execution.h"

#include "common/memory.h"

#include <string.h>

enum { LONGEST_LOOP = 20000 };

Execution execution_to(const Graph *graph, uint32_t vertex) {
    size_t robots = graph->form.robots;
    size_t rounds = graph->vertices[vertex].depth;
    Execution execution = {.robots = robots,
                           rounds,
                           rounds,
                           allocate(rounds, sizeof(uint32_t)),
                           allocate(rounds, robots)};
    for (size_t i = rounds; i-- > 0; vertex = graph->vertices[vertex].parent) {
        execution.vertices[i] = vertex;
        memcpy(execution.acts + i * robots, graph_acts(graph, graph->vertices[vertex].via), robots);
    }
    execution.start = vertex;
    return execution;
}

void execution_free(Execution *self) {
    free(self->vertices);
    free(self->acts);
    *self = (Execution){0};
}

// `parts` says which robot of the current state each one is. The lap is not yet counted in.
static void write_lap(Execution *self, const Graph *graph, const uint32_t *edges, size_t count,
                      uint8_t *parts) {
    assert(self->robots > 0 && self->rounds + count > 0);
    self->vertices = required(realloc(self->vertices, (self->rounds + count) * sizeof(uint32_t)));
    self->acts = required(realloc(self->acts, (self->rounds + count) * self->robots));
    for (size_t i = 0; i < count; i++) {
        uint8_t *acts = self->acts + (self->rounds + i) * self->robots;
        self->vertices[self->rounds + i] = graph->edges[edges[i]].to;
        for (size_t robot = 0; robot < self->robots; robot++) {
            acts[robot] = graph_acts(graph, edges[i])[parts[robot]];
            parts[robot] = graph_slots(graph, edges[i])[parts[robot]];
        }
    }
}

bool execution_add_loop(Execution *self, const Graph *graph, const uint32_t *edges, size_t count) {
    uint8_t parts[MOST_SEARCHED_ROBOTS];
    for (size_t i = 0; i < self->robots; i++) {
        parts[i] = (uint8_t)i;
    }
    write_lap(self, graph, edges, count, parts);
    do {
        for (size_t i = 0; i < count; i++) {
            self->loop_moves |= graph->edges[edges[i]].moves;
            self->loop_recolours |= graph->edges[edges[i]].recolours;
            self->loop_growth += graph->edges[edges[i]].growth;
        }
        self->rounds += count;
        if (self->rounds - self->lead_in > LONGEST_LOOP) {
            return false;
        }
        write_lap(self, graph, edges, count, parts);
    } while (memcmp(self->acts + self->lead_in * self->robots,
                    self->acts + self->rounds * self->robots, count * self->robots) != 0);
    return true;
}
