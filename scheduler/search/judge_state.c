#include "scheduler/search/judge_state.h"

#include "common/bounds.h"
#include "common/geometry/tolerance.h"
#include "scheduler/search/graph.h"
#include "scheduler/world/meeting.h"

// Two points this many times farther apart than robots that meet are surely two.
static const double SURELY_APART = 31;
// A swarm's least gap gets too small to tell before the whole of it does, by up to this factor.
static const double FLOOR_SLACK = 67;

double meeting_reach(const World *world) {
    Meetings meetings;
    meetings_begin(&meetings, world);
    meetings_end(&meetings);
    return meetings.reach;
}

// As in a run, a live robot can still walk away from a crashed one, and the goal is unmet until
// then.
static uint8_t find_collision(const World *world, bool *shared) {
    for (size_t i = 0; world->setup->meeting == MEET_NEVER && i < world->count; i++) {
        for (size_t j = 0; j < i; j++) {
            bool together = point_equal(world->positions[i], world->positions[j]);
            *shared |= together;
            if (together && world->robots[i].crashed == world->robots[j].crashed) {
                return IS_COLLISION;
            }
        }
    }
    return 0;
}

// Robots that are closer than this, and not in one place, are too close to tell.
static double least_gap(const SearchSpace *space, const State *state, const World *world) {
    Box box = box_around(world->positions, world->count);
    double least = greater(meeting_floor(box), SURELY_APART * meeting_reach(world));
    least = greater(least, ON_PATTERN * state->radius);
    // Where size counts, a swarm that only shrinks would be a new state for ever.
    return greater(least, state_keeps_scale(&space->form, state) ? least_followed_size(space) : 0);
}

static bool is_too_large(const SearchSpace *space, const State *state, const World *world) {
    double most_growth = space->search->scenario->goal->most_growth;
    double start = world_start_extent(world);
    return !(state->radius < MAX_COORDINATE) ||
           (most_growth > 0 && start > 0 &&
            points_extent(world->positions, world->count) > most_growth * start);
}

// INFINITY if none is live.
static double live_size(const World *world) {
    Box live;
    return world_live_box(world, &live) ? point_distance(live.low, live.high) : INFINITY;
}

uint16_t judge_state(const SearchSpace *space, const State *state, const World *world,
                     Scratch scratch) {
    size_t crashed =
        world->count - (size_t)__builtin_popcountll(state_live_robots(&space->form, state));
    const Scenario *scenario = space->search->scenario;
    const Setup *setup = &space->setup;
    Evidence evidence = {world, &scenario->settings, scratch};
    Outline outline;
    char text[512];
    bool shared = false;
    if (find_collision(world, &shared)) {
        return IS_COLLISION;
    }
    double least = least_gap(space, state, world);
    if (is_too_large(space, state, world) ||
        (setup->model.delta > 0 && setup->model.delta < least)) {
        return IS_TOO_FINE;
    }
    bool met = judges_by_growth(space) ? live_size(world) == 0
                                       : !shared && scenario->goal->is_met(&evidence, &outline);
    if (!(state->gap > least)) {
        // Live robots in one place may still be closing in on a crashed one.
        double size = live_size(world) > 0 ? live_size(world) : state->radius;
        bool passes = met && scenario->goal->rest == REST_NOT_NEEDED && size <= FLOOR_SLACK * least;
        return passes ? IS_MET | IS_AT_FLOOR : IS_TOO_FINE;
    }
    if (met) {
        return IS_MET;
    }
    if (scenario->goal->is_impossible &&
        scenario->goal->is_impossible(&evidence, text, sizeof text)) {
        return space->search->skips_unsolvable && crashed > setup->crashed.count ? IS_SKIPPED
                                                                                 : IS_UNSOLVABLE;
    }
    return crashed == setup->count ? IS_UNSOLVABLE : 0;
}
