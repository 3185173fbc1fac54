// Sensor noise. A robot always knows where it is itself.
#include "scheduler/world/action/action.h"
#include "scheduler/world/gaussians.h"

static void add_noise(const World *world, Effect effect, Point *points, size_t count) {
    Random random =
        random_for(world->setup->seed + effect.overlap, world->round, effect.robot, FOR_NOISE);
    double sigma = effect.step->amount * points_extent(world->positions, world->count) /
                   point_length(world->robots[effect.robot].frame.unit);
    Point errors[GAUSSIANS_AT_ONCE];
    size_t used = GAUSSIANS_AT_ONCE;
    for (size_t i = 0; i < count && sigma > 0; i++) {
        if (point_equal(points[i], (Point){0, 0})) {
            continue;
        }
        if (used == GAUSSIANS_AT_ONCE) {
            random_gaussians(&random, errors, count - i < used ? count - i : used);
            used = 0;
        }
        points[i] = point_add(points[i], point_scale(errors[used++], sigma));
    }
}

const Action NOISE_ACTION = {
    .name = "noise",
    .summary = "it sees the others with a random error",
    .bend_look = add_noise,
    .remark = "Its look had sensor noise.",
    .amount = {.key = "sigma",
               .usual = 1e-3,
               .most = 1,
               .help = "noise: the deviation, as a part of the swarm's extent"}};
