// What robots can do, and when they do it. docs/models.md defines each part.
#pragma once

#include "scheduler/world/key.h"
#include "scheduler/world/robot_list.h"

#include <stdint.h>

// The parts of a robot's cycle. One phase does one or more.
enum { DOES_LOOK = 1, DOES_COMPUTE = 2, DOES_PART_OF_MOVE = 4, DOES_MOVE = 8 };

typedef enum { WAKES_ALL, WAKES_ANY, WAKES_ONE } Waking;

typedef struct {
    const char *name;
    Waking wakes;
    uint8_t phases[5]; // of a cycle; ends with 0
} Schedule;

// The first is the default. Ends with an entry that has no name.
extern const Schedule SCHEDULES[];

enum { STOP_RANDOM, STOP_EARLIEST, STOP_NEVER };
enum { MULTIPLICITY_STRONG, MULTIPLICITY_WEAK, MULTIPLICITY_NONE };
enum { SEES_ALL, SEES_OTHERS, SEES_OWN };
// What all frames share. A handedness and one axis settle the other.
enum { AGREE_CHIRALITY = 1, AGREE_Y_AXIS = 2, AGREE_AXES = 3, AGREE_UNIT = 4 };

// Each ends with NULL.
extern const char *const STOP_NAMES[];
extern const char *const MULTIPLICITY_NAMES[];
extern const char *const SEEN_LIGHTS_NAMES[];

typedef struct {
    const Schedule *schedule;
    RobotList *turns; // who steps in each round, in place of drawing them
    size_t turn_count;
    size_t repeat_from; // from 1; 0 if the turns are played once
    unsigned agree;
    bool has_byzantine; // the setup names them
#define KEY(type, field, ...) type field;
#define OWN_KEY(...)
#include "scheduler/world/model.def"
#undef KEY
#undef OWN_KEY
    const char *novel_key; // or NULL: one that is in use, and whose row lacks `engine_knows`
} Model;

extern const KeyRow MODEL_KEYS[]; // ends with a row that has no name

// Whether a look and its move fall in different rounds.
static inline bool schedule_splits_cycles(const Schedule *schedule) { return schedule->phases[1]; }

// Whether a look is every robot's place, and nothing else.
static inline bool model_shows_all(const Model *model) {
    return model->visibility == 0 && !model->opaque && model->multiplicity == MULTIPLICITY_STRONG &&
           !model->colours && model->error == 0;
}

// Whether a robot that stayed may yet move, though no correct robot has: nothing then proves a
// stall or a cycle.
static inline bool model_is_restless(const Model *model) {
    return model->error > 0 || model->has_byzantine;
}

static inline bool model_is_papers(const Model *model) {
    return model->schedule == SCHEDULES && model->delta == 0 && model_shows_all(model) &&
           !model->has_byzantine && !model->novel_key;
}

// As a scenario lists it. Gives how many words there are.
size_t agreement_words(unsigned agree, const char *words[2]);

// Whether `schedule` can do everything that `other` can.
bool schedule_covers(const Schedule *schedule, const Schedule *other);

// Which of the turns a round plays; `turn_count` if none.
size_t model_turn_in(const Model *model, size_t round);
