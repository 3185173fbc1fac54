#include "scheduler/render/problem_marks.h"

// In pixels: how far a mark stands off the robot that it is round, and the least that a ring is.
static const double CLEARANCE = 2.5, LEAST_RING = 9;

static double disc_in(const Panel *self, const Scene *scene) {
    return scene->sketch.disc / self->frame.unit.x;
}

void panel_sketch(Panel *self, const Scene *scene) {
    Canvas *canvas = &self->page->canvas;
    double disc = disc_in(self, scene);
    // A smaller one would be hidden under its robot.
    for (size_t i = 0; disc > self->radius && i < scene->count; i++) {
        sign_pen(self->page, SIGN_DISC, 1);
        canvas_disc(canvas, frame_in(&self->frame, scene->before[i]), disc);
    }
    self->page->lacks_discs |= disc > 0 && disc <= self->radius;
    double share = self->radius / ROBOT_RADIUS;
    double reach = self->radius + CLEARANCE * share;
    for (size_t i = 0; i < scene->sketch.target_count; i++) {
        Point at = frame_in(&self->frame, scene->sketch.targets[i]);
        Point corner = {reach, reach};
        sign_pen(self->page, SIGN_GOAL, share);
        canvas_box(canvas, (Box){point_sub(at, corner), point_add(at, corner)});
        if (share == 1) {
            labels_avoid(&self->labels, (Obstacle){at, at, reach});
        }
    }
}

// A ring round each of the two places, and a line from ring to ring.
void panel_breach(Panel *self, const Scene *scene) {
    if (!scene->broken) {
        return;
    }
    Canvas *canvas = &self->page->canvas;
    double radius = greater(disc_in(self, scene), LEAST_RING);
    Point one = frame_in(&self->frame, scene->breach[0]);
    Point other = frame_in(&self->frame, scene->breach[1]);
    double gap = point_distance(one, other);
    sign_pen(self->page, SIGN_BREACH, 1);
    for (size_t i = 0; i < (gap > 0.5 ? 2 : 1); i++) {
        Point at = i ? other : one;
        canvas_disc(canvas, at, radius);
        if (radius == LEAST_RING) {
            labels_avoid(&self->labels, (Obstacle){at, at, radius});
        }
    }
    if (gap > 2 * radius) {
        canvas_segment(canvas, point_between(one, other, radius / gap),
                       point_between(other, one, radius / gap));
    }
}
