// The correct robots are connected by sight.
#include "common/memory.h"
#include "scheduler/judge/invariant.h"
#include "scheduler/world/sight.h"

// Marks the correct robots that a chain of sight joins to the first, and lists them in `joined`.
static size_t join_by_sight(const Evidence *evidence, size_t correct, bool *is_joined,
                            size_t *joined) {
    // Sight as the next round will have it, with every robot of a tower listed.
    Setup setup = *evidence->world->setup;
    World world = *evidence->world;
    setup.model.multiplicity = MULTIPLICITY_STRONG;
    world.setup = &setup;
    world.neighbours = (Neighbours){0};
    sight_prepare(&world);
    size_t *seen = allocate(world.count + 1, sizeof *seen);
    size_t count = 1;
    is_joined[joined[0]] = true;
    for (size_t next = 0; next < count && count < correct; next++) {
        size_t found = sight_of(&world, joined[next], seen, evidence->scratch);
        for (size_t i = 0; i < found; i++) {
            if (!is_joined[seen[i]] && robot_is_correct(&world.robots[seen[i]])) {
                is_joined[joined[count++] = seen[i]] = true;
            }
        }
    }
    free(seen);
    neighbours_free(&world.neighbours);
    return count;
}

// The first robot that is cut off, and the nearest to it of those that are joined.
static void name_the_gap(const World *world, const bool *is_joined, size_t joined, size_t correct,
                         Judgement *judgement) {
    size_t far = 0;
    while (is_joined[far] || !robot_is_correct(&world->robots[far])) {
        far++;
    }
    size_t near = far;
    for (size_t i = 0; i < world->count; i++) {
        const Point *places = world->positions;
        if (is_joined[i] && (near == far || point_distance(places[i], places[far]) <
                                                point_distance(places[near], places[far]))) {
            near = i;
        }
    }
    judgement->breach[0] = world->positions[near];
    judgement->breach[1] = world->positions[far];
    judgement_end(judgement, CAUSE_BROKEN,
                  "no chain of sight joins robots %zu and %zu; that of robot %zu has %zu of the "
                  "%zu correct robots",
                  near, far, near, joined, correct);
}

static bool is_broken(const Evidence *evidence, Judgement *judgement) {
    const World *world = evidence->world;
    RobotList correct = world_robots_where(world, robot_is_correct);
    bool *is_joined = allocate(world->count, sizeof *is_joined);
    size_t joined =
        correct.count ? join_by_sight(evidence, correct.count, is_joined, correct.robots) : 0;
    if (joined < correct.count) {
        name_the_gap(world, is_joined, joined, correct.count, judgement);
    }
    free(is_joined);
    free(correct.robots);
    return joined < correct.count;
}

static const char *objection(const Setup *setup) {
    return setup->model.visibility > 0 || setup->model.opaque
               ? NULL
               : "without visibility or opaque: every robot sees all";
}

const Invariant CONNECTED_INVARIANT = {.name = "connected",
                                       .summary = "the correct robots are connected by sight",
                                       .is_broken = is_broken,
                                       .symmetries = BY_ANY,
                                       .allows_one_by_one = true,
                                       .objection = objection};
