#include "scheduler/web/live_run.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/scenario/save.h"
#include "scheduler/trace/snapshot.h"

void *live_run_new(size_t size) {
    LiveRun *self = allocate(1, size);
    self->updates = update_log_new();
    self->builder = scene_builder_new(self->updates);
    pthread_mutex_init(&self->lock, NULL);
    return self;
}

void live_run_close(LiveRun *self) {
    if (self) {
        self->closing = true;
        update_log_close(self->updates);
    }
}

void live_run_destroy(LiveRun *self) {
    if (self) {
        live_run_close(self);
        self->clear(self);
        scene_builder_free(&self->builder);
        update_log_destroy(&self->updates);
        pthread_mutex_destroy(&self->lock);
        free(self);
    }
}

// The live steps follow the script's own, in their order, since a step's place decides its draws.
static Scenario scenario_of(const Run *run) {
    const World *world = run->world;
    Scenario scenario = scenario_copy(run->scenario);
    Setup *setup = &scenario.setup;
    setup->script = required(realloc(setup->script, (world->step_count + 1) * sizeof(Step)));
    for (; setup->step_count < world->step_count; setup->step_count++) {
        setup->script[setup->step_count] = step_copy(&world->script[setup->step_count].step);
    }
    // Each live step began the count of rounds anew.
    size_t limit = run->progress.round_limit;
    scenario.max_rounds = limit < MAX_ROUNDS ? limit : MAX_ROUNDS;
    return scenario;
}

static void print_caveats(const Run *run, size_t revived_after, FILE *file) {
    const char *common = lineup_common_name(&run->lineup);
    fprintf(file, "# Saved from a live view after round %zu.\n", run->world->round);
    if (!common || !algorithm_named(common)) {
        fputs("# Not all its robots ran one built-in algorithm: start them as you did then.\n",
              file);
    }
    if (run->lost.count > 0) {
        fprintf(file, "# Warning: the run lost robot%s %s, which no step repeats.\n",
                run->lost.count > 1 ? "s" : "",
                robot_names(run->lost.robots, run->lost.count).text);
    }
    if (revived_after) {
        fprintf(file,
                "# Warning: this may stop after round %zu, where the swarm was too small or too "
                "large to judge.\n",
                revived_after);
    }
}

char *live_run_save(LiveRun *self, Error *error) {
    json_t *snapshot = self->snapshot(self, error);
    Playback playback = {0};
    char *text = NULL;
    if (snapshot && snapshot_open(&playback, "the run", snapshot, error) &&
        playback_add_steps(&playback, json_object_get(snapshot, "pending"), error)) {
        Draft draft;
        FILE *file = draft_open(&draft);
        Scenario scenario = scenario_of(&playback.run);
        print_caveats(&playback.run, self->builder.revived_after, file);
        scenario_print(&scenario, "", file);
        scenario_free(&scenario);
        text = draft_close(&draft);
    }
    playback_close(&playback);
    json_decref(snapshot);
    return text;
}
