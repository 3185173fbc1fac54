// A sweep's results as a CSV file, with a row for each cell.
#pragma once

#include "scheduler/sweep/totals.h"

bool totals_save_csv(const Totals *totals, const char *path, Error *error);
