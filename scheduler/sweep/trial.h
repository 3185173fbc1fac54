// The in-process runs of a sweep, and what is done with one that fails.
#pragma once

#include "scheduler/swarm/swarm.h"
#include "scheduler/sweep/totals.h"

// Without `expect`, a run fails if it does not form although a pattern exists. It never fails
// for not forming from a start that its algorithm is not made for.
// False if they were interrupted. `count` is as for runs_play(). `whys` is added to, or NULL.
bool trials_run(const Scenario *scenarios, size_t count, Swarm *swarm, RunResult *results,
                WhyCounts *whys, Error *error);

// One run, whose trace is written to `path`.
bool trial_record(const Scenario *scenario, Swarm *swarm, const char *path, RunResult *result,
                  WhyCounts *whys, Error *error);

// Removes script steps, robots and digits for as long as the scenario fails as `failure` did.
void trial_shrink(Scenario *scenario, const RunResult *failure, Swarm *swarm);
