#include "scheduler/judge/conic/patterns.h"

#include "scheduler/judge/conic/solvability.h"
#include "scheduler/judge/conic/verdict.h"

Outline conic_outline(const Evidence *evidence, size_t faults) {
    const World *world = evidence->world;
    Verdict verdict = verdict_on(world->positions, world->count, faults, evidence->scratch);
    verdict.conic.shape = verdict.shape;
    return (Outline){verdict.formed, verdict.conic, 0, verdict.distance};
}

Point *places_of(const Point *positions, const RobotList *robots, Scratch *scratch) {
    Point *places = scratch_take(scratch, robots->count, sizeof *places);
    for (size_t i = 0; i < robots->count; i++) {
        places[i] = positions[robots->robots[i]];
    }
    return places;
}

bool has_no_pattern(const Point *positions, const RobotList *crashed, size_t faults, char *text,
                    size_t size, Scratch scratch) {
    const Point *corners = places_of(positions, crashed, &scratch);
    Solvability solvability = solvability_of(corners, crashed->count, faults, scratch);
    if (solvability.kind != SOLVABLE && text) {
        solvability_describe(&solvability, crashed->robots, crashed->count, faults, text, size);
    }
    return solvability.kind != SOLVABLE;
}

Merit conic_merit_of(const Setup *setup, const Symmetry *symmetry, const RobotList *crashed,
                     Scratch scratch) {
    const Point *corners = places_of(setup->positions, crashed, &scratch);
    if (has_no_pattern(setup->positions, crashed, setup->faults, NULL, 0, scratch) ||
        mirror_blocks(symmetry, corners, crashed->count, setup->faults)) {
        return MERIT_NONE;
    }
    return are_convex(corners, crashed->count) ? MERIT_FULL : MERIT_SOME;
}
