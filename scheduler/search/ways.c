#include "scheduler/search/ways.h"

#include "scheduler/search/search_space.h"
#include "scheduler/world/frames.h"

#include <float.h>

// A run's units are from 1/256 to 256.
static const double RUN_SCALE = 256;
// Multiples of these, less their whole parts, fill a cube evenly.
static const double STRIDES[3] = {0.8191725133961645, 0.6710436067037893, 0.5497004779019703};

// Later ways take turns at these.
typedef enum { ON_A_LINE, IN_A_RUN, ANY_SCALE, ANY_SCALE_MIRRORED, WAY_KINDS } WayKind;

typedef struct {
    Frame frame;
    size_t robot; // one that is to be at exactly `at`; the view's count if none
    Point at;
} Way;

static double spread(const Look *look, size_t number, size_t axis) {
    Random random = random_for(look->hash, 0, axis, FOR_FRAME);
    size_t lap = number / WAY_KINDS;
    return fmod(
        random_fraction(&random) + (double)(lap + 1000 * (number % WAY_KINDS)) * STRIDES[axis], 1);
}

static Frame frame_with(Point unit, bool mirrored) {
    return frame_make((Point){0, 0}, unit, mirrored ? -1 : 1);
}

// Seven in a row point into seven different sectors, and take a run's range of scales.
static Frame first_frame(const Look *look, size_t number) {
    static const double SCALES[7] = {1, 256, 1.0 / 128, 16, 1.0 / 16, 4, 1.0 / 4};
    Random random = random_for(look->hash, 0, number, FOR_FRAME);
    double turn = ((double)(3 * number % 7) + random_fraction(&random)) / 7;
    double scale = SCALES[number % 7] * (1 - random_fraction(&random) / 2);
    return frame_with(point_scale(point_at_angle(TAU * turn), scale), number % 2);
}

static double any_unit(const Look *look, size_t number) {
    double least = look->ways.least_scale / RUN_SCALE;
    double most = look->ways.most_scale * RUN_SCALE;
    return 1 / (least * pow(most / least, spread(look, number, 1)));
}

// Another robot is on an axis or a diagonal, or at a distance of exactly 1, or both.
static Way way_on_a_line(const Look *look, size_t number, Random *random) {
    static const Point PLACES[] = {{1, 0}, {1, 1}, {0.6, 0.8}, {1, 0}};
    size_t lap = number / WAY_KINDS;
    Way way = {.robot = random_below(random, look->view.count), .at = PLACES[lap / 4 % 4]};
    for (size_t i = 0; i < look->view.count && point_length(look->points[way.robot]) == 0; i++) {
        way.robot = (way.robot + 1) % look->view.count;
    }
    Point seen = look->points[way.robot];
    if (point_length(seen) == 0) {
        return (Way){frame_with((Point){any_unit(look, number), 0}, false), look->view.count};
    }
    for (size_t i = 0; i < lap % 4; i++) {
        way.at = point_perp(way.at);
    }
    bool mirrored = random_below(random, 2);
    way.at = point_scale(way.at, lap / 16 % 2 ? point_length(seen) / any_unit(look, number) : 1);
    Point turn = mirrored ? way.at : point_mirror(way.at);
    way.frame =
        frame_with(point_scale(point_rotate(seen, turn), 1 / point_dot(turn, turn)), mirrored);
    return way;
}

static Way any_way(const Look *look, size_t way) {
    size_t number = look->ways.skipped + way;
    if (way == 0 || look->ways.keeps_frame) {
        return (Way){frame_with((Point){1, 0}, false), look->view.count};
    }
    if (number < EXPLORED_FRAMES) {
        return (Way){first_frame(look, number), look->view.count};
    }
    Random random = random_for(look->hash, 1, number, FOR_FRAME);
    WayKind kind = number % WAY_KINDS;
    if (kind == ON_A_LINE) {
        return way_on_a_line(look, number, &random);
    }
    double unit =
        kind == IN_A_RUN ? pow(RUN_SCALE, 2 * spread(look, number, 1) - 1) : any_unit(look, number);
    bool mirrored = kind == IN_A_RUN ? random_below(&random, 2) : kind == ANY_SCALE_MIRRORED;
    Point turn = point_at_angle(TAU * spread(look, number, 0));
    return (Way){frame_with(point_scale(turn, unit), mirrored), look->view.count};
}

// Rounding would leave it, and those in a row with it, a hair off the line.
static Point onto_lines(Point point) {
    double dust = 4 * DBL_EPSILON * point_length(point);
    bool diagonal = fabs(fabs(point.x) - fabs(point.y)) <= dust;
    return (Point){fabs(point.x) <= dust ? 0 : point.x, fabs(point.y) <= dust ? 0
                                                        : diagonal ? copysign(point.x, point.y)
                                                                   : point.y};
}

// A common axis is not snapped to: a robot is on it, or is not, in every frame.
static Way way_of(const Look *look, size_t way) {
    Way chosen = any_way(look, way);
    unsigned agree = look->ways.agree;
    Frame frame = agree ? frame_agreeing(chosen.frame, agree) : chosen.frame;
    bool has_changed =
        frame.hand != chosen.frame.hand || !point_equal(frame.unit, chosen.frame.unit);
    chosen.frame = frame;
    chosen.robot = agree & AGREE_Y_AXIS ? look->view.count : chosen.robot;
    if (has_changed && chosen.robot < look->view.count) {
        chosen.at = onto_lines(frame_vector_in(&frame, look->points[chosen.robot]));
    }
    return chosen;
}

Frame way_frame(const Look *look, size_t way) { return way_of(look, way).frame; }

static Point seen_in(const Look *look, const Way *way, size_t robot) {
    Point point = frame_vector_in(&way->frame, look->points[robot]);
    if (way->robot == look->view.count) {
        return point;
    }
    return point_equal(look->points[robot], look->points[way->robot])
               ? point_add(way->at, (Point){0, 0})
               : onto_lines(point);
}

View way_view(const Look *look, size_t way, Point *points, int32_t *lights) {
    View view = look->view;
    if (way == 0) {
        return view;
    }
    size_t number = look->ways.skipped + way;
    Way chosen = way_of(look, way);
    Random random = random_for(look->hash, 0, number, FOR_SHUFFLE);
    for (size_t i = 0; i < view.count; i++) {
        // Way 1 has the others backwards, so that each two come in both orders.
        size_t from = number == 1 && i > 0 ? view.count - i : i;
        size_t slot = number > 1 && i > 1 ? 1 + random_below(&random, i) : i;
        points[i] = points[slot];
        lights[i] = lights[slot];
        points[slot] = seen_in(look, &chosen, from);
        lights[slot] = look->lights[from];
    }
    view.points = points;
    view.lights = view.lights ? lights : NULL;
    view.visibility /= point_length(chosen.frame.unit);
    view.error /= point_length(chosen.frame.unit);
    view.visibility /= look->ways.skipped ? pow(look->ways.least_size, spread(look, number, 2)) : 1;
    return view;
}
