#include "scheduler/control/pace.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/world/script.h"

void pace_free(Pace *self) {
    for (size_t i = 0; i < self->pending_count; i++) {
        step_free(&self->pending[i]);
    }
    free(self->pending);
    self->pending = NULL;
    self->pending_count = 0;
}

static bool has_more(const Pace *self) { return run_is_open(self->run) || self->pending_count > 0; }

static bool may_go_on(const Pace *self) { return self->rounds_owed > 0 || !self->paused; }

const char *pace_state(const Pace *self) {
    if (self->ended || !self->started) {
        return self->ended ? "ended" : "starting";
    }
    if (!self->in_round && !has_more(self)) {
        return "finished";
    }
    return self->in_round || may_go_on(self) ? "running" : "paused";
}

Cue pace_cue(Pace *self) {
    self->started = true;
    self->in_round = false;
    if (!has_more(self)) {
        self->rounds_owed = 0;
        self->closing = !self->stay;
        return self->stay ? CUE_WAIT : CUE_END;
    }
    return may_go_on(self) ? CUE_ROUND : CUE_WAIT;
}

void pace_begin_round(Pace *self) {
    for (size_t i = 0; i < self->pending_count; i++) {
        run_add_step(self->run, &self->pending[i]);
    }
    pace_free(self);
    self->rounds_owed -= self->rounds_owed > 0;
    self->in_round = true;
}

// Only a step for the next round, with none ahead of it, can be held against the robots as they
// are.
static bool would_act(const Pace *self, const Step *step, Error *error) {
    const World *world = self->run->world;
    if (step->round > world->round + 1 || self->pending_count > 0 ||
        script_next_event(world) == world->round + 1) {
        return true;
    }
    for (size_t i = 0; i < step->robots.count; i++) {
        if (step->action->span == LASTS_FOR_GOOD &&
            !step_changes(step, &world->robots[step->robots.robots[i]])) {
            return bad_input(error, "'%s' would change nothing for robot %zu", step->action->name,
                             step->robots.robots[i]);
        }
    }
    return script_pool_size(world, step->action) >= step->random ||
           bad_input(error, "fewer than %zu robots can take '%s'", step->random,
                     step->action->name);
}

bool pace_add_fault(Pace *self, const Step *step, Error *error) {
    const World *world = self->run->world;
    size_t limit = world->round + self->run->scenario->max_rounds;
    if (self->closing) {
        return bad_input(error, "the run has played its last round; --stay keeps one up");
    }
    if (world->step_count + self->pending_count == MAX_SCRIPT_STEPS) {
        return bad_input(error, "the run has reached the limit of %d steps", MAX_SCRIPT_STEPS);
    }
    if (step_last_round(step) > limit) {
        return bad_input(error, "this step needs round %zu, but max_rounds allows only %zu",
                         step_last_round(step), limit);
    }
    if (!would_act(self, step, error)) {
        return false;
    }
    self->pending = grow(self->pending, self->pending_count, sizeof *step);
    self->pending[self->pending_count++] = *step;
    return true;
}
