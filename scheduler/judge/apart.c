// No two robots touch: after each round (`apart`), or at any time in it (`paths`).
#include "common/bounds.h"
#include "scheduler/judge/approach.h"
#include "scheduler/judge/invariant.h"

static const KeyRow KEYS[] = {
    {.name = "radius",
     .value = "R",
     .help = "Of a robot, for the invariants `apart` and `paths` (default 0)",
     .kind = KEY_REAL,
     .most = MAX_COORDINATE,
     .is_length = true,
     .caption = "radius",
     .label = "Radius",
     .blank = "0"},
    {.name = NULL}};

static const char CLOSEST[] = "closest";
// A distance whose square is still more than 0.
static const double TINY = 1e-150;

static bool two_touch(const Evidence *evidence, bool on_the_way, Judgement *judgement) {
    const World *world = evidence->world;
    double touching = 2 * evidence_number(evidence, &KEYS[0]);
    double bound = evidence->measures ? measures_get(evidence->measures, CLOSEST, INFINITY) : 0;
    bound = greater(bound, 2 * touching + TINY);
    Approach nearest = closest_approach(world, on_the_way, bound, evidence->scratch);
    if (nearest.robots[0] == world->count) {
        return false;
    }
    if (evidence->measures) {
        double before = measures_get(evidence->measures, CLOSEST, INFINITY);
        measures_set(evidence->measures, CLOSEST, lesser(before, nearest.distance));
    }
    if (nearest.distance > touching) {
        return false;
    }
    const size_t *pair = nearest.robots;
    for (size_t i = 0; i < 2; i++) {
        judgement->breach[i] =
            point_between(world->departed[pair[i]], world->positions[pair[i]], nearest.time);
    }
    const char *when = nearest.time < 1 ? " on their way" : "";
    return nearest.distance == 0
               ? judgement_end(judgement, CAUSE_BROKEN, "robots %zu and %zu are in one place%s",
                               pair[0], pair[1], when)
               : judgement_end(judgement, CAUSE_BROKEN,
                               "robots %zu and %zu are %.6g apart%s, and the radius is %.6g",
                               pair[0], pair[1], nearest.distance, when, touching / 2);
}

static bool two_end_touching(const Evidence *evidence, Judgement *judgement) {
    return two_touch(evidence, false, judgement);
}

static bool two_pass_touching(const Evidence *evidence, Judgement *judgement) {
    return two_touch(evidence, true, judgement);
}

static void draw(const Evidence *evidence, Sketch *sketch) {
    sketch->disc = evidence_number(evidence, &KEYS[0]);
}

const Invariant APART_INVARIANT = {
    .name = "apart",
    .summary = "after each round, no two robots are within twice the radius",
    .is_broken = two_end_touching,
    .allows_one_by_one = true,
    .keys = KEYS,
    .symmetries = BY_ANY,
    .draw = draw};

const Invariant PATHS_INVARIANT = {
    .name = "paths",
    .summary = "all through each round, no two robots are within twice the radius",
    .is_broken = two_pass_touching,
    .keys = KEYS,
    .symmetries = BY_ANY,
    .draw = draw};
