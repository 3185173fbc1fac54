#include "scheduler/judge/nearness.h"

static const double LEAST_SHARE = 1e-15;
static const double CLOSE_ENOUGH = 1.002;

double least_reach(SeekFunction *seek, void *context, double most) {
    for (double least = LEAST_SHARE * most; most > CLOSE_ENOUGH * least;) {
        double reach = sqrt(least) * sqrt(most);
        most = lesser(seek(context, reach), most);
        least = most > reach ? reach : least;
    }
    return most;
}

double live_extent(const Evidence *evidence) { return world_live_extent(evidence->world); }
