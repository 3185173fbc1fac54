// What a column's heading says that it holds.
#pragma once

#include <stdbool.h>

typedef enum { COLUMN_X, COLUMN_Y, COLUMN_CRASHED, COLUMN_Z, COLUMN_ID, COLUMN_OTHER } ColumnRole;

// `exact` tells "X (m)", which is nothing else, from "x_location", which might have a rival.
ColumnRole heading_role(const char *heading, bool *exact);

// Such as "m" or "[mm]", in a row under the headings.
bool heading_is_unit(const char *cell);
