#include "scheduler/search/stored_look.h"

#include "common/memory.h"
#include "scheduler/world/random.h"

#include <string.h>

size_t look_bytes(size_t robots, size_t frames) {
    return sizeof(Look) + frames * sizeof(Decision) + robots * (sizeof(Point) + sizeof(int32_t));
}

Look *looks_new(size_t count, size_t robots, size_t frames) {
    Look *looks = allocate(count, look_bytes(robots, frames));
    Decision *answers = (Decision *)(looks + count);
    Point *points = (Point *)(answers + count * frames);
    int32_t *lights = (int32_t *)(points + count * robots);
    for (size_t i = 0; i < count; i++) {
        looks[i] =
            (Look){.answers = answers + i * frames, points + i * robots, lights + i * robots};
    }
    return looks;
}

void look_set(Look *self, const View *view) {
    self->view = *view;
    self->view.points = self->points;
    self->view.lights = view->lights ? self->lights : NULL;
    for (size_t i = 0; i < view->count; i++) {
        self->points[i] = view->points[i];
        self->lights[i] = view->lights ? view->lights[i] : 0;
    }
}

void look_copy(Look *self, const Look *other, size_t frames) {
    look_set(self, &other->view);
    self->hash = other->hash;
    memcpy(self->answers, other->answers, frames * sizeof(Decision));
}

static void swap(Point *points, int32_t *lights, size_t a, size_t b) {
    Point point = points[a];
    int32_t light = lights[a];
    points[a] = points[b];
    lights[a] = lights[b];
    points[b] = point;
    lights[b] = light;
}

static bool comes_before(const Look *self, size_t a, size_t b) {
    Point one = self->points[a];
    Point other = self->points[b];
    if (point_equal(one, other)) {
        return self->lights[a] < self->lights[b];
    }
    return one.x != other.x ? one.x < other.x : one.y < other.y;
}

void look_sort(Look *self) {
    const Point here = {0, 0};
    for (size_t i = 0; i < self->view.count; i++) {
        self->points[i] = point_add(self->points[i], here); // which makes 0 of -0
        if (point_equal(self->points[i], here) && !point_equal(self->points[0], here)) {
            swap(self->points, self->lights, 0, i);
        }
    }
    for (size_t i = 2; i < self->view.count; i++) {
        for (size_t j = i; j > 1 && comes_before(self, j, j - 1); j--) {
            swap(self->points, self->lights, j, j - 1);
        }
    }
}

void look_hash(Look *self, uint64_t seed) {
    self->hash = seed;
    for (size_t i = 0; i < self->view.count; i++) {
        uint64_t words[3] = {0, 0, (uint64_t)self->lights[i]};
        memcpy(words, &self->points[i], sizeof(Point));
        for (size_t k = 0; k < LENGTH_OF(words); k++) {
            self->hash = random_next(&(Random){self->hash ^ words[k]});
        }
    }
}

bool look_is_same(const Look *a, const Look *b) {
    bool same = a->hash == b->hash && a->view.count == b->view.count &&
                a->view.visibility == b->view.visibility;
    for (size_t i = 0; same && i < a->view.count; i++) {
        same = point_equal(a->points[i], b->points[i]) && a->lights[i] == b->lights[i];
    }
    return same;
}

Frame look_frame(const Look *self, size_t way, double shrinking) {
    static const double SCALES[7] = {1, 256, 1.0 / 128, 16, 1.0 / 16, 4, 1.0 / 4};
    if (way == 0) {
        return frame_make((Point){0, 0}, (Point){1, 0}, 1);
    }
    // Seven in a row point into seven different sectors.
    Random random = random_for(self->hash, 0, way, FOR_FRAME);
    double turn = ((double)(3 * way % 7) + random_fraction(&random)) / 7;
    double scale =
        SCALES[way % 7] * (way == 1 ? shrinking : 1) * (1 - random_fraction(&random) / 2);
    return frame_make((Point){0, 0}, point_scale(point_at_angle(TAU * turn), scale),
                      way % 2 ? -1 : 1);
}

View look_in_frame(const Look *self, const Frame *frame, size_t way, Point *points,
                   int32_t *lights) {
    View view = self->view;
    Random random = random_for(self->hash, 0, way, FOR_SHUFFLE);
    for (size_t i = 0; i < view.count; i++) {
        // Way 1 has the others backwards, so that each two come in both orders.
        size_t from = way == 1 && i > 0 ? view.count - i : i;
        points[i] = frame_vector_in(frame, self->points[from]);
        lights[i] = self->lights[from];
        if (way > 1 && i > 1) {
            swap(points, lights, i, 1 + random_below(&random, i));
        }
    }
    view.points = points;
    view.lights = view.lights ? lights : NULL;
    view.visibility /= point_length(frame->unit);
    return view;
}
