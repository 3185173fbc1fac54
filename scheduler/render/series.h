// A sweep's cells, sorted for plotting: one key along the x axis, and a series for each
// combination of the other keys that were varied.
#pragma once

#include "scheduler/sweep/totals.h"

typedef struct {
    const Tally *tally;
    double x; // the key's value; or its place among `names`
    size_t series;
} Datum;

typedef struct {
    char *key;    // along the x axis
    char **names; // its values, unless they are all numbers
    size_t name_count;
    char *fixed;   // the keys that have one value, such as "n = 11, f = 5"
    char **labels; // of the series; one that is "" if nothing else was varied
    size_t count;
    size_t per_chart; // so that a chart has whole families of series where it can
    Datum *data;      // by series, and then by x
    size_t datum_count;
} SeriesSet;

// `against` may be NULL, for the key with the most values. Free the set even after a failure.
bool series_sort(const Totals *totals, const char *against, size_t most_per_chart, SeriesSet *set,
                 Error *error);
void series_free(SeriesSet *set);
