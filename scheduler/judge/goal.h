// What a run is for. A goal judges global positions, and never asks an algorithm.
#pragma once

#include "common/named_fields.h"
#include "common/notes.h"
#include "scheduler/judge/evidence.h"

// What must hold besides is_met(): nothing; or each live robot has looked since the last move, and
// stayed; or that, with no light changing either.
typedef enum { REST_NOT_NEEDED, REST_OF_PLACES, REST_OF_ALL } Rest;

// How good a crash set is to draw: the goal cannot be met; it can; it can within its own model.
typedef enum { MERIT_NONE, MERIT_SOME, MERIT_FULL } Merit;

typedef struct NAMED_FIELDS Goal {
    const char *name;
    const char *summary;
    bool (*is_met)(const Evidence *evidence, Outline *outline);
    Rest rest;
    const char *met_text;   // "gathered in"; NULL for "formed a circle in"
    const char *unmet_text; // "they are not in one place"

    // All that follows may be left out.
    const KeyRow *keys; // its own; ends with a row that has no name
    // If it is met just when the live robots are close enough together: the key that says how
    // close, as a part of the start's extent.
    const KeyRow *closeness;
    // What takes its place where the first of its keys, which they share, is not 0.
    const struct Goal *loosely;
    bool starts_apart;
    bool is_faultless;     // f is 0 by default
    bool refuses_creeping; // robots that came to rest by ever shorter moves have not met it
    unsigned symmetries;   // the changes that is_met() is blind to; a search merges by no others
    bool takes_long;       // even in the paper's model, so that max_rounds is larger by default
    size_t most_faults;    // if not 0, f must be from 1 to this
    // A swarm is given up when it has grown by this factor, or for this many rounds in a row.
    double most_growth;
    size_t most_growing_rounds;

    // Whether robots may share a place, and how they come to. By default, to rounding.
    Meeting (*meeting)(const Setup *setup);
    // Whether no algorithm could meet the goal now. If so, writes why.
    bool (*is_impossible)(const Evidence *evidence, char *text, size_t size);
    // The same for the goal's exact form. It ends no run, but is blamed for one that gets nowhere.
    bool (*is_out_of_model)(const Evidence *evidence, char *text, size_t size);
    // How far the robots are from meeting it, as a length; not finite if that is unknown.
    double (*miss)(const Evidence *evidence);
    // Writes what is plainly to blame for a failure, if anything is.
    void (*diagnose)(const Evidence *evidence, char *text, size_t size);
    void (*draw)(const Evidence *evidence, Sketch *sketch);
    // Below this many robots anything fails.
    size_t (*fewest_robots)(size_t faults);
    Merit (*merit_of)(const Setup *setup, const Symmetry *symmetry, const RobotList *crashed,
                      Scratch scratch);
    // Adds the assumptions that a setup breaks: all, or only those that keep the goal from being
    // met.
    void (*list_broken)(const Setup *setup, bool all, Notes *notes);
} Goal;

#define GOAL(name) extern const Goal name;
#include "scheduler/judge/goals.def"
#undef GOAL

// The first is the default. Ends with NULL.
extern const Goal *const GOALS[];

// The default if there is none of that name.
const Goal *goal_named(const char *name);
