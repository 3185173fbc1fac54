// A sweep's totals. All but the sums of measures are integers, so they come out the same in any
// order or split.
#pragma once

#include "common/error.h"
#include "scheduler/judge/measures.h"
#include "scheduler/run/why_counts.h"
#include "scheduler/scenario/scenario.h"

#include <jansson.h>

enum { ROUND_BINS = 5 }; // 0, 1, 2, 3, and 4 or more

typedef struct {
    uint64_t seed;
    size_t robots, faults;
    Outcome outcome;
    const char *cause, *shape; // or NULL
    size_t rounds, epochs;
    double travelled;
    double start_extent;
    bool unfit; // it did not form, from a start that breaks what its algorithm needs
    bool failed;
    bool ended_at_start;
    Measures *measures; // NULL if the run has none; free it
} RunResult;

// The keys that a sweep varies besides layout, n and f, with one cell's values. More keys of two
// values each would make too many cells.
enum { MOST_VARIED = 13, LONGEST_VALUE = 71 };

typedef struct {
    char keys[MOST_VARIED][32], values[MOST_VARIED][LONGEST_VALUE + 1];
    size_t count;
} Varied;

// Keeps only what is safe on a terminal.
void varied_add(Varied *varied, const char *key, const char *value);

#define VARIOUS SIZE_MAX
#define TRAVEL_UNIT 1e-6

// Of one measure, over the runs that have it.
typedef struct {
    char name[LONGEST_MEASURE_NAME + 1];
    size_t runs;
    double sum, squares;
} Moments;

// One cell of the sweep. Rounds, epochs and travel count formed runs only.
typedef struct {
    char layout[16];
    size_t robots, faults; // or VARIOUS
    Varied varied;
    size_t runs, formed, not_formed, unsolvable, unfit; // the last four add up to the first
    size_t failures;
    size_t most_rounds, most_epochs;
    size_t rounds, epochs; // in all
    size_t by_rounds[ROUND_BINS];
    uint64_t travel; // of a robot, in millionths of the start's extent
    // Sums of squares, for intervals. Those of travel are in millionths too.
    uint64_t rounds_squared, epochs_squared, travel_squared;
    Moments measures[MOST_MEASURES]; // the first by name
    size_t measure_count;
} Tally;

typedef struct {
    char fingerprint[17]; // equal for the shards of one sweep
    size_t shard, shards;
    Tally *cells;
    size_t count;
    double seconds;
    WhyCounts whys;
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
