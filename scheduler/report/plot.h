// A small picture of the swarm, in characters.
#pragma once

#include "scheduler/run/run.h"

void plot_print(const Run *run, bool colour);
