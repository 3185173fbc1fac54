#include "scheduler/suite/job.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/memory.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/output/json_text.h"
#include "scheduler/render/render.h"
#include "scheduler/report/summary.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { OWN_WORDS = 8, LONGEST_LOG = 8192 };
static const char OUR_PREFIX[] = "scheduler: ";

typedef enum { RUNNING_TRACE, KEPT_TRACE, KEPT_PLAYER, ARTIFACTS } Artifact;

// The caller frees it.
static char *artifact_path(const Job *self, Artifact which) {
    static const char *const ENDINGS[] = {"running.jsonl", "failed.jsonl", "failed.html"};
    return format_text("%s.%s", self->stem, ENDINGS[which]);
}

static void remove_artifact(const Job *self, Artifact which) {
    char *path = artifact_path(self, which);
    unlink(path);
    free(path);
}

// The caller frees the list and each word.
static char **command_of(const Job *self) {
    const TestFile *file = self->test->file;
    char **words = allocate(file->flag_count + OWN_WORDS + 1, sizeof *words);
    char **next = words;
    *next++ = copy_text("scheduler");
    *next++ = copy_text("run");
    *next++ = copy_text("--json");
    for (size_t i = 0; i < file->flag_count; i++) {
        *next++ = copy_text(file->flags[i]);
    }
    if (self->test->has_seed) {
        *next++ = format_text("--seed=%" PRIu64, self->test->seed);
    }
    if (self->stem) {
        *next++ = copy_text("--trace");
        *next++ = artifact_path(self, RUNNING_TRACE);
    }
    *next++ = copy_text("--");
    *next = copy_text(file->path);
    return words;
}

// If we are killed, the run still sends its robots home.
static void become_run(const Job *self, pid_t parent, char **words) {
    signal(SIGTERM, SIG_DFL);
    signal(SIGPIPE, SIG_DFL);
    char *program = realpath("/proc/self/exe", NULL); // so that `ps` shows its name
    if (prctl(PR_SET_PDEATHSIG, SIGTERM) == 0 && getppid() == parent &&
        dup2(self->out, STDOUT_FILENO) >= 0 && dup2(self->err, STDERR_FILENO) >= 0) {
        execv(program ? program : "/proc/self/exe", words);
    }
    log_line("cannot start the run: %s", strerror(errno));
    _exit(STATUS_BROKEN);
}

static void go_idle(Job *self) {
    close(self->out);
    close(self->err);
    free(self->stem);
    *self = (Job){0};
}

// Robots and their programs write to it too, so every write must go to its end.
static int unnamed_file(void) {
    FILE *stream = tmpfile();
    if (!stream) {
        return -1;
    }
    int file = fcntl(fileno(stream), F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    fcntl(file, F_SETFL, O_APPEND);
    fclose(stream);
    return file;
}

void job_start(Job *self, Test *test, const char *artifacts) {
    *self =
        (Job){.test = test, .out = unnamed_file(), .err = unnamed_file(), .began = clock_seconds()};
    if (artifacts) {
        const char *stem = test->file->stem;
        self->stem = test->has_seed
                         ? format_text("%s/%s.seed-%" PRIu64, artifacts, stem, test->seed)
                         : format_text("%s/%s", artifacts, stem);
        // Those of an earlier failure would outlive its repair.
        for (Artifact which = 0; which < ARTIFACTS; which++) {
            remove_artifact(self, which);
        }
    }
    char **words = command_of(self);
    pid_t parent = getpid();
    test->started = true;
    self->process = self->out >= 0 && self->err >= 0 ? fork() : -1;
    if (self->process == 0) {
        become_run(self, parent, words);
    } else if (self->process < 0) {
        test->state = TEST_ERROR;
        test->verdict = format_text("cannot start the run: %s", strerror(errno));
        go_idle(self);
    }
    for (char **word = words; *word; word++) {
        free(*word);
    }
    free(words);
}

// The last whole lines, or NULL if there are none. The caller frees them.
static char *read_log(int file) {
    off_t size = lseek(file, 0, SEEK_END);
    off_t from = size > LONGEST_LOG ? size - LONGEST_LOG : 0;
    char text[LONGEST_LOG + 1] = "";
    ssize_t length = pread(file, text, LONGEST_LOG, from);
    for (ssize_t i = 0; i < length; i++) {
        text[i] = (char)(text[i] ? text[i] : ' ');
    }
    const char *second = strchr(text, '\n');
    return length <= 0 ? NULL : from && second ? format_text("...%s", second) : copy_text(text);
}

// A run's last message that is no warning says what broke it.
static char *cause_in(const char *log, int status) {
    const char *cause = NULL;
    for (const char *line = log; line && WIFEXITED(status); line = strchr(line, '\n')) {
        line += line[0] == '\n';
        if (strncmp(line, OUR_PREFIX, strlen(OUR_PREFIX)) == 0 &&
            strncmp(line + strlen(OUR_PREFIX), "warning: ", strlen("warning: ")) != 0) {
            cause = line + strlen(OUR_PREFIX);
        }
    }
    if (cause && WEXITSTATUS(status) < STATUS_SIGNAL) {
        return format_text("%.*s", (int)strcspn(cause, "\n"), cause);
    }
    return WIFEXITED(status) ? format_text("the run ended with status %d", WEXITSTATUS(status))
                             : format_text("the run was killed: %s", strsignal(WTERMSIG(status)));
}

static char *verdict_of(const json_t *summary) {
    char *headline = summary_headline(summary);
    char *unmet = summary_unmet(summary);
    size_t lost = json_array_size(json_object_get(summary, "lost"));
    char *losses = lost ? format_text("; %zu lost, unplanned", lost) : copy_text("");
    bool was_to_fail =
        json_is_true(json_object_get(summary, "as_expected")) && json_object_get(summary, "reason");
    const char *lead = was_to_fail ? "as expected, " : "";
    char *verdict = format_text("%s%s%s%s", unmet, unmet[0] ? "; " : lead, headline, losses);
    free(headline);
    free(unmet);
    free(losses);
    return verdict;
}

// Only a run that gave both its summary and a verdict's status has passed or failed.
static void take_result(const Job *self, int status, const Error *interruption) {
    Test *test = self->test;
    lseek(self->out, 0, SEEK_SET);
    json_t *summary = json_loadfd(self->out, 0, NULL);
    test->log = read_log(self->err);
    test->state = TEST_ERROR;
    if (WIFEXITED(status) && WEXITSTATUS(status) <= STATUS_NOT_FORMED &&
        json_member_text(summary, "outcome")[0]) {
        test->state = WEXITSTATUS(status) == STATUS_OK ? TEST_PASSED : TEST_FAILED;
        test->verdict = verdict_of(summary);
    } else {
        test->verdict =
            interruption ? copy_text(interruption->message) : cause_in(test->log, status);
    }
    json_decref(summary);
}

static void keep_artifacts(const Job *self) {
    char *running = artifact_path(self, RUNNING_TRACE);
    char *trace = artifact_path(self, KEPT_TRACE);
    char *player = artifact_path(self, KEPT_PLAYER);
    Error error;
    if (rename(running, trace) != 0) {
        if (errno != ENOENT) { // a run that could not begin has no trace
            log_line("warning: cannot keep %s: %s", trace, strerror(errno));
        }
    } else if (render_trace(trace, player, &(RenderOptions){0}, &error)) {
        self->test->player = copy_text(player);
    } else {
        log_line("warning: no player for %s: %s", trace, error.message);
    }
    free(running);
    free(trace);
    free(player);
}

void job_tend(Job *self) {
    int status = 0;
    if (!self->test || waitpid(self->process, &status, WNOHANG) <= 0) {
        return;
    }
    Test *test = self->test;
    Error interruption;
    bool interrupted = !interrupt_check(&interruption);
    test->seconds = clock_seconds() - self->began;
    take_result(self, status, interrupted ? &interruption : NULL);
    if (self->stem && (test->state == TEST_FAILED || (test->state == TEST_ERROR && !interrupted))) {
        keep_artifacts(self);
    } else if (self->stem) {
        remove_artifact(self, RUNNING_TRACE);
    }
    go_idle(self);
}
