#include "scheduler/sweep/sweep.h"

#include "common/clock.h"
#include "common/memory.h"
#include "common/number.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/draw.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/scenario/save.h"
#include "scheduler/swarm/local.h"
#include "scheduler/swarm/piped.h"
#include "scheduler/sweep/trial.h"
#include "scheduler/world/random.h"

#include <errno.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>

// Batches grow until one takes about this long: often enough for the bar, and rarely enough that
// threads seldom wait for each other.
static const double BATCH_SECONDS = 0.25;
enum { LARGEST_BATCH = 1 << 16, BAR_WIDTH = 40 };

// Jobs are numbered through the whole sweep, and a shard takes every `shards`th.
typedef struct {
    const Sweep *sweep;
    size_t first_job, count;
    RunResult *results;
    atomic_size_t next;
    atomic_bool failed;
    Error error;
} Batch;

typedef struct {
    Batch *batch;
    Swarm *swarm;
    Scratch scratch;
    const Scenario *cell;
    Scenario scenario; // a copy of it, to draw into
    pthread_t thread;
} Worker;

static const char *layout_name(const Scenario *cell) {
    return cell->layout ? cell->layout->name : "given";
}

static uint64_t seed_of(const Scenario *cell, size_t run) {
    Random random =
        random_for(cell->setup.seed, run, cell->setup.count * 8 + cell->setup.faults, FOR_SWEEP);
    return random_next(&random) >> 11; // so that any JSON reader keeps it whole
}

static bool save_failure(Worker *worker, size_t job, const RunResult *result, Error *error) {
    const Sweep *sweep = worker->batch->sweep;
    const char *folder = sweep->failures;
    size_t run = job % sweep->runs;
    const Scenario *cell = worker->cell;
    if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
        return broken(error, "cannot make %s: %s", folder, strerror(errno));
    }
    Scenario small = scenario_copy(&worker->scenario);
    trial_shrink(&small, result, worker->swarm);
    const Varied *varied = &sweep->cells[job / sweep->runs].varied;
    char model[MOST_VARIED * (sizeof varied->values[0] + 1)] = "";
    for (size_t i = 0, used = 0; i < varied->count; i++) {
        used += (size_t)snprintf(model + used, sizeof model - used, "%s-", varied->values[i]);
    }
    char *path = format_text("%s/%s%s-n%zu-f%zu-%" PRIu64 ".yaml", folder, model, layout_name(cell),
                             cell->setup.count, cell->setup.faults, result->seed);
    char *comment = format_text(
        "Shrunk from run %zu of a sweep, which had %zu robots and ended %s (%s) after %zu rounds.",
        run, cell->setup.count, OUTCOME_NAMES[result->outcome],
        result->cause ? result->cause : "not as expected", result->rounds);
    bool ok = scenario_save(&small, comment, path, error);
    free(path);
    free(comment);
    scenario_free(&small);
    return ok;
}

static bool do_job(Worker *worker, size_t job, RunResult *result, Error *error) {
    const Sweep *sweep = worker->batch->sweep;
    const Scenario *cell = &sweep->cells[job / sweep->runs].scenario;
    if (worker->cell != cell) {
        scenario_free(&worker->scenario);
        worker->scenario = scenario_copy(cell);
        worker->cell = cell;
    }
    worker->scenario.setup.seed = seed_of(cell, job % sweep->runs);
    scenario_draw(&worker->scenario, worker->scratch);
    if (!trial_run(&worker->scenario, worker->swarm, result, error)) {
        return error->status == STATUS_BROKEN &&
               error_within(error, "the run of %zu robots with --seed %" PRIu64, cell->setup.count,
                            result->seed);
    }
    return !result->failed || !sweep->failures || save_failure(worker, job, result, error);
}

static void *work(void *context) {
    Worker *worker = context;
    Batch *batch = worker->batch;
    Error error;
    for (size_t i = 0; !batch->failed && (i = batch->next++) < batch->count;) {
        if (!do_job(worker, batch->first_job + i * batch->sweep->shards, &batch->results[i],
                    &error) &&
            !atomic_exchange(&batch->failed, true)) {
            batch->error = error;
        }
    }
    return NULL;
}

// This thread is the first worker. Should another fail to start, the rest do its share.
static void run_batch(Worker *workers, size_t threads) {
    size_t started = 1;
    while (started < threads &&
           pthread_create(&workers[started].thread, NULL, work, &workers[started]) == 0) {
        started++;
    }
    work(workers);
    while (started > 1) {
        pthread_join(workers[--started].thread, NULL);
    }
}

static void gather_results(const Batch *batch, Totals *totals) {
    const Sweep *sweep = batch->sweep;
    for (size_t i = 0; i < batch->count; i++) {
        size_t job = batch->first_job + i * sweep->shards;
        const RunResult *result = &batch->results[i];
        Tally *cell = &totals->cells[job / sweep->runs];
        tally_add(cell, result);
        if (sweep->csv) {
            fprintf(sweep->csv, "%zu,%s,%zu,%zu,%" PRIu64 ",%s,%s,%s,%zu,%s,%d,%zu", job + 1,
                    cell->layout, cell->robots, cell->faults, result->seed,
                    OUTCOME_NAMES[result->outcome], result->cause ? result->cause : "",
                    result->shape ? result->shape : "", result->rounds,
                    real_text(result->travelled).text, result->failed, result->epochs);
            for (size_t j = 0; j < cell->varied.count; j++) {
                fprintf(sweep->csv, ",%s", cell->varied.values[j]);
            }
            putc('\n', sweep->csv);
        }
    }
}

static void show_progress(const Totals *totals, size_t done, size_t jobs) {
    char bar[BAR_WIDTH + 1] = "";
    for (size_t i = 0; i < BAR_WIDTH; i++) {
        bar[i] = i * jobs < done * BAR_WIDTH ? '#' : '.';
    }
    fprintf(stderr, "\r[%s] %zu of %zu, %zu failed, %.0f s left\033[K", bar, done, jobs,
            totals_sum(totals).failures, totals->seconds * (double)(jobs - done) / (double)done);
}

static uint64_t hash_text(uint64_t hash, const char *text) {
    for (; *text; text++) {
        hash = (hash ^ (unsigned char)*text) * 0x100000001b3U; // FNV-1a
    }
    return hash;
}

static uint64_t hash_cell(uint64_t hash, const Scenario *cell) {
    json_t *json = json_pack("{ss si}", "layout", layout_name(cell), "crashes", (int)cell->crashes);
    scenario_to_json(cell, "robots", json);
    if (cell->layout) {
        json_object_set_new(json, "robots", size_to_json(cell->setup.count));
    }
    char *text = json_text(json);
    hash = hash_text(hash, text);
    free(text);
    json_decref(json);
    return hash;
}

Totals totals_for(const Cell *cells, size_t count) {
    Totals totals = {.cells = allocate(count, sizeof(Tally)), .count = count};
    for (size_t i = 0; i < count; i++) {
        const Scenario *cell = &cells[i].scenario;
        totals.cells[i] = (Tally){
            .robots = cell->setup.count, .faults = cell->setup.faults, .varied = cells[i].varied};
        snprintf(totals.cells[i].layout, sizeof totals.cells[i].layout, "%s", layout_name(cell));
    }
    return totals;
}

// Returns the most robots that any cell has.
static size_t begin_totals(const Sweep *sweep, Totals *totals) {
    *totals = totals_for(sweep->cells, sweep->cell_count);
    totals->shard = sweep->shard;
    totals->shards = sweep->shards;
    size_t most = 0;
    uint64_t hash = sweep->runs;
    for (size_t i = 0; i < sweep->cell_count; i++) {
        const Scenario *cell = &sweep->cells[i].scenario;
        hash = hash_text(hash_cell(hash, cell), sweep->program ? sweep->program : "");
        most = cell->setup.count > most ? cell->setup.count : most;
    }
    snprintf(totals->fingerprint, sizeof totals->fingerprint, "%016" PRIx64, hash);
    return most;
}

static void run_batches(Batch *batch, Worker *workers, Totals *totals) {
    const Sweep *sweep = batch->sweep;
    size_t jobs = (sweep->cell_count * sweep->runs + sweep->shards - sweep->shard) / sweep->shards;
    size_t size = 4 * sweep->threads;
    double began = clock_seconds();
    for (size_t done = 0; done < jobs; done += batch->count) {
        batch->first_job = sweep->shard - 1 + done * sweep->shards;
        batch->count = size < jobs - done ? size : jobs - done;
        batch->next = 0;
        run_batch(workers, sweep->threads);
        if (batch->failed) {
            break;
        }
        gather_results(batch, totals);
        double took = clock_seconds() - began - totals->seconds;
        totals->seconds += took;
        if (took < BATCH_SECONDS && 2 * size <= LARGEST_BATCH) {
            size *= 2;
        } else if (took > 4 * BATCH_SECONDS && size > 16 * sweep->threads) {
            size /= 2;
        }
        if (sweep->progress) {
            show_progress(totals, done + batch->count, jobs);
        }
    }
}

bool sweep_run(const Sweep *sweep, Totals *totals, Error *error) {
    size_t robots = begin_totals(sweep, totals);
    Batch batch = {.sweep = sweep, .results = allocate(LARGEST_BATCH, sizeof(RunResult))};
    Worker *workers = allocate(sweep->threads, sizeof *workers);
    for (size_t i = 0; i < sweep->threads; i++) {
        Swarm *swarm = sweep->program
                           ? piped_swarm_new(sweep->program, sweep->timeout, robots, NULL)
                           : unobserved_swarm_new(sweep->cells->scenario.algorithm, robots);
        workers[i] = (Worker){&batch, swarm, .scratch = scratch_new(2 * robots)};
    }
    if (sweep->csv) {
        fputs("run,layout,robots,faults,seed,outcome,cause,shape,rounds,travelled,failed,epochs",
              sweep->csv);
        for (size_t i = 0; i < sweep->cells->varied.count; i++) {
            fprintf(sweep->csv, ",%s", sweep->cells->varied.keys[i]);
        }
        putc('\n', sweep->csv);
    }
    run_batches(&batch, workers, totals);
    if (sweep->progress) {
        fputs("\r\033[K", stderr);
    }
    for (size_t i = 0; i < sweep->threads; i++) {
        batch.failed = batch.failed || !swarm_finish(workers[i].swarm, &batch.error);
        swarm_destroy(&workers[i].swarm);
        scenario_free(&workers[i].scenario);
        free(workers[i].scratch.next);
    }
    free(workers);
    free(batch.results);
    *error = batch.error;
    return !batch.failed;
}
