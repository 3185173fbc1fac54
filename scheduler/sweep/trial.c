#include "scheduler/sweep/trial.h"

#include "common/memory.h"
#include "scheduler/run/expectation.h"
#include "scheduler/run/run.h"

#include <inttypes.h>

static RunResult result_of(const Run *run) {
    const Progress *progress = &run->progress;
    return (RunResult){.seed = run->scenario->setup.seed,
                       .outcome = progress->outcome,
                       .cause = CAUSES[progress->judged.cause].in_run,
                       .shape = progress->judged.outline.present
                                    ? SHAPE_NAMES[progress->judged.outline.conic.shape]
                                    : NULL,
                       .rounds = progress->last_moving_round,
                       .epochs = progress->last_moving_epoch,
                       .travelled = run->world->travelled,
                       .start_extent = world_start_extent(run->world),
                       .ended_at_start = run->world->round == 0,
                       .failed = run->scenario->expect.given
                                     ? !run_passed(run)
                                     : progress->outcome == OUTCOME_NOT_FORMED};
}

bool trials_run(const Scenario *scenarios, size_t count, Swarm *swarm, RunResult *results,
                Error *error) {
    Run *runs = required(malloc(count * sizeof *runs));
    for (size_t i = 0; i < count; i++) {
        runs[i] = run_new(&scenarios[i]);
    }
    const Run *failed = runs_play(runs, count, swarm, error);
    if (failed && error->status == STATUS_BROKEN) {
        error_prepend(error, "the run of %zu robots with --seed %" PRIu64, failed->world->count,
                      failed->scenario->setup.seed);
    }
    bool ok = !failed;
    for (size_t i = 0; i < count; i++) {
        results[i] = result_of(&runs[i]);
        run_free(&runs[i]);
    }
    free(runs);
    return ok;
}
