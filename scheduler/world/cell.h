// Which of a row of equal cells holds a coordinate.
#pragma once

#include "common/geometry/point.h"

#include <stdint.h>

// Neighbouring cells get consecutive numbers, modulo 2^64.
static inline uint64_t cell_of(double coordinate, double width) {
    const double last = 0x1p47; // beyond it, rounding could skip a cell, so all points share it
    double place = lesser(greater(coordinate / width, -last), last);
    int64_t cell = (int64_t)place;
    return (uint64_t)(cell - ((double)cell > place));
}
