// From a document to a checked scenario.
#pragma once

#include "scheduler/input/document.h"
#include "scheduler/scenario/scenario.h"

typedef struct {
    bool reads_files;
    bool has_program;        // a command answers the looks, whatever the document says
    bool has_outside_robots; // they may bring an algorithm of their own
    bool is_record;          // it says what ran, so the algorithm is not asked whether it can
    bool allows_idle_keys;   // one that this model has no use for may serve another cell of a sweep
    UsersJudge judge;        // its context must outlive the scenario
    // Or NULL. It was decoded from the same turns, script and file of positions, which can be
    // long, so they are not read or held twice. It must outlive the new scenario.
    const Scenario *sibling;
} DecodeOptions;

// Free the scenario even after a failure. `root` may be NULL, for all the defaults.
bool scenario_decode(const Node *root, DecodeOptions options, Scenario *scenario, Notes *notes,
                     Error *error);
