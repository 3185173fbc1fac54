// Which columns of a sheet hold what.
#pragma once

#include "scheduler/input/column_name.h"
#include "scheduler/input/header.h"

#include <stdint.h>

#define NO_COLUMN SIZE_MAX

typedef struct {
    Header header;
    // By role; NO_COLUMN if there is none. A column of points is both x's and y's.
    size_t of[COLUMN_POINT];
} Columns;

// Needs `columns->header`. `choice` is the value of --columns, or NULL.
bool columns_find(const Sheet *sheet, const char *choice, Columns *columns, Notes *notes,
                  Error *error);

// Whether a choice is absent or just "x,y", which suits a format without columns too.
bool is_x_and_y(const char *choice);
