#include "scheduler/search/alike.h"

#include "common/memory.h"
#include "scheduler/search/search.h"
#include "scheduler/world/random.h"

#include <string.h>

enum { SHARE_OF_MEMORY = 8 };

// A Byzantine robot keeps to the hull of its own start. Where places count, states have them
// relative to the origin of their own world.
bool start_can_share(const Search *search, const StateForm *form, const World *start) {
    return !search->scenario->setup.model.has_byzantine &&
           (form->merges & BY_TRANSLATION || point_equal(start->origin, (Point){0, 0}));
}

double start_yardstick(const Scenario *scenario) {
    Problem problem = scenario_problem(scenario);
    const KeyRow *key = problem_key(&problem, "epsilon");
    return key && settings_number(&scenario->settings, key) > 0
               ? points_extent(scenario->setup.positions, scenario->setup.count)
               : 0;
}

// Never by scale, since each size is to be put to the algorithm before a start holds.
static void begin_anew(Alike *self, const Search *search, uint64_t family) {
    SearchSpace space = search_space_new(search, search_premises(search));
    space.form.merges &= ~(unsigned)BY_SCALE;
    alike_free(self);
    self->graph = graph_new(space.form);
    self->family = family;
    setup_free(&space.setup);
}

static void capture_start(const StateForm *form, const Scenario *scenario, World *world,
                          State *state) {
    for (size_t i = 0; scenario->any_lights && i < world->count; i++) {
        world->robots[i].light = 0;
    }
    state_capture(form, world, state);
    double yardstick = start_yardstick(scenario);
    Random bits;
    memcpy(&bits, &yardstick, sizeof yardstick);
    state->kind += random_next(&bits);
}

uint64_t *alike_find(Alike *self, const Search *search, Case *next) {
    if (self->family != next->family ||
        graph_bytes(&self->graph) >
            (search->most_bytes - ((size_t)RESERVED_MEGABYTES << 20)) / SHARE_OF_MEMORY) {
        begin_anew(self, search, next->family);
    }
    World *world = world_new(&next->scenario.setup);
    bool shares = start_can_share(search, &self->graph.form, world);
    StateRoom room;
    capture_start(&self->graph.form, &next->scenario, world, &room.state);
    world_destroy(&world);
    Match match = {.same = NOWHERE, .twin = NOWHERE};
    if (shares) {
        graph_find(&self->graph, &room.state, 0, &match, (uint8_t[MOST_SEARCHED_ROBOTS]){0});
    }
    if (match.same != NOWHERE) {
        assert(self->counters);
        return self->counters[match.same];
    }
    next->weight = 1;
    next->like = shares ? graph_add_state(&self->graph, &room.state, NOWHERE, NOWHERE) : NOWHERE;
    if (shares) {
        self->counters = grow(self->counters, next->like, sizeof *self->counters);
        self->counters[next->like] = &next->weight;
    }
    return NULL;
}

void alike_hand_over(Alike *self, Case *done, uint64_t *counter) {
    *counter += done->weight;
    if (done->like < self->graph.count && self->counters[done->like] == &done->weight) {
        self->counters[done->like] = counter;
    }
}

void alike_free(Alike *self) {
    graph_free(&self->graph);
    free(self->counters);
    self->counters = NULL;
}
