// Asks the user's judge about a state of a search, and tests what the search takes on trust: that
// the judge has no memory, and ignores what it is said to.
#pragma once

#include "scheduler/scenario/scenario.h"

// `world` holds the state of that number. Which states are tested, and how, depends on it alone.
bool spot_check_ask(const Scenario *scenario, const World *world, uint32_t vertex, Scratch scratch,
                    Ruling *ruling, Error *error);
