// Turns a plug-in's crash or hang into a failure that the robot can report. Were the robot to die
// or fall silent, that would pass for a fault which the algorithm has to tolerate.
#pragma once

#include "robotd/decider/decider.h"

// As decider_decide(), within the decider's timeout.
bool guard_decide(Decider *decider, const View *view, Decision *decision, Error *error);
