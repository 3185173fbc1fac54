// library_host run|sweep|search [HABIT...] [NAME=VALUE...]: a program that uses the library.
// It prints a line for each job, with its status, its JSON and its error. The habits are below.
#include <conic_swarm.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

static char **words;
static pthread_barrier_t together;

typedef struct {
    cs_job *job;
    int status;
    bool is_second;
    atomic_long looks;
    atomic_bool met, lost_locale;
} Use;

static bool has(const char *habit) {
    char **word = words;
    while (*word && strcmp(*word, habit) != 0) {
        word++;
    }
    return *word != NULL;
}

static int centroid(void *context, const cs_look *look, cs_move *move) {
    Use *use = context;
    for (size_t i = 0; i < look->count; i++) {
        move->to.x += look->points[i].x / (double)look->count;
        move->to.y += look->points[i].y / (double)look->count;
    }
    if (has("twice") && !atomic_exchange(&use->met, true)) {
        pthread_barrier_wait(&together); // so both jobs are surely at work at once
    }
    char half[8];
    if (has("comma") && snprintf(half, sizeof half, "%.1f", 0.5) > 0 && half[1] != ',') {
        use->lost_locale = true;
    }
    long looks = ++use->looks;
    if (looks == 20 && has("cancel") && !use->is_second) {
        cs_cancel(use->job);
    }
    return looks == 20 && has("fail");
}

static void progress(void *context, uint64_t done, uint64_t total) {
    if (has("cancel-on-progress")) {
        fprintf(stderr, "%llu of %llu\n", (unsigned long long)done, (unsigned long long)total);
        cs_cancel(((Use *)context)->job);
    }
}

static void warn(void *context, const char *text) {
    (void)context;
    fprintf(stderr, "warned: %s\n", text);
}

static void *work(void *context) {
    Use *use = context;
    cs_hooks hooks = {.size = has("old") ? offsetof(cs_hooks, warn) : sizeof hooks,
                      .context = use,
                      .decide = has("function") ? centroid : NULL,
                      .progress = progress,
                      .warn = warn};
    use->job = cs_new(&hooks);
    for (char **word = words; *word; word++) {
        char name[64];
        int length = (int)strcspn(*word, "=");
        snprintf(name, sizeof name, "%.*s", length, *word);
        if ((*word)[length]) {
            cs_set(use->job, name, *word + length + 1);
        }
    }
    use->status = (has("run") ? cs_run : has("sweep") ? cs_sweep : cs_search)(use->job);
    return NULL;
}

static bool signals_are_untouched(void) {
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    const int numbers[] = {SIGINT, SIGTERM, SIGPIPE, SIGCHLD, SIGALRM};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        if (signal(numbers[i], SIG_DFL) != SIG_DFL || sigismember(&blocked, numbers[i])) {
            return false;
        }
    }
    return true;
}

int main(int argc, char **argv) {
    (void)argc;
    words = argv + 1;
    signals_are_untouched(); // from now on they are as usual
    if (has("comma") && !setlocale(LC_NUMERIC, "comma")) {
        return 1;
    }
    if (has("starve")) {
        setrlimit(RLIMIT_AS, &(struct rlimit){100 << 20, 100 << 20});
    }
    Use uses[2] = {{.is_second = false}, {.is_second = true}};
    pthread_t other;
    bool twice = has("twice") && pthread_barrier_init(&together, NULL, 2) == 0 &&
                 pthread_create(&other, NULL, work, &uses[1]) == 0;
    work(&uses[0]);
    if (twice) {
        pthread_join(other, NULL);
    }
    for (Use *use = uses; use <= uses + twice; use++) {
        printf("%d\t%s\t%s\n", use->status, cs_result(use->job), cs_error(use->job));
        cs_free(use->job);
    }
    return uses->lost_locale || !signals_are_untouched() ||
           cs_new(&(cs_hooks){.size = sizeof(cs_hooks) + 8}) != NULL;
}
