// All that decides a world but the robots' own decisions: the start, the model and the script.
#pragma once

#include "common/geometry/symmetry.h"
#include "common/label.h"
#include "scheduler/world/model.h"

#define FOREVER SIZE_MAX

typedef enum { MESSAGE_LOOK, MESSAGE_MOVE, MESSAGE_KINDS } MessageKind;
typedef enum { FRAMES_FRESH, FRAMES_FIXED, FRAMES_GLOBAL } FrameMode;

// Each ends with NULL.
extern const char *const MESSAGE_NAMES[];
extern const char *const FRAME_NAMES[];

// The ways of changing a swarm that something may be blind to.
enum {
    BY_TRANSLATION = 1,
    BY_ROTATION = 2,
    BY_REFLECTION = 4,
    BY_SCALE = 8,
    BY_RENAMING = 16,
    BY_ANY = 31
};

extern const char *const SYMMETRY_NAMES[]; // by bit; ends with NULL

// How near two destinations must be for the robots to land on the very same doubles.
typedef enum { MEET_NEVER, MEET_WHEN_CLOSE, MEET_TO_ROUNDING } Meeting;

typedef struct {
    const struct Action *action;
    size_t round;
    size_t until; // the last round of a range, or FOREVER; 0 for no range
    size_t every; // of the range's rounds, it acts in the first and in one of so many; 0 for all
    RobotList robots;
    bool all;
    size_t random; // how many robots to draw
    bool redraw;   // in each round of the range
    double amount; // the action's fraction, sigma or ms
    MessageKind message;
    Point *points; // the action's `to`, or its one `by`
    size_t point_count;
    bool relative; // `by`
    char *place;   // where it was written, for messages
} Step;

typedef struct {
    Label name;
    RobotList robots;
} Group;

typedef struct Setup {
    size_t faults;
    uint64_t seed;
    Point *positions;
    size_t count;
    RobotList crashed, byzantine;
    Group *groups; // no robot is in two
    size_t group_count;
    int32_t *lights; // NULL for all 0
    FrameMode frames;
    Meeting meeting;
    bool keeps_before; // invariants need to know where the robots came from
    Model model;
    Step *script;
    size_t step_count;
} Setup;

Step step_copy(const Step *step);
void step_free(Step *step);

Setup setup_copy(const Setup *setup);
void setup_free(Setup *setup);

// Of the start.
Symmetry setup_symmetry(const Setup *setup, Scratch scratch);
