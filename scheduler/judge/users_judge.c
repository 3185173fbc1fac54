#include "scheduler/judge/users_judge.h"

#include "common/users_text.h"
#include "scheduler/judge/goal.h"

#include <string.h>

Standing standing_of(const World *world, Scratch *scratch) {
    size_t count = world->count;
    int32_t *lights = scratch_take(scratch, count, sizeof *lights);
    Standing self = {.count = count,
                     .faults = world->setup->faults,
                     .points = world->shown,
                     .lights = lights,
                     .byzantine = world->setup->byzantine,
                     .crashed.robots = scratch_take(scratch, count, sizeof(size_t))};
    for (size_t i = 0; i < count; i++) {
        lights[i] = world->robots[i].light;
        if (robot_is_down(&world->robots[i])) {
            self.crashed.robots[self.crashed.count++] = i;
        }
    }
    return self;
}

bool standings_equal(const World *a, const World *b) {
    bool equal = true;
    for (size_t i = 0; equal && i < a->count; i++) {
        equal = point_equal(a->shown[i], b->shown[i]) && a->robots[i].light == b->robots[i].light &&
                robot_is_down(&a->robots[i]) == robot_is_down(&b->robots[i]);
    }
    return equal;
}

bool users_judge_ask(const UsersJudge *self, const Standing *standing, Ruling *ruling,
                     Error *error) {
    Ruling given = {0};
    if (!self->ask) {
        return broken(error, "the run needs its judge, and none was given");
    }
    if (!self->ask(self->context, standing, &given, error)) {
        return false;
    }
    *ruling = (Ruling){.met = given.met};
    users_text_copy(ruling->broken, sizeof ruling->broken, given.broken,
                    strnlen(given.broken, sizeof given.broken));
    for (size_t i = 0; i < given.measures.count; i++) {
        char name[LONGEST_MEASURE_NAME + 1];
        const char *own = given.measures.items[i].name;
        users_text_copy(name, sizeof name, own, strnlen(own, sizeof name));
        if (i == MOST_JUDGES_MEASURES || !isfinite(given.measures.items[i].value)) {
            return broken(error, "the judge's measure '%s' is not finite, or is one too many",
                          name);
        }
        measures_set(&ruling->measures, name, given.measures.items[i].value);
    }
    return true;
}

static bool is_met(const Evidence *evidence, Outline *outline) {
    (void)outline;
    return evidence->ruling && evidence->ruling->met;
}

// What the judge is blind to is for it to say, whatever the goal.
const Goal USERS_GOAL = {.name = "judge",
                         .summary =
                             "the --judge says so, and each live robot has looked and stayed",
                         .is_met = is_met,
                         .rest = REST_OF_PLACES,
                         .met_text = "satisfied the judge in",
                         .unmet_text = "the judge is not satisfied",
                         .symmetries = BY_ANY,
                         .is_faultless = true,
                         .takes_long = true};
