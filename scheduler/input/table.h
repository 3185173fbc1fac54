// Tables of positions, as people and spreadsheets save them.
#pragma once

#include "scheduler/input/header.h"
#include "scheduler/input/positions.h"
#include "scheduler/input/text.h"

// What settles a table that could be read in two ways. Zero means detect.
typedef struct {
    char delimiter; // ' ' for any run of blanks
    char decimal;
    TopRow top_row;
    const char *columns; // "X,Y[,CRASHED]" or "POINT[,CRASHED]", by name or by number from 1
} TableOptions;

bool table_parse(const Text *text, const TableOptions *options, Positions *positions, Notes *notes,
                 Error *error);

// The same, for a sheet that is already cut.
bool table_read(const Sheet *sheet, const TableOptions *options, Positions *positions, Notes *notes,
                Error *error);

// Whether it has several named columns, with x and y among them or a column of points.
bool table_has_header(const Text *text, const TableOptions *options);
