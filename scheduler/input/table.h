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
    const char *instant; // of a log; see instants.h
    bool transposed;     // each column is a robot
} TableOptions;

bool table_parse(const Text *text, const TableOptions *options, Positions *positions, Notes *notes,
                 Error *error);

// The same, for a sheet that is already cut. It is changed.
bool table_read(Sheet *sheet, const TableOptions *options, Positions *positions, Notes *notes,
                Error *error);

// Whether it has several named columns, with x and y among them or a column of points.
bool table_has_header(const Text *text, const TableOptions *options);
