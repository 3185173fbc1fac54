#include "scheduler/search/cases.h"

#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/draw.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/world/random.h"

#include <string.h>

void leave_room_for_crashes(Scenario *scenario, size_t late) {
    RobotList *crashed = &scenario->setup.crashed;
    if (scenario->crashes != CRASHES_GIVEN && late > 0) {
        crashed->count -= late < crashed->count ? late : crashed->count;
        scenario->crashes = CRASHES_GIVEN;
    }
}

// All that a search goes by, but for the seed and the first state. The caller frees it.
static char *traits_of(const Scenario *scenario) {
    static const char *const OWN[] = {"robots", "crashed", "start_lights", "name", "seed"};
    const Setup *setup = &scenario->setup;
    json_t *json = json_pack("{s[iiii]}", "", (int)setup->count, (int)setup->crashed.count,
                             (int)setup->meeting, (int)scenario->any_lights);
    scenario_to_json(scenario, "robots", json);
    for (size_t i = 0; i < LENGTH_OF(OWN); i++) {
        json_object_del(json, OWN[i]);
    }
    char *text = json_text(json);
    json_decref(json);
    return text;
}

static uint64_t family_of(Cases *self, const Scenario *scenario) {
    bool is_new = scenario->setup.frames == FRAMES_FIXED && scenario->setup.seed != self->seed;
    if (self->start.json || !self->traits) {
        char *traits = traits_of(scenario);
        is_new |= !self->traits || strcmp(traits, self->traits) != 0;
        free(self->traits);
        self->traits = traits;
    }
    self->seed = scenario->setup.seed;
    return self->family += is_new;
}

static void draw(const Cases *self, Scenario *scenario) {
    Setup *setup = &scenario->setup;
    if (self->run > 0) {
        uint64_t run = ((uint64_t)self->start.number << 32) + self->run;
        Random random = random_for(setup->seed, run, 0, FOR_SWEEP);
        setup->seed = random_seed(&random);
    }
    Scratch scratch = scratch_new(2 * setup->count);
    scenario_draw(scenario, scratch);
    free(scratch.next);
    leave_room_for_crashes(scenario, self->late_crashes);
}

bool cases_next(Cases *self, Case **next, Error *error) {
    *next = NULL;
    self->run = self->count ? (self->run + 1) % self->runs : 0;
    if (self->run == 0 && self->starts) {
        start_free(&self->start);
        if (!starts_next(self->starts, &self->start, error)) {
            return false;
        }
    }
    self->has_ended = self->run == 0 && self->count && !start_exists(&self->start);
    if (self->has_ended) {
        return true;
    }
    Case *own = allocate(1, sizeof *own);
    own->start = (Start){.json = copy_text(self->start.json), .number = self->start.number};
    own->place = ++self->count;
    if (!start_scenario(self->base, self->starts, &self->start, &own->scenario, &(bool){0},
                        error)) {
        case_destroy(&own);
        return false;
    }
    draw(self, &own->scenario);
    own->family = family_of(self, &own->scenario);
    *next = own;
    return true;
}

void cases_free(Cases *self) {
    start_free(&self->start);
    free(self->traits);
    self->traits = NULL;
}

json_t *case_to_json(const Case *self, const char *name) {
    const Setup *setup = &self->scenario.setup;
    json_t *line = self->start.json ? json_loads(self->start.json, 0, NULL) : NULL;
    if (!json_is_object(line)) {
        json_decref(line);
        line = json_object();
    }
    json_object_del(line, "layout");
    json_object_update_new(line,
                           json_pack("{ss* so so so}", "name", name, "robots",
                                     points_to_json(setup->positions, setup->count), "crashed",
                                     robots_to_json(setup->crashed.robots, setup->crashed.count),
                                     "seed", size_to_json(setup->seed)));
    return line;
}

void case_print(const Case *self, const char *name, FILE *file) {
    json_t *line = case_to_json(self, name);
    json_print(line, file);
    putc('\n', file);
    json_decref(line);
}

void case_destroy(Case **self) {
    if (*self) {
        scenario_free(&(*self)->scenario);
        start_free(&(*self)->start);
        free(*self);
        *self = NULL;
    }
}
