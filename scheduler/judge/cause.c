#include "scheduler/judge/cause.h"

const CauseRow CAUSES[CAUSE_COUNT] = {
    [CAUSE_NONE] = {.search_reason = "every fair schedule meets the goal and keeps it"},
    [CAUSE_BROKEN] = {"broken", "broken", "a schedule breaks what must always hold"},
    [CAUSE_COLLISION] = {"collision", "collision", "two robots come to one place"},
    [CAUSE_NO_PATTERN] = {"no_pattern", "unsolvable",
                          "the crashed robots leave no way to meet the goal"},
    [CAUSE_STALLED] = {"stalled", "stall",
                       "a schedule leads to where nobody moves, and the goal is not met"},
    [CAUSE_CYCLES] = {"cycles", "loop",
                      "a fair schedule loops for ever, and misses the goal in every lap"},
    [CAUSE_GROWS] = {.in_run = "grows"},
    [CAUSE_CONVERGES] = {"converges", "rounding",
                         "no failure was found, but robots come so close, for the swarm's size, "
                         "that rounding would decide what follows"},
    [CAUSE_LOST] = {.in_run = "lost"},
    [CAUSE_ROUND_LIMIT] = {.in_run = "round_limit"},
    [CAUSE_STATES] = {.in_search = "max_states",
                      "no failure was found before --max-states ran out"},
    [CAUSE_MEMORY] = {.in_search = "max_memory",
                      "no failure was found before --max-memory ran out"},
    [CAUSE_INTERRUPT] = {.in_search = "interrupted", "the search was interrupted"},
    [CAUSE_PROGRAM] = {.in_search = "program", "the program cannot be searched"},
    [CAUSE_LIMIT] = {.in_search = "limit",
                     "no failure was found, but the states crowd towards a limit, so there may be "
                     "no end of them"},
    [CAUSE_FRAMES] = {.in_search = "frames",
                      "no failure was confirmed, but answers depend on the frame or the order of a "
                      "look, and not all of those can be tried"},
    [CAUSE_SAMPLED] =
        {.in_search = "sampled",
         "no failure was found, but only a few errors and Byzantine moves can be tried"},
    [CAUSE_UNCONFIRMED] = {.in_search = "unconfirmed",
                           "some schedule seems to miss the goal, but no run could be made to"}};
