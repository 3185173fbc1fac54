// The functions of conic_swarm.h, and all that keeps the engine and its host apart.
#include "common/conic_swarm.h"
#include "common/memory.h"
#include "scheduler/job/decider_flags.h"
#include "scheduler/job/judge_flags.h"
#include "scheduler/library/settings.h"
#include "scheduler/output/json_text.h"
#include "scheduler/run/ruling_json.h"

#include <locale.h>
#include <pthread.h>
#include <string.h>

_Static_assert(CS_FAILED == (int)STATUS_NOT_FORMED && CS_BAD_INPUT == (int)STATUS_BAD_INPUT &&
                   CS_BROKEN == (int)STATUS_BROKEN && CS_UNDECIDED == (int)STATUS_UNDECIDED &&
                   CS_CANCELLED == (int)STATUS_CANCELLED,
               "a status is passed on as it is");

struct cs_job {
    Work work; // first, so that either is the context of the engine's calls
    cs_hooks hooks;
    Setting *settings;
    size_t setting_count;
    atomic_bool cancelled;
    atomic_bool hook_failed;
    locale_t plain, hosts; // the engine reads and writes numbers in one, and hooks get the other
    pthread_mutex_t warning;
    Notes warnings;
    char *result;
    Error error;
    char message[sizeof(Error)];
};

// Takes the thread back from a hook, and gives whether that went well.
static bool back_from_hook(cs_job *job, bool ok) {
    uselocale(job->plain);
    if (!ok) {
        job->hook_failed = true;
    }
    return ok;
}

static int decide(void *context, const cs_look *look, cs_move *move) {
    cs_job *job = context;
    uselocale(job->hosts);
    return !back_from_hook(job, job->hooks.decide(job->hooks.context, look, move) == 0);
}

static int decide_many(void *context, const cs_look *looks, size_t count, size_t bytes,
                       cs_move *moves) {
    cs_job *job = context;
    uselocale(job->hosts);
    return !back_from_hook(
        job, job->hooks.decide_many(job->hooks.context, looks, count, bytes, moves) == 0);
}

static bool ask_judge(void *context, const Standing *standing, Ruling *ruling, Error *error) {
    cs_job *job = context;
    char *state = standing_text(standing);
    uselocale(job->hosts);
    const char *answer = job->hooks.judge(job->hooks.context, state);
    free(state);
    if (!back_from_hook(job, answer != NULL)) {
        return broken(error, "the judge failed");
    }
    const char *fault = ruling_parse(answer, strlen(answer), ruling);
    return !fault || broken(error, "the judge's answer %.200s %s", answer, fault);
}

static bool next_start(void *context, Start *start, Error *error) {
    cs_job *job = context;
    uselocale(job->hosts);
    const char *json = job->hooks.next_start(job->hooks.context);
    if (!back_from_hook(job, json != NULL)) {
        return broken(error, "the starts failed");
    }
    start->json = json[0] ? copy_text(json) : NULL;
    return true;
}

static void progress(void *context, uint64_t done, uint64_t total) {
    const cs_job *job = context;
    if (job->hooks.progress) {
        uselocale(job->hosts);
        job->hooks.progress(job->hooks.context, done, total);
        uselocale(job->plain);
    }
}

static void tell(const cs_job *job, const char *text) {
    if (job->hooks.warn) {
        uselocale(job->hosts);
        job->hooks.warn(job->hooks.context, text);
        uselocale(job->plain);
    }
}

static void tell_if_new(void *context, const void *text) {
    cs_job *job = context;
    size_t known = job->warnings.count;
    notes_add(&job->warnings, "%s", (const char *)text);
    if (job->warnings.count > known) {
        tell(job, job->warnings.lines[known]);
    }
}

// Each thread has a copy of a program, and they all have the same faults.
static void warn(void *context, const char *text) {
    cs_job *job = context;
    pthread_mutex_lock(&job->warning);
    bool had_memory = memory_guard(tell_if_new, job, text);
    pthread_mutex_unlock(&job->warning);
    required(had_memory ? job : NULL);
}

static void show_errors(void *context, const char *line, size_t length) {
    cs_job *job = context;
    char text[4096];
    snprintf(text, sizeof text, "%.*s", (int)(length < sizeof text ? length : sizeof text), line);
    pthread_mutex_lock(&job->warning);
    tell(job, text);
    pthread_mutex_unlock(&job->warning);
}

// The engine goes on after some failures of an algorithm, as when it shrinks a failed run.
static bool may_go_on(void *context, Error *error) {
    const cs_job *job = context;
    return !job->hook_failed || broken(error, "the function failed");
}

cs_job *cs_new(const cs_hooks *hooks) {
    if (hooks && (hooks->size < sizeof hooks->size || hooks->size > sizeof *hooks)) {
        return NULL;
    }
    cs_job *job = calloc(1, sizeof *job);
    if (!job) {
        return NULL;
    }
    if (hooks) {
        memcpy(&job->hooks, hooks, hooks->size);
    }
    job->plain = newlocale(LC_ALL_MASK, "C", NULL); // glibc's own object, so it cannot fail
    pthread_mutex_init(&job->warning, NULL);
    return job;
}

void cs_free(cs_job *job) {
    if (!job) {
        return;
    }
    for (size_t i = 0; i < job->setting_count; i++) {
        free(job->settings[i].name);
        free(job->settings[i].value);
    }
    free(job->settings);
    free(job->result);
    freelocale(job->plain);
    pthread_mutex_destroy(&job->warning);
    free(job);
}

static void store(void *context, const void *given) {
    cs_job *job = context;
    const Setting *setting = given;
    size_t at = 0;
    while (at < job->setting_count && !key_equal(job->settings[at].name, setting->name)) {
        at++;
    }
    if (at == job->setting_count) {
        job->settings = grow(job->settings, at, sizeof *setting);
        job->settings[at] = (Setting){.name = copy_text(setting->name)};
        job->setting_count++;
    }
    char *value = copy_text(setting->value);
    free(job->settings[at].value);
    job->settings[at].value = value;
}

static void perform(void *context, const void *kind_of_work) {
    cs_job *job = context;
    const WorkKind *kind = kind_of_work;
    Work *work = &job->work;
    Error *error = &job->error;
    const Caller *caller = &work->arguments.decider.caller;
    bool ok = !job->hooks.next_start || work_takes_flag(kind, "starts") ||
              bad_input(error, "a %s takes no starts", kind->name);
    for (size_t i = 0; ok && i < job->setting_count; i++) {
        ok = !job->settings[i].value ||
             setting_apply(&job->settings[i], kind, &work->arguments, error);
    }
    ok = ok && caller_check(caller, error) && plugin_from(&work->arguments, error) &&
         judge_open(&work->arguments, error) && kind->perform(work, error) && may_go_on(job, error);
    judge_close(&work->arguments);
    job->result = work->result ? json_text(work->result) : NULL;
    if (ok) {
        *error = (Error){.status = work->status};
    } else if (job->cancelled) {
        caller_check(caller, error); // whatever else failed did so because of this
    }
}

static int call(cs_job *job, void (*function)(void *context, const void *input),
                const void *input) {
    free(job->result);
    job->result = NULL;
    job->error = (Error){0};
    job->hosts = uselocale(job->plain);
    if (!memory_guard(function, job, input)) {
        error_format(&job->error, STATUS_BROKEN, "out of memory");
    }
    uselocale(job->hosts);
    snprintf(job->message, sizeof job->message, "%s%s%s", job->error.message,
             job->error.quoted[0] ? "\n" : "", job->error.quoted);
    return (int)job->error.status;
}

static int work_on(cs_job *job, const WorkKind *kind) {
    Caller caller = {.cancelled = &job->cancelled,
                     .context = job,
                     .may_go_on = may_go_on,
                     .warn = warn,
                     .show_errors = show_errors};
    const cs_hooks *hooks = &job->hooks;
    Arguments arguments = {
        .decider = {.callback = hooks->decide && !hooks->decide_many ? decide : NULL,
                    .callback_for_many = hooks->decide_many ? decide_many : NULL,
                    .context = job,
                    .caller = caller},
        .warn = warn};
    if (hooks->judge) {
        arguments.judge = (UsersJudge){.present = true, .ask = ask_judge, .context = job};
    }
    if (hooks->next_start) {
        arguments.starts = (Starts){.name = "starts", .context = job, .next = next_start};
    }
    job->work = (Work){.arguments = arguments, .progress = progress};
    job->hook_failed = false;
    int status = call(job, perform, kind);
    json_decref(job->work.result);
    arguments_free(&job->work.arguments);
    notes_free(&job->warnings);
    return status;
}

int cs_set(cs_job *job, const char *name, const char *value) {
    return call(job, store, &(Setting){.name = (char *)name, .value = (char *)value});
}

int cs_run(cs_job *job) { return work_on(job, &RUN_WORK); }
int cs_sweep(cs_job *job) { return work_on(job, &SWEEP_WORK); }
int cs_search(cs_job *job) { return work_on(job, &SEARCH_WORK); }
int cs_check(cs_job *job) { return work_on(job, &CHECK_WORK); }

static void describe(void *context, const void *input) {
    cs_job *job = context;
    (void)input;
    json_t *json = settings_describe();
    job->result = json_text(json);
    json_decref(json);
}

int cs_describe(cs_job *job) { return call(job, describe, NULL); }

void cs_cancel(cs_job *job) { job->cancelled = true; }

const char *cs_result(const cs_job *job) { return job->result ? job->result : ""; }
const char *cs_error(const cs_job *job) { return job->message; }
const char *cs_version(void) { return PROJECT_VERSION; }
