#include "scheduler/report/account.h"

#include "common/memory.h"

#include <float.h>

static const char *fate_of(const Robot *robot) {
    if (robot_is_down(robot)) {
        return " It has crashed, so any move is suppressed.";
    }
    if (robot->faults.asleep) {
        return " It is asleep, so any move is suppressed.";
    }
    if (robot->faults.shortfall > 0) {
        return " Its move is cut short.";
    }
    return robot->faults.noise > 0 ? " Its look had sensor noise." : "";
}

static const char *silence_of(const Robot *robot) {
    if (robot->lost) {
        return "It gave no answer by the deadline, and counts as crashed.";
    }
    if (robot->process != PROCESS_RUNNING) {
        return "Its process is killed or frozen, so it saw nothing.";
    }
    return robot->faults.cut_off ? "It is cut off, so it saw nothing."
                                 : "Its look or its move was dropped.";
}

static bool matches(const World *world, Point computed, Point recorded) {
    double size = points_extent(world->positions, world->count) + point_length(computed);
    return point_distance(world_to_global(world, computed), recorded) <=
           1e-7 * size + 4 * DBL_EPSILON * point_length(recorded);
}

Account account_of(World *world, size_t robot, Point recorded, Point *look, Scratch scratch) {
    const Robot *state = &world->robots[robot];
    Account account = {.insight = insight_of_robot(world, robot, look, scratch)};
    const Algorithm *algorithm = world->scenario->algorithm;
    if (!point_finite(recorded)) {
        account.text = copy_text(silence_of(state));
    } else if (state->faults.lying) {
        account.text =
            format_text("It is Byzantine: the script chose its destination.%s", fate_of(state));
    } else if (algorithm != ALGORITHMS) {
        account.text = format_text("It runs the %s algorithm.%s", algorithm->name, fate_of(state));
    } else if (!matches(world, account.insight.decision.destination, recorded)) {
        account.text =
            format_text("Its move is not the one that the conic algorithm makes from this "
                        "look, so another program ran it.%s",
                        fate_of(state));
    } else {
        char *reasoning = insight_reasoning(&account.insight);
        account.explained = true;
        account.text = format_text("%s%s", reasoning, fate_of(state));
        free(reasoning);
    }
    return account;
}
