// A sweep's totals. All are integers, so they come out the same in any order or split.
#pragma once

#include "common/error.h"
#include "scheduler/scenario/scenario.h"

#include <jansson.h>

enum { ROUND_BINS = 5 }; // 0, 1, 2, 3, and 4 or more

typedef struct {
    uint64_t seed;
    Outcome outcome;
    const char *cause, *shape; // or NULL
    size_t rounds, epochs;
    double travelled;
    double start_extent;
    bool failed;
    bool ended_at_start;
} RunResult;

// The keys that a sweep varies besides layout, n and f, with one cell's values. More keys of two
// values each would make too many cells.
enum { MOST_VARIED = 13 };

typedef struct {
    char keys[MOST_VARIED][24], values[MOST_VARIED][24];
    size_t count;
} Varied;

// Keeps only what is safe in a table, a file's name and a CSV file.
void varied_add(Varied *varied, const char *key, const char *value);

// One cell of the sweep. Rounds, epochs and travel count formed runs only.
typedef struct {
    char layout[16];
    size_t robots, faults;
    Varied varied;
    size_t runs, formed, not_formed, unsolvable, failures;
    size_t most_rounds, most_epochs;
    size_t rounds, epochs; // in all
    size_t by_rounds[ROUND_BINS];
    uint64_t travel; // of a robot, in millionths of the start's extent
} Tally;

typedef struct {
    char fingerprint[17]; // equal for the shards of one sweep
    size_t shard, shards;
    Tally *cells;
    size_t count;
    double seconds;
} Totals;

void tally_add(Tally *tally, const RunResult *result);
void tally_merge(Tally *into, const Tally *more);

// Over the runs that formed.
double tally_mean(const Tally *tally, size_t total);
double tally_mean_travel(const Tally *tally);

// All cells in one.
Tally totals_sum(const Totals *totals);

json_t *totals_to_json(const Totals *totals);

// Free `cells` even after a failure.
bool totals_from_json(json_t *json, Totals *totals);
