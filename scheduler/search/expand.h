// Expands states: finds what each robot could do in one, and plays a choice. One for each thread.
#pragma once

#include "scheduler/run/why_counts.h"
#include "scheduler/search/choices.h"
#include "scheduler/search/search_space.h"
#include "scheduler/search/stored_look.h"

// How many states are expanded at once, with all their looks in flight.
enum { EXPANDED_AT_ONCE = 8 };

typedef struct {
    uint32_t vertex;
    // Its looks are put again in these ways, if they skip any. Their scales are then the radii that
    // any state may have in a run.
    Ways again;
    uint16_t marks;
    Cause cause;           // of a failure
    bool goes_on;          // rounds are played from it
    size_t most_crashes;   // in the next round
    PossibleActs *options; // for each robot
} Expansion;

typedef struct Expander Expander;

Expander *expander_new(const SearchSpace *space, const Graph *graph);
void expander_destroy(Expander **self);

// Fills in expansions that have their vertex and room for their options.
bool expander_list_options(Expander *self, Expansion *expansions, size_t count, Error *error);

// A number for each look of the state, the same for most looks that are alike but for their frames.
// Gives how many there are.
size_t expander_name_looks(Expander *self, uint32_t vertex, uint64_t *names);

// Plays one choice. Writes each robot's act, and the state that follows. The edge leads nowhere
// yet.
Edge expander_play(Expander *self, const Expansion *expansion, const uint8_t *picks, uint8_t *acts,
                   State *next);

// False if the program now gives another answer to a look that it has had.
bool expander_finish(Expander *self, Error *error);

// Each robot that looks counts once in each state that was expanded.
const WhyCounts *expander_whys(const Expander *self);
