#include "common/bounds.h"
#include "scheduler/world/bound.h"

enum { WHOLE_CYCLE = DOES_LOOK | DOES_COMPUTE | DOES_MOVE };

const Schedule SCHEDULES[] = {
    {"fsync", WAKES_ALL, {WHOLE_CYCLE}},
    {"ssync", WAKES_ANY, {WHOLE_CYCLE}},
    {"sequential", WAKES_ONE, {WHOLE_CYCLE}},
    {"lc-atomic", WAKES_ANY, {DOES_LOOK | DOES_COMPUTE, DOES_PART_OF_MOVE, DOES_MOVE}},
    {"move-atomic", WAKES_ANY, {DOES_LOOK, DOES_COMPUTE, DOES_MOVE}},
    {"async", WAKES_ANY, {DOES_LOOK, DOES_COMPUTE, DOES_PART_OF_MOVE, DOES_MOVE}},
    {.name = NULL},
};

const char *const STOP_NAMES[] = {"random", "earliest", "never", NULL};
const char *const MULTIPLICITY_NAMES[] = {"strong", "weak", "none", NULL};
const char *const SEEN_LIGHTS_NAMES[] = {"all", "others", "own", NULL};

static void fit_max_idle(const Setup *setup, KeyRow *row) { row->usual = 4 * (double)setup->count; }

static void fit_bound(const Setup *setup, KeyRow *row) {
    row->most = floor(lesser(MOST_BOUND, MOST_REMEMBERED_LOOKS / (double)setup->count));
}

static const char *in_lock_step(const Setup *setup) {
    return setup->model.schedule->wakes == WAKES_ALL ? "under fsync, where all robots step" : NULL;
}

static const char *without_idling(const Setup *setup) {
    return !in_lock_step(setup) && setup->model.repeat_from ? "with turns that repeat"
                                                            : in_lock_step(setup);
}

static const char *without_chance(const Setup *setup) {
    return setup->model.schedule->wakes == WAKES_ONE ? "under sequential, where one robot steps"
                                                     : without_idling(setup);
}

static const char *without_turns(const Setup *setup) {
    return setup->model.turn_count ? NULL : "without turns";
}

static const char *without_delta(const Setup *setup) {
    return setup->model.delta > 0 ? NULL : "without delta: moves are rigid";
}

static const char *without_lights(const Setup *setup) {
    return setup->model.colours ? NULL : "without lights";
}

static const char *without_axes(const Setup *setup) {
    return (setup->model.agree & AGREE_AXES) == AGREE_AXES ? NULL : "without `agree: [axes]`";
}

size_t agreement_words(unsigned agree, const char *words[2]) {
    static const char *const TURNS[] = {NULL, "chirality", "y-axis", "axes"};
    words[0] = TURNS[agree & AGREE_AXES];
    size_t count = words[0] != NULL;
    words[count] = "unit";
    return count + (agree & AGREE_UNIT ? 1 : 0);
}

#define KIND_OF(type) _Generic((type)0, double : KEY_REAL, size_t : KEY_WHOLE, bool : KEY_SWITCH)
#define KEY(type, field, ...)                                                                      \
    {__VA_ARGS__, .kind = KIND_OF(type), .group = KEYS_OF_MODEL, .offset = offsetof(Model, field)},
#define OWN_KEY(...) {__VA_ARGS__, .group = KEYS_OF_MODEL},
const KeyRow MODEL_KEYS[] = {
#include "scheduler/world/model.def"
    {.name = NULL}};

static bool has_phase(const Schedule *schedule, uint8_t phase) {
    const uint8_t *at = schedule->phases;
    while (*at && *at != phase) {
        at++;
    }
    return *at;
}

bool schedule_covers(const Schedule *schedule, const Schedule *other) {
    return (schedule->wakes == WAKES_ANY || schedule->wakes == other->wakes) &&
           has_phase(schedule, DOES_COMPUTE) >= has_phase(other, DOES_COMPUTE) &&
           has_phase(schedule, DOES_PART_OF_MOVE) >= has_phase(other, DOES_PART_OF_MOVE);
}

size_t model_turn_in(const Model *model, size_t round) {
    if (round <= model->turn_count) {
        return round - 1;
    }
    size_t first = model->repeat_from - 1;
    return model->repeat_from ? first + (round - 1 - first) % (model->turn_count - first)
                              : model->turn_count;
}
