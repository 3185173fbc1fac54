// One thread's work on states: judging them, finding what each robot could do, and playing a round.
#pragma once

#include "scheduler/search/choices.h"
#include "scheduler/search/terms.h"

// How many states are surveyed at once, with all their looks in flight.
enum { SURVEY_SHARE = 8 };

typedef struct {
    uint32_t vertex;
    uint8_t marks;
    bool goes_on;        // rounds are played from it
    size_t most_crashes; // in the next round
    Options *options;    // for each robot
} Survey;

typedef struct Surveyor Surveyor;

Surveyor *surveyor_new(const Terms *terms, const Graph *graph);
void surveyor_destroy(Surveyor **self);

// Fills in surveys that have their vertex and room for their options.
bool surveyor_survey(Surveyor *self, Survey *surveys, size_t count, Error *error);

// Plays one choice. Writes each robot's act, and the state that follows. The edge leads nowhere
// yet.
Edge surveyor_play(Surveyor *self, const Survey *survey, const uint8_t *picks, uint8_t *acts,
                   State *next);

// False if the program now gives another answer to a look that it has had.
bool surveyor_finish(Surveyor *self, Error *error);
