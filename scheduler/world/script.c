#include "scheduler/world/script.h"

#include "common/memory.h"
#include "scheduler/world/random.h"

static bool is_undone(const Step *step) {
    return step->action->undo && step->until && step->until != FOREVER;
}

size_t step_last_round(const Step *step) {
    return !step->until || step->until == FOREVER ? step->round : step->until + is_undone(step);
}

void script_add(World *world, const Step *step, bool live) {
    world->script = grow(world->script, world->step_count, sizeof(ScriptEntry));
    world->script[world->step_count++] =
        (ScriptEntry){step_copy(step), live, .added_in = world->round + 1};
    if (step_last_round(step) > world->last_step_round) {
        world->last_step_round = step_last_round(step);
    }
}

void script_free(World *world) {
    for (size_t i = 0; i < world->step_count; i++) {
        step_free(&world->script[i].step);
        free(world->script[i].chosen.robots);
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

size_t script_pool_size(const World *world, const Action *action) {
    size_t size = 0;
    for (size_t i = 0; i < world->count; i++) {
        size += action->suits(&world->robots[i]);
    }
    return size;
}

// Crashing, killing or freezing "any robot" means one that is up, while there are enough of those.
static size_t fill_pool(const World *world, const Step *step, size_t *pool) {
    size_t size = 0;
    for (int pass = step->action->undo ? 0 : 1; pass < 2 && size < step->random; pass++) {
        size = 0;
        for (size_t i = 0; i < world->count; i++) {
            const Robot *robot = &world->robots[i];
            bool up = !robot->crashed && robot->process == PROCESS_RUNNING;
            pool[size] = i;
            size += step->action->suits(robot) && (up || pass == 1);
        }
    }
    return size;
}

static void draw_robots(const World *world, ScriptEntry *entry) {
    size_t *pool = allocate(world->count, sizeof *pool);
    size_t size = fill_pool(world, &entry->step, pool);
    RobotList drawn = {pool, entry->step.random < size ? entry->step.random : size};
    Random random = random_for(world->scenario->seed, world->round, (size_t)(entry - world->script),
                               FOR_CHOICE);
    random_choose(&random, pool, size, drawn.count);
    robot_list_sort(&drawn);
    free(entry->chosen.robots);
    entry->chosen = robot_list_copy(&drawn);
    free(pool);
}

static void act(World *world, ScriptEntry *entry, ActionFunction *function) {
    for (size_t i = 0; i < entry_size(world, entry); i++) {
        function(world, &entry->step, entry_robot(entry, i));
    }
    world->scripted = true;
}

static void begin(World *world, ScriptEntry *entry) {
    if (entry->step.random && (world->round == entry->step.round || entry->step.redraw)) {
        draw_robots(world, entry);
    }
    act(world, entry, entry->step.action->apply);
}

// Ranges end before steps begin, so that one may follow another on the same robot.
static void end_ranges(World *world) {
    for (size_t i = 0; i < world->step_count; i++) {
        ScriptEntry *entry = &world->script[i];
        entry->undoing = is_undone(&entry->step) && world->round == entry->step.until + 1;
        if (entry->undoing) {
            act(world, entry, entry->step.action->undo);
        }
    }
}

void script_apply(World *world) {
    end_ranges(world);
    for (size_t i = 0; i < world->step_count; i++) {
        ScriptEntry *entry = &world->script[i];
        const Step *step = &entry->step;
        entry->active = world->round == step->round ||
                        (step->action->span == LASTS_A_ROUND && world->round > step->round &&
                         world->round <= step->until);
        if (entry->active) {
            begin(world, entry);
        }
    }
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

static bool rehearse_entry(World *world, ScriptEntry *entry, IdleFunction *on_idle, void *context) {
    const Step *step = &entry->step;
    for (size_t i = 0; on_idle && i < step->robots.count; i++) {
        if (!step->action->suits(&world->robots[step->robots.robots[i]])) {
            on_idle(context, step, step->robots.robots[i]);
        }
    }
    begin(world, entry);
    return entry->chosen.count == step->random;
}

const Step *script_rehearse(const Scenario *scenario, IdleFunction *on_idle, void *context) {
    if (scenario->step_count == 0) {
        return NULL;
    }
    const Step *failed = NULL;
    World *world = world_new(scenario);
    while (!failed && (world->round = script_next_event(world)) != FOREVER) {
        end_ranges(world);
        for (size_t i = 0; i < world->step_count && !failed; i++) {
            if (world->script[i].step.round == world->round &&
                !rehearse_entry(world, &world->script[i], on_idle, context)) {
                failed = &scenario->script[i];
            }
        }
    }
    world_destroy(&world);
    return failed;
}
