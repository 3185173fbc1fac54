// From one of p corners, the lines to the others are whole multiples of pi / p apart. So they all
// have one tone, cos(2 p angle), and a hash table of tones finds them without trying every triple.
#include "robotd/algorithm/conic_ssync/find_mark.h"

#include "common/geometry/lanes.h"

#include <stdint.h>
#include <string.h>

// Only a filter: the census decides.
static const double SAME_TONE = 2.1e-6;
// Angles count from here, so that mirror images in the axes differ in tone.
static const Point ASKEW = {0.9320390859672263, 0.3623577544766736};
enum { BUCKETS_A_ROBOT = 8 };

// `low` and `high` are cos(k a) and cos((k + 1) a). This takes k to 2k, or to 2k + 1 if `odd`.
static inline void double_lanes(double *low, double *high, const double *cosine, bool odd) {
#pragma omp simd
    for (size_t lane = 0; lane < LANES; lane++) {
        double between = 2 * low[lane] * high[lane] - cosine[lane];
        double half = odd ? high[lane] : low[lane];
        double doubled = 2 * half * half - 1;
        low[lane] = odd ? between : doubled;
        high[lane] = odd ? doubled : between;
    }
}

// By Chebyshev's polynomials, with no angles. Fills whole blocks of LANES.
VECTORISED static void find_tones(const Point *from, size_t count, size_t corners, double *tones) {
    size_t top = 1;
    while (2 * top <= corners) {
        top *= 2;
    }
    for (size_t block = 0; block < count; block += LANES) {
        double cosine[LANES];
        double low[LANES];
        double high[LANES];
        for (size_t lane = 0; lane < LANES; lane++) {
            Point line = point_sub(from[block + lane < count ? block + lane + 1 : count], *from);
            low[lane] = point_dot(line, ASKEW);
            high[lane] = point_dot(line, line);
        }
#pragma omp simd
        for (size_t lane = 0; lane < LANES; lane++) {
            low[lane] = cosine[lane] = 2 * low[lane] * low[lane] / (high[lane] + 1e-300) - 1;
            high[lane] = 2 * cosine[lane] * cosine[lane] - 1;
        }
        for (size_t bit = top / 2; bit > 0; bit /= 2) {
            double_lanes(low, high, cosine, corners & bit);
        }
        memcpy(tones + block, low, sizeof low);
    }
}

// An angle at the centre is twice the angle at a corner. Robots in a row have one tone too.
static bool try_corners(Mark *mark, Group all, Point from, Point a, Point b) {
    Point apart = point_rotate(point_sub(b, from), point_mirror(point_sub(a, from)));
    double corners = (double)mark->corners;
    if (!(fabs(apart.y) * corners > fabs(apart.x))) {
        return false;
    }
    double steps = nearbyint(2 * atan2(apart.y, apart.x) / TAU * corners);
    Point side = point_sub(point_at_angle(TAU * steps / corners), (Point){1, 0});
    mark->spoke =
        point_scale(point_rotate(point_sub(b, a), point_mirror(side)), 1 / point_dot(side, side));
    mark->centre = point_sub(a, mark->spoke);
    return mark_take_census(mark, all) >= FEWEST_ON_MARK;
}

// Entries count from 1, and 0 ends a chain.
typedef struct {
    double *tones;
    uint32_t *heads, *links;
} Table;

static int bucket_of(double tone, double buckets) {
    return (int)(greater(lesser(0.5 + 0.49 * tone, 0.999), 0) * buckets);
}

// Looks for two more corners among the robots that come after `from`.
static bool find_from(Mark *mark, Group all, const Point *from, Table table) {
    size_t count = all.count - 1 - (size_t)(from - all.points);
    double buckets = (double)(BUCKETS_A_ROBOT * count);
    find_tones(from, count, mark->corners, table.tones);
    memset(table.heads, 0, BUCKETS_A_ROBOT * count * sizeof *table.heads);
    for (uint32_t i = 1; i <= count; i++) {
        double tone = table.tones[i - 1];
        int first = bucket_of(tone - SAME_TONE, buckets);
        int last = bucket_of(tone + SAME_TONE, buckets);
        for (int bucket = first; bucket <= last; bucket++) {
            for (uint32_t j = table.heads[bucket]; j; j = table.links[j - 1]) {
                if (fabs(table.tones[j - 1] - tone) <= SAME_TONE &&
                    try_corners(mark, all, *from, from[j], from[i])) {
                    return true;
                }
            }
        }
        uint32_t *head = &table.heads[first == last ? first : bucket_of(tone, buckets)];
        table.links[i - 1] = *head;
        *head = i;
    }
    return false;
}

bool find_mark(Mark *mark, Group all, Scratch scratch) {
    Table table;
    table.tones = scratch_take(&scratch, all.count + LANES, sizeof *table.tones);
    table.heads = scratch_take(&scratch, BUCKETS_A_ROBOT * all.count, sizeof *table.heads);
    table.links = scratch_take(&scratch, all.count, sizeof *table.links);
    for (size_t from = 0; from + FEWEST_ON_MARK <= all.count; from++) {
        if (find_from(mark, all, all.points + from, table)) {
            return true;
        }
    }
    return false;
}
