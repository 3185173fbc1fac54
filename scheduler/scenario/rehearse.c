#include "scheduler/scenario/rehearse.h"

#include "scheduler/world/script.h"

static void note_idle_step(void *notes, const World *world, const Step *step) {
    for (size_t i = 0; i < step->robots.count; i++) {
        if (!step_changes(step, &world->robots[step->robots.robots[i]])) {
            notes_add(notes, "%s: '%s' changes nothing for robot %zu in round %zu", step->place,
                      step->action->name, step->robots.robots[i], step->round);
        }
    }
}

const Step *script_rehearse(const Setup *setup, Notes *notes) {
    if (setup->step_count == 0) {
        return NULL;
    }
    const Step *failed = NULL;
    World *world = world_new(setup);
    while (!failed && (world->round = script_next_event(world)) != FOREVER) {
        script_apply(world, note_idle_step, notes);
        for (size_t i = 0; i < world->step_count && !failed; i++) {
            const ScriptEntry *entry = &world->script[i];
            if (entry->step.round == world->round && entry->chosen.count < entry->step.random) {
                failed = &setup->script[i];
            }
        }
    }
    world_destroy(&world);
    return failed;
}
