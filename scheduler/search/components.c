// Tarjan's algorithm, with a stack of its own.
#include "scheduler/search/components.h"

#include "common/memory.h"

#include <string.h>

typedef struct {
    uint32_t vertex, edge;
    uint32_t low; // the earliest open state that it is known to reach
} Visit;

typedef struct {
    Components *found;
    uint32_t *number; // from 1, in the order of visits
    uint32_t *open;   // visited, and in no component yet
    Visit *visits;
    uint32_t numbered, open_count, depth, placed;
} Tarjan;

static void visit(Tarjan *self, uint32_t vertex) {
    self->number[vertex] = ++self->numbered;
    self->open[self->open_count++] = vertex;
    self->visits[self->depth++] =
        (Visit){vertex, self->found->graph->vertices[vertex].first_edge, self->numbered};
}

// The ring of twins counts as one more edge. NOWHERE when there are no more.
static uint32_t next_target(const Components *found, Visit *top) {
    const Subgraph *subgraph = &found->subgraph;
    uint32_t end = graph_edges_end(found->graph, top->vertex);
    while (top->edge < end) {
        uint32_t edge = top->edge++;
        if (!subgraph->keeps || subgraph->keeps(subgraph->context, top->vertex, edge)) {
            return found->graph->edges[edge].to;
        }
    }
    return subgraph->joins_twins && top->edge++ == end ? found->graph->vertices[top->vertex].twin
                                                       : NOWHERE;
}

static void leave(Tarjan *self) {
    Visit done = self->visits[--self->depth];
    if (done.low < self->number[done.vertex]) {
        Visit *caller = &self->visits[self->depth - 1];
        caller->low = done.low < caller->low ? done.low : caller->low;
        return;
    }
    uint32_t component = self->placed;
    for (uint32_t member = NOWHERE; member != done.vertex;) {
        member = self->open[--self->open_count];
        self->found->of[member] = component;
        self->found->order[self->placed++] = member;
    }
}

Components components_find(const Graph *graph, Subgraph subgraph) {
    size_t count = graph->count;
    Components found = {graph, subgraph, allocate(count, sizeof(uint32_t)),
                        allocate(count, sizeof(uint32_t))};
    Tarjan tarjan = {&found, allocate(count, sizeof(uint32_t)), allocate(count, sizeof(uint32_t)),
                     allocate(count, sizeof(Visit))};
    memset(found.of, 0xff, count * sizeof(uint32_t));
    for (uint32_t root = 0; root < count; root++) {
        if (!tarjan.number[root]) {
            visit(&tarjan, root);
        }
        while (tarjan.depth > 0) {
            Visit *top = &tarjan.visits[tarjan.depth - 1];
            uint32_t target = next_target(&found, top);
            if (target == NOWHERE) {
                leave(&tarjan);
            } else if (!tarjan.number[target]) {
                visit(&tarjan, target);
            } else if (found.of[target] == NOWHERE && tarjan.number[target] < top->low) {
                top->low = tarjan.number[target];
            }
        }
    }
    free(tarjan.number);
    free(tarjan.open);
    free(tarjan.visits);
    return found;
}

void components_free(Components *self) {
    free(self->of);
    free(self->order);
    *self = (Components){0};
}

uint32_t components_end(const Components *self, uint32_t component) {
    uint32_t end = component;
    while (end < self->graph->count && self->of[self->order[end]] == component) {
        end++;
    }
    return end;
}

// Edges rename the robots. So each is followed from one state, along a tree of edges; where another
// edge brings a robot to some other robot's part, either can play both, and they are one class.
typedef struct {
    uint32_t *members; // rising
    size_t size, robots;
    uint8_t *names; // for each member: who each of its robots was in the first, from 1
    uint64_t classes[MOST_SEARCHED_ROBOTS];
    uint64_t woken;
} Following;

static int compare_vertices(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

static uint8_t *names_at(const Following *self, uint32_t vertex) {
    const uint32_t *member =
        bsearch(&vertex, self->members, self->size, sizeof vertex, compare_vertices);
    return self->names + (size_t)(member - self->members) * self->robots;
}

static void join_classes(Following *self, size_t a, size_t b) {
    uint64_t both = self->classes[a] | self->classes[b];
    for (size_t i = 0; i < self->robots; i++) {
        self->classes[i] = both >> i & 1 ? both : self->classes[i];
    }
}

// Whether it is the first edge to reach its state.
static bool follow_edge(Following *self, const Graph *graph, const uint8_t *from, uint32_t edge) {
    uint8_t *to = names_at(self, graph->edges[edge].to);
    bool is_first = !to[0];
    for (size_t i = 0; i < self->robots; i++) {
        uint8_t *name = &to[graph_slots(graph, edge)[i]];
        *name = is_first ? from[i] : *name;
        self->woken |= (uint64_t)(graph_acts(graph, edge)[i] >= ACT_IDLE) << (from[i] - 1);
        if (self->classes[*name - 1] != self->classes[from[i] - 1]) {
            join_classes(self, *name - 1U, from[i] - 1U);
        }
    }
    return is_first;
}

static bool all_get_turns(const Following *self, uint64_t live) {
    for (size_t i = 0; i < self->robots; i++) {
        if (live >> i & 1 && !(self->classes[i] & self->woken)) {
            return false;
        }
    }
    return true;
}

bool component_is_fair(const Components *self, uint32_t component) {
    const Graph *graph = self->graph;
    size_t size = components_end(self, component) - component;
    Following following = {copy_items(self->order + component, size, sizeof(uint32_t)), size,
                           graph->form.robots, allocate(size, graph->form.robots)};
    uint32_t *queue = allocate(size, sizeof *queue);
    qsort(following.members, size, sizeof(uint32_t), compare_vertices);
    queue[0] = following.members[0];
    for (size_t i = 0; i < following.robots; i++) {
        following.names[i] = (uint8_t)(i + 1);
        following.classes[i] = UINT64_C(1) << i;
    }
    uint64_t live = graph_live_robots(graph, queue[0]);
    bool fair = false;
    for (size_t next = 0, count = 1; next < count && !fair; next++) {
        uint32_t from = queue[next];
        const uint8_t *names = names_at(&following, from);
        for (uint32_t e = graph->vertices[from].first_edge; e < graph_edges_end(graph, from); e++) {
            if (components_hold(self, from, e) && follow_edge(&following, graph, names, e)) {
                queue[count++] = graph->edges[e].to;
            }
        }
        fair = all_get_turns(&following, live);
    }
    free(queue);
    free(following.members);
    free(following.names);
    return fair;
}
