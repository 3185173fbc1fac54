// The maths library takes one number at a time, so these series stand in for its log, sin and cos.
#include "scheduler/world/gaussians.h"

#include "common/geometry/lanes.h"

#include <string.h>

// For 2^-53 <= x <= 1. With x = m 2^e and m near 1, log m = 2 atanh((m - 1) / (m + 1)).
static inline double logarithm(double x) {
    float rough = (float)(x * M_SQRT2);
    int32_t bits = 0;
    memcpy(&bits, &rough, sizeof bits);
    int32_t exponent = (bits >> 23) - 127;
    bits = (127 - exponent) << 23;
    memcpy(&rough, &bits, sizeof rough);
    double m = x * rough;
    double s = (m - 1) / (m + 1);
    double sum = 0;
    for (int k = 19; k > 0; k -= 2) {
        sum = sum * (s * s) + 1.0 / k;
    }
    return 2 * s * sum + exponent * M_LN2;
}

// For 0 <= turns < 1. A quarter of the angle from half a turn is small enough for Taylor's series.
static inline Point direction_at(double turns) {
    double angle = (turns - 0.5) * (TAU / 4);
    Point sum = {1, 1};
    for (int k = 16; k > 0; k -= 2) {
        sum.x = 1 - sum.x * (angle * angle * (1.0 / (k * (k - 1))));
        sum.y = 1 - sum.y * (angle * angle * (1.0 / (k * (k + 1))));
    }
    sum.y *= angle;
    sum = point_rotate(sum, sum);
    return point_scale(point_rotate(sum, sum), -1);
}

VECTORISED void random_gaussians(Random *random, Point *draws, size_t count) {
    double sizes[GAUSSIANS_AT_ONCE];
    double turns[GAUSSIANS_AT_ONCE];
    for (size_t i = 0; i < count; i++) {
        sizes[i] = 1 - random_fraction(random);
        turns[i] = random_fraction(random);
    }
    for (size_t i = 0; i < count; i++) {
        Point draw = point_scale(direction_at(turns[i]), sqrt(-2 * logarithm(sizes[i])));
        draws[i].x = draw.x;
        draws[i].y = draw.y;
    }
}
