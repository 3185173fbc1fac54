#include "scheduler/search/execution_scenario.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/search/variants.h"
#include "scheduler/world/action/action.h"

// At most, besides crashes.
static size_t steps_a_round(const SearchSpace *space) {
    bool directs = directs_looks(space) || space->setup.model.has_byzantine;
    return (space->setup.model.delta > 0) + (directs ? 3 * space->form.robots : 0);
}

size_t scenario_most_rounds(const SearchSpace *space) {
    size_t robots = space->form.robots;
    size_t steps = steps_a_round(space);
    return steps ? (MAX_SCRIPT_STEPS - robots - 2) / steps : MAX_VALUES / 2 / (robots + 1);
}

// Who does it in any of these rounds.
static uint64_t robots_who(const Execution *execution, Act act, size_t first, size_t last) {
    uint64_t robots = 0;
    for (size_t round = first; round <= last; round++) {
        for (size_t i = 0; i < execution->robots; i++) {
            robots |= (uint64_t)(act_of(execution_acts(execution, round)[i]) == act) << i;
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
    uint64_t busy = robots_who(execution, ACT_GO, round, round) |
                    robots_who(execution, ACT_WHOLE, round, round) |
                    robots_who(execution, ACT_HALT, round, round);
    bool with_idle = !busy || round > execution->lead_in;
    assert(execution->robots > 0);
    return list_of(schedule->wakes == WAKES_ALL
                       ? UINT64_MAX >> (MOST_SEARCHED_ROBOTS - execution->robots)
                       : busy | (with_idle ? robots_who(execution, ACT_IDLE, round, round) : 0));
}

// A run that has met its goal still looks along its turns for an invariant that breaks.
static void write_turns(const Execution *execution, size_t rounds, Scenario *example) {
    Model *model = &example->setup.model;
    bool loops = execution->rounds > execution->lead_in;
    for (size_t i = 0; i < model->turn_count; i++) {
        free(model->turns[i].robots);
    }
    free(model->turns);
    rounds = loops || rounds > execution->rounds ? execution->rounds : rounds;
    model->turn_count =
        loops || scenario_can_break(example) || model->schedule->wakes != WAKES_ALL ? rounds : 0;
    model->turns = allocate(model->turn_count, sizeof(RobotList));
    model->repeat_from = loops ? execution->lead_in + 1 : 0;
    for (size_t i = 0; i < model->turn_count; i++) {
        model->turns[i] = turn_of(execution, model->schedule, i + 1);
    }
}

// The script has room.
static void add_step(Setup *setup, Step step, uint64_t robots) {
    if (robots) {
        step.robots = list_of(robots);
        setup->script[setup->step_count++] = step;
    }
}

static void add_point_step(Setup *setup, Step step, Point point, size_t robot) {
    step.points = copy_items(&point, 1, sizeof point);
    step.point_count = 1;
    add_step(setup, step, UINT64_C(1) << robot);
}

// No states are merged where there is such a robot, so this one has the run's own places.
static Point target_of(const SearchSpace *space, const Graph *graph, uint32_t vertex, size_t robot,
                       size_t index) {
    StateRoom room;
    Point targets[MOST_ANSWERS];
    World *world = world_new(&space->setup);
    state_restore(&graph->form, graph_state(graph, vertex, &room), world);
    byzantine_targets(world, robot, targets);
    Point target = world_to_global(world, targets[index]);
    world_destroy(&world);
    return target;
}

// `step` has its rounds, and no more.
static void direct_looks(const SearchSpace *space, const Graph *graph, const Execution *execution,
                         Step step, Setup *setup) {
    uint32_t before = step.round > 1 ? execution->vertices[step.round - 2] : execution->start;
    for (size_t i = 0; i < execution->robots; i++) {
        size_t chosen = execution_acts(execution, step.round)[i] / ACT_VARIANT;
        bool lies = robot_list_has(&setup->byzantine, i);
        Variant variant = variant_of(space, i, chosen && !lies ? chosen - 1 : 0);
        Step own = step;
        if (chosen && lies) {
            own.action = &BYZANTINE_ACTION;
            add_point_step(setup, own, target_of(space, graph, before, i, chosen - 1), i);
        }
        if (chosen && setup->model.error > 0) {
            own.action = &ERROR_ACTION;
            own.relative = true;
            add_point_step(setup, own, variant.error, i);
        }
        if (chosen && chooses_compasses(space)) {
            own = step;
            own.action = &COMPASS_ACTION;
            own.amount = variant.degrees;
            add_step(setup, own, UINT64_C(1) << i);
        }
    }
}

static void write_script(const SearchSpace *space, const Graph *graph, const Execution *execution,
                         size_t rounds, Setup *setup) {
    size_t last = execution->rounds < rounds ? execution->rounds : rounds;
    size_t loop = execution->rounds - execution->lead_in;
    bool all_halt = !robots_who(execution, ACT_WHOLE, 1, execution->rounds);
    setup->model.stop = all_halt ? STOP_EARLIEST : STOP_NEVER;
    free(setup->script);
    setup->script = allocate(last * steps_a_round(space) + execution->robots, sizeof(Step));
    for (size_t round = 1; round <= last; round++) {
        bool repeats = round > execution->lead_in;
        add_step(setup, (Step){.action = &CRASH_ACTION, .round = round},
                 robots_who(execution, ACT_CRASH, round, round));
        Step step = {.round = round,
                     .until = repeats ? FOREVER : 0,
                     .every = repeats && loop > 1 ? loop : 0};
        direct_looks(space, graph, execution, step, setup);
        step.action = &HALT_ACTION;
        add_step(setup, step, all_halt ? 0 : robots_who(execution, ACT_HALT, round, round));
    }
}

Scenario execution_scenario(const SearchSpace *space, const Graph *graph,
                            const Execution *execution, RunSettings settings) {
    StateRoom room;
    const State *start = graph_state(graph, execution->start, &room);
    Scenario example = scenario_copy(space->search->scenario);
    Setup *setup = &example.setup;
    example.expect.given = example.any_lights = false;
    example.max_rounds = settings.rounds;
    setup->seed = settings.seed;
    setup->frames = settings.frames;
    for (size_t i = 0; setup->lights && i < setup->count; i++) {
        setup->lights[i] = state_light(&graph->form, start, i);
    }
    write_turns(execution, settings.rounds, &example);
    write_script(space, graph, execution, settings.rounds, setup);
    return example;
}
