#include "scheduler/world/state.h"

#include "scheduler/world/random.h"

#include <string.h>

// Where the parts of a tag begin.
enum { CHOSEN_AT = 24, PHASE_AT = 48, CRASHED_AT = 52, NAME_AT = 56, COLOUR_MASK = (1 << 24) - 1 };
enum { MOST_POINTS = 3 * MOST_SEARCHED_ROBOTS };

// A swarm this many times its own size away from (0, 0) is brought back, before it loses digits.
static const double FAR_AWAY = 8;

static uint64_t *tags_of(const StateForm *form, State *state) {
    return (uint64_t *)(state->points + form->robots * form->points);
}

void state_get_robot(const StateForm *form, const State *state, size_t robot, void *record) {
    memcpy(record, &state_tags(form, state)[robot], sizeof(uint64_t));
    memcpy((char *)record + sizeof(uint64_t), state->points + robot * form->points,
           form->points * sizeof(Point));
    if (form->bound) {
        memcpy((char *)record + state_robot_size(form) - sizeof(uint64_t),
               &state_tallies(form, state)[robot], sizeof(uint64_t));
    }
}

void state_put_robot(const StateForm *form, State *state, size_t robot, const void *record) {
    const char *next = record;
    memcpy(&tags_of(form, state)[robot], next, sizeof(uint64_t));
    next += sizeof(uint64_t);
    for (size_t i = 0; i < form->points; i++, next += sizeof(Point)) {
        memcpy(&state->points[robot * form->points + i], next, sizeof(Point));
    }
    if (form->bound) {
        memcpy(&tags_of(form, state)[form->robots + robot], next, sizeof(uint64_t));
    }
}

Point state_centre(const StateForm *form, const State *state) {
    size_t count = form->robots * form->points;
    Point sum = {0, 0}; // from the first, so that it is exact where all are in one place
    for (size_t i = 0; i < count; i++) {
        sum = point_add(sum, point_sub(state->points[i], state->points[0]));
    }
    return point_add(state->points[0], point_scale(sum, 1 / (double)count));
}

int32_t state_light(const StateForm *form, const State *state, size_t robot) {
    return (int32_t)(state_tags(form, state)[robot] & COLOUR_MASK);
}

uint64_t state_live_robots(const StateForm *form, const State *state) {
    uint64_t live = 0;
    for (size_t i = 0; i < form->robots; i++) {
        live |= (~state_tags(form, state)[i] >> CRASHED_AT & 1) << i;
    }
    return live;
}

static uint64_t mix(uint64_t bits) { return random_next(&(Random){bits}); }

void state_set_tally(const StateForm *form, State *state, size_t robot, uint64_t tally) {
    tags_of(form, state)[form->robots + robot] = tally;
    state->kind += tally * (mix(robot) | 1);
}

size_t world_unseen_steps(const World *self, size_t robot) {
    const Cycle *cycle = &self->robots[robot].cycle;
    const uint8_t *next = self->setup->model.schedule->phases + cycle->phase;
    bool moves = cycle->moving && !point_equal(cycle->end, self->positions[robot]);
    unsigned seen = DOES_LOOK | (moves ? DOES_PART_OF_MOVE | DOES_MOVE : 0) |
                    (cycle->light != self->robots[robot].light ? DOES_COMPUTE : 0);
    size_t count = 0;
    while (next[count] && !(next[count] & seen)) {
        count++;
    }
    return count;
}

// Nothing comes of a crashed robot's cycle, so it has none.
static uint64_t tag_of(const StateForm *form, const World *world, size_t index) {
    const RobotState *robot = &world->robots[index];
    uint64_t phase = robot->crashed ? 0 : robot->cycle.phase;
    if (phase && form->skips_unseen) {
        phase += world_unseen_steps(world, index);
        phase = world->setup->model.schedule->phases[phase] ? phase : 0;
    }
    uint64_t chosen = (uint64_t)(phase ? robot->cycle.light : robot->light);
    return (uint64_t)robot->light | chosen << CHOSEN_AT | phase << PHASE_AT |
           (uint64_t)robot->crashed << CRASHED_AT;
}

static void find_circle(const StateForm *form, State *state, size_t count) {
    Point *points = state->points;
    Point first = points[0];
    bool is_far = point_length(first) > FAR_AWAY * points_extent(points, count);
    for (size_t i = 0; is_far && form->merges & BY_TRANSLATION && i < count; i++) {
        points[i] = point_sub(points[i], first);
    }
    state->centre = state_centre(form, state);
    double squared = 0;
    for (size_t i = 0; i < count; i++) {
        squared = greater(squared, point_distance_squared(points[i], state->centre));
    }
    state->radius = sqrt(squared);
}

// Moving each point by x radii changes each fingerprint by less than 8x.
static void take_fingerprints(const StateForm *form, State *state, const double *weights,
                              size_t count) {
    double shrink = state->radius > 0 ? 1 / state->radius : 0;
    double sums[2] = {0, 0};
    state->gap = INFINITY;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            Point way = point_sub(state->points[i], state->points[j]);
            double length = point_length(way);
            double weight = weights[i] * weights[j];
            double bent = form->merges & BY_ROTATION ? length : fabs(point_key(way));
            bool together = point_equal(way, (Point){0, 0});
            sums[0] += weight * length * shrink;
            sums[1] += weight * fabs(bent * shrink - 0.9);
            state->gap = together ? state->gap : lesser(state->gap, length);
            state->kind += together;
        }
    }
    bool keeps_scale = state_keeps_scale(form, state);
    double pairs = greater((double)(count * (count - 1)) / 2, 1);
    state->fingerprint[0] = sums[0] / pairs + (keeps_scale && shrink > 0 ? log(shrink) : 0);
    state->fingerprint[1] =
        sums[1] / pairs +
        (form->merges & BY_TRANSLATION ? 0 : asinh(point_key(state->centre) * shrink));
    state->kind += (uint64_t)keeps_scale << 32;
    if (!isfinite(state->fingerprint[0] + state->fingerprint[1])) {
        state->fingerprint[0] = state->fingerprint[1] = state->gap =
            0; // it has outgrown the doubles
    }
}

void state_capture(const StateForm *form, const World *world, State *state) {
    uint64_t *tags = tags_of(form, state);
    double weights[MOST_POINTS];
    size_t count = 0;
    state->kind = 0;
    state->is_broken = false;
    for (size_t i = 0; i < form->robots; i++) {
        const RobotState *robot = &world->robots[i];
        bool moving = robot->cycle.moving && !robot->crashed;
        tags[i] =
            tag_of(form, world, i) | (form->merges & BY_RENAMING ? 0 : (uint64_t)i << NAME_AT);
        uint64_t bits = mix(tags[i]);
        state->kind += bits;
        for (size_t role = 0; role < form->points; role++, bits >>= 16) {
            Point ahead = role == 1 ? robot->cycle.end : robot->destination;
            state->points[count] = role > 0 && moving ? ahead : world->positions[i];
            weights[count++] = 0.5 + (double)(bits & 0xffff) * 0x1p-17;
        }
    }
    if (form->bound) {
        memset(tags + form->robots, 0, form->robots * sizeof *tags);
    }
    find_circle(form, state, count);
    take_fingerprints(form, state, weights, count);
}

void state_restore(const StateForm *form, const State *state, World *world) {
    world->origin = form->merges & BY_TRANSLATION ? (Point){0, 0} : world->origin;
    for (size_t i = 0; i < form->robots; i++) {
        const Point *points = state->points + i * form->points;
        uint64_t tag = state_tags(form, state)[i];
        RobotState *robot = &world->robots[i];
        Point end = points[form->points > 1];
        world->positions[i] = world->before[i] = world->departed[i] = points[0];
        world->shown[i] = world_to_global(world, points[0]);
        robot->destination = points[form->points - 1];
        robot->light = state_light(form, state, i);
        robot->crashed = tag >> CRASHED_AT & 1;
        robot->cycle = (Cycle){.phase = tag >> PHASE_AT & 7,
                               .moving = !point_equal(end, points[0]),
                               .light = (int32_t)(tag >> CHOSEN_AT & COLOUR_MASK),
                               .end = end};
    }
}
