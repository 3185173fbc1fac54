// The last columns of a sweep's CSV file, one for each measure. Their names are known only at the
// end, so until then the rows wait in a file of their own.
#pragma once

#include "common/error.h"
#include "scheduler/judge/measures.h"

typedef struct {
    FILE *csv;
    FILE *rows; // where the heading and the rows are written; `csv` if there can be no measures
    Measures names;
    bool overflows;
} MeasureColumns;

// `csv` may be NULL, and then so is `rows`. Close it even after a failure.
bool measure_columns_open(MeasureColumns *self, FILE *csv, bool may_have_any, Error *error);

// In place of a row's newline. `measures` may be NULL.
void measure_columns_end_row(MeasureColumns *self, const Measures *measures);

// Writes the rows that have waited.
bool measure_columns_close(MeasureColumns *self, Error *error);
