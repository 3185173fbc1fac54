// The stretch of a target pattern that carries the uniform points.
#pragma once

#include "common/geometry/curve.h"
#include "common/geometry/symmetry.h"

typedef enum {
    SPAN_SEGMENT,       // between the outermost defining points of a line
    SPAN_PERIMETER,     // all of a closed curve
    SPAN_LATUS_RECTUM,  // between the ends of the latus rectum
    SPAN_BETWEEN_POINTS // between two defining points, where the paper's span would be wild
} SpanKind;

typedef struct {
    SpanKind kind;
    Conic conic;
    Curve curve;
    double start, length; // as offsets on the curve
    double phase;         // of the first uniform point, in uniform distances from the start
} Span;

// The points that a target is drawn through, in the order of spread_out().
typedef struct {
    Point points[MAX_FAULTS];
    size_t count;
} DefiningPoints;

// The paper's span where that is of a workable size, else an arc between defining points.
Span span_through(const Conic *conic, const DefiningPoints *defining);

// Narrows the span to the share of one wedge. Fails if the shares of two wedges would not be parts
// of one pattern, or would overlap.
bool span_narrow(Span *span, const Symmetry *symmetry);

Point span_point(const Span *span, double offset);
