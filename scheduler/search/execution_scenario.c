#include "scheduler/search/execution_scenario.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/world/action/action.h"

size_t scenario_most_rounds(const SearchSpace *space) {
    size_t robots = space->form.robots;
    return space->setup.model.delta > 0 ? MAX_SCRIPT_STEPS - robots - 2
                                        : MAX_VALUES / 2 / (robots + 1);
}

// Who does it in any of these rounds.
static uint64_t robots_who(const Execution *execution, Act act, size_t first, size_t last) {
    uint64_t robots = 0;
    for (size_t round = first; round <= last; round++) {
        for (size_t i = 0; i < execution->robots; i++) {
            robots |= (uint64_t)(execution_acts(execution, round)[i] == act) << i;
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
static RobotList turn_of(const Execution *execution, const Schedule *schedule, size_t round) {
    uint64_t busy = robots_who(execution, ACT_STEP, round, round) |
                    robots_who(execution, ACT_WHOLE, round, round) |
                    robots_who(execution, ACT_HALT, round, round);
    bool with_idle = !busy || round > execution->lead_in;
    return list_of(schedule->wakes == WAKES_ALL
                       ? UINT64_MAX >> (MOST_SEARCHED_ROBOTS - execution->robots)
                       : busy | (with_idle ? robots_who(execution, ACT_IDLE, round, round) : 0));
}

static void write_turns(const Execution *execution, size_t rounds, Model *model) {
    bool loops = execution->rounds > execution->lead_in;
    for (size_t i = 0; i < model->turn_count; i++) {
        free(model->turns[i].robots);
    }
    free(model->turns);
    rounds = loops || rounds > execution->rounds ? execution->rounds : rounds;
    model->turn_count = loops || model->schedule->wakes != WAKES_ALL ? rounds : 0;
    model->turns = allocate(model->turn_count, sizeof(RobotList));
    model->repeat_from = loops ? execution->lead_in + 1 : 0;
    for (size_t i = 0; i < model->turn_count; i++) {
        model->turns[i] = turn_of(execution, model->schedule, i + 1);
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
static void write_script(const Execution *execution, RunSettings settings, uint64_t live,
                         Setup *setup) {
    size_t loop_from = execution->lead_in + 1;
    size_t last = execution->rounds < loop_from && execution->rounds < settings.rounds
                      ? execution->rounds
                      : settings.rounds;
    bool all_halt = !robots_who(execution, ACT_WHOLE, 1, execution->rounds);
    uint64_t always = robots_who(execution, ACT_HALT, loop_from, execution->rounds) &
                      ~robots_who(execution, ACT_WHOLE, loop_from, execution->rounds);
    setup->model.stop = all_halt ? STOP_EARLIEST : STOP_NEVER;
    free(setup->script);
    setup->script = allocate(last + execution->robots + 2, sizeof(Step));
    for (size_t round = 1; round <= last; round++) {
        uint64_t crashing = robots_who(execution, ACT_CRASH, round, round);
        uint64_t halting = robots_who(execution, ACT_HALT, round, round);
        live &= ~crashing;
        add_step(setup, &CRASH_ACTION, round, 0, crashing);
        if (!all_halt) {
            add_step(setup, &HALT_ACTION, round, FOREVER, round == loop_from ? always : 0);
            add_step(setup, &HALT_ACTION, round, 0,
                     round < loop_from ? halting : halting & ~always);
        }
    }
    add_step(setup, &RECOVER_ACTION, settings.rounds, 0,
             settings.delays_verdict ? live & -live : 0);
}

Scenario execution_scenario(const SearchSpace *space, const Graph *graph,
                            const Execution *execution, RunSettings settings) {
    const State *start = graph_state(graph, execution->start);
    Scenario example = scenario_copy(space->search->scenario);
    Setup *setup = &example.setup;
    example.expect.given = example.any_lights = false;
    example.max_rounds = settings.rounds;
    setup->seed = settings.seed;
    setup->frames = settings.frames;
    for (size_t i = 0; setup->lights && i < setup->count; i++) {
        setup->lights[i] = state_light(&graph->form, start, i);
    }
    write_turns(execution, settings.rounds, &setup->model);
    write_script(execution, settings, state_live_robots(&graph->form, start), setup);
    return example;
}
