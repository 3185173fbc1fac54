// Short numbers alone prove nothing: [0.5, 0] is exact. They must answer looks whose own numbers
// are long, and change with the look.
#include "robotd/program/digits.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_SHORT = 12, // with more digits than this, robots still meet
    MOST_MOVES = 1024,
    PROOF = 6 // digits, over all the numbers, not counting the first of each
};

static bool has_digits(double value, int digits) {
    char text[32];
    snprintf(text, sizeof text, "%.*g", digits, value);
    return strtod(text, NULL) == value;
}

// However many digits it was printed with.
static bool is_float(double size) {
    return size < FLT_MAX && fabs(size - (double)(float)size) <= 1e-14 * size;
}

static bool is_long(double size) { return !is_float(size) && !has_digits(size, MOST_SHORT); }

static int digits_of(double size) {
    int digits = 1;
    while (digits <= MOST_SHORT && !has_digits(size, digits)) {
        digits++;
    }
    return digits <= MOST_SHORT ? digits : FLT_DIG + 1;
}

LookSample look_sample(const View *view) {
    LookSample sample = {0};
    for (size_t i = 0, taken = 0; i < view->count; i++) {
        Point point = view->points[i];
        sample.reach = greater(sample.reach, greater(fabs(point.x), fabs(point.y)));
        if (taken < DIGITS_SAMPLE && !point_equal(point, (Point){0, 0})) {
            sample.points[taken++] = point;
        }
    }
    return sample;
}

static int vote(double value) {
    if (value == 0) {
        return 0;
    }
    return is_long(fabs(value)) ? 1 : -1;
}

static bool is_mostly_long(const LookSample *look) {
    int votes = 0;
    for (size_t i = 0; i < DIGITS_SAMPLE; i++) {
        votes += vote(look->points[i].x) + vote(look->points[i].y);
    }
    return votes > 0;
}

static void note_number(DigitsWatch *self, double size, double reach) {
    self->long_numbers += vote(size) > 0;
    if (vote(size) >= 0) {
        return;
    }
    self->short_numbers++;
    for (size_t i = 0; i < self->count; i++) {
        if (self->seen[i].size == size) {
            self->seen[i].is_constant |= fabs(self->seen[i].reach - reach) > 1e-3 * reach;
            return;
        }
    }
    self->seen[self->count].size = size;
    self->seen[self->count++].reach = reach;
}

void digits_note(DigitsWatch *self, const LookSample *look, Point answer, const Caller *caller) {
    if (self->done || point_equal(answer, (Point){0, 0})) {
        return;
    }
    if (is_mostly_long(look)) {
        note_number(self, fabs(answer.x), look->reach);
        note_number(self, fabs(answer.y), look->reach);
    }
    if (++self->moves == MOST_MOVES || self->long_numbers + self->short_numbers >= DIGITS_ENOUGH) {
        digits_end(self, caller);
    }
}

void digits_end(DigitsWatch *self, const Caller *caller) {
    int proof = 0;
    double example = 0;
    for (size_t i = 0; !self->done && i < self->count; i++) {
        double size = self->seen[i].size;
        bool is_round = fmod(size * 64, 1) == 0; // 3, 0.25 and their like are seldom rounded
        if (!self->seen[i].is_constant && !is_round && digits_of(size) > 1) {
            proof += digits_of(size) - 1;
            example = example > 0 ? example : size;
        }
    }
    self->done = true;
    if (caller->warn && proof >= PROOF && self->short_numbers > self->long_numbers) {
        char text[320];
        snprintf(text, sizeof text,
                 "the program's answers have too few digits, such as %.*g, so robots that aim at "
                 "one place or curve will miss it; compute in doubles, not 32-bit floats, and "
                 "print 17 digits, as %%.17g does",
                 digits_of(example), example);
        caller->warn(caller->context, text);
    }
}
