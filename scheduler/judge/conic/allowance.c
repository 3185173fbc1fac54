// A robot is held to the size of the swarm or, where that is less, of its neighbourhood.
#include "scheduler/judge/conic/allowance.h"

#include <stdlib.h>

static int compare_keys(const void *a, const void *b) {
    Point p = ((const Site *)a)->place;
    Point q = ((const Site *)b)->place;
    double lead = point_key(p) - point_key(q);
    lead = lead != 0 ? lead : p.x != q.x ? p.x - q.x : p.y - q.y;
    return (lead > 0) - (lead < 0);
}

static size_t sort_distinct(const Point *points, size_t count, Site *sites) {
    for (size_t i = 0; i < count; i++) {
        sites[i].place = points[i];
    }
    qsort(sites, count, sizeof *sites, compare_keys);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++) {
        sites[kept] = sites[i];
        kept += !point_equal(sites[i].place, sites[kept - 1].place);
    }
    return kept;
}

static double allowance_at(const Sites *all, size_t at, double radius) {
    Point place = all->sites[at].place;
    double stretch = CROWDING * (double)all->count;
    // Neighbours beyond this change nothing.
    double nearest = radius * greater(1 / stretch, LEEWAY / PAIR_ANGLE);
    double second = nearest;
    for (size_t side = 0; side < 2; side++) {
        size_t step = side ? 1 : (size_t)-1;
        for (size_t i = at + step; i < all->count; i += step) {
            Point gap = point_sub(all->sites[i].place, place);
            if (fabs(point_key(gap)) >= second) {
                break;
            }
            double distance = point_length(gap);
            second = lesser(second, greater(nearest, distance));
            nearest = lesser(nearest, distance);
        }
    }
    return lesser(LEEWAY * lesser(radius, stretch * second), PAIR_ANGLE * nearest);
}

static Point farthest_from(Point centre, const Point *points, size_t count) {
    Point farthest = centre;
    for (size_t i = 0; i < count; i++) {
        if (point_distance_squared(points[i], centre) > point_distance_squared(farthest, centre)) {
            farthest = points[i];
        }
    }
    return farthest;
}

Sites sites_of(const Point *points, size_t count, Scratch *scratch) {
    Sites all = {scratch_take(scratch, count, sizeof(Site))};
    all.count = sort_distinct(points, count, all.sites);
    Point centre = points_centroid(points, count);
    double radius = point_distance(centre, farthest_from(centre, points, count));
    const Site *strictest = all.sites;
    for (size_t i = 0; i < all.count; i++) {
        all.sites[i].allowance = allowance_at(&all, i, radius);
        strictest = all.sites[i].allowance < strictest->allowance ? &all.sites[i] : strictest;
    }
    Point origin = strictest->place;
    all.frame = frame_make(origin, point_sub(farthest_from(origin, points, count), origin), 1);
    double unit = point_length(all.frame.unit);
    for (Site *site = all.sites; site < all.sites + all.count; site++) {
        *site = (Site){frame_in(&all.frame, site->place), site->allowance / unit};
    }
    return all;
}
