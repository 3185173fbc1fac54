// What ran, and in which model, as the line under a figure's title.
#pragma once

#include "scheduler/run/run.h"

// Such as "n = 6, f = 1, algorithm centroid, goal converge, schedule async". The caller frees it.
char *setting_text(const Run *run);
