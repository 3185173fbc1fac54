// Moving, turning and scaling a figure so that its worst point is nearest to its partner.
#pragma once

#include "common/geometry/point.h"

typedef struct {
    Point shift, turn; // `turn` is a complex factor
} Similarity;

static inline Point similarity_apply(Similarity self, Point point) {
    return point_add(self.shift, point_rotate(point, self.turn));
}

// Takes from[i] towards to[i], and gives the largest distance left. It stops as soon as that is
// within `reach`, or is known to stay beyond it. `weights` is working memory, and `work` counts the
// pairs that were looked at.
double similarity_fit(const Point *from, const Point *to, size_t count, double reach,
                      double *weights, Similarity *best, size_t *work);
