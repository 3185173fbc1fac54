#include "scheduler/search/marks.h"

#include "common/bounds.h"
#include "common/geometry/tolerance.h"
#include "scheduler/judge/judge.h"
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

// Robots that are closer than this, and not in one place, are too close for states to be told
// apart.
static double least_gap(const SearchSpace *space, const State *state, const World *world) {
    Box box = box_around(world->positions, world->count);
    double least = greater(meeting_floor(box), SURELY_APART * meeting_reach(world));
    least = greater(least, ON_PATTERN * state->radius);
    // Where size counts, a swarm that only shrinks would be a new state for ever.
    return greater(least, state_keeps_scale(&space->form, state) ? least_followed_size(space) : 0);
}

void capture_judged(const SearchSpace *space, const World *world, Scratch scratch, State *state) {
    Evidence evidence = {scenario_problem(space->search->scenario), world, scratch};
    Judgement judged;
    judge(&evidence, JUDGE_INVARIANTS, &judged);
    state_capture(&space->form, world, state);
    state->is_broken = judged.cause == CAUSE_BROKEN;
}

uint16_t marks_of(const SearchSpace *space, const State *state, const Evidence *evidence,
                  Cause *cause) {
    const Setup *setup = &space->setup;
    const World *world = evidence->world;
    Judgement judged;
    judge(evidence, JUDGE_SIZE | JUDGE_PLACES, &judged);
    bool is_broken = state->is_broken || (evidence->ruling && evidence->ruling->broken[0]);
    *cause = is_broken ? CAUSE_BROKEN : judged.cause;
    if (*cause == CAUSE_BROKEN || *cause == CAUSE_COLLISION) {
        return IS_FAILURE;
    }
    double least = least_gap(space, state, world);
    if (*cause == CAUSE_GROWS || !(state->radius < MAX_COORDINATE) ||
        (setup->model.delta > 0 && setup->model.delta < least)) {
        return IS_TOO_FINE;
    }
    double live = world_live_extent(world);
    bool met = judges_by_growth(space) ? live == 0 : judged.met;
    if (!(state->gap > least)) {
        // Live robots in one place may still be closing in on a crashed one.
        bool passes = met && evidence->problem.goal->closeness &&
                      (live > 0 ? live : state->radius) <= FLOOR_SLACK * least;
        return passes ? IS_MET | IS_AT_FLOOR : IS_TOO_FINE;
    }
    size_t crashed =
        world->count - (size_t)__builtin_popcountll(state_live_robots(&space->form, state));
    if (*cause && space->search->skips_unsolvable && crashed > setup->crashed.count) {
        return IS_SKIPPED;
    }
    *cause = !met && crashed == setup->count ? CAUSE_NO_PATTERN : *cause;
    return *cause ? IS_FAILURE : met ? IS_MET : 0;
}
