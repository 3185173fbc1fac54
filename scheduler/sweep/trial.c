#include "scheduler/sweep/trial.h"

#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/output/output.h"
#include "scheduler/run/expectation.h"
#include "scheduler/scenario/assumptions.h"
#include "scheduler/sweep/readings.h"
#include "scheduler/trace/records.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

// NULL if there are none. None keeps a name under which the sweep has a reading of its own.
static Measures *copy_measures(const Progress *progress) {
    if (!progress->rulings && progress->measures.count == 0) {
        return NULL;
    }
    Measures measures = progress_measures(progress);
    for (size_t i = 0; i < measures.count; i++) {
        char *name = measures.items[i].name;
        for (const char *const *own = READING_NAMES; *own; own++) {
            if (strcmp(name, *own) == 0) {
                snprintf(name, sizeof measures.items[i].name, "measure_%s", *own);
            }
        }
    }
    return copy_items(&measures, measures.count > 0, sizeof measures);
}

static RunResult result_of(const Run *run) {
    const Progress *progress = &run->progress;
    const Scenario *scenario = run->scenario;
    const Expectation *expect = &scenario->expect;
    bool unfit = progress->outcome == OUTCOME_NOT_FORMED &&
                 (!expect->given || expect->outcome == OUTCOME_FORMED) &&
                 start_is_unfit(scenario, NULL);
    bool missed = expect->given ? !run_passed(run) : progress->outcome == OUTCOME_NOT_FORMED;
    return (RunResult){.seed = scenario->setup.seed,
                       .robots = scenario->setup.count,
                       .faults = scenario->setup.faults,
                       .outcome = progress->outcome,
                       .cause = CAUSES[progress->judged.cause].in_run,
                       .shape = progress->judged.outline.present
                                    ? SHAPE_NAMES[progress->judged.outline.conic.shape]
                                    : NULL,
                       .rounds = progress->last_moving_round,
                       .epochs = progress->last_moving_epoch,
                       .travelled = run->world->travelled,
                       .start_extent = world_start_extent(run->world),
                       .measures = copy_measures(progress),
                       .ended_at_start = run->world->round == 0,
                       .unfit = unfit,
                       .failed = missed && !unfit};
}

static void blame(const Run *run, Error *error) {
    if (error->status == STATUS_BROKEN) {
        error_prepend(error, "the run of %zu robots with --seed %" PRIu64, run->world->count,
                      run->scenario->setup.seed);
    }
}

bool trials_run(const Scenario *scenarios, size_t count, Swarm *swarm, RunResult *results,
                WhyCounts *whys, Error *error) {
    Run *runs = required(malloc(count * sizeof *runs));
    for (size_t i = 0; i < count; i++) {
        runs[i] = run_new(&scenarios[i]);
        runs[i].whys = whys;
    }
    const Run *failed = runs_play(runs, count, swarm, error);
    if (failed) {
        blame(failed, error);
    }
    bool ok = !failed;
    for (size_t i = 0; i < count; i++) {
        results[i] = result_of(&runs[i]);
        run_free(&runs[i]);
    }
    free(runs);
    return ok;
}

typedef struct {
    Run run;
    Output output;
} Recording;

// Takes over the record.
static void write_record(const Recording *self, json_t *record) {
    json_print(record, self->output.file);
    putc('\n', self->output.file);
    json_decref(record);
}

static bool round_ended(void *context, Error *error) {
    const Recording *self = context;
    (void)error;
    write_record(self, round_record(&self->run, self->run.world));
    return true;
}

bool trial_record(const Scenario *scenario, Swarm *swarm, const char *path, RunResult *result,
                  WhyCounts *whys, Error *error) {
    Recording self;
    if (!output_open(&self.output, path, error)) {
        return false;
    }
    self.run = run_new(scenario);
    self.run.whys = whys;
    if (!run_judge_start(&self.run, error)) {
        blame(&self.run, error);
        run_free(&self.run);
        output_abandon(&self.output);
        return false;
    }
    write_record(&self, start_record(&self.run));
    bool ok = run_play(&self.run, swarm, &(Observer){.context = &self, .round_ended = round_ended},
                       error);
    if (!ok) {
        blame(&self.run, error);
        progress_interrupt(&self.run.progress, error->message);
    }
    write_record(&self, end_record(&self.run));
    *result = result_of(&self.run);
    run_free(&self.run);
    return output_commit(&self.output, ok ? error : &(Error){0}) && ok;
}
