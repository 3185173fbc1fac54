// A conic as a ratio of quadratics in one parameter. Unlike the vertex form it is accurate around
// the points that define the conic, however far away its vertex is.
#pragma once

#include "common/geometry/conic.h"

// The point at t is (x(t), y(t)) / w(t); lowest power first.
typedef struct {
    double x[3], y[3], w[3];
} Path;

// In the coordinates of `frame`.
Path conic_path(const Conic *conic, const Frame *frame);

// Replaces t by 1 / t. A path and its reverse, each from -1 to 1, are the whole conic.
Path path_reversed(const Path *path);

Point path_point(const Path *path, double t);

// Calls `arc` with quadratic Bezier arcs that follow the conic to within `error` wherever it is in
// `window`. Neighbouring arcs come one after the other.
typedef void ArcFunction(void *context, Point from, Point control, Point to);
void path_trace(const Path *path, Box window, double error, ArcFunction *arc, void *context);

// A frame with y downward and equal axes, in which `content` is centred in `page`, `margin` from
// its edges.
Frame frame_fitting(Box content, Box page, double margin);
