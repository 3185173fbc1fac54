// A stored view, with its answers.
#pragma once

#include "common/view.h"
#include "common/why.h"

// The frames in which a look is put, after its own. Lengths are in the view's units.
typedef struct {
    size_t count;     // with its own
    size_t skipped;   // of the endless sequence of them
    bool keeps_frame; // they only change the order
    unsigned agree;   // what they all share with its own
    // Once some are skipped: how much smaller and larger the view may be than in a run's frames,
    double least_scale, most_scale;
    double least_size; // and how much smaller the swarm may be, beside the visibility
} Ways;

typedef struct {
    View view; // with no points until it is set
    uint64_t hash;
    Ways ways;
    Decision *answers; // one for each frame
    Why why;           // of the first
    Point *points;
    int32_t *lights;
} Look;

size_t look_bytes(size_t robots, size_t frames);

// One piece of memory, for the caller to free.
Look *looks_new(size_t count, size_t robots, size_t frames);

void look_set(Look *self, const View *view);
void look_copy(Look *self, const Look *other, size_t frames);

// So that the view is the same whoever took it, and in whichever round.
void look_sort(Look *self);
void look_hash(Look *self, uint64_t seed);
bool look_is_same(const Look *a, const Look *b);

// The same for most views that are alike but for their order and, unless it is kept, their frame.
// 0 for a view that is the same in every way.
uint64_t view_name(const View *view, bool keeps_frame);

// The same, where frames agree: only the order is ignored, and the scale unless the unit is common.
uint64_t view_name_as_seen(const View *view, bool keeps_scale);
