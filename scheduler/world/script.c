#include "scheduler/world/script.h"

#include "common/memory.h"
#include "scheduler/world/random.h"

static bool is_released(const Step *step) {
    return step->action->release && step->until && step->until != FOREVER;
}

size_t step_last_round(const Step *step) {
    return !step->until || step->until == FOREVER ? step->round : step->until + is_released(step);
}

bool step_changes(const Step *step, const RobotState *robot) {
    const Action *action = step->action;
    return action->held_until ? action->held_until(robot) < (step->until ? step->until : FOREVER)
                              : action_suits(action, robot);
}

void script_add(World *world, const Step *step, bool live) {
    world->script = grow(world->script, world->step_count, sizeof(ScriptEntry));
    world->script[world->step_count++] =
        (ScriptEntry){step_copy(step), live, .added_in = world->round + 1};
    if (step_last_round(step) > world->last_step_round) {
        world->last_step_round = step_last_round(step);
    }
}

void script_copy(World *world, const World *from) {
    world->script = NULL;
    for (size_t i = 0; i < from->step_count; i++) {
        ScriptEntry entry = from->script[i];
        entry.step = step_copy(&entry.step);
        entry.chosen = robot_list_copy(&entry.chosen);
        entry.released = robot_list_copy(&entry.released);
        world->script = grow(world->script, i, sizeof entry);
        world->script[i] = entry;
    }
}

void script_free(World *world) {
    for (size_t i = 0; i < world->step_count; i++) {
        step_free(&world->script[i].step);
        free(world->script[i].chosen.robots);
        free(world->script[i].released.robots);
    }
    free(world->script);
}

size_t entry_size(const World *world, const ScriptEntry *entry) {
    return entry->step.all ? world->count : entry->step.robots.count + entry->chosen.count;
}

size_t entry_robot(const ScriptEntry *entry, size_t index) {
    if (entry->step.all) {
        return index;
    }
    return (entry->step.random ? entry->chosen : entry->step.robots).robots[index];
}

bool entry_acts_on(const ScriptEntry *entry, size_t robot) {
    const Step *step = &entry->step;
    return entry->active &&
           (step->all || robot_list_has(step->random ? &entry->chosen : &step->robots, robot));
}

size_t script_pool_size(const World *world, const Action *action) {
    size_t size = 0;
    for (size_t i = 0; i < world->count; i++) {
        size += action_suits(action, &world->robots[i]);
    }
    return size;
}

// Crashing, killing or freezing "any robot" means one that is up, while there are enough of those.
static size_t fill_pool(const World *world, const Step *step, size_t *pool) {
    size_t size = 0;
    for (int pass = step->action->release ? 0 : 1; pass < 2 && size < step->random; pass++) {
        size = 0;
        for (size_t i = 0; i < world->count; i++) {
            const RobotState *robot = &world->robots[i];
            pool[size] = i;
            size += action_suits(step->action, robot) && (robot_is_up(robot) || pass == 1);
        }
    }
    return size;
}

static void draw_robots(const World *world, ScriptEntry *entry) {
    size_t *pool = allocate(world->count, sizeof *pool);
    size_t size = fill_pool(world, &entry->step, pool);
    RobotList drawn = {pool, entry->step.random < size ? entry->step.random : size};
    Random random =
        random_for(world->setup->seed, world->round, (size_t)(entry - world->script), FOR_CHOICE);
    random_choose(&random, pool, size, drawn.count);
    robot_list_sort(&drawn);
    free(entry->chosen.robots);
    entry->chosen = robot_list_copy(&drawn);
    free(pool);
}

static void begin(World *world, ScriptEntry *entry) {
    const Step *step = &entry->step;
    if (step->random && (world->round == step->round || step->redraw)) {
        draw_robots(world, entry);
    }
    for (size_t i = 0; step->action->apply && i < entry_size(world, entry); i++) {
        step->action->apply(world, step, entry_robot(entry, i));
    }
    world->scripted = true;
    world->bends_looks |= step->action->bend_look != NULL;
    world->bends_moves |= step->action->bend_move != NULL;
}

static void end_range(World *world, ScriptEntry *entry) {
    const Step *step = &entry->step;
    if (entry->released.robots) {
        free(entry->released.robots);
        entry->released = (RobotList){0};
    }
    if (!is_released(step) || world->round != step->until + 1) {
        return;
    }
    for (size_t i = 0; i < entry_size(world, entry); i++) {
        size_t robot = entry_robot(entry, i);
        if (step->action->held_until(&world->robots[robot]) == step->until) {
            step->action->release(world, step, robot);
            robot_list_add(&entry->released, robot);
        }
    }
    world->scripted = true;
}

void script_apply(World *world, StepVisitor *before_step, void *context) {
    // Ranges end before steps begin, so that one may follow another on the same robot.
    for (size_t i = 0; i < world->step_count; i++) {
        end_range(world, &world->script[i]);
    }
    for (size_t i = 0; i < world->step_count; i++) {
        ScriptEntry *entry = &world->script[i];
        const Step *step = &entry->step;
        bool lasts = step->action->span == LASTS_A_ROUND && world->round > step->round &&
                     world->round <= step->until;
        entry->active =
            world->round == step->round ||
            (lasts && (!step->every || (world->round - step->round) % step->every == 0));
        world->scripted |= lasts; // between its rounds too, nothing proves a stall or a cycle
        if (before_step && world->round == step->round) {
            before_step(context, world, step);
        }
        if (entry->active) {
            begin(world, entry);
        }
    }
}

void script_bend_look(const World *world, size_t robot, Point *points, size_t count) {
    for (size_t i = 0, overlap = 0; i < world->step_count; i++) {
        const Step *step = &world->script[i].step;
        if (step->action->bend_look && entry_acts_on(&world->script[i], robot)) {
            step->action->bend_look(world, (Effect){step, robot, overlap++}, points, count);
        }
    }
}

Point script_bend_move(const World *world, size_t robot, Point to) {
    for (size_t i = 0, overlap = 0; i < world->step_count; i++) {
        const Step *step = &world->script[i].step;
        if (step->action->bend_move && entry_acts_on(&world->script[i], robot)) {
            to = step->action->bend_move(world, (Effect){step, robot, overlap++}, to);
        }
    }
    return to;
}

const Step *script_step_on(const World *world, const Action *action, size_t robot) {
    for (size_t i = world->step_count; i-- > 0;) {
        if (world->script[i].step.action == action && entry_acts_on(&world->script[i], robot)) {
            return &world->script[i].step;
        }
    }
    return NULL;
}

size_t script_next_event(const World *world) {
    size_t next = FOREVER;
    for (size_t i = 0; i < world->step_count; i++) {
        const Step *step = &world->script[i].step;
        size_t round = step->round > world->round ? step->round : step_last_round(step);
        next = round > world->round && round < next ? round : next;
    }
    return next;
}
