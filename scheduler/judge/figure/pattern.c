// A copy of the user's own points.
#include "scheduler/judge/figure/figure.h"

static const KeyRow KEYS[] = {EPSILON_KEY(.word = "exact"),
                              {.name = "pattern",
                               .value = "FILE|[[X,Y],...]",
                               .help = "What the goal `pattern` asks for: a point for each robot",
                               .kind = KEY_POINTS,
                               .label = "Pattern",
                               .blank = "[[0, 0], [1, 0], ...]"},
                              {.name = NULL}};

static bool is_met(const Evidence *evidence, Outline *outline) {
    (void)outline;
    return figure_is_formed(evidence, evidence->problem.settings->points,
                            evidence_number(evidence, &KEYS[0]));
}

static double miss(const Evidence *evidence) {
    return figure_miss(evidence, evidence->problem.settings->points);
}

static void draw(const Evidence *evidence, Sketch *sketch) {
    figure_sketch(evidence, evidence->problem.settings->points, sketch);
}

#define EITHER_WAY                                                                                 \
    .name = "pattern", .is_met = is_met, .met_text = "formed the pattern in",                      \
    .unmet_text = "they are no copy of the pattern", .keys = KEYS, .takes_long = true,             \
    .is_faultless = true, .miss = miss, .draw = draw

static const Goal LOOSELY = {EITHER_WAY, .symmetries = LOOSE_FIGURE_SYMMETRIES};

const Goal PATTERN_GOAL = {
    EITHER_WAY,
    .summary = "the robots are a copy of `pattern`, in any place, size, angle and handedness",
    .rest = REST_OF_PLACES,
    .symmetries = BY_ANY,
    .refuses_creeping = true,
    .loosely = &LOOSELY};
