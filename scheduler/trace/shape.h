// A pattern in plain terms: its equation, centre, axes and focus, in global coordinates.
#pragma once

#include "common/geometry/conic.h"

#include <jansson.h>

// Adds "shape", "parameters" and, but for a point, "equation". `conic` is relative to `origin`.
void shape_to_json(const Conic *conic, Point origin, json_t *object);

// From such an object: "centre (1, 2), radius 3" and "x^2 + y^2 - 9 = 0". The caller frees them.
char *shape_parameters_text(const json_t *object);
char *shape_equation_text(const json_t *object);

// "a circle", "an ellipse"
const char *shape_with_article(Shape shape);
