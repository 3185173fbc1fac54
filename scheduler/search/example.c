#include "scheduler/search/example.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/world/action/action.h"

size_t example_most_rounds(const Terms *terms) {
    size_t robots = terms->form.robots;
    return terms->setup.model.delta > 0 ? MAX_SCRIPT_STEPS - robots - 2
                                        : MAX_VALUES / 2 / (robots + 1);
}

// Who does it in any of these rounds.
static uint64_t robots_who(const Course *course, Act act, size_t first, size_t last) {
    uint64_t robots = 0;
    for (size_t round = first; round <= last; round++) {
        for (size_t i = 0; i < course->robots; i++) {
            robots |= (uint64_t)(course_acts(course, round)[i] == act) << i;
        }
    }
    return robots;
}

static RobotList list_of(uint64_t robots) {
    RobotList list = {0};
    for (; robots; robots &= robots - 1) {
        robot_list_add(&list, (size_t)__builtin_ctzll(robots));
    }
    return list;
}

// Robots that would only stay are left out, until fairness needs them.
static RobotList turn_of(const Course *course, const Schedule *schedule, size_t round) {
    uint64_t busy = robots_who(course, ACT_STEP, round, round) |
                    robots_who(course, ACT_WHOLE, round, round) |
                    robots_who(course, ACT_HALT, round, round);
    bool with_idle = !busy || round > course->lead_in;
    return list_of(schedule->wakes == WAKES_ALL
                       ? UINT64_MAX >> (MOST_SEARCHED_ROBOTS - course->robots)
                       : busy | (with_idle ? robots_who(course, ACT_IDLE, round, round) : 0));
}

static void write_turns(const Course *course, size_t rounds, Model *model) {
    bool loops = course->rounds > course->lead_in;
    for (size_t i = 0; i < model->turn_count; i++) {
        free(model->turns[i].robots);
    }
    free(model->turns);
    rounds = loops || rounds > course->rounds ? course->rounds : rounds;
    model->turn_count = loops || model->schedule->wakes != WAKES_ALL ? rounds : 0;
    model->turns = allocate(model->turn_count, sizeof(RobotList));
    model->repeat_from = loops ? course->lead_in + 1 : 0;
    for (size_t i = 0; i < model->turn_count; i++) {
        model->turns[i] = turn_of(course, model->schedule, i + 1);
    }
}

// The script has room.
static void add_step(Setup *setup, const Action *action, size_t round, size_t until,
                     uint64_t robots) {
    if (robots) {
        setup->script[setup->step_count++] = (Step){action, round, until, list_of(robots)};
    }
}

// A script cannot repeat. But a robot that the loop always stops can be stopped to the end.
static void write_script(const Course *course, Staging staging, uint64_t live, Setup *setup) {
    size_t loop_from = course->lead_in + 1;
    size_t last = course->rounds < loop_from && course->rounds < staging.rounds ? course->rounds
                                                                                : staging.rounds;
    bool all_halt = !robots_who(course, ACT_WHOLE, 1, course->rounds);
    uint64_t always = robots_who(course, ACT_HALT, loop_from, course->rounds) &
                      ~robots_who(course, ACT_WHOLE, loop_from, course->rounds);
    setup->model.stop = all_halt ? STOP_EARLIEST : STOP_NEVER;
    free(setup->script);
    setup->script = allocate(last + course->robots + 2, sizeof(Step));
    for (size_t round = 1; round <= last; round++) {
        uint64_t crashing = robots_who(course, ACT_CRASH, round, round);
        uint64_t halting = robots_who(course, ACT_HALT, round, round);
        live &= ~crashing;
        add_step(setup, &CRASH_ACTION, round, 0, crashing);
        if (!all_halt) {
            add_step(setup, &HALT_ACTION, round, FOREVER, round == loop_from ? always : 0);
            add_step(setup, &HALT_ACTION, round, 0,
                     round < loop_from ? halting : halting & ~always);
        }
    }
    add_step(setup, &RECOVER_ACTION, staging.rounds, 0, staging.holds_off ? live & -live : 0);
}

Scenario example_of(const Terms *terms, const Graph *graph, const Course *course, Staging staging) {
    const State *start = graph_state(graph, course->start);
    Scenario example = scenario_copy(terms->search->scenario);
    Setup *setup = &example.setup;
    example.expect.given = example.any_lights = false;
    example.max_rounds = staging.rounds;
    setup->seed = staging.seed;
    setup->frames = staging.frames;
    for (size_t i = 0; setup->lights && i < setup->count; i++) {
        setup->lights[i] = state_light(&graph->form, start, i);
    }
    write_turns(course, staging.rounds, &setup->model);
    write_script(course, staging, state_live_robots(&graph->form, start), setup);
    return example;
}
