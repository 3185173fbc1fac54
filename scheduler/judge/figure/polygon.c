// A regular polygon with a robot at each corner, also known as the uniform circle.
#include "scheduler/judge/figure/figure.h"

#include "common/memory.h"

static const KeyRow KEYS[] = {EPSILON_KEY(.word = "exact"), {.name = NULL}};

static Point *corners_for(const Evidence *evidence) {
    size_t count = evidence->world->count;
    Point *corners = allocate(count, sizeof *corners);
    for (size_t i = 0; i < count; i++) {
        corners[i] = point_at_angle(TAU * (double)i / (double)count);
    }
    return corners;
}

static bool is_met(const Evidence *evidence, Outline *outline) {
    (void)outline;
    Point *corners = corners_for(evidence);
    bool met = figure_is_formed(evidence, corners, evidence_number(evidence, &KEYS[0]));
    free(corners);
    return met;
}

static double miss(const Evidence *evidence) {
    Point *corners = corners_for(evidence);
    double distance = figure_miss(evidence, corners);
    free(corners);
    return distance;
}

static void draw(const Evidence *evidence, Sketch *sketch) {
    Point *corners = corners_for(evidence);
    figure_sketch(evidence, corners, sketch);
    free(corners);
}

static size_t fewest_robots(size_t faults) {
    (void)faults;
    return 3;
}

#define EITHER_WAY                                                                                 \
    .name = "polygon", .is_met = is_met, .met_text = "formed a regular polygon in",                \
    .unmet_text = "they are no regular polygon", .keys = KEYS, .takes_long = true,                 \
    .is_faultless = true, .miss = miss, .draw = draw, .fewest_robots = fewest_robots

static const Goal LOOSELY = {EITHER_WAY, .symmetries = LOOSE_FIGURE_SYMMETRIES};

const Goal POLYGON_GOAL = {EITHER_WAY,
                           .summary = "the robots are the corners of a regular polygon",
                           .rest = REST_OF_PLACES,
                           .symmetries = BY_ANY,
                           .refuses_creeping = true,
                           .loosely = &LOOSELY};
