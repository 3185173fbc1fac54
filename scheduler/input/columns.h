// Where a sheet's data begin, and which columns hold what.
#pragma once

#include "common/notes.h"
#include "scheduler/input/heading.h"
#include "scheduler/input/sheet.h"

#include <stdint.h>

#define NO_COLUMN SIZE_MAX

typedef struct {
    size_t of[COLUMN_ID]; // by role; NO_COLUMN if there is none
    size_t first_row;
    size_t width; // a number beyond this has no column to belong to
} Columns;

// `choice` is the value of --columns, or NULL.
bool columns_find(const Sheet *sheet, const char *choice, Columns *columns, Notes *notes,
                  Error *error);
