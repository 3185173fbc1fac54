#include "scheduler/suite/suite.h"

#include "common/memory.h"
#include "common/number.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_TESTS = 1000000 };

static bool add_seeds(char *range, Seeds *seeds) {
    uint64_t first = 0;
    uint64_t last = 0;
    const char *from = strsep(&range, "-");
    bool ok = parse_whole(from, 0, INT64_MAX, &first) &&
              parse_whole(range ? range : from, first, INT64_MAX, &last);
    for (uint64_t seed = first; ok && seed <= last && seeds->count <= MOST_TESTS; seed++) {
        seeds->values = grow(seeds->values, seeds->count, sizeof seed);
        seeds->values[seeds->count++] = seed;
    }
    return ok;
}

static int compare_seeds(const void *one, const void *other) {
    uint64_t a = *(const uint64_t *)one;
    uint64_t b = *(const uint64_t *)other;
    return (a > b) - (a < b);
}

bool seeds_parse(const char *text, Seeds *seeds, Error *error) {
    *seeds = (Seeds){0};
    char *copy = copy_text(text);
    bool ok = true;
    for (char *rest = copy; ok && rest;) {
        ok = add_seeds(strsep(&rest, ","), seeds);
    }
    free(copy);
    if (!ok || !seeds->values) {
        return bad_input(error, "expected a list such as 1-100 or 3,8,20-25, not '%s'", text);
    }
    qsort(seeds->values, seeds->count, sizeof *seeds->values, compare_seeds);
    for (size_t i = 1; i < seeds->count; i++) {
        if (seeds->values[i] == seeds->values[i - 1]) {
            return bad_input(error, "%" PRIu64 " is listed twice", seeds->values[i]);
        }
    }
    return seeds->count <= MOST_TESTS || bad_input(error, "the limit is %d seeds", MOST_TESTS);
}

bool suite_make_tests(Suite *self, const Seeds *seeds, Error *error) {
    for (const TestFile *file = self->files; file < self->files + self->file_count; file++) {
        bool repeats = file->state == TEST_PENDING && seeds->count > 0;
        for (size_t i = 0; i < (repeats ? seeds->count : 1); i++) {
            if (self->count == MOST_TESTS) {
                return bad_input(error, "a suite is limited to %d tests", MOST_TESTS);
            }
            self->tests = grow(self->tests, self->count, sizeof(Test));
            self->tests[self->count++] = (Test){.file = file,
                                                .has_seed = repeats,
                                                .seed = repeats ? seeds->values[i] : 0,
                                                .state = file->state,
                                                .verdict = copy_text(file->reason)};
        }
    }
    return true;
}

void test_file_free(TestFile *self) {
    for (size_t i = 0; i < self->flag_count; i++) {
        free(self->flags[i]);
    }
    free(self->flags);
    free(self->path);
    free(self->title);
    free(self->stem);
    free(self->reason);
}

void suite_free(Suite *self) {
    for (size_t i = 0; i < self->count; i++) {
        free(self->tests[i].verdict);
        free(self->tests[i].log);
        free(self->tests[i].player);
    }
    for (size_t i = 0; i < self->file_count; i++) {
        test_file_free(&self->files[i]);
    }
    free(self->tests);
    free(self->files);
    *self = (Suite){0};
}

size_t suite_count(const Suite *self, TestState state) {
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++) {
        count += self->tests[i].state == state;
    }
    return count;
}

Status suite_status(const Suite *self) {
    bool any_started = false;
    for (size_t i = 0; i < self->count; i++) {
        any_started |= self->tests[i].started;
    }
    size_t fine = suite_count(self, TEST_PASSED) + suite_count(self, TEST_SKIPPED);
    return !any_started ? STATUS_BAD_INPUT : fine < self->count ? STATUS_NOT_FORMED : STATUS_OK;
}

char *test_name(const Test *self) {
    return self->has_seed ? format_text("%s --seed %" PRIu64, self->file->path, self->seed)
                          : copy_text(self->file->path);
}
