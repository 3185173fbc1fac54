// A plug-in: go to the centre of gravity.
#include <conic_swarm.h>

static int centroid(void *context, const cs_look *look, cs_move *move) {
    (void)context;
    cs_point sum = {0, 0};
    for (size_t i = 0; i < look->count; i++) {
        sum.x += look->points[i].x;
        sum.y += look->points[i].y;
    }
    move->to = (cs_point){sum.x / (double)look->count, sum.y / (double)look->count};
    return 0;
}

CS_PLUGIN(centroid);
