// Tables with a row for each instant and the robots side by side, as motion capture writes them.
#pragma once

#include "scheduler/input/table.h"

// If the sheet is one, gives `robots` a row for each robot at the instant that the options choose,
// under a header, or refuses it if they choose none. Free `robots` even after a failure.
bool side_by_side_unfold(const Sheet *sheet, const Header *header, const TableOptions *options,
                         Sheet *robots, Notes *notes, Error *error);
