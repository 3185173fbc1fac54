#include "scheduler/sweep/trial.h"

#include "scheduler/run/run.h"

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
        .epochs = progress->last_moving_epoch,
        .travelled = run.world->travelled,
        .start_extent = start_extent,
        .failed =
            scenario->expect.given ? !run_passed(&run) : progress->outcome == OUTCOME_NOT_FORMED};
    run_free(&run);
    return ok;
}
