#include "scheduler/world/state_distance.h"

#include "common/geometry/frame.h"

#include <string.h>

// A tight cluster may be all that is left later, so it must keep its own shape this well.
static const double OF_LEAST_GAP = 1.3e-6;

double same_state_limit(const State *a, const State *b) {
    double gap =
        a->radius > 0 && b->radius > 0 ? lesser(a->gap / a->radius, b->gap / b->radius) : 1;
    return lesser(SAME_STATE, OF_LEAST_GAP * gap);
}

// Its x axis runs through the anchor, unless that is NULL.
static Frame frame_of(const State *state, const Point *anchor, double hand) {
    if (state->radius == 0) {
        return frame_make(state->centre, (Point){1, 0}, 1);
    }
    Point unit = anchor ? point_sub(*anchor, state->centre) : (Point){state->radius, 0};
    return frame_make(state->centre, unit, hand);
}

typedef struct {
    const StateForm *form;
    const State *a, *b;
    Frame frame; // of a
    double limit, best;
    uint8_t *slots;
} Fitting;

// Gives each robot the nearest free one like it: its namesake, if that is as near as any.
static void try_frame(Fitting *self, const Frame *frame) {
    size_t robots = self->form->robots;
    size_t each = self->form->points;
    const uint64_t *tags = state_tags(self->form, self->b);
    double unit = point_dot(frame->unit, frame->unit);
    uint8_t slots[MOST_SEARCHED_ROBOTS] = {0};
    uint64_t taken = 0;
    double worst = 0;
    for (size_t i = 0; i < robots; i++) {
        uint64_t tag = state_tags(self->form, self->a)[i];
        Point images[3];
        for (size_t k = 0; k < each; k++) {
            images[k] = frame_out(frame, frame_in(&self->frame, self->a->points[i * each + k]));
        }
        double least = INFINITY;
        for (size_t step = 0, j = i; step < robots; step++, j = j + 1 < robots ? j + 1 : 0) {
            double miss = tags[j] != tag || taken >> j & 1 ? INFINITY : 0;
            for (size_t k = 0; k < each && miss < least; k++) {
                miss =
                    greater(miss, point_distance_squared(images[k], self->b->points[j * each + k]));
            }
            slots[i] = miss < least ? (uint8_t)j : slots[i];
            least = lesser(miss, least);
        }
        if (!(least <= self->limit * self->limit * unit)) {
            return;
        }
        taken |= UINT64_C(1) << slots[i];
        worst = greater(worst, least);
    }
    self->best = self->limit = sqrt(worst / unit);
    memcpy(self->slots, slots, robots);
}

static size_t farthest_point(const State *state, size_t count) {
    size_t farthest = 0;
    for (size_t i = 1; i < count; i++) {
        if (point_distance_squared(state->points[i], state->centre) >
            point_distance_squared(state->points[farthest], state->centre)) {
            farthest = i;
        }
    }
    return farthest;
}

// A point on the rim of one state goes to a like point on the rim of the other.
static void try_rotations(Fitting *self) {
    const StateForm *form = self->form;
    size_t anchor = farthest_point(self->a, form->robots * form->points);
    size_t owner = anchor / form->points;
    double same = same_state_limit(self->a, self->b);
    int least_hand = form->merges & BY_REFLECTION ? -1 : 1;
    self->frame = frame_of(self->a, &self->a->points[anchor], 1);
    for (size_t step = 0; step < form->robots && self->best > same; step++) {
        size_t robot = (owner + step) % form->robots;
        const Point *image = &self->b->points[robot * form->points + anchor % form->points];
        if (state_tags(form, self->b)[robot] != state_tags(form, self->a)[owner] ||
            point_distance(*image, self->b->centre) < self->b->radius * (1 - same - self->limit)) {
            continue;
        }
        for (int hand = 1; hand >= least_hand && self->best > same; hand -= 2) {
            Frame frame = frame_of(self->b, image, hand);
            try_frame(self, &frame);
        }
    }
}

// In radii: what the symmetries do not excuse of the two states' sizes and places.
static double misfit(const StateForm *form, const State *a, const State *b) {
    double shift = form->merges & BY_TRANSLATION ? 0 : point_distance(a->centre, b->centre);
    if (a->radius == 0) {
        return shift > 0 ? INFINITY : 0;
    }
    double stretch = b->radius / a->radius - 1;
    if (!state_keeps_scale(form, a)) {
        stretch = isinf(form->small) ? 0 : lesser(stretch, 0);
    }
    return greater(fabs(stretch), shift / a->radius);
}

double state_distance(const StateForm *form, const State *a, const State *b, double limit,
                      uint8_t *slots) {
    double stretch = misfit(form, a, b);
    if ((a->radius == 0) != (b->radius == 0) || !(stretch <= limit)) {
        return INFINITY;
    }
    Fitting fitting = {form, a, b, frame_of(a, NULL, 1), limit, INFINITY};
    fitting.slots = slots;
    if (!(form->merges & BY_ROTATION) || a->radius == 0) {
        Frame frame = frame_of(b, NULL, 1);
        try_frame(&fitting, &frame);
    } else {
        try_rotations(&fitting);
    }
    return greater(fitting.best, stretch);
}

bool world_is_back(const World *self, const World *earlier, double extent) {
    const double reach = SAME_STATE * extent;
    const Model *model = &self->setup->model;
    bool same = model_turn_in(model, self->round + 1) == model_turn_in(model, earlier->round + 1);
    for (size_t i = 0; same && i < self->count; i++) {
        const Cycle *one = &self->robots[i].cycle;
        const Cycle *other = &earlier->robots[i].cycle;
        same = point_distance(self->positions[i], earlier->positions[i]) <= reach &&
               self->robots[i].light == earlier->robots[i].light && one->phase == other->phase &&
               (one->phase == 0 ||
                (one->light == other->light && point_distance(one->end, other->end) <= reach));
    }
    return same;
}
