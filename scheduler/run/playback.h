// Reads a trace back into a run, a round at a time.
#pragma once

#include "scheduler/run/run.h"

#include <jansson.h>
#include <stdio.h>

typedef struct {
    const char *path;
    FILE *file;
    size_t line;
    Scenario scenario;
    Run run;
    json_t *record; // the round or end record just read; NULL where the trace breaks off
    bool at_end;    // there are no more rounds
    off_t whole;    // how many bytes the start and the whole rounds take
    char *text;
    Point *scratch;
} Playback;

// Reads the start record. `path` may be "-". The playback must not be moved afterwards.
// Close it even after a failure.
bool playback_open(Playback *self, const char *path, Error *error);
void playback_close(Playback *self);

// Reads the next record. If it is a round, begins that round with its live commands and losses,
// which leaves the world as the robots saw it.
bool playback_begin_round(Playback *self, Error *error);

// Where that round's record says that the robot asked to go; NAN if it did not.
Point playback_destination(const Playback *self, size_t robot);

// Ends that round as recorded.
bool playback_end_round(Playback *self, Error *error);

// Goes through all the rounds that are left.
bool playback_to_end(Playback *self, Error *error);

// Fails if the trace has been read through without coming to `round`. Any trace has a round 1 here.
bool playback_reached(const Playback *self, size_t round, Error *error);
