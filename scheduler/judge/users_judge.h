// A judge of the user's own: a program, or any callback. Whoever plays the rounds asks it, and puts
// its ruling in the evidence.
#pragma once

#include "common/error.h"
#include "scheduler/judge/measures.h"
#include "scheduler/world/world.h"

// All that it is told: the start, or the end of a round, in global coordinates.
typedef struct {
    size_t count, faults;
    const Point *points;
    const int32_t *lights; // all 0 where robots have none
    RobotList crashed, byzantine;
} Standing;

// One place is left for the invariants' own.
enum { MOST_JUDGES_MEASURES = MOST_MEASURES - 1 };

typedef struct {
    bool met;
    char broken[201]; // what is; "" if nothing
    Measures measures;
} Ruling;

// The ruling starts as zeros. To fail, give false with the status STATUS_BROKEN, and to stop the
// work, with STATUS_CANCELLED. All threads call it with the same context.
typedef bool JudgeCallback(void *context, const Standing *standing, Ruling *ruling, Error *error);

typedef struct {
    bool present;
    JudgeCallback *ask; // NULL where its rulings come from a trace
    void *context;

    // All that follows may be left out.
    unsigned symmetries; // the changes that it is said to be blind to
    const char *name;    // tells it from another judge
    // Once no thread is asking: fails if an answer has turned out to be unsound.
    bool (*finish)(void *context, Error *error);
} UsersJudge;

// It borrows the world's points, and takes the rest from the scratch.
Standing standing_of(const World *world, Scratch *scratch);

// Of two worlds of one setup.
bool standings_equal(const World *a, const World *b);

// The ruling's texts are then safe to show, and its measures finite.
bool users_judge_ask(const UsersJudge *self, const Standing *standing, Ruling *ruling,
                     Error *error);

// Call this before trusting a result. The judge may be asked again afterwards.
static inline bool users_judge_finish(const UsersJudge *self, Error *error) {
    return !self->finish || self->finish(self->context, error);
}

// As to the verdict: the measures, and the wording, may differ.
static inline bool rulings_agree(const Ruling *a, const Ruling *b, bool met_counts) {
    return !a->broken[0] == !b->broken[0] && (a->broken[0] || !met_counts || a->met == b->met);
}
