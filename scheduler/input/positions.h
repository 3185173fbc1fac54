// Files of positions: tables as people save them, TSPLIB and Crazyswarm.
#pragma once

#include "common/geometry/point.h"
#include "common/notes.h"
#include "scheduler/input/document.h"

// What settles a table that could be read in two ways. Zero means detect.
typedef struct {
    char delimiter; // ' ' for any run of blanks
    char decimal;
    const char *columns; // "X,Y" or "X,Y,CRASHED", by name or by number from 1
} TableOptions;

typedef struct {
    Point *points;
    size_t *lines;
    bool *crashed;
    size_t count;
    bool says_who_crashed;
} Positions;

// Cuts the text up in place. Free the result even after a failure.
bool positions_parse(Text *text, const TableOptions *options, Positions *positions, Notes *notes,
                     Error *error);

bool positions_add(Positions *positions, const char *source, size_t line, Point point, bool crashed,
                   Error *error);

// Refuses robots that share a place, and a swarm too small to compute with.
bool positions_check(const Positions *positions, const char *source, Error *error);

void positions_free(Positions *positions);

// One reader for each format.
bool table_parse(Text *text, const TableOptions *options, Positions *positions, Notes *notes,
                 Error *error);
bool tsplib_parse(Text *text, Positions *positions, Notes *notes, Error *error);
bool crazyswarm_parse(const Text *text, Positions *positions, Error *error);
