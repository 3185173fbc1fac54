// Which columns are x and y, where no names say so.
#pragma once

#include "scheduler/input/columns.h"

// False unless the values can mean only one thing.
bool columns_by_values(const Sheet *sheet, Columns *columns, Error *error);

// Yes or no, or 1 or 0 however the number is written.
bool parse_flag(const char *cell, bool *value);
