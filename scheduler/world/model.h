// What robots can do, and when they do it. docs/models.md defines each part.
#pragma once

#include "scheduler/world/robot_list.h"

#include <stdint.h>

// The parts of a robot's cycle. One step does one or more.
enum { DOES_LOOK = 1, DOES_COMPUTE = 2, DOES_PART_OF_MOVE = 4, DOES_MOVE = 8 };

typedef enum { WAKES_ALL, WAKES_ANY, WAKES_ONE } Waking;

typedef struct {
    const char *name;
    Waking wakes;
    uint8_t steps[5]; // of a cycle; ends with 0
} Schedule;

// The first is the default. Ends with an entry that has no name.
extern const Schedule SCHEDULES[];

typedef enum { STOP_RANDOM, STOP_EARLIEST, STOP_NEVER } Stop;
typedef enum { MULTIPLICITY_STRONG, MULTIPLICITY_WEAK, MULTIPLICITY_NONE } Multiplicity;
typedef enum { SEES_ALL, SEES_OTHERS, SEES_OWN } SeenLights;

// Each ends with NULL.
extern const char *const STOP_NAMES[];
extern const char *const MULTIPLICITY_NAMES[];
extern const char *const SEEN_LIGHTS_NAMES[];

typedef struct {
    const Schedule *schedule;
    double activation;
    size_t max_idle;
    RobotList *turns; // who steps in each round, in place of drawing them
    size_t turn_count;
    size_t repeat_from; // from 1; 0 if the turns are played once
    double delta;       // 0 for rigid moves
    Stop stop;
    double visibility; // 0 if unlimited
    bool opaque;
    Multiplicity multiplicity;
    size_t colours; // 0 for no lights
    SeenLights sees_lights;
} Model;

// Whether a look and its move fall in different rounds.
static inline bool schedule_splits_cycles(const Schedule *schedule) { return schedule->steps[1]; }

// Whether a look is every robot's place, and nothing else.
static inline bool model_shows_all(const Model *model) {
    return model->visibility == 0 && !model->opaque && model->multiplicity == MULTIPLICITY_STRONG &&
           !model->colours;
}

static inline bool model_is_papers(const Model *model) {
    return model->schedule == SCHEDULES && model->delta == 0 && model_shows_all(model);
}

// Whether `schedule` can do everything that `other` can.
bool schedule_covers(const Schedule *schedule, const Schedule *other);

// Which of the turns a round plays; `turn_count` if none.
size_t model_turn_in(const Model *model, size_t round);
