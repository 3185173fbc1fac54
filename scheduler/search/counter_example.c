#include "scheduler/search/counter_example.h"

#include "common/memory.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/run/run.h"
#include "scheduler/search/state_distance.h"
#include "scheduler/search/story.h"
#include "scheduler/swarm/local.h"
#include "scheduler/swarm/piped.h"

#include <stdio.h>

// A run plays this many laps of a loop, or else one.
enum { LAPS = 3 };
// A run is on track within this many radii, and this much of its coordinates' size.
static const double ON_TRACK = 1.1e-5;
static const double RUN_ROUNDING = 1.3e-11;

typedef struct {
    const SearchSpace *space;
    const Graph *graph;
    const Execution *execution;
    bool must_follow;
    Swarm *swarm;
    State *state;

    Run run;
    World *before;
    Notes *story;
    bool strayed;
    size_t first_met, last_unmet; // rounds, as the run would judge them if it ended there
} Replay;

static bool is_on_track(const Replay *self) {
    const World *world = self->run.world;
    if (self->execution->rounds == 0) {
        return true;
    }
    uint32_t vertex = self->execution->vertices[execution_index(self->execution, world->round)];
    uint8_t slots[MOST_SEARCHED_ROBOTS];
    state_capture(&self->graph->form, world, self->state);
    double far = point_length(world->positions[0]) + world_start_extent(world);
    double radius = self->state->radius;
    double limit = ON_TRACK + (radius > 0 ? lesser(RUN_ROUNDING * far / radius, 0.1) : 0);
    return state_distance(&self->graph->form, self->state, graph_state(self->graph, vertex), limit,
                          slots) <= limit;
}

static bool round_ended(void *context, Error *error) {
    Replay *self = context;
    const World *world = self->run.world;
    self->strayed = self->must_follow && !is_on_track(self);
    if (self->run.progress.outcome != OUTCOME_FORMED) {
        self->last_unmet = world->round;
    } else if (!self->first_met) {
        self->first_met = world->round;
    }
    if (world->round <= self->execution->rounds && world->round <= MOST_TOLD_ROUNDS) {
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

static CounterExample example_of(const Replay *self, RunSettings settings) {
    const Execution *execution = self->execution;
    return (CounterExample){true, execution_scenario(self->space, self->graph, execution, settings),
                            execution->lead_in < settings.rounds ? execution->lead_in
                                                                 : settings.rounds,
                            execution->rounds - execution->lead_in, settings.delays_verdict};
}

// The example is present if the run fails, and keeps to the execution until it does.
static bool play(Replay *self, RunSettings settings, CounterExample *example, Error *error) {
    *example = example_of(self, settings);
    self->run = run_new(&example->scenario);
    self->before = world_copy(self->run.world);
    self->story = &example->story;
    self->strayed = false;
    self->first_met = self->last_unmet = 0;
    story_tell_start(self->story, self->before);
    bool ok = run_gather(&self->run, self->swarm, error) &&
              run_play(&self->run, self->swarm, &(Observer){self, cue, .round_ended = round_ended},
                       error);
    snprintf(example->ending, sizeof example->ending, "%s", self->run.progress.reason);
    run_free(&self->run);
    world_destroy(&self->before);
    if (!ok || self->strayed || self->first_met) {
        counter_example_free(example);
    }
    return ok;
}

static bool play_laps(Replay *self, RunSettings settings, size_t laps, CounterExample *example,
                      Error *error) {
    const Execution *execution = self->execution;
    size_t loop = execution->rounds - execution->lead_in;
    settings.rounds = execution->rounds ? execution->lead_in + laps * loop : 1;
    if (settings.rounds > scenario_most_rounds(self->space)) {
        return true;
    }
    if (!play(self, settings, example, error)) {
        return false;
    }
    bool unmet_at_last = self->last_unmet + (loop ? loop : 1) > settings.rounds;
    if (example->present || self->strayed || !unmet_at_last) {
        return true;
    }
    settings.rounds = self->last_unmet;
    settings.delays_verdict = self->first_met < self->last_unmet;
    return play(self, settings, example, error);
}

static void replay_open(Replay *self) {
    const Search *search = self->space->search;
    size_t robots = self->graph->form.robots;
    self->state = allocate(1, state_size(&self->graph->form));
    self->swarm = search->program ? piped_swarm_new(search->program, search->timeout, search->hooks,
                                                    robots, NULL)
                                  : local_swarm_new(search->scenario->algorithm, robots, 1, NULL);
}

static void replay_close(Replay *self) {
    swarm_destroy(&self->swarm);
    free(self->state);
}

// Fresh frames may be any: those of the scenario's seed, the same for all, or those of another
// seed.
static RunSettings settings_for(const SearchSpace *space, size_t attempt) {
    const Setup *setup = &space->search->scenario->setup;
    FrameMode frames = space->form.keeps_axes ? space->setup.frames : setup->frames;
    return (RunSettings){.seed = attempt < 2 || frames == FRAMES_FIXED ? setup->seed : attempt,
                         .frames = attempt == 1 && frames == FRAMES_FRESH ? FRAMES_GLOBAL : frames};
}

bool counter_example_confirm(const SearchSpace *space, const Graph *graph,
                             const Execution *execution, size_t seeds, CounterExample *example,
                             Error *error) {
    Replay replay = {space, graph, execution, .must_follow = true};
    bool ok = true;
    replay_open(&replay);
    *example = (CounterExample){0};
    for (size_t i = 0; ok && !example->present && i < 2 * seeds; i++) {
        bool first_pass = i < seeds;
        ok = play_laps(&replay, settings_for(space, first_pass ? i : i - seeds),
                       first_pass ? LAPS : 1, example, error);
    }
    replay_close(&replay);
    return ok;
}

CounterExample counter_example_unfinished(const SearchSpace *space, const Graph *graph,
                                          const Execution *execution) {
    Replay replay = {space, graph, execution};
    RunSettings settings = settings_for(space, 0);
    CounterExample example = {0};
    Error error;
    size_t most = scenario_most_rounds(space);
    settings.rounds = execution->rounds < most ? execution->rounds + !execution->rounds : most;
    replay_open(&replay);
    bool ok = interrupt_check(&error) && play(&replay, settings, &example, &error);
    if (ok && replay.first_met > 1) {
        settings.rounds = replay.first_met - 1;
        ok = play(&replay, settings, &example, &error);
    }
    replay_close(&replay);
    return ok ? example : example_of(&replay, settings);
}

void counter_example_free(CounterExample *self) {
    scenario_free(&self->scenario);
    notes_free(&self->story);
    *self = (CounterExample){0};
}
