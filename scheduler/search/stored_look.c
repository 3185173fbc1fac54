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
        looks[i] = (Look){.answers = answers + i * frames,
                          .points = points + i * robots,
                          .lights = lights + i * robots};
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
    self->why = other->why;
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
                a->view.visibility == b->view.visibility && a->view.error == b->view.error;
    for (size_t i = 0; same && i < a->view.count; i++) {
        same = point_equal(a->points[i], b->points[i]) && a->lights[i] == b->lights[i];
    }
    return same;
}

static uint64_t with_length(uint64_t name, double length) {
    const double digits = 1e6;
    return random_next(&(Random){name ^ (uint64_t)llround(digits * log(length + 1e-100))});
}

uint64_t view_name(const View *view, bool keeps_frame) {
    Point far = {0, 0};
    for (size_t i = 0; i < view->count; i++) {
        far = point_length(view->points[i]) > point_length(far) ? view->points[i] : far;
    }
    double unit = point_length(far);
    if (keeps_frame ? view->count <= 2 : unit == 0 && !view->lights && view->visibility == 0) {
        return 0;
    }
    uint64_t name = keeps_frame ? with_length(0, fabs(point_key(far))) : 0;
    unit = unit > 0 ? unit : greater(view->visibility, 1e-100);
    for (size_t i = 0; i < view->count; i++) {
        uint64_t light = view->lights ? 2 * (uint64_t)view->lights[i] + (i == 0) : 0;
        uint64_t own = with_length(light << 40, point_length(view->points[i]) / unit);
        name += with_length(own, point_distance(view->points[i], far) / unit);
    }
    return with_length(name, view->visibility / unit) | 1;
}

uint64_t view_name_as_seen(const View *view, bool keeps_scale) {
    double extent = points_extent(view->points, view->count);
    double unit = keeps_scale ? 1 : extent > 0 ? extent : greater(view->visibility, 1e-100);
    uint64_t name = 0;
    for (size_t i = 0; i < view->count; i++) {
        Point point = point_scale(view->points[i], 1 / unit);
        uint64_t light = view->lights ? 2 * (uint64_t)view->lights[i] + (i == 0) : 0;
        uint64_t own = (4 * light + (point.x < 0 ? 2 : 0) + (point.y < 0)) << 40;
        name += with_length(with_length(own, fabs(point.x)), fabs(point.y));
    }
    return with_length(name, view->visibility / unit) | 1;
}
