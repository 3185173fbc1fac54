#include "scheduler/sweep/sweep.h"

#include "common/clock.h"
#include "common/memory.h"
#include "common/number.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/draw.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/scenario/save.h"
#include "scheduler/swarm/local.h"
#include "scheduler/swarm/thread_pool.h"
#include "scheduler/sweep/trial.h"
#include "scheduler/world/random.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

// Batches grow until one takes about this long: often enough for the bar, and rarely enough that
// threads seldom wait for each other.
static const double BATCH_SECONDS = 0.25;
enum { LARGEST_BATCH = 1 << 16, SHARES_A_THREAD = 4 };

// What one thread has. It plays up to `width` runs side by side.
typedef struct {
    Swarm *swarm;
    Scratch scratch;
    size_t width;
    const Cell **cells;
    Scenario *scenarios; // a copy of each cell's, to draw into
} Worker;

// Jobs are numbered through the whole sweep, and a shard takes every `shards`th.
typedef struct {
    const Sweep *sweep;
    Worker *workers;
    size_t first_job, count;
    RunResult *results;
} Batch;

static Worker worker_new(const Sweep *sweep, size_t robots) {
    Swarm *swarm = local_swarm_new(
        sweep->cells->scenario.algorithm,
        &(LocalOptions){.decider = sweep->decider, .robots = robots, .unobserved = true});
    size_t width = swarm->most_offered ? swarm->most_offered : 1;
    return (Worker){swarm, scratch_new(2 * robots), width, allocate(width, sizeof(Cell *)),
                    allocate(width, sizeof(Scenario))};
}

static void worker_free(Worker *self) {
    swarm_destroy(&self->swarm);
    for (size_t i = 0; i < self->width; i++) {
        scenario_free(&self->scenarios[i]);
    }
    free(self->scenarios);
    free((void *)self->cells);
    free(self->scratch.next);
}

static size_t job_at(const Batch *batch, size_t index) {
    return batch->first_job + index * batch->sweep->shards;
}

static const char *layout_name(const Scenario *cell) {
    return cell->layout ? cell->layout->name : "given";
}

static uint64_t seed_of(const Scenario *cell, size_t run) {
    Random random =
        random_for(cell->setup.seed, run, cell->setup.count * 8 + cell->setup.faults, FOR_SWEEP);
    return random_next(&random) >> 11; // so that any JSON reader keeps it whole
}

static bool save_failure(const Sweep *sweep, size_t job, const Scenario *drawn, Swarm *swarm,
                         const RunResult *result, Error *error) {
    const char *folder = sweep->failures;
    size_t run = job % sweep->runs;
    const Scenario *cell = &sweep->cells[job / sweep->runs].scenario;
    if (mkdir(folder, 0777) != 0 && errno != EEXIST) {
        return broken(error, "cannot make %s: %s", folder, strerror(errno));
    }
    Scenario small = scenario_copy(drawn);
    trial_shrink(&small, result, swarm);
    const Varied *varied = &sweep->cells[job / sweep->runs].varied;
    char model[MOST_VARIED * (sizeof varied->values[0] + 1)] = "";
    for (size_t i = 0, used = 0; i < varied->count; i++) {
        used += (size_t)snprintf(model + used, sizeof model - used, "%s-", varied->values[i]);
    }
    char *path = format_text("%s/%s%s-n%zu-f%zu-%" PRIu64 ".yaml", folder, model, layout_name(cell),
                             cell->setup.count, cell->setup.faults, result->seed);
    char *comment = format_text("Shrunk from run %zu of a sweep, which had %zu robots and ended %s "
                                "(%s) after %zu rounds.%s",
                                run, cell->setup.count, OUTCOME_NAMES[result->outcome],
                                result->cause ? result->cause : "not as expected", result->rounds,
                                cell->judge.present ? "\nRun it with the same --judge." : "");
    bool ok = scenario_save(&small, comment, path, error);
    free(path);
    free(comment);
    scenario_free(&small);
    return ok;
}

static void draw_job(const Sweep *sweep, size_t job, Worker *worker, size_t slot) {
    const Cell *cell = &sweep->cells[job / sweep->runs];
    Scenario *scenario = &worker->scenarios[slot];
    if (worker->cells[slot] != cell) {
        scenario_free(scenario);
        *scenario = scenario_share(&cell->scenario);
        worker->cells[slot] = cell;
    }
    scenario->setup.seed = seed_of(&cell->scenario, job % sweep->runs);
    scenario_draw(scenario, worker->scratch);
}

static bool do_jobs(void *context, size_t thread, size_t first, size_t end, Error *error) {
    Batch *batch = context;
    const Sweep *sweep = batch->sweep;
    Worker *worker = &batch->workers[thread];
    RunResult *results = batch->results + first;
    for (size_t i = 0; i < end - first; i++) {
        draw_job(sweep, job_at(batch, first + i), worker, i);
    }
    bool ok = trials_run(worker->scenarios, end - first, worker->swarm, results, error);
    for (size_t i = 0; ok && sweep->failures && i < end - first; i++) {
        ok = !results[i].failed ||
             save_failure(sweep, job_at(batch, first + i), &worker->scenarios[i], worker->swarm,
                          &results[i], error);
    }
    return ok;
}

static void gather_results(const Batch *batch, Totals *totals) {
    const Sweep *sweep = batch->sweep;
    for (size_t i = 0; i < batch->count; i++) {
        size_t job = job_at(batch, i);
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

static uint64_t hash_text(uint64_t hash, const char *text) {
    for (; *text; text++) {
        hash = (hash ^ (unsigned char)*text) * 0x100000001b3U; // FNV-1a
    }
    return hash;
}

static uint64_t hash_cell(uint64_t hash, const Scenario *cell) {
    json_t *json = json_pack("{ss si}", "layout", layout_name(cell), "crashes", (int)cell->crashes);
    Scenario own = *cell; // what it borrows is hashed with the cell that lends it
    own.setup.model.turn_count *= !cell->borrows_turns;
    own.setup.step_count *= !cell->borrows_script;
    scenario_to_json(&own, "robots", json);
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
        hash =
            hash_text(hash_cell(hash, cell), sweep->decider.program ? sweep->decider.program : "");
        hash = hash_text(hash, cell->judge.name ? cell->judge.name : "");
        most = cell->setup.count > most ? cell->setup.count : most;
    }
    snprintf(totals->fingerprint, sizeof totals->fingerprint, "%016" PRIx64, hash);
    return most;
}

static bool run_batches(Batch *batch, Totals *totals, Error *error) {
    const Sweep *sweep = batch->sweep;
    size_t jobs = (sweep->cell_count * sweep->runs + sweep->shards - sweep->shard) / sweep->shards;
    size_t share = 1; // the jobs that a thread takes at a time, if it can play so many
    ThreadPool *pool = thread_pool_new(sweep->threads);
    double began = clock_seconds();
    bool ok = true;
    for (size_t done = 0; done < jobs; done += batch->count) {
        size_t size = share * SHARES_A_THREAD * sweep->threads;
        batch->first_job = sweep->shard - 1 + done * sweep->shards;
        batch->count = size < jobs - done ? size : jobs - done;
        ok = thread_pool_run(pool, do_jobs, batch, batch->count,
                             share < batch->workers->width ? share : batch->workers->width, error);
        if (!ok) {
            break;
        }
        gather_results(batch, totals);
        double took = clock_seconds() - began - totals->seconds;
        totals->seconds += took;
        if (took < BATCH_SECONDS && 2 * size <= LARGEST_BATCH) {
            share *= 2;
        } else if (took > 4 * BATCH_SECONDS && share > 4) {
            share /= 2;
        }
        if (sweep->on_progress) {
            sweep->on_progress(sweep->decider.caller.context, totals, done + batch->count, jobs);
        }
    }
    thread_pool_destroy(&pool);
    return ok;
}

bool sweep_run(const Sweep *sweep, Totals *totals, Error *error) {
    size_t robots = begin_totals(sweep, totals);
    Worker *workers = allocate(sweep->threads, sizeof *workers);
    Batch batch = {sweep, workers, .results = allocate(LARGEST_BATCH, sizeof(RunResult))};
    for (size_t i = 0; i < sweep->threads; i++) {
        workers[i] = worker_new(sweep, robots);
    }
    if (sweep->csv) {
        fputs("run,layout,robots,faults,seed,outcome,cause,shape,rounds,travelled,failed,epochs",
              sweep->csv);
        for (size_t i = 0; i < sweep->cells->varied.count; i++) {
            fprintf(sweep->csv, ",%s", sweep->cells->varied.keys[i]);
        }
        putc('\n', sweep->csv);
    }
    bool ok = run_batches(&batch, totals, error);
    for (size_t i = 0; i < sweep->threads; i++) {
        ok = ok && workers[i].swarm->finish(workers[i].swarm, error);
        worker_free(&workers[i]);
    }
    ok = ok && users_judge_finish(&sweep->cells->scenario.judge, error);
    free(workers);
    free(batch.results);
    return ok;
}
