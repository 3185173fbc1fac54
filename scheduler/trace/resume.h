// Readies the run of a trace to go on from its last whole round, with the same robots and losses.
#pragma once

#include "robotd/decider/decider.h"
#include "scheduler/trace/playback.h"

// Reads the trace through. Unless `robots_may_return`, those that were lost stay lost. If a judge
// made the trace, `judge` must give its verdicts, and takes its place.
bool resume_trace(Playback *playback, bool robots_may_return, const UsersJudge *judge,
                  Error *error);

// Refuses robots that run other algorithms than the trace names. Puts its looks to those that are
// not built in, and refuses them unless they give the recorded answers. `run` is the one that was
// read from `path`, and has gathered them.
bool resume_check_robots(const char *path, const Run *run, Swarm *swarm,
                         const DeciderOptions *decider, Error *error);
