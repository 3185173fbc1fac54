// Notices answers that were rounded on their way out, as by %f or a 32-bit float. Robots that aim
// at one place then miss each other, and nothing in a run would say why.
#pragma once

#include "common/caller.h"
#include "common/view.h"

enum { DIGITS_SAMPLE = 4, DIGITS_ENOUGH = 64 };

// As much of a look as the watch needs.
typedef struct {
    Point points[DIGITS_SAMPLE]; // the first few; zeros after the last
    double reach;                // its largest coordinate
} LookSample;

// Starts as zeros.
typedef struct {
    bool done;
    size_t moves, long_numbers, short_numbers, count;
    struct {
        double size, reach; // of the number, and of the first look that had it for an answer
        bool is_constant;   // another look had it too
    } seen[DIGITS_ENOUGH + 1];
} DigitsWatch;

LookSample look_sample(const View *view);

// The watch ends by itself once it has seen enough, and warns at most once.
void digits_note(DigitsWatch *self, const LookSample *look, Point answer, const Caller *caller);
void digits_end(DigitsWatch *self, const Caller *caller);
