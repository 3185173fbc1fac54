// Takes one instant from a log. An instant is "first", "last", a time, or "all" for every row.
#pragma once

#include "scheduler/input/robot_log.h"

#include <string.h>

// Makes the other instants' rows comments. Refuses a log if `instant` is NULL.
bool instants_settle(Sheet *sheet, Columns *columns, const char *instant, Notes *notes,
                     Error *error);

// For a table with one row for each instant.
bool instants_find_row(const Sheet *sheet, const Header *header, const char *instant, size_t *row,
                       Error *error);

static inline bool instant_is_all(const char *instant) {
    return instant && strcasecmp(instant, "all") == 0;
}
