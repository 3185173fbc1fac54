// The points farthest from the centroid are the rim, and cut the plane into sectors. Each sector is
// summed into one number, so that comparing whole frames becomes comparing rotations of a short
// cyclic sequence. That is linear even for a ring, where every point is on the rim.
#include "common/geometry/symmetry.h"

#include "common/geometry/crowd.h"
#include "common/geometry/lanes.h"
#include "common/geometry/tolerance.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

// Boundaries are turned by this angle, so that no point of a regular layout lies on one.
static const double SKEW = 0.3183098861837907;

// Any odd weight, so that the next rim point does not count like a point within the sector.
static const double RIM_WEIGHT = 0.7193;
// The rounding of a sector's sum grows by one SYMMETRIC for this many points.
static const double POINTS_PER_TOLERANCE = 64;

typedef struct {
    double bearing;
    Point direction;
} RimPoint;

// The rim in order of bearing, and where each of `count` equal ranges of bearing begins among them.
typedef struct {
    RimPoint *points;
    uint32_t *starts;
    size_t count;
} Rim;

// The configuration as read in one handedness.
typedef struct {
    double *sectors;
    size_t first;  // where the least rotation of the sectors starts
    size_t period; // after how many sectors they repeat
    Point heading; // of that first rim point
} Reading;

// Grows with the angle, from 0 to 1, without trigonometry.
static double bearing_of(Point p) {
    double slope = p.x / (fabs(p.x) + fabs(p.y));
    return 0.5 + copysign(0.25 - slope / 4, p.y);
}

static size_t range_of(const Rim *rim, double bearing) {
    size_t range = (size_t)(bearing * (double)rim->count);
    return range < rim->count ? range : rim->count - 1;
}

static int compare_bearings(const void *a, const void *b) {
    return order_of(((const RimPoint *)a)->bearing, ((const RimPoint *)b)->bearing);
}

static Rim rim_of(const Point *directions, size_t count, double hand, Scratch *scratch) {
    Rim rim = {scratch_take(scratch, count, sizeof(RimPoint)),
               scratch_take(scratch, count + 1, sizeof(uint32_t)), count};
    if (count == 1) { // as it nearly always is, and then nothing asks for a bearing
        rim.points->direction = (Point){directions->x, hand * directions->y};
        return rim;
    }
    memset(rim.starts, 0, (count + 1) * sizeof(uint32_t));
    for (size_t i = 0; i < count; i++) {
        Point direction = {directions[i].x, hand * directions[i].y};
        rim.starts[range_of(&rim, bearing_of(direction))]++;
    }
    for (size_t i = 0; i < count; i++) {
        rim.starts[i + 1] += rim.starts[i];
    }
    for (size_t i = 0; i < count; i++) {
        Point direction = {directions[i].x, hand * directions[i].y};
        RimPoint point = {bearing_of(direction), direction};
        rim.points[--rim.starts[range_of(&rim, point.bearing)]] = point;
    }
    for (size_t i = 0; i < count; i++) {
        size_t crowd = rim.starts[i + 1] - rim.starts[i];
        if (crowd > 1) {
            qsort(rim.points + rim.starts[i], crowd, sizeof(RimPoint), compare_bearings);
        }
    }
    return rim;
}

static size_t sector_of(const Rim *rim, double bearing) {
    size_t range = range_of(rim, bearing);
    size_t low = rim->starts[range];
    size_t high = rim->starts[range + 1];
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (rim->points[middle].bearing <= bearing) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return (low == 0 ? rim->count : low) - 1;
}

// An arbitrary hash of a point. A smooth one would give a fine ring the same sum at any turn.
static inline double signature(Point p) {
    return fabs(point_key(p)) * (1.3179 + 0.4721 * p.y - 0.2963 * p.x) +
           p.y * (0.6131 + p.x * (0.3719 + 0.5347 * p.x) + 0.8311 * p.y * p.y);
}

VECTORISED static double sum_signatures(const Point *points, size_t count, Frame frame) {
    double sums[LANES] = {0};
    FOR_EACH_IN_LANES(count, sums[lane] += signature(frame_in(&frame, points[i])));
    return lanes_sum(sums);
}

static void sum_sectors(const Rim *rim, const Point *points, size_t count, const Frame *frame,
                        double *sectors) {
    const RimPoint *outer = rim->points;
    if (rim->count == 1) {
        Frame turned =
            frame_make(frame->origin, frame_vector_out(frame, outer->direction), frame->hand);
        sectors[0] = sum_signatures(points, count, turned);
        return;
    }
    for (size_t i = 0; i < rim->count; i++) {
        Point next = outer[i + 1 < rim->count ? i + 1 : 0].direction;
        sectors[i] = RIM_WEIGHT * signature(point_rotate(next, point_mirror(outer[i].direction)));
    }
    Point skew = point_at_angle(SKEW);
    for (size_t i = 0; i < count; i++) {
        Point p = frame_in(frame, points[i]);
        if (point_dot(p, p) > ON_AXIS * ON_AXIS) {
            size_t sector = sector_of(rim, bearing_of(point_rotate(p, skew)));
            sectors[sector] += signature(point_rotate(p, point_mirror(outer[sector].direction)));
        }
    }
}

// Returns how far the two cyclic sequences agree; `lead` is the first difference, or 0.
static size_t agreement(const double *a, size_t i, const double *b, size_t j, size_t count,
                        double tolerance, double *lead) {
    for (size_t length = 0; length < count; length++) {
        *lead = a[i] - b[j];
        if (fabs(*lead) > tolerance) {
            return length;
        }
        i = i + 1 < count ? i + 1 : 0;
        j = j + 1 < count ? j + 1 : 0;
    }
    *lead = 0;
    return count;
}

// Compares two candidate starts. The greater is dropped, with all the starts that it had matched.
static void find_least_rotation(Reading *reading, size_t count, double tolerance) {
    size_t i = 0;
    size_t j = 1;
    reading->period = count;
    while (i < count && j < count) {
        double lead = 0;
        size_t shared =
            agreement(reading->sectors, i, reading->sectors, j, count, tolerance, &lead);
        if (shared == count) {
            size_t shift = i > j ? i - j : j - i;
            reading->period = count % shift == 0 ? shift : count;
            break;
        }
        *(lead > 0 ? &i : &j) += shared + 1;
        j += i == j;
    }
    reading->first = i < j ? i : j;
}

static size_t find_rim(const Point *points, size_t count, Frame *frame, Point *directions) {
    Point centre = crowd_centroid(points, count);
    double reach = 0;
    size_t farthest = crowd_farthest(points, count, centre, &reach);
    *frame = frame_make(centre, (Point){sqrt(reach), 0}, 1);
    if (crowd_count_beyond(points, count, centre, reach * (1 - ON_PATTERN)) == 1) {
        directions[0] = point_unit(point_sub(points[farthest], centre));
        return 1;
    }
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        if (point_distance_squared(points[i], centre) >= reach * (1 - ON_PATTERN)) {
            directions[found++] = point_unit(point_sub(points[i], centre));
        }
    }
    return found;
}

// The first mirror at or after `heading`, given that `image` is the heading's twin.
static Point mirror_after(Point heading, Point image, size_t order) {
    double step = TAU / (double)order;
    double apart = atan2(point_cross(heading, image), point_dot(heading, image));
    apart -= step * floor((apart + ON_AXIS) / step);
    return point_rotate(heading, point_at_angle(apart / 2));
}

static void face(Symmetry *symmetry, Point viewpoint) {
    Frame *frame = &symmetry->frame;
    if (symmetry->order > 1) {
        Point p = frame_in(frame, viewpoint);
        double step = TAU / (double)symmetry->order;
        double turns = floor((atan2(p.y, p.x) - (symmetry->mirrored ? -step / 2 : SKEW)) / step);
        *frame = frame_make(frame->origin, frame_vector_out(frame, point_at_angle(turns * step)),
                            frame->hand);
    }
    if (symmetry->mirrored && frame_in(frame, viewpoint).y < -ON_AXIS / 2) {
        frame->hand = -frame->hand;
    }
}

Symmetry symmetry_of(const Point *points, size_t count, Point viewpoint, Scratch scratch) {
    Frame frame;
    Point *directions = scratch_take(&scratch, count, sizeof *directions);
    size_t rim_count = find_rim(points, count, &frame, directions);
    double tolerance = SYMMETRIC * (1 + (double)count / (double)rim_count / POINTS_PER_TOLERANCE);
    Reading readings[2];
    for (size_t side = 0; side < 2; side++) {
        Reading *reading = &readings[side];
        reading->sectors = scratch_take(&scratch, rim_count, sizeof(double));
        Scratch rest = scratch;
        frame.hand = side == 0 ? 1 : -1;
        Rim rim = rim_of(directions, rim_count, frame.hand, &rest);
        sum_sectors(&rim, points, count, &frame, reading->sectors);
        find_least_rotation(reading, rim_count, tolerance);
        reading->heading = frame_vector_out(&frame, rim.points[reading->first].direction);
    }
    double lead = 0;
    agreement(readings[0].sectors, readings[0].first, readings[1].sectors, readings[1].first,
              rim_count, tolerance, &lead);
    const Reading *chosen = &readings[lead > 0];
    Symmetry symmetry = {.order = rim_count / chosen->period, .mirrored = lead == 0};
    Point unit = symmetry.mirrored
                     ? mirror_after(readings[0].heading, readings[1].heading, symmetry.order)
                     : chosen->heading;
    symmetry.frame = frame_make(frame.origin, unit, lead > 0 ? -1 : 1);
    face(&symmetry, viewpoint);
    return symmetry;
}

Point symmetry_apply(const Symmetry *symmetry, size_t element, Point point) {
    double turns = (double)(element % symmetry->order) / (double)symmetry->order;
    return point_rotate(element < symmetry->order ? point : point_mirror(point),
                        point_at_angle(TAU * turns));
}

Wedge symmetry_wedge(const Symmetry *symmetry) {
    size_t size = symmetry_size(symmetry);
    if (size == 1) {
        return (Wedge){.whole = true};
    }
    double start = symmetry->mirrored ? 0 : SKEW;
    return (Wedge){.from = point_at_angle(start),
                   .to = point_at_angle(start + TAU / (double)size),
                   .half = size == 2,
                   .mirrored = symmetry->mirrored};
}

bool wedge_holds(const Wedge *wedge, Point point) {
    if (wedge->whole || point_dot(point, point) <= ON_AXIS * ON_AXIS) {
        return true;
    }
    double slack = wedge->mirrored ? -ON_AXIS : 0;
    return point_cross(wedge->from, point) >= slack &&
           (wedge->half || point_cross(point, wedge->to) >= slack);
}
