#include "common/geometry/coincident.h"

#include <stdint.h>
#include <string.h>

static uint64_t stir(uint64_t hash, double value) {
    uint64_t bits = 0;
    value += 0.0; // -0 is the same place as 0
    memcpy(&bits, &value, sizeof bits);
    hash = (hash ^ bits ^ bits >> 32) * 0x9e3779b97f4a7c15U;
    return hash ^ hash >> 29;
}

bool find_coincident(const Point *points, size_t count, size_t pair[2], Scratch scratch) {
    size_t size = 4;
    while (size < 2 * count) {
        size *= 2;
    }
    uint32_t *table = scratch_take(&scratch, size, sizeof *table); // index + 1, or 0 if free
    memset(table, 0, size * sizeof *table);
    for (size_t i = 0; i < count; i++) {
        size_t at = (size_t)stir(stir(stir(0, points[i].x), points[i].y), 0) & (size - 1);
        for (; table[at]; at = (at + 1) & (size - 1)) {
            if (point_equal(points[table[at] - 1], points[i])) {
                pair[0] = table[at] - 1;
                pair[1] = i;
                return true;
            }
        }
        table[at] = (uint32_t)i + 1;
    }
    return false;
}
