// Reads a trace back into a run, a round at a time.
#pragma once

#include "scheduler/run/run.h"
#include "scheduler/trace/round_lists.h"

#include <jansson.h>
#include <stdio.h>

typedef struct {
    const char *path;
    FILE *file;
    size_t line;
    Scenario scenario;
    Run run;
    json_t *record;          // the round or end record just read; NULL where the trace breaks off
    bool at_end;             // there are no more rounds
    off_t whole;             // how many bytes the start and the whole rounds take
    RecordedAnswer *answers; // of the round that has begun
    Place *places;           // where that round leaves the robots
    Ruling ruling;           // what its judge said of them, if it had one
    LookSpace space;
    char *text;
    size_t text_size;
} Playback;

// Reads the start record. `path` may be "-". The playback must not be moved afterwards.
// Close it even after a failure.
bool playback_open(Playback *self, const char *path, Error *error);
void playback_close(Playback *self);

// Reads the next record. If it is a round, begins that round with its live commands and losses,
// which leaves the world as the robots saw it.
bool playback_begin_round(Playback *self, Error *error);

// The same two, for records that come from elsewhere than a file. `name` is for messages.
bool playback_open_record(Playback *self, const char *name, json_t *start, Error *error);
bool playback_begin_record(Playback *self, json_t *record, Error *error);

// Adds a list of live steps, as a round's record has them, between rounds.
bool playback_add_steps(Playback *self, const json_t *live, Error *error);

// Takes the `judge` of a record, or of a snapshot, if the run has a judge.
bool playback_read_ruling(Playback *self, const json_t *record, Error *error);

// What the robot said, in the round that has begun.
Why playback_why(const Playback *self, size_t robot);

// Whether the round that has begun is going to break an invariant.
bool playback_round_breaks(const Playback *self);

// Ends the round as recorded.
void playback_end_round(Playback *self);

// Asks a judge about the start, or the round that has just ended, for comparing with `ruling`.
bool playback_ask_judge(Playback *self, const UsersJudge *judge, Ruling *ruling, Error *error);

// Goes through all the rounds that are left.
bool playback_to_end(Playback *self, Error *error);

// Fails if the trace has been read through without coming to `round`. Any trace has a round 1 here.
bool playback_reached(const Playback *self, size_t round, Error *error);
