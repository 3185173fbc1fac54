// What ran, and in which model, as a figure's title and the line under it.
#pragma once

#include "scheduler/run/run.h"

// The scenario's name, or else n and f. The caller frees it.
char *setting_title(const Scenario *scenario);

// Such as "n = 6, f = 1, algorithm centroid, goal converge, schedule async". The caller frees it.
char *setting_text(const Run *run);
