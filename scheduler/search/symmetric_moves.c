#include "scheduler/search/symmetric_moves.h"

#include "common/geometry/frame.h"
#include "common/geometry/tolerance.h"
#include "scheduler/world/model.h"

// Of the view's radius: a destination that is no farther from its image is on the mirror.
static const double SAME_IMAGE = 10 * ON_AXIS;

static bool same_light(const View *view, size_t a, size_t b) {
    return !view->lights || view->lights[a] == view->lights[b];
}

static bool is_symmetry(const View *view, const Frame *from, const Frame *to, double slack) {
    uint64_t taken = 0;
    for (size_t i = 0; i < view->count; i++) {
        Point image = frame_out(to, frame_in(from, view->points[i]));
        size_t j = 0;
        while (j < view->count &&
               (taken >> j & 1 || !same_light(view, i, j) ||
                point_distance_squared(image, view->points[j]) > slack * slack)) {
            j++;
        }
        if (j == view->count) {
            return false;
        }
        taken |= UINT64_C(1) << j;
    }
    return true;
}

size_t symmetric_moves(const View *view, Point to, unsigned agree, Point *images) {
    const Point here = {0, 0};
    Point anchor = here;
    for (size_t i = 0; i < view->count; i++) {
        Point point = view->points[i];
        anchor = point_dot(point, point) > point_dot(anchor, anchor) ? point : anchor;
    }
    double radius = point_length(anchor);
    if (radius == 0 || point_equal(to, here)) {
        return 0;
    }
    Frame from = frame_make(here, anchor, 1);
    double slack = ON_PATTERN * radius;
    size_t count = 0;
    for (size_t i = 0; i < view->count; i++) {
        bool on_rim = point_length(view->points[i]) >= radius - slack;
        for (int hand = 1; on_rim && hand >= -1; hand -= 2) {
            Frame onto = frame_make(here, view->points[i], hand);
            images[count] = frame_out(&onto, frame_in(&from, to));
            Point up = frame_out(&onto, frame_in(&from, (Point){0, radius}));
            bool is_allowed =
                (hand > 0 || !(agree & AGREE_CHIRALITY)) &&
                (!(agree & AGREE_Y_AXIS) || point_distance(up, (Point){0, radius}) <= slack);
            count += is_allowed && point_distance(images[count], to) > SAME_IMAGE * radius &&
                     is_symmetry(view, &from, &onto, slack);
        }
    }
    return count;
}
