#include "scheduler/trace/confirm.h"

#include "scheduler/swarm/local.h"

#include <float.h>

// Of the swarm's size: a recorded move this near to an algorithm's is that algorithm's.
static const double SAME_MOVE = 1e-7;

static bool has_own_answer(const Playback *self, size_t robot) {
    const RobotState *state = &self->run.world->robots[robot];
    return state->does & DOES_LOOK && !state->faults.lying &&
           point_finite(self->answers[robot].shown);
}

bool playback_confirms(const Playback *self, size_t robot) {
    const World *world = self->run.world;
    const Algorithm *algorithm = lineup_algorithm(&self->run.lineup, robot);
    if (!algorithm || !has_own_answer(self, robot)) {
        return false;
    }
    Point recorded = self->answers[robot].shown;
    Point computed = frame_out(&world->robots[robot].frame,
                               local_decide(algorithm, world, robot, &self->space).to);
    double size = points_extent(world->positions, world->count) + point_length(computed);
    return point_distance(world_to_global(world, computed), recorded) <=
           SAME_MOVE * size + 4 * DBL_EPSILON * point_length(recorded);
}

bool playback_confirms_all(const Playback *self, size_t most) {
    for (size_t i = 0; i < self->run.world->count && most > 0; i++) {
        if (has_own_answer(self, i) && lineup_algorithm(&self->run.lineup, i)) {
            most--;
            if (!playback_confirms(self, i)) {
                return false;
            }
        }
    }
    return true;
}
