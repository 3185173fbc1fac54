// The daemon around the algorithm.
#pragma once

#include "robotd/options.h"

// Answers calls until the run ends; returns the exit status.
int daemon_run(const Options *options);
