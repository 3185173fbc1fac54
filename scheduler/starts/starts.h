// Starts, one after another, for a sweep or a search. To give your own, fill in `name` and `next`.
#pragma once

#include "common/caller.h"
#include "scheduler/scenario/decode.h"

// What a start changes in a scenario. It owns all that it points to.
typedef struct {
    char *json; // a list of points, or a part of a scenario
    // Or else these, which are not checked: a place for each robot of the scenario, and who has
    // crashed, unless `crashed.robots` is NULL.
    Point *points;
    RobotList crashed;
    size_t number; // rising, as a file's lines do; if it is left at 0, one more than the last
} Start;

typedef struct {
    const char *name; // for messages
    void *context;
    // Fills in a start that is all zeros, or leaves it so after the last.
    bool (*next)(void *context, Start *start, Error *error);
    // For starts that depend on the scenario, or else NULL. They then begin anew for each.
    bool (*begin)(void *context, const Scenario *scenario, Error *error);
    void (*close)(void *context); // may be NULL

    uint64_t hash; // of what has been read, so that shards can tell that they read the same
    size_t number; // of the last
    Start ahead;   // read, and not yet taken
} Starts;

// JSON Lines. "-" is standard input. The path must outlive the starts.
bool starts_from_file(const char *path, const Caller *caller, Starts *starts, Error *error);

// Every set of n points of a square grid, those that fit in a smaller square first; with
// `layout: connected`, the connected ones; with `crashed: any`, each with every crash set.
enum { WIDEST_LATTICE = 100 };
Starts starts_from_lattice(size_t side, const Caller *caller);

// `self` may be NULL for these two.
bool starts_begin(Starts *self, const Scenario *scenario, Error *error);
void starts_close(Starts *self);

// Free the start. It is an error if there is not even one.
bool starts_next(Starts *self, Start *start, Error *error);

// The one that starts_next() will give, which stays theirs.
const Start *starts_peek(Starts *self, Error *error);

static inline bool start_exists(const Start *start) { return start->json || start->points; }
void start_free(Start *start);

// What starts are laid over.
typedef struct {
    const Node *root;   // may be NULL
    const Node *varied; // a map of the keys that no start may give, or NULL
    DecodeOptions options;
    // Decoded from the root. Starts in JSON may bring what that lacks, so then with the first.
    Scenario scenario;
} StartBase;

// Decodes the base's scenario. `starts` may be NULL. Free the scenario even after a failure.
bool start_base_decode(StartBase *base, Starts *starts, Notes *notes, Error *error);

// The scenario, with what is left to the seed not yet drawn anew. It borrows from the base. Any
// thread may call this. `has_seed` says whether the start gives one. Free it even after a failure.
bool start_scenario(const StartBase *base, const Starts *starts, const Start *start,
                    Scenario *scenario, bool *has_seed, Error *error);

uint64_t hash_text(uint64_t hash, const char *text);
