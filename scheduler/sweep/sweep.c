#include "scheduler/sweep/sweep.h"

#include "common/clock.h"
#include "common/memory.h"
#include "common/number.h"
#include "scheduler/output/csv_text.h"
#include "scheduler/scenario/assumptions.h"
#include "scheduler/swarm/thread_pool.h"
#include "scheduler/sweep/measure_columns.h"
#include "scheduler/sweep/worker.h"

#include <inttypes.h>
#include <string.h>

// Batches grow until one takes about this long: often enough for the bar, and rarely enough that
// threads seldom wait for each other.
static const double BATCH_SECONDS = 0.25;
enum { SHARES_A_THREAD = 4 };

typedef struct {
    const Sweep *sweep;
    Worker **workers;
    Jobs jobs;
    RunResult *results;
    bool tells_unfit; // in the CSV file
    MeasureColumns columns;
} Batch;

static bool do_jobs(void *context, size_t thread, size_t first, size_t end, Error *error) {
    Batch *batch = context;
    return worker_play(batch->workers[thread], batch->jobs.items + first, end - first,
                       batch->results + first, error);
}

static void print_header(const Batch *batch, FILE *csv) {
    const Sweep *sweep = batch->sweep;
    fputs("run,layout,robots,faults,seed,outcome,cause,shape,rounds,travelled,failed,epochs", csv);
    for (size_t i = 0; i < sweep->cells->varied.count; i++) {
        const char *key = sweep->cells->varied.keys[i];
        putc(',', csv);
        csv_print_value(strcmp(key, "seed") == 0 ? "sweep_seed" : key, csv);
    }
    fprintf(csv, "%s%s\n", sweep->starts ? ",start" : "", batch->tells_unfit ? ",unfit" : "");
}

static void print_row(const Batch *batch, const Job *job, const Tally *cell,
                      const RunResult *result, FILE *csv) {
    fprintf(csv, "%zu,%s,%zu,%zu,%" PRIu64 ",%s,%s,%s,%zu,%s,%d,%zu", job->number + 1, cell->layout,
            result->robots, result->faults, result->seed, OUTCOME_NAMES[result->outcome],
            result->cause ? result->cause : "", result->shape ? result->shape : "", result->rounds,
            real_text(result->travelled).text, result->failed, result->epochs);
    for (size_t i = 0; i < cell->varied.count; i++) {
        putc(',', csv);
        csv_print_value(cell->varied.values[i], csv);
    }
    if (batch->sweep->starts) {
        fprintf(csv, ",%zu", job->start->number);
    }
    if (batch->tells_unfit) {
        fprintf(csv, ",%d", result->unfit);
    }
}

static void gather_results(Batch *batch, Totals *totals) {
    const Sweep *sweep = batch->sweep;
    for (size_t i = 0; i < batch->jobs.count; i++) {
        const Job *job = &batch->jobs.items[i];
        Tally *cell = &totals->cells[job->cell - sweep->cells];
        tally_add(cell, &batch->results[i]);
        if (sweep->csv) {
            print_row(batch, job, cell, &batch->results[i], batch->columns.rows);
            measure_columns_end_row(&batch->columns, batch->results[i].measures);
        }
    }
    for (size_t i = 0; i < sweep->threads; i++) {
        worker_hand_over_whys(batch->workers[i], &totals->whys);
    }
}

static void forget_results(Batch *batch) {
    for (size_t i = 0; i < batch->jobs.count; i++) {
        free(batch->results[i].measures);
        batch->results[i].measures = NULL;
    }
}

Totals totals_for(const Sweep *sweep) {
    Totals totals = {.cells = allocate(sweep->cell_count, sizeof(Tally)),
                     .count = sweep->cell_count};
    for (size_t i = 0; i < totals.count; i++) {
        const Cell *cell = &sweep->cells[i];
        const Setup *setup = &cell->base.scenario.setup;
        totals.cells[i] =
            (Tally){.robots = setup->count, .faults = setup->faults, .varied = cell->varied};
        snprintf(totals.cells[i].layout, sizeof totals.cells[i].layout, "%s",
                 cell_layout(cell, sweep->starts));
    }
    return totals;
}

static void sign_totals(const Sweep *sweep, Totals *totals) {
    uint64_t hash = sweep->runs;
    for (size_t i = 0; i < sweep->cell_count; i++) {
        hash = cell_hash(hash, &sweep->cells[i], decider_name(&sweep->decider));
    }
    hash += sweep->starts ? sweep->starts->hash : 0;
    snprintf(totals->fingerprint, sizeof totals->fingerprint, "%016" PRIx64, hash);
    totals->shard = sweep->shard;
    totals->shards = sweep->shards;
}

// Whichever thread met a bad start first, the earliest is the one to name.
static void blame_first_bad_start(const Batch *batch, Error *error) {
    for (size_t i = 0; i < batch->jobs.count && error->status == STATUS_BAD_INPUT; i++) {
        if (!worker_check(batch->workers[0], &batch->jobs.items[i], error)) {
            return;
        }
    }
}

static bool run_batches(Batch *batch, Totals *totals, Error *error) {
    const Sweep *sweep = batch->sweep;
    size_t all = (sweep->cell_count * sweep->runs + sweep->shards - sweep->shard) / sweep->shards;
    size_t share = 1; // the jobs that a thread takes at a time, if it can play so many
    size_t width = worker_width(batch->workers[0]);
    ThreadPool *pool = thread_pool_new(sweep->threads);
    double began = clock_seconds();
    bool ok = true;
    for (size_t done = 0;;) {
        size_t size = share * SHARES_A_THREAD * sweep->threads;
        ok = jobs_take(&batch->jobs, size, error) &&
             thread_pool_run(pool, do_jobs, batch, batch->jobs.count, share < width ? share : width,
                             error);
        if (!ok) {
            blame_first_bad_start(batch, error);
        }
        if (!ok || batch->jobs.count == 0) {
            break;
        }
        gather_results(batch, totals);
        forget_results(batch);
        done += batch->jobs.count;
        double took = clock_seconds() - began - totals->seconds;
        totals->seconds += took;
        if (took < BATCH_SECONDS && 2 * size <= LARGEST_BATCH) {
            share *= 2;
        } else if (took > 4 * BATCH_SECONDS && share > 4) {
            share /= 2;
        }
        if (sweep->on_progress) {
            sweep->on_progress(sweep->decider.caller.context, totals, done,
                               sweep->starts ? 0 : all);
        }
    }
    thread_pool_destroy(&pool);
    return ok;
}

bool sweep_run(const Sweep *sweep, Totals *totals, Error *error) {
    *totals = totals_for(sweep);
    Batch batch = {.sweep = sweep,
                   .workers = allocate(sweep->threads, sizeof(Worker *)),
                   .jobs.sweep = sweep,
                   .results = allocate(LARGEST_BATCH, sizeof(RunResult)),
                   .tells_unfit = sweep->starts != NULL};
    for (size_t i = 0; i < sweep->threads; i++) {
        batch.workers[i] = worker_new(sweep);
    }
    bool may_measure = sweep->starts != NULL;
    for (size_t i = 0; i < sweep->cell_count; i++) {
        may_measure |= scenario_can_break(&sweep->cells[i].base.scenario);
        batch.tells_unfit |= start_may_be_unfit(&sweep->cells[i].base.scenario);
    }
    bool ok = measure_columns_open(&batch.columns, sweep->csv, may_measure, error);
    if (batch.columns.rows) {
        print_header(&batch, batch.columns.rows);
    }
    ok = ok && run_batches(&batch, totals, error);
    ok = measure_columns_close(&batch.columns, ok ? error : &(Error){0}) && ok;
    sign_totals(sweep, totals);
    for (size_t i = 0; i < sweep->threads; i++) {
        ok = ok && worker_finish(batch.workers[i], error);
        worker_destroy(&batch.workers[i]);
    }
    ok = ok && users_judge_finish(&sweep->cells->base.scenario.judge, error);
    forget_results(&batch);
    jobs_free(&batch.jobs);
    free(batch.workers);
    free(batch.results);
    return ok;
}
