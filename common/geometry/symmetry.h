// The canonical frame of a configuration, and its symmetry (Lemma 1).
#pragma once

#include "common/geometry/frame.h"
#include "common/geometry/scratch.h"

// In the canonical frame the centroid is the origin, the farthest point is at distance 1, and the
// points have the same coordinates whichever frame they were given in. Several frames can tie for
// that; they are the symmetry group. With a mirror, the x axis is one; without, a point is at (1,
// 0).
typedef struct {
    Frame frame;
    size_t order; // of rotation; 1 for none
    bool mirrored;
} Symmetry;

// Needs two distinct points. Of the frames that tie, takes one whose wedge holds `viewpoint`.
Symmetry symmetry_of(const Point *points, size_t count, Point viewpoint, Scratch scratch);

static inline size_t symmetry_size(const Symmetry *symmetry) {
    return symmetry->order * (symmetry->mirrored ? 2 : 1);
}

// Element 0 is the identity. Takes and gives canonical coordinates.
Point symmetry_apply(const Symmetry *symmetry, size_t element, Point point);

// A slice of the canonical plane that holds one point of each orbit. A point on a mirror or at the
// centre is in every wedge that touches it.
typedef struct {
    Point from, to;
    bool whole, half, mirrored;
} Wedge;

Wedge symmetry_wedge(const Symmetry *symmetry);
bool wedge_holds(const Wedge *wedge, Point point);
