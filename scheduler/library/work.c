#include "scheduler/library/work.h"

#include "scheduler/job/decider_flags.h"
#include "scheduler/job/run_job.h"
#include "scheduler/job/scenario_flags.h"
#include "scheduler/job/search_job.h"
#include "scheduler/job/start_flags.h"
#include "scheduler/job/sweep_job.h"
#include "scheduler/run/expectation.h"
#include "scheduler/scenario/decode_step.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/swarm/local.h"
#include "scheduler/sweep/sweep_csv.h"
#include "scheduler/trace/records.h"
#include "scheduler/trace/resume.h"
#include "scheduler/trace/writer.h"

// The context of a work's caller is the work.
static void tell_progress(void *context, uint64_t done, uint64_t total) {
    const Work *work = context;
    work->progress(context, done, total);
}

typedef struct {
    Work *work;
    RunJob job;
    Swarm *swarm;
    Trace trace;
} Playing;

// Takes over the record.
static bool record(Playing *self, json_t *json, Error *error) {
    bool ok = trace_write(&self->trace, json, error);
    json_decref(json);
    return ok;
}

static bool round_ended(void *context, Error *error) {
    Playing *self = context;
    const Run *run = &self->job.past.run;
    tell_progress(self->work, run->world->round, 0);
    return !trace_is_open(&self->trace) || record(self, round_record(run, run->world), error);
}

// The trace is changed last: a run that cannot start must leave an older one as it was.
static bool begin(Playing *self, Error *error) {
    const Arguments *arguments = &self->work->arguments;
    RunJob *job = &self->job;
    Run *run = &job->past.run;
    LocalOptions options = {.robots = run->world->count};
    bool ok = decider_options_from(arguments, &options.decider, error) &&
              threads_from(arguments, &options.threads, error);
    for (size_t i = 0; ok && i < run->world->step_count; i++) {
        ok = step_runs_in_process(&run->world->script[i].step, error);
    }
    if (!ok || !run_judge_start(run, error) ||
        (job->trace &&
         !trace_open(&self->trace, job->trace, job->resumed, &options.decider.caller, error))) {
        return false;
    }
    self->swarm = local_swarm_new(run->scenario->algorithm, &options);
    if (!job->resumed) {
        warn_of_broken_assumptions(arguments, run->scenario);
        return !job->trace ||
               (trace_cut(&self->trace, 0, error) && record(self, start_record(run), error));
    }
    if (run_is_open(run) && !run->scenario->algorithm->decide && !own_algorithm(arguments)) {
        return bad_input(error, "%s was not made by a built-in algorithm", job->trace);
    }
    return (!run_is_open(run) ||
            resume_check_robots(job->trace, run, self->swarm, &options.decider, error)) &&
           trace_cut(&self->trace, job->past.whole, error);
}

static bool play(Playing *self, Error *error) {
    Run *run = &self->job.past.run;
    Observer observer = {.context = self, .round_ended = round_ended};
    bool ok = (!run_is_open(run) || run_gather(run, self->swarm, error)) &&
              run_play(run, self->swarm, &observer, error) &&
              self->swarm->finish(self->swarm, error) &&
              users_judge_finish(&run->scenario->judge, error);
    if (!ok) {
        progress_interrupt(&run->progress, error->message);
    }
    json_t *end = end_record(run);
    ok = trace_write(&self->trace, end, error) && trace_sync(&self->trace, error) && ok;
    json_object_set_new(end, "robots", size_to_json(run->world->count));
    self->work->result = end;
    self->work->status = run_passed(run) ? STATUS_OK : STATUS_NOT_FORMED;
    return ok;
}

static bool perform_run(Work *work, Error *error) {
    Playing self = {.work = work, .trace = NO_TRACE};
    bool ok = run_job_prepare(&self.job, &work->arguments, error) && begin(&self, error) &&
              play(&self, error);
    swarm_destroy(&self.swarm);
    trace_close(&self.trace);
    run_job_free(&self.job);
    return ok;
}

static void sweep_went_on(void *context, const Totals *totals, size_t done, size_t runs) {
    (void)totals;
    tell_progress(context, done, runs);
}

static bool perform_sweep(Work *work, Error *error) {
    SweepJob job;
    const char *table = flag_text(&work->arguments, "--table");
    bool ok =
        sweep_job_prepare(&job, &work->arguments, error) &&
        (!table || check_output(table, &work->arguments, &job.plan.cells->base.scenario, error));
    job.sweep.on_progress = sweep_went_on;
    // A library leaves no files that nobody asked for.
    job.sweep.failures = flag_given(&work->arguments, "--failures") ? job.sweep.failures : NULL;
    ok = ok && sweep_job_run(&job, &work->arguments, error);
    if (job.has_results) {
        ok = (!table || totals_save_csv(&job.totals, table, error)) && ok;
        work->result = totals_to_json(&job.totals);
        work->status = totals_sum(&job.totals).failures ? STATUS_NOT_FORMED : STATUS_OK;
    }
    sweep_job_free(&job);
    return ok;
}

static void search_went_on(void *context, const SearchProgress *progress) {
    tell_progress(context, progress->states, 0);
}

static bool perform_search(Work *work, Error *error) {
    SearchJob job;
    bool ok = search_job_prepare(&job, &work->arguments, error);
    if (ok) {
        job.search.on_progress = search_went_on;
        ok = search_job_run(&job, &work->arguments, error) &&
             (job.finding.cause != CAUSE_INTERRUPT ||
              caller_check(&job.search.decider.caller, error));
        work->result = search_job_summary(&job, error);
        work->status = search_job_status(&job);
    }
    search_job_free(&job);
    return ok;
}

static bool perform_check(Work *work, Error *error) {
    Scenario scenario;
    bool ok = scenario_load(arguments_file(&work->arguments), &work->arguments, &scenario, error);
    if (ok) {
        work->result = json_object();
        scenario_to_json(&scenario, "robots", work->result);
    }
    scenario_free(&scenario);
    return ok;
}

static const Flag RUN_FLAGS[] = {FLAG_TRACE,       FLAG_RESUME, FLAG_TIMEOUT,      FLAG_THREADS,
                                 FLAG_SHOW_STDERR, FLAG_WHY,    {NULL, NULL, NULL}};

const WorkKind RUN_WORK = {.name = "run", .flags = {RUN_FLAGS}, .perform = perform_run};
const WorkKind CHECK_WORK = {.name = "run", .flags = {RUN_FLAGS}, .perform = perform_check};
const WorkKind SWEEP_WORK = {.name = "sweep",
                             .flags = {SWEEP_FLAGS, START_FLAGS},
                             .takes_lists = true,
                             .perform = perform_sweep};
const WorkKind SEARCH_WORK = {
    .name = "search", .flags = {SEARCH_FLAGS, START_FLAGS}, .perform = perform_search};
