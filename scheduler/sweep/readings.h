// What can be read off a cell of a sweep, with a 95% confidence interval.
#pragma once

#include "scheduler/sweep/totals.h"

// Each is NAN where the runs do not give it.
typedef struct {
    double value, low, high;
} Reading;

// Every sweep has these. The first two are shares, in percent, and the others are means over the
// runs that formed. Ends with NULL.
enum { READ_FORMED, READ_PASSED, READ_ROUNDS, READ_EPOCHS, READ_TRAVEL, OWN_READINGS };
extern const char *const READING_NAMES[];

// One of those, or the mean of a measure over the runs that have it.
Reading tally_reading(const Tally *tally, const char *name);

// Those names, and then the tally's measures; NULL after the last.
const char *reading_name(const Tally *tally, size_t index);
