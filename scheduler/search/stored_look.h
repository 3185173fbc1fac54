// A stored view, with its answers, and the other frames in which it could have come.
#pragma once

#include "common/geometry/frame.h"
#include "common/view.h"

typedef struct {
    View view; // with no points until it is set
    uint64_t hash;
    size_t frames;     // in how many it is put
    Decision *answers; // one for each frame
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

// Way 0 is the view's own frame. The next are mirrored by turns, and take a run's range of scales.
// Way 1 has the smallest view, which `shrinking` makes that many times smaller.
Frame look_frame(const Look *self, size_t way, double shrinking);

// The view in that frame and in that way's order, held by `points` and `lights`.
View look_in_frame(const Look *self, const Frame *frame, size_t way, Point *points,
                   int32_t *lights);
