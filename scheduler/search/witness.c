#include "scheduler/search/witness.h"

#include "common/memory.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/run/run.h"
#include "scheduler/search/likeness.h"
#include "scheduler/search/story.h"
#include "scheduler/swarm/local.h"
#include "scheduler/swarm/piped.h"

#include <stdio.h>

// A run plays this many laps of a loop, or else one.
enum { LAPS = 3 };
// A run is on course within this many radii, and this much of its coordinates' size.
static const double ON_COURSE = 1.1e-5;
static const double RUN_ROUNDING = 1.3e-11;

typedef struct {
    const Terms *terms;
    const Graph *graph;
    const Course *course;
    bool must_follow;
    Swarm *swarm;
    State *state;

    Run run;
    World *before;
    Notes *story;
    bool strayed;
    size_t first_met, last_unmet; // rounds, as the run would judge them if it ended there
} Replay;

static bool is_on_course(const Replay *self) {
    const World *world = self->run.world;
    if (self->course->rounds == 0) {
        return true;
    }
    uint32_t vertex = self->course->vertices[course_index(self->course, world->round)];
    uint8_t slots[MOST_SEARCHED_ROBOTS];
    state_capture(&self->graph->form, world, self->state);
    double far = point_length(world->positions[0]) + world_start_extent(world);
    double radius = self->state->radius;
    double limit = ON_COURSE + (radius > 0 ? lesser(RUN_ROUNDING * far / radius, 0.1) : 0);
    return state_distance(&self->graph->form, self->state, graph_state(self->graph, vertex), limit,
                          slots) <= limit;
}

static bool round_ended(void *context, Error *error) {
    Replay *self = context;
    const World *world = self->run.world;
    self->strayed = self->must_follow && !is_on_course(self);
    if (self->run.progress.outcome != OUTCOME_FORMED) {
        self->last_unmet = world->round;
    } else if (!self->first_met) {
        self->first_met = world->round;
    }
    if (world->round <= self->course->rounds && world->round <= MOST_TOLD_ROUNDS) {
        story_tell_round(self->story, self->before, world);
        world_assign(self->before, world);
    }
    return interrupt_check(error);
}

// It goes on past a moment at which the goal is met, to see whether the goal is kept.
static Cue cue(void *context) {
    const Replay *self = context;
    const Run *run = &self->run;
    bool goes_on =
        run_is_open(run) || (run->progress.outcome == OUTCOME_FORMED && self->must_follow);
    return goes_on && !self->strayed && run->world->round < run->scenario->max_rounds ? CUE_ROUND
                                                                                      : CUE_END;
}

static Witness witness_of(const Replay *self, Staging staging) {
    const Course *course = self->course;
    return (Witness){true, example_of(self->terms, self->graph, course, staging),
                     course->lead_in < staging.rounds ? course->lead_in : staging.rounds,
                     course->rounds - course->lead_in, staging.holds_off};
}

// The witness is present if the run fails, and keeps to the course until it does.
static bool play(Replay *self, Staging staging, Witness *witness, Error *error) {
    *witness = witness_of(self, staging);
    self->run = run_new(&witness->scenario);
    self->before = world_copy(self->run.world);
    self->story = &witness->story;
    self->strayed = false;
    self->first_met = self->last_unmet = 0;
    story_tell_start(self->story, self->before);
    bool ok = run_gather(&self->run, self->swarm, error) &&
              run_play(&self->run, self->swarm, &(Observer){self, cue, .round_ended = round_ended},
                       error);
    snprintf(witness->ending, sizeof witness->ending, "%s", self->run.progress.reason);
    run_free(&self->run);
    world_destroy(&self->before);
    if (!ok || self->strayed || self->first_met) {
        witness_free(witness);
    }
    return ok;
}

static bool play_laps(Replay *self, Staging staging, size_t laps, Witness *witness, Error *error) {
    const Course *course = self->course;
    size_t loop = course->rounds - course->lead_in;
    staging.rounds = course->rounds ? course->lead_in + laps * loop : 1;
    if (staging.rounds > example_most_rounds(self->terms)) {
        return true;
    }
    if (!play(self, staging, witness, error)) {
        return false;
    }
    bool unmet_at_last = self->last_unmet + (loop ? loop : 1) > staging.rounds;
    if (witness->present || self->strayed || !unmet_at_last) {
        return true;
    }
    staging.rounds = self->last_unmet;
    staging.holds_off = self->first_met < self->last_unmet;
    return play(self, staging, witness, error);
}

static void replay_open(Replay *self) {
    const Search *search = self->terms->search;
    size_t robots = self->graph->form.robots;
    self->state = allocate(1, state_size(&self->graph->form));
    self->swarm = search->program ? piped_swarm_new(search->program, search->timeout, robots, NULL)
                                  : local_swarm_new(search->scenario->algorithm, robots, 1, NULL);
}

static void replay_close(Replay *self) {
    swarm_destroy(&self->swarm);
    free(self->state);
}

// Fresh frames may be any: those of the scenario's seed, the same for all, or those of another
// seed.
static Staging staging_of(const Terms *terms, size_t attempt) {
    const Setup *setup = &terms->search->scenario->setup;
    FrameMode frames = terms->form.keeps_axes ? terms->setup.frames : setup->frames;
    return (Staging){.seed = attempt < 2 || frames == FRAMES_FIXED ? setup->seed : attempt,
                     .frames = attempt == 1 && frames == FRAMES_FRESH ? FRAMES_GLOBAL : frames};
}

bool witness_failure(const Terms *terms, const Graph *graph, const Course *course, size_t seeds,
                     Witness *witness, Error *error) {
    Replay replay = {terms, graph, course, .must_follow = true};
    bool ok = true;
    replay_open(&replay);
    *witness = (Witness){0};
    for (size_t i = 0; ok && !witness->present && i < 2 * seeds; i++) {
        ok = play_laps(&replay, staging_of(terms, i % seeds), i < seeds ? LAPS : 1, witness, error);
    }
    replay_close(&replay);
    return ok;
}

Witness witness_unfinished(const Terms *terms, const Graph *graph, const Course *course) {
    Replay replay = {terms, graph, course};
    Staging staging = staging_of(terms, 0);
    Witness witness = {0};
    Error error;
    size_t most = example_most_rounds(terms);
    staging.rounds = course->rounds < most ? course->rounds + !course->rounds : most;
    replay_open(&replay);
    bool ok = interrupt_check(&error) && play(&replay, staging, &witness, &error);
    if (ok && replay.first_met > 1) {
        staging.rounds = replay.first_met - 1;
        ok = play(&replay, staging, &witness, &error);
    }
    replay_close(&replay);
    return ok ? witness : witness_of(&replay, staging);
}

void witness_free(Witness *self) {
    scenario_free(&self->scenario);
    notes_free(&self->story);
    *self = (Witness){0};
}
