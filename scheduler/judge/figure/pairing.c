// A point takes the nearest free robot, or else has others make way along an augmenting path.
#include "scheduler/judge/figure/pairing.h"

#include "common/memory.h"

static const size_t NOBODY = SIZE_MAX;

Pairing pairing_new(const Towers *robots, double reach) {
    size_t room = robots->count + 1;
    size_t *lists = allocate(5 * room, sizeof *lists);
    Pairing self = {.robots = robots,
                    .partners = allocate(room, sizeof(Point)),
                    .near = lists,
                    .queue = lists + room,
                    .robot_of = lists + 2 * room,
                    .point_of = lists + 3 * room,
                    .reached_from = lists + 4 * room};
    for (size_t i = 0; i < robots->count; i++) {
        self.point_of[i] = self.reached_from[i] = NOBODY;
    }
    neighbours_sort(&self.grid, robots->places, robots->count, reach);
    return self;
}

void pairing_free(Pairing *self) {
    neighbours_free(&self->grid);
    free(self->partners);
    free(self->near);
}

typedef struct {
    const Towers *figure;
    Similarity placing;
    double reach;
    size_t most_work;
} Request;

// Gives the nearest free robot, and queues the points that hold the others.
static size_t look_round(Pairing *self, const Request *request, size_t point, size_t *queued) {
    Point place = similarity_apply(request->placing, request->figure->places[point]);
    size_t count = neighbours_near(&self->grid, place, self->near);
    const Point *last = NULL;
    size_t nearest = NOBODY;
    double least = INFINITY;
    self->work += count + 1;
    for (const size_t *robot = self->near; robot < self->near + count; robot++) {
        const Point *there = &self->robots->places[*robot];
        double square = point_distance_squared(*there, place);
        if (square > request->reach * request->reach ||
            self->robots->heights[*robot] != request->figure->heights[point]) {
            continue;
        }
        self->had_choice |= last && !point_equal(*last, *there);
        last = there;
        if (self->point_of[*robot] == NOBODY && square < least) {
            nearest = *robot;
            least = square;
        } else if (self->point_of[*robot] != NOBODY && self->reached_from[*robot] == NOBODY) {
            self->reached_from[*robot] = point;
            self->queue[(*queued)++] = *robot;
        }
    }
    return nearest;
}

static bool find_robot(Pairing *self, const Request *request, size_t first) {
    size_t queued = 0;
    size_t point = first;
    size_t robot = look_round(self, request, point, &queued);
    for (size_t i = 0; robot == NOBODY && i < queued && self->work <= request->most_work; i++) {
        point = self->point_of[self->queue[i]];
        robot = look_round(self, request, point, &queued);
    }
    bool found = robot != NOBODY;
    while (robot != NOBODY) {
        size_t freed = point == first ? NOBODY : self->robot_of[point];
        self->robot_of[point] = robot;
        self->point_of[robot] = point;
        point = freed == NOBODY ? first : self->reached_from[freed];
        robot = freed;
    }
    while (queued > 0) {
        self->reached_from[self->queue[--queued]] = NOBODY;
    }
    return found;
}

bool pairing_find(Pairing *self, const Towers *figure, Similarity placing, double reach,
                  size_t most_work) {
    Request request = {figure, placing, reach, most_work};
    size_t count = figure->count;
    size_t first = self->hardest;
    size_t paired = 0;
    assert(count > 0);
    self->had_choice = false;
    while (paired < count && self->work <= most_work &&
           find_robot(self, &request, (first + paired) % count)) {
        paired++;
    }
    self->hardest = (first + paired) % count;
    for (size_t i = 0; i < paired; i++) {
        size_t point = (first + i) % count;
        self->partners[point] = self->robots->places[self->robot_of[point]];
        self->point_of[self->robot_of[point]] = NOBODY;
    }
    return paired == count;
}
