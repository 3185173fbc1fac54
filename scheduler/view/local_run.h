// A run that a page sets up itself. It is played in this process, a little at each request, with a
// built-in algorithm and nothing from any file.
#pragma once

#include "scheduler/view/live_run.h"

enum { MOST_CANVAS_ROBOTS = 5000 };

// It also obeys {"command": "start", "scenario": {...}}.
LiveRun *local_run_new(void);
