#include "scheduler/report/explanation.h"

#include "common/memory.h"
#include "scheduler/trace/confirm.h"
#include "scheduler/world/script.h"

#include <string.h>

static const char *fate_of(const World *world, size_t robot) {
    if (robot_is_down(&world->robots[robot])) {
        return "It has crashed, so any move is suppressed.";
    }
    for (size_t i = 0; i < world->step_count; i++) {
        const char *remark = world->script[i].step.action->remark;
        if (remark && entry_acts_on(&world->script[i], robot)) {
            return remark;
        }
    }
    return "";
}

static const char *silence_of(const RobotState *robot) {
    if (robot->lost) {
        return "It gave no answer by the deadline, and counts as crashed.";
    }
    if (robot->process != PROCESS_RUNNING) {
        return "Its process is killed or frozen, so it saw nothing.";
    }
    return robot->faults.cut_off ? "It is cut off, so it saw nothing."
                                 : "Its look or its move was dropped.";
}

static char *step_of(const RobotState *robot) {
    if (!robot->does) {
        return copy_text("It is not its turn.");
    }
    const char *step = robot->does & DOES_MOVE ? "ends its move" : "makes part of its move";
    return format_text("It %s, on what it saw in round %zu.",
                       robot->does & DOES_COMPUTE ? "computes" : step, robot->cycle.looked_in);
}

static char *decision_of(const Playback *playback, size_t robot, Explanation *explanation) {
    const World *world = playback->run.world;
    const Algorithm *algorithm = lineup_algorithm(&playback->run.lineup, robot);
    const char *name = lineup_name(&playback->run.lineup, robot);
    if (world->robots[robot].faults.lying) {
        return format_text("It is Byzantine: %s its destination.",
                           script_step_on(world, &BYZANTINE_ACTION, robot) ? "the script chose"
                                                                           : "the seed gave");
    }
    if (explanation->why.text[0] && !algorithm) {
        return format_text("It says \"%s\".", explanation->why.text);
    }
    if (!algorithm) {
        return format_text("Its algorithm (%s) is not built in, so its reasons are not known.",
                           name);
    }
    if (!playback_confirms(playback, robot)) {
        return format_text("Its move is not the one that the %s algorithm makes from this look, so "
                           "another program ran it.",
                           name);
    }
    if (algorithm != &CONIC_ALGORITHM) {
        View view = world_look(world, robot, &playback->space);
        view.random = algorithm->is_random ? world_coin(world, robot) : view.random;
        explanation->why = algorithm_why(algorithm, &view, playback->space.scratch);
        const char *said = explanation->why.text;
        return said[0] ? format_text("It runs the %s algorithm. It says \"%s\".", name, said)
                       : format_text("It runs the %s algorithm.", name);
    }
    explanation->reasoned = true;
    explanation->reasoning = reasoning_of_robot(world, robot, &playback->space);
    return reasoning_text(&explanation->reasoning);
}

Explanation explanation_of(const Playback *playback, size_t robot) {
    const RobotState *state = &playback->run.world->robots[robot];
    bool looks = state->does & DOES_LOOK;
    Explanation explanation = {.why = playback_why(playback, robot)};
    if (looks && !point_finite(playback->answers[robot].shown)) {
        explanation.text = copy_text(silence_of(state));
        return explanation;
    }
    char *what = looks ? decision_of(playback, robot, &explanation) : step_of(state);
    const char *fate = fate_of(playback->run.world, robot);
    explanation.text = format_text("%s%s%s", what, fate[0] ? " " : "", fate);
    free(what);
    return explanation;
}
