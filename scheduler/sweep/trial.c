#include "scheduler/sweep/trial.h"

#include "scheduler/output/json_text.h"
#include "scheduler/output/output.h"
#include "scheduler/run/run.h"
#include "scheduler/scenario/encode.h"

bool trial_run(const Scenario *scenario, Swarm *swarm, RunResult *result, Error *error) {
    Run run = run_new(scenario);
    const Progress *progress = &run.progress;
    double start_extent = progress->extent;
    bool ok = run_play(&run, swarm, NULL, error);
    *result = (RunResult){
        .seed = scenario->setup.seed,
        .outcome = progress->outcome,
        .cause = progress->cause,
        .shape = progress->outline.present ? SHAPE_NAMES[progress->outline.conic.shape] : NULL,
        .rounds = progress->last_moving_round,
        .travelled = run.world->travelled,
        .start_extent = start_extent,
        .failed =
            scenario->expect.given ? !run_passed(&run) : progress->outcome == OUTCOME_NOT_FORMED};
    run_free(&run);
    return ok;
}

// JSON values are YAML too. Lists of points or steps get a line for each.
static void print_entry(FILE *file, const char *key, json_t *value) {
    const json_t *first = json_array_get(value, 0);
    bool tall = json_is_array(first) || json_is_object(first);
    fprintf(file, "%s:", key);
    for (size_t i = 0; i < (tall ? json_array_size(value) : 1); i++) {
        fputs(tall ? "\n  - " : " ", file);
        json_print(tall ? json_array_get(value, i) : value, file);
    }
    putc('\n', file);
}

bool trial_save(const Scenario *scenario, const char *comment, const char *path, Error *error) {
    Output output;
    if (!output_open(&output, path, error)) {
        return false;
    }
    json_t *json = json_object();
    scenario_to_json(scenario, "robots", json);
    fprintf(output.file, "# %s\n", comment);
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
        print_entry(output.file, json_object_iter_key(at), json_object_iter_value(at));
    }
    json_decref(json);
    return output_commit(&output, error);
}
