// A sweep's totals as a table for people, within 80 columns.
#pragma once

#include "scheduler/sweep/totals.h"

// As one JSON object or as a table. Returns the exit status.
int totals_report(const Totals *totals, bool as_json);
