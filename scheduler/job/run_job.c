#include "scheduler/job/run_job.h"

#include "scheduler/job/scenario_flags.h"
#include "scheduler/output/output.h"
#include "scheduler/trace/resume.h"

#include <string.h>

static bool check_trace(const RunJob *self, const Arguments *arguments, Error *error) {
    const char *trace = self->trace;
    if (trace && strcmp(trace, "-") == 0) {
        if (flag_given(arguments, "--json")) {
            return bad_input(error, "--json and --trace - both want standard output");
        }
        return !self->resumed || bad_input(error, "--resume needs a file that it can add to");
    }
    return !trace || check_output(trace, arguments, &self->past.scenario, error);
}

static bool check_resume(const Arguments *arguments, Error *error) {
    const char *extra = arguments->word_count ? "a scenario" : first_scenario_flag(arguments);
    extra = !extra && flag_given(arguments, "--trace") ? "--trace" : extra;
    return !extra || bad_input(error,
                               "--resume takes the scenario from the trace and adds to that file, "
                               "so %s cannot go with it",
                               extra);
}

bool run_job_prepare(RunJob *self, const Arguments *arguments, Error *error) {
    *self = (RunJob){.resumed = flag_given(arguments, "--resume")};
    self->trace = flag_text(arguments, self->resumed ? "--resume" : "--trace");
    Playback *past = &self->past;
    if (self->resumed) {
        return check_resume(arguments, error) && check_trace(self, arguments, error) &&
               playback_open(past, self->trace, error) &&
               resume_trace(past, flag_given(arguments, "--no-spawn"), &arguments->judge, error);
    }
    if (!scenario_load(arguments_file(arguments), arguments, &past->scenario, error) ||
        !check_trace(self, arguments, error)) {
        return false;
    }
    past->run = run_new(&past->scenario);
    return true;
}

void run_job_free(RunJob *self) { playback_close(&self->past); }
