// Greedy shrinking: try a smaller scenario, keep it if it fails in the same way, and repeat.
#include "common/geometry/coincident.h"
#include "common/memory.h"
#include "scheduler/scenario/rehearse.h"
#include "scheduler/sweep/trial.h"

#include <string.h>

enum { MOST_DIGITS = 15 };

typedef struct {
    Scenario *best;
    const RunResult *failure;
    Swarm *swarm;
    Scratch scratch;
} Shrinker;

static bool same_text(const char *a, const char *b) {
    return a == b || (a && b && strcmp(a, b) == 0);
}

// Takes over the candidate.
static bool adopt_if_failing(Shrinker *self, Scenario candidate) {
    size_t pair[2];
    RunResult result = {0};
    Error ignored;
    bool fails =
        !(candidate.goal->starts_apart &&
          find_coincident(candidate.setup.positions, candidate.setup.count, pair, self->scratch)) &&
        !script_rehearse(&candidate.setup, NULL) &&
        trials_run(&candidate, 1, self->swarm, &result, NULL, &ignored) && result.failed &&
        result.ended_at_start == self->failure->ended_at_start &&
        result.outcome == self->failure->outcome && same_text(result.cause, self->failure->cause);
    free(result.measures);
    if (fails) {
        scenario_free(self->best);
        *self->best = candidate;
    } else {
        scenario_free(&candidate);
    }
    return fails;
}

static void remove_step(Scenario *scenario, size_t index) {
    step_free(&scenario->setup.script[index]);
    scenario->setup.step_count--;
    memmove(scenario->setup.script + index, scenario->setup.script + index + 1,
            (scenario->setup.step_count - index) * sizeof(Step));
}

static bool drop_steps(Shrinker *self) {
    bool shrunk = false;
    for (size_t i = self->best->setup.step_count; i-- > 0;) {
        Scenario candidate = scenario_copy(self->best);
        remove_step(&candidate, i);
        shrunk |= adopt_if_failing(self, candidate);
    }
    return shrunk;
}

static void renumber(RobotList *list, size_t first, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        size_t robot = list->robots[i];
        list->robots[kept] = robot < first ? robot : robot - count;
        kept += robot < first || robot >= first + count;
    }
    list->count = kept;
}

static Scenario without_robots(const Scenario *scenario, size_t first, size_t count) {
    Scenario result = scenario_copy(scenario);
    result.setup.count -= count;
    memmove(result.setup.positions + first, result.setup.positions + first + count,
            (result.setup.count - first) * sizeof(Point));
    if (result.setup.lights) {
        memmove(result.setup.lights + first, result.setup.lights + first + count,
                (result.setup.count - first) * sizeof(int32_t));
    }
    renumber(&result.setup.crashed, first, count);
    for (size_t i = 0; i < result.setup.group_count; i++) {
        renumber(&result.setup.groups[i].robots, first, count);
    }
    renumber(&result.setup.byzantine, first, count);
    result.setup.model.has_byzantine = result.setup.byzantine.count > 0;
    for (size_t i = result.setup.step_count; i-- > 0;) {
        Step *step = &result.setup.script[i];
        renumber(&step->robots, first, count);
        if (!step->all && !step->random && step->robots.count == 0) {
            remove_step(&result, i);
        }
    }
    return result;
}

// With too few robots anything fails, and for a reason that is not this failure's.
static size_t fewest_robots(const Scenario *scenario) {
    const Setup *setup = &scenario->setup;
    size_t fewest =
        scenario->goal->fewest_robots ? scenario->goal->fewest_robots(setup->faults) : 2;
    const Needs *needs = &scenario->algorithm->needs;
    fewest = needs->spare_robots ? setup->faults + needs->spare_robots : fewest;
    size_t needed = needs->fewest_robots;
    fewest = needed > fewest ? needed : fewest;
    fewest = fewest <= setup->count && fewest > setup->faults ? fewest : setup->faults + 1;
    size_t faulty = setup->byzantine.count + setup->crashed.count;
    fewest = setup->byzantine.count > 0 && fewest <= faulty ? faulty + 1 : fewest;
    // Turns, and a goal's points, are for these very robots.
    return setup->model.turn_count || scenario->settings.points ? setup->count : fewest;
}

static bool drop_robots(Shrinker *self) {
    size_t fewest = fewest_robots(self->best);
    bool shrunk = false;
    for (size_t count = self->best->setup.count / 2; count > 0; count /= 2) {
        for (size_t first = 0; first + count <= self->best->setup.count &&
                               self->best->setup.count >= fewest + count;) {
            bool dropped = adopt_if_failing(self, without_robots(self->best, first, count));
            first += dropped ? 0 : count;
            shrunk |= dropped;
        }
    }
    return shrunk;
}

static double rounded(double value, int digits) {
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, value);
    return strtod(text, NULL);
}

// Gives robots `first` to `last` the fewest digits that still fail.
static bool drop_digits(Shrinker *self, size_t first, size_t last) {
    for (int digits = 1; digits <= MOST_DIGITS; digits++) {
        Scenario candidate = scenario_copy(self->best);
        bool changed = false;
        for (size_t i = first; i <= last; i++) {
            Point point = candidate.setup.positions[i];
            candidate.setup.positions[i] =
                (Point){rounded(point.x, digits), rounded(point.y, digits)};
            changed |= !point_equal(point, candidate.setup.positions[i]);
        }
        if (!changed) {
            scenario_free(&candidate);
            return false;
        }
        if (adopt_if_failing(self, candidate)) {
            return true;
        }
    }
    return false;
}

void trial_shrink(Scenario *scenario, const RunResult *failure, Swarm *swarm) {
    Shrinker self = {scenario, failure, swarm, scratch_new(scenario->setup.count)};
    for (bool shrunk = true; shrunk;) {
        shrunk = drop_steps(&self);
        shrunk |= drop_robots(&self);
        shrunk |= drop_digits(&self, 0, scenario->setup.count - 1);
        for (size_t i = 0; i < scenario->setup.count; i++) {
            shrunk |= drop_digits(&self, i, i);
        }
    }
    free(self.scratch.next);
}
