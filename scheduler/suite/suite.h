// Scenario files as tests: which there are, and what became of each.
#pragma once

#include "common/error.h"

#include <stdint.h>

typedef enum { TEST_PASSED, TEST_FAILED, TEST_ERROR, TEST_SKIPPED, TEST_PENDING } TestState;

typedef struct {
    char *path;
    char *title;  // the scenario's name, or NULL
    char *stem;   // for its artifacts; no other file has the same
    char **flags; // for its runs, each as one word
    size_t flag_count;
    // TEST_PENDING if it can be run. If not, `reason` says why.
    TestState state;
    char *reason;
} TestFile;

typedef struct {
    const TestFile *file;
    bool has_seed;
    uint64_t seed;
    TestState state;
    bool started;
    double seconds;
    // Each may be NULL.
    char *verdict;
    char *log;    // the end of the run's standard error
    char *player; // the path of the page that was kept
} Test;

typedef struct {
    TestFile *files;
    size_t file_count;
    Test *tests;
    size_t count;
    double seconds;
} Suite;

typedef struct {
    uint64_t *values;
    size_t count;
} Seeds;

// Reads a list such as 1-100,250. Free the values even after a failure.
bool seeds_parse(const char *text, Seeds *seeds, Error *error);

// Makes a test of each file that can be run, for each seed if there are any; of the others, one.
bool suite_make_tests(Suite *self, const Seeds *seeds, Error *error);
void suite_free(Suite *self);
void test_file_free(TestFile *self);

size_t suite_count(const Suite *self, TestState state);
Status suite_status(const Suite *self);

// Its path, and its seed if it has one. The caller frees it.
char *test_name(const Test *self);
