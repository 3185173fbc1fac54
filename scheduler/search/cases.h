// The starts of a search, each as a scenario of its own.
#pragma once

#include "scheduler/starts/starts.h"

// One start, which may stand for others that are like it.
typedef struct {
    Scenario scenario;
    Start start;     // that it came from
    uint64_t place;  // among all, from 1
    uint64_t family; // the cases of one differ only in places, lights and who has crashed
    uint64_t weight; // how many it stands for
    uint32_t like;   // its entry among those that are alike
} Case;

typedef struct {
    const StartBase *base;
    Starts *starts; // NULL for the scenario's own
    size_t runs;    // seeds for each start: its own, and then drawn ones
    size_t late_crashes;

    // Starts as zeros.
    Start start;
    size_t run;
    uint64_t count, family;
    char *traits; // of that family
    uint64_t seed;
    bool has_ended;
} Cases;

// Crashes that nobody named are drawn so as to use up f, and the adversary's are part of f.
void leave_room_for_crashes(Scenario *scenario, size_t late);

// Gives NULL after the last, and on an error.
bool cases_next(Cases *self, Case **next, Error *error);
void cases_free(Cases *self);

// A line for --starts that gives the case again, under that name unless it is NULL.
json_t *case_to_json(const Case *self, const char *name);
void case_print(const Case *self, const char *name, FILE *file);
void case_destroy(Case **self);
