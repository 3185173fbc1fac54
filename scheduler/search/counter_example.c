#include "scheduler/search/counter_example.h"

#include "common/memory.h"
#include "scheduler/run/run.h"
#include "scheduler/search/story.h"
#include "scheduler/search/unfold.h"
#include "scheduler/swarm/local.h"
#include "scheduler/world/state_distance.h"

#include <stdio.h>

// The saved run plays this many laps of a loop. A long one, of so many rounds or laps, comes first.
enum { LAPS = 3, LONG_ROUNDS = 1024, LONG_LAPS = 16 };
// An attempt gives up after so many long runs that neither pass nor fail.
enum { MOST_LONG_RUNS = 16 };
// A run is on track within this many radii, and this much of its coordinates' size.
static const double ON_TRACK = 1.1e-5;
static const double RUN_ROUNDING = 1.3e-11;

// What one run did.
typedef struct {
    size_t rounds;
    size_t strayed_in; // the first round that left the execution, or 0
    bool passed, ended, came_back;
} Played;

struct Replays {
    const SearchSpace *space;
    const Graph *graph;
    Swarm *swarm;
    State *state, *checkpoint;
    size_t long_runs;

    Execution execution; // unfolded
    size_t followed;     // a run that strays within this many rounds is given up
    Run run;
    World *before;
    Notes *story;
    Played played;
};

Replays *replays_new(const SearchSpace *space, const Graph *graph) {
    const Search *search = space->search;
    size_t robots = graph->form.robots;
    Replays *self = allocate(1, sizeof *self);
    *self = (Replays){.space = space,
                      .graph = graph,
                      .state = allocate(1, state_size(&graph->form)),
                      .checkpoint = allocate(1, state_size(&graph->form))};
    self->swarm = local_swarm_new(search->scenario->algorithm,
                                  &(LocalOptions){.decider = search->decider, .robots = robots});
    return self;
}

void replays_destroy(Replays **self) {
    if (*self) {
        swarm_destroy(&(*self)->swarm);
        execution_free(&(*self)->execution);
        free((*self)->state);
        free((*self)->checkpoint);
        free(*self);
        *self = NULL;
    }
}

static size_t loop_of(const Execution *execution) { return execution->rounds - execution->lead_in; }

static bool is_on_track(const Replays *self) {
    const World *world = self->run.world;
    if (world->round > self->execution.rounds && !loop_of(&self->execution)) {
        return true;
    }
    StateForm form = self->graph->form;
    form.small = INFINITY;
    uint32_t vertex = self->execution.vertices[execution_index(&self->execution, world->round)];
    uint8_t slots[MOST_SEARCHED_ROBOTS];
    state_capture(&form, world, self->state);
    double far = point_length(world->positions[0]) + world_start_extent(world);
    double radius = self->state->radius;
    double limit = ON_TRACK + (radius > 0 ? lesser(RUN_ROUNDING * far / radius, 0.1) : 0);
    StateRoom room;
    const State *expected = graph_state(self->graph, vertex, &room);
    return state_distance(&form, self->state, expected, limit, slots) <= limit;
}

// Only late laps count, since rounding takes a while to throw a run off an unstable loop.
static void watch_for_return(Replays *self) {
    const World *world = self->run.world;
    size_t loop = loop_of(&self->execution);
    size_t left = self->run.scenario->max_rounds - world->round;
    size_t watched = (self->run.scenario->max_rounds - self->execution.lead_in) / 2;
    if (!loop || left % loop || left > watched || world->setup->frames == FRAMES_FRESH) {
        return;
    }
    StateForm form = self->graph->form;
    form.merges &= BY_TRANSLATION;
    uint8_t slots[MOST_SEARCHED_ROBOTS];
    bool is_first = left + loop > watched;
    state_capture(&form, world, is_first ? self->checkpoint : self->state);
    if (!is_first) {
        double limit = same_state_limit(self->state, self->checkpoint);
        self->played.came_back |=
            state_distance(&form, self->state, self->checkpoint, limit, slots) <= limit;
    }
}

static bool round_ended(void *context, Error *error) {
    Replays *self = context;
    const World *world = self->run.world;
    if (self->followed && !self->played.strayed_in && !is_on_track(self)) {
        self->played.strayed_in = world->round;
    }
    watch_for_return(self);
    if (world->round <= self->execution.rounds && world->round <= MOST_TOLD_ROUNDS) {
        story_tell_round(self->story, self->before, world);
        world_assign(self->before, world);
    }
    return caller_check(&self->space->search->decider.caller, error);
}

static bool has_strayed_early(const Replays *self) {
    return self->played.strayed_in && self->played.strayed_in <= self->followed;
}

static Cue cue(void *context) {
    const Replays *self = context;
    return run_is_open(&self->run) && !has_strayed_early(self) ? CUE_ROUND : CUE_END;
}

static CounterExample example_of(const Replays *self, RunSettings settings) {
    const Execution *execution = &self->execution;
    return (CounterExample){
        .present = true,
        .scenario = execution_scenario(self->space, self->graph, execution, settings),
        .lead_in = execution->lead_in < settings.rounds ? execution->lead_in : settings.rounds,
        .loop = loop_of(execution)};
}

// The example is present if the run does not pass, and keeps to the execution at first.
static bool play(Replays *self, RunSettings settings, CounterExample *example, Error *error) {
    *example = example_of(self, settings);
    self->run = run_new(&example->scenario);
    self->before = world_copy(self->run.world);
    self->story = &example->story;
    self->played = (Played){0};
    story_tell_start(self->story, self->before);
    bool ok = run_gather(&self->run, self->swarm, error) &&
              run_play(&self->run, self->swarm, &(Observer){self, cue, .round_ended = round_ended},
                       error);
    const Progress *progress = &self->run.progress;
    self->played.rounds = self->run.world->round;
    self->played.passed = progress->outcome == OUTCOME_FORMED;
    self->played.ended = !run_is_open(&self->run) && progress->judged.cause != CAUSE_ROUND_LIMIT;
    snprintf(example->ending, sizeof example->ending, "%s", progress->judged.reason);
    run_free(&self->run);
    world_destroy(&self->before);
    if (!ok || self->played.passed || has_strayed_early(self)) {
        counter_example_free(example);
    }
    return ok;
}

static bool confirm_in(Replays *self, RunSettings settings, CounterExample *example, Error *error) {
    const Execution *execution = &self->execution;
    size_t loop = loop_of(execution);
    self->followed = settings.rounds = execution->rounds ? execution->lead_in + LAPS * loop : 1;
    bool ok = play(self, settings, example, error);
    if (!example->present || self->played.ended) {
        return ok;
    }
    size_t laps = loop && LONG_ROUNDS / loop > LONG_LAPS ? LONG_ROUNDS / loop : LONG_LAPS;
    settings.rounds = execution->lead_in + (loop ? laps * loop : LONG_ROUNDS);
    CounterExample longer;
    ok = play(self, settings, &longer, error);
    const Played *played = &self->played;
    bool is_certain = played->ended || played->came_back;
    self->long_runs += longer.present && !is_certain;
    example->drifts = !is_certain;
    if (!longer.present || (!is_certain && (played->strayed_in || !loop))) {
        counter_example_free(example);
    }
    counter_example_free(&longer);
    return ok;
}

// Fresh frames may be any, and so they may be the same for all robots, or in all rounds. A program
// gets such frames for a loop, since one that is drawn anew could at last let it out.
static RunSettings settings_for(const Replays *self, size_t attempt) {
    const Premises *premises = &self->space->premises;
    bool loops = loop_of(&self->execution) > 0;
    attempt += loops && searches_program(self->space->search) && premises->frames == FRAMES_FRESH;
    RunSettings settings = {.seed = attempt < 2 || premises->frames == FRAMES_FIXED ? premises->seed
                                                                                    : attempt,
                            .frames = premises->frames};
    if (premises->frames == FRAMES_FRESH && attempt > 0) {
        settings.frames = attempt == 1 ? FRAMES_GLOBAL : loops ? FRAMES_FIXED : FRAMES_FRESH;
    }
    return settings;
}

static const Execution *take_up(Replays *self, const Execution *folded) {
    execution_free(&self->execution);
    self->execution = execution_unfold(folded, &self->graph->form);
    return &self->execution;
}

bool counter_example_confirm(Replays *self, const Execution *folded, size_t seeds,
                             CounterExample *example, Error *error) {
    bool ok = true;
    const Execution *execution = take_up(self, folded);
    *example = (CounterExample){0};
    seeds = self->space->premises.frames == FRAMES_FIXED ? 1 : seeds;
    for (size_t i = 0; ok && !example->present && i < seeds && self->long_runs < MOST_LONG_RUNS &&
                       execution->rounds <= scenario_most_rounds(self->space);
         i++) {
        ok = confirm_in(self, settings_for(self, i), example, error);
    }
    return ok;
}

CounterExample counter_example_unfinished(Replays *self, const Execution *folded) {
    const Execution *execution = take_up(self, folded);
    self->followed = 0;
    RunSettings settings = settings_for(self, 0);
    CounterExample example = {0};
    Error error;
    size_t most = scenario_most_rounds(self->space);
    settings.rounds = execution->rounds < most ? execution->rounds + !execution->rounds : most;
    bool ok = caller_check(&self->space->search->decider.caller, &error) &&
              play(self, settings, &example, &error);
    if (ok && self->played.passed && self->played.rounds > 1) {
        settings.rounds = self->played.rounds - 1;
        ok = play(self, settings, &example, &error);
    }
    return ok ? example : example_of(self, settings);
}

void counter_example_free(CounterExample *self) {
    scenario_free(&self->scenario);
    notes_free(&self->story);
    *self = (CounterExample){0};
}
