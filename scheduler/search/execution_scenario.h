// Writes an execution as a scenario that `scheduler run` plays.
#pragma once

#include "scheduler/search/execution.h"
#include "scheduler/search/search_space.h"

// How one execution is written down.
typedef struct {
    size_t rounds;
    uint64_t seed;
    FrameMode frames;
} RunSettings;

// The most rounds of the execution that a scenario has room for.
size_t scenario_most_rounds(const SearchSpace *space);

Scenario execution_scenario(const SearchSpace *space, const Graph *graph,
                            const Execution *execution, RunSettings settings);
