#include "scheduler/trace/confirm.h"

#include "scheduler/swarm/local.h"

#include <float.h>

// Of the swarm's size: a recorded move this near to an algorithm's is that algorithm's. The first
// is for worlds that move a destination to a robot which is merely close.
static const double CLOSE_MOVE = 1e-7;
static const double SAME_MOVE = 1e-10;

bool playback_has_own_answer(const Playback *self, size_t robot) {
    const RobotState *state = &self->run.world->robots[robot];
    return state->does & DOES_LOOK && !state->faults.lying &&
           point_finite(self->answers[robot].shown);
}

static bool is_near(const Playback *self, size_t robot, Point computed, double share) {
    const World *world = self->run.world;
    Point recorded = self->answers[robot].shown;
    Box box = box_with(box_around(world->positions, world->count), computed);
    double coordinates = point_length(box.low) + point_length(box.high) + point_length(recorded);
    return point_distance(world_to_global(world, computed), recorded) <=
           share * point_distance(box.low, box.high) + 16 * DBL_EPSILON * coordinates;
}

bool playback_matches(const Playback *self, size_t robot, Decision answer) {
    const World *world = self->run.world;
    int32_t light = answer.light == SAME_LIGHT ? world->robots[robot].light : answer.light;
    return (!world->setup->model.colours || light == self->answers[robot].decision.light) &&
           is_near(self, robot, answer.to,
                   world->setup->meeting == MEET_WHEN_CLOSE ? CLOSE_MOVE : SAME_MOVE);
}

// Another release, or another maths library, may have made the trace.
bool playback_confirms(const Playback *self, size_t robot) {
    const World *world = self->run.world;
    const Algorithm *algorithm = lineup_algorithm(&self->run.lineup, robot);
    if (!algorithm || !playback_has_own_answer(self, robot)) {
        return false;
    }
    Point to = local_decide(algorithm, world, robot, &self->space).to;
    return is_near(self, robot, frame_out(&world->robots[robot].frame, to), CLOSE_MOVE);
}

bool playback_confirms_all(const Playback *self, size_t most) {
    for (size_t i = 0; i < self->run.world->count && most > 0; i++) {
        if (playback_has_own_answer(self, i) && lineup_algorithm(&self->run.lineup, i)) {
            most--;
            if (!playback_confirms(self, i)) {
                return false;
            }
        }
    }
    return true;
}
