// All that a picture shows of one round, in the world's own coordinates.
#pragma once

#include "common/geometry/enclosing.h"
#include "scheduler/render/sight_lines.h"
#include "scheduler/trace/playback.h"

enum {
    MARK_CRASHED = 1,    // down, for any reason
    MARK_SUPPRESSED = 2, // it would move to its destination, but is down or asleep
    MARK_SILENT = 4,     // it was to look, and gave no answer
    MARK_SUSPECT = 8,    // the paper's algorithm takes it for a crashed one
    MARK_ASLEEP = 16,
    MARK_IDLE = 32,    // it takes no step in this round
    MARK_PENDING = 64, // it ends the round still bound for its destination
    MARK_LYING = 128,  // the script chose its destination
};

typedef enum { CURVE_ENCLOSING, CURVE_PATTERN, CURVE_TARGET, CURVE_ROLES } CurveRole;

extern const char *const CURVE_ROLE_NAMES[CURVE_ROLES];

// Draw it with conic_path().
typedef struct {
    CurveRole role;
    Conic conic;
} SceneCurve;

// One robot's side of a round.
typedef struct {
    Frame frame;
    size_t reason; // an index into the scene's
    size_t rank;   // its uniform point, from 1; 0 for none
} Viewpoint;

typedef struct {
    size_t round; // 0 for a still, which shows where the last round left everyone
    size_t epoch;
    bool in_loop; // it plays one of the turns that repeat for ever
    char *heading, *faults;
    Box box; // of what is worth seeing

    // For each of `count` robots.
    size_t count;
    Point *before, *after;
    Point *destinations; // of this round's look, or of an earlier one's move; else `after`
    uint16_t *marks;
    uint8_t *does;                         // DOES_LOOK and the rest
    int32_t *lights_before, *lights_after; // NULL without lights
    Viewpoint *viewpoints;                 // or NULL
    SightLines sight;                      // empty unless a film adds them
    json_t *sights;                        // from sights_to_json(), if it has viewpoints

    SceneCurve curves[CURVE_ROLES]; // in the order of drawing
    size_t curve_count;
    Point *uniform;
    size_t uniform_count;
    Sketch sketch;   // of the problem, for the places in `before`
    bool broken;     // an invariant, in this round or in the one that a still follows,
    Point breach[2]; // by robots at these places
    char **reasons;
    size_t reason_count;
} Scene;

// Of the round that playback_begin_round() has begun. Ends that round.
Scene scene_of_round(Playback *playback, bool viewpoints);

// A still of a run between rounds: at its start, at its end, or paused.
Scene scene_of_still(const Run *run, bool viewpoints);

// Whether anybody moves in it, or shows a new light.
bool scene_has_change(const Scene *scene);

void scene_free(Scene *scene);

static inline Box box_of_both(Box a, Box b) { return box_with(box_with(a, b.low), b.high); }
