#include "scheduler/world/connected.h"

#include "common/memory.h"
#include "scheduler/world/sight.h"

size_t first_unconnected(const Point *points, size_t count, double visibility) {
    Neighbours neighbours = {0};
    neighbours_sort(&neighbours, points, count, visibility * (1 + SIGHT_LEEWAY));
    size_t *queue = allocate(2 * count + 1, sizeof *queue);
    size_t *near = queue + count;
    bool *reached = allocate(count, sizeof *reached);
    reached[0] = true;
    for (size_t done = 0, queued = 1; done < queued && queued < count; done++) {
        for (size_t i = neighbours_near(&neighbours, points[queue[done]], near); i-- > 0;) {
            if (!reached[near[i]]) {
                reached[near[i]] = true;
                queue[queued++] = near[i];
            }
        }
    }
    size_t first = 0;
    while (first < count && reached[first]) {
        first++;
    }
    free(queue);
    free(reached);
    neighbours_free(&neighbours);
    return first < count ? first : 0;
}
