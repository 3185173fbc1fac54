#include "scheduler/suite/discovery.h"

#include "common/memory.h"

#include <errno.h>
#include <fts.h>
#include <jansson.h>
#include <string.h>
#include <sys/stat.h>

enum { LONGEST_STEM = 180 };

typedef struct {
    Suite *suite;
    Inspector *inspect;
    void *context;
    // Objects that serve as sets: real paths of the files so far, real paths of the positions
    // that they name, and stems.
    json_t *seen, *positions, *stems;
} Discovery;

static bool set_add(json_t *set, const char *text) {
    return !json_object_get(set, text) && json_object_set_new_nocheck(set, text, json_true()) == 0;
}

char *real_path(const char *path) {
    char *real = realpath(path, NULL);
    return real ? real : copy_text(path);
}

bool has_scenario_ending(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && (strcasecmp(dot, ".yaml") == 0 || strcasecmp(dot, ".yml") == 0);
}

size_t length_less_ending(const char *path) {
    return has_scenario_ending(path) ? (size_t)(strrchr(path, '.') - path) : strlen(path);
}

static char *new_stem(Discovery *self, const char *path) {
    size_t length = length_less_ending(path);
    char *flat = format_text("%.*s", (int)length, path);
    char *start = flat + (length > LONGEST_STEM ? length - LONGEST_STEM : 0);
    start += strspn(start, "./-");
    for (char *at = start; (at = strchr(at, '/'));) {
        *at = '-';
    }
    char *stem = copy_text(start[0] ? start : "test");
    for (size_t number = 2; !set_add(self->stems, stem); number++) {
        free(stem);
        stem = format_text("%s-%zu", start, number);
    }
    free(flat);
    return stem;
}

// Whether the file asks for robots or a judge that only a flag can bring, and is sound but for
// that.
static bool lacks_only_code(ScenarioSource source, Scenario *scenario) {
    Document document;
    Notes notes = {0};
    bool had_judge = source.options.judge.present;
    source.options.has_outside_robots = true;
    scenario_free(scenario);
    bool lacks = source_document(&source, &document, &notes, &(Error){0});
    const Node *goal = lacks ? node_get(document.root, "goal") : NULL;
    source.options.judge.present |=
        goal && goal->kind == NODE_SCALAR && key_equal(goal->text, USERS_GOAL.name);
    lacks = lacks &&
            (node_get(document.root, "algorithm") || source.options.judge.present != had_judge) &&
            scenario_decode(document.root, source.options, scenario, &notes, &(Error){0});
    document_free(&document);
    notes_free(&notes);
    return lacks;
}

TestState test_inspect(const ScenarioSource *source, const LaunchOptions *launch,
                       Scenario *scenario, Error *why) {
    Notes notes = {0}; // the run gives them again
    bool loaded = source_load(source, scenario, &notes, why);
    notes_free(&notes);
    if (!loaded) {
        return lacks_only_code(*source, scenario) ? TEST_SKIPPED : TEST_ERROR;
    }
    for (size_t i = 0; i < scenario->setup.step_count; i++) {
        if (!mode_allows(launch->mode, &scenario->setup.script[i], why)) {
            return TEST_SKIPPED;
        }
    }
    Launcher launcher;
    bool prepared = launcher_prepare(&launcher, launch, scenario, why);
    launcher_close(&launcher);
    return prepared ? TEST_PENDING : TEST_ERROR;
}

static void read_scenario(Discovery *self, TestFile *file) {
    Scenario scenario = {0};
    Error why;
    file->state = self->inspect(self->context, file, &scenario, &why);
    file->reason = file->state == TEST_PENDING ? NULL : copy_text(why.message);
    file->title = copy_text(scenario.name);
    const char *read[] = {scenario.positions_file, scenario.points_file};
    for (size_t i = 0; i < LENGTH_OF(read); i++) {
        if (read[i]) {
            char *real = real_path(read[i]);
            set_add(self->positions, real);
            free(real);
        }
    }
    scenario_free(&scenario);
}

// `trouble` says why it cannot be read, or is NULL.
static void add_file(Discovery *self, const char *path, const char *trouble) {
    char *real = real_path(path);
    if (set_add(self->seen, real)) {
        Suite *suite = self->suite;
        suite->files = grow(suite->files, suite->file_count, sizeof(TestFile));
        TestFile *file = &suite->files[suite->file_count++];
        *file = (TestFile){.path = copy_text(path), .state = TEST_ERROR};
        if (trouble) {
            file->reason = format_text("cannot read %s: %s", path, trouble);
        } else {
            read_scenario(self, file);
        }
    }
    free(real);
}

static int by_name(const FTSENT **one, const FTSENT **other) {
    return strcmp((*one)->fts_name, (*other)->fts_name);
}

static void visit(Discovery *self, FTS *walk, FTSENT *entry) {
    bool named = entry->fts_level == FTS_ROOTLEVEL;
    int kind = entry->fts_info;
    if (!named && entry->fts_name[0] == '.') {
        fts_set(walk, entry, FTS_SKIP);
    } else if (kind == FTS_DNR || kind == FTS_ERR || kind == FTS_NS) {
        add_file(self, entry->fts_path, strerror(entry->fts_errno));
    } else if (kind != FTS_D && kind != FTS_DP && kind != FTS_DC &&
               (named || has_scenario_ending(entry->fts_name))) {
        // A test is read twice, which a pipe would not allow.
        add_file(self, entry->fts_path, kind == FTS_DEFAULT ? "it is not a regular file" : NULL);
    }
}

static void walk_path(Discovery *self, char *path) {
    FTS *walk = fts_open((char *[]){path, NULL}, FTS_LOGICAL | FTS_NOCHDIR, by_name);
    if (!walk) {
        add_file(self, path, strerror(errno));
        return;
    }
    for (FTSENT *entry = NULL; (entry = fts_read(walk));) {
        visit(self, walk, entry);
    }
    fts_close(walk);
}

// A scenario's file of positions may be YAML too, and lie beside it.
static void drop_positions(Discovery *self) {
    Suite *suite = self->suite;
    size_t kept = 0;
    for (size_t i = 0; i < suite->file_count; i++) {
        TestFile file = suite->files[i];
        char *real = real_path(file.path);
        if (file.state == TEST_ERROR && json_object_get(self->positions, real)) {
            test_file_free(&file);
        } else {
            file.stem = new_stem(self, file.path);
            suite->files[kept++] = file;
        }
        free(real);
    }
    suite->file_count = kept;
}

void suite_discover(Suite *self, char *const *paths, size_t count, Inspector *inspect,
                    void *context) {
    Discovery discovery = {.suite = self,
                           .inspect = inspect,
                           .context = context,
                           .seen = json_object(),
                           .positions = json_object(),
                           .stems = json_object()};
    for (size_t i = 0; i < count; i++) {
        walk_path(&discovery, paths[i]);
    }
    drop_positions(&discovery);
    json_decref(discovery.seen);
    json_decref(discovery.positions);
    json_decref(discovery.stems);
}
