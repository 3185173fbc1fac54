// Whether a table is a log, which lists the robots again at each of several instants.
#pragma once

#include "scheduler/input/columns.h"

#define INSTANT_ADVICE "choose with --instant first, last or a time"

typedef struct {
    const char *text;
    size_t row;
} RowCell;

// A column's cells, with equal ones together. The caller frees them.
RowCell *sorted_cells(const Sheet *sheet, const Header *header, size_t column, size_t *count);

typedef struct {
    size_t column, rows;
    size_t values;   // different ones; 0 if a cell is empty
    size_t changes;  // from a row to the next
    size_t again[2]; // the lines of the first value that comes twice
    const char *repeated;
} Variety;

Variety variety_of(const Sheet *sheet, const Header *header, size_t column);

typedef struct {
    Variety when, who;    // `who` only if it repeats. The column is NO_COLUMN if there is none.
    bool has_own_ids;     // some column gives each row a name of its own
    bool may_share_names; // as robots do that are numbered within their teams
} Log;

Log log_of(const Sheet *sheet, const Columns *columns);

// False for a table that is plainly a log. One that may be gets a note.
bool log_refuse(const Sheet *sheet, const Header *header, const Log *log, Notes *notes,
                Error *error);

// The first column of times that changes, or else one that does not; NO_COLUMN if there is none.
size_t log_time_column(const Sheet *sheet, const Header *header);
