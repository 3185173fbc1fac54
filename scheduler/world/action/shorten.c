// A move that stops part of the way.
#include "scheduler/world/action/action.h"

static Point shorten(const World *world, Effect effect, Point to) {
    double shortfall = 1 - effect.step->amount;
    return shortfall > 0 ? point_between(world->positions[effect.robot], to, 1 - shortfall) : to;
}

const Action SHORTEN_ACTION = {.name = "shorten",
                               .summary = "it stops part of the way",
                               .bend_move = shorten,
                               .remark = "Its move is cut short.",
                               .amount = {.key = "fraction",
                                          .usual = 0.5,
                                          .most = 1,
                                          .help = "shorten: how much of its way a robot goes"}};
