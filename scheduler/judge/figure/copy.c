// Say that a copy is within t of the robots. Its centroid is within t of theirs, and its outermost
// point within t of some robot. The placing that those two fix is then off by at most 3t anywhere,
// so it pairs every point with a robot within 4t. If that leaves no choice, one fit decides.
// Otherwise the placings round it are split into ever smaller boxes, which leave ever less choice.
#include "scheduler/judge/figure/copy.h"

#include "common/memory.h"
#include "scheduler/judge/figure/pairing.h"

enum { MOST_BOXES = 20000, BOX_PARTS = 16, FEW_ANCHORS = 4 };
// The effort that is asked for is doubled for so many robots.
enum { SWARM_OF_DOUBLE_EFFORT = 10000, LEAST_WORK_A_ROBOT = 8 };
// In its radius: a figure that turns onto itself this nearly is symmetric.
static const double SYMMETRIC = 1.3e-13;

typedef struct {
    CopySearch *search;
    Towers figure, robots; // each about its centroid, and with a radius of 1
    Point centre;
    double radius, reach, miss;
    Pairing pairing;
    size_t most_work;
    double *weights;
} Seeker;

static int compare_places(const void *left, const void *right) {
    const Point *a = left;
    const Point *b = right;
    return a->x != b->x ? order_of(a->x, b->x) : order_of(a->y, b->y);
}

static Towers towers_of(const Point *points, size_t count, bool merges) {
    Towers self = {copy_items(points, count, sizeof *points), allocate(count, sizeof(size_t))};
    qsort(self.places, count, sizeof *points, compare_places);
    for (size_t i = 0; i < count; i++) {
        if (!merges || i == 0 || !point_equal(self.places[i], self.places[self.count - 1])) {
            self.places[self.count++] = self.places[i];
        }
        self.heights[self.count - 1]++;
    }
    return self;
}

static Point outermost(const Towers *self) {
    Point best = {0, 0};
    for (const Point *place = self->places; place < self->places + self->count; place++) {
        best = point_dot(*place, *place) > point_dot(best, best) ? *place : best;
    }
    return best;
}

static void move_all(Towers *self, Similarity by) {
    for (size_t i = 0; i < self->count; i++) {
        self->places[i] = similarity_apply(by, self->places[i]);
    }
}

// Gives the radius. The first shift keeps the digits of a swarm that is far from (0, 0).
static double normalise(Towers *self, Point *centre) {
    Point first = self->places[0];
    move_all(self, (Similarity){point_scale(first, -1), {1, 0}});
    Point rest = points_centroid(self->places, self->count);
    move_all(self, (Similarity){point_scale(rest, -1), {1, 0}});
    double radius = point_length(outermost(self));
    move_all(self, (Similarity){.turn = {1 / radius, 0}});
    *centre = point_add(first, rest);
    return radius;
}

// How many turns take the figure onto itself.
static size_t rotations_of(const Towers *figure) {
    size_t rim = 0;
    for (size_t i = 0; i < figure->count; i++) {
        rim += point_length(figure->places[i]) > 1 - SYMMETRIC;
    }
    Pairing pairing = pairing_new(figure, SYMMETRIC);
    size_t order = rim;
    while (order > 1 &&
           (rim % order || !pairing_find(&pairing, figure,
                                         (Similarity){.turn = point_at_angle(TAU / (double)order)},
                                         SYMMETRIC, SIZE_MAX))) {
        order--;
    }
    pairing_free(&pairing);
    return order;
}

static bool goes_on(const Seeker *self) {
    return self->miss > self->reach && self->pairing.work <= self->most_work;
}

static void write_copy(const Seeker *self, Similarity placing) {
    for (size_t i = 0; i < self->figure.count; i++) {
        Point place = similarity_apply(placing, self->figure.places[i]);
        self->search->copy[i] = point_add(self->centre, point_scale(place, self->radius));
    }
}

// Gives whether another pairing might do better, for a placing within `slack` of this one.
static bool try_placing(Seeker *self, Similarity placing, double slack) {
    const Towers *figure = &self->figure;
    CopySearch *search = self->search;
    if (!pairing_find(&self->pairing, figure, placing, self->reach + slack, self->most_work)) {
        return false;
    }
    double miss = similarity_fit(figure->places, self->pairing.partners, figure->count, self->reach,
                                 self->weights, &placing, &self->pairing.work);
    self->miss = lesser(miss, self->miss);
    if (search->copy && miss * self->radius < search->miss) {
        search->miss = miss * self->radius;
        write_copy(self, placing);
    }
    return self->pairing.had_choice;
}

// The placings whose shift is within `half` of the centre's in x and y, and turn within twice that.
typedef struct {
    Similarity centre;
    double half;
    bool is_mirrored;
} PlacingBox;

typedef struct {
    PlacingBox *items;
    size_t count;
    bool is_mirrored; // the figure, now
} Boxes;

static void try_box(Seeker *self, Boxes *open, PlacingBox box, double slack) {
    for (size_t i = 0; open->is_mirrored != box.is_mirrored && i < self->figure.count; i++) {
        self->figure.places[i] = point_mirror(self->figure.places[i]);
    }
    open->is_mirrored = box.is_mirrored;
    if (goes_on(self) && try_placing(self, box.centre, slack) && open->count < MOST_BOXES) {
        open->items = grow(open->items, open->count, sizeof box);
        open->items[open->count++] = box;
    }
}

static void split_box(Seeker *self, Boxes *open, PlacingBox box) {
    double half = box.half / 2;
    for (unsigned part = 0; part < BOX_PARTS; part++) {
        Point shift = {part & 1 ? half : -half, part & 2 ? half : -half};
        Point turn = {part & 4 ? 2 * half : -2 * half, part & 8 ? 2 * half : -2 * half};
        Similarity centre = {point_add(box.centre.shift, shift), point_add(box.centre.turn, turn)};
        try_box(self, open, (PlacingBox){centre, half, box.is_mirrored}, 3 * sqrt(2) * half);
    }
}

static void try_all_placings(Seeker *self) {
    const Towers *robots = &self->robots;
    // The copy's radius is within 2t of the robots', and so is its outermost point of its robot.
    double least = 1 - 4 * self->reach;
    size_t anchors = 0;
    for (size_t i = 0; i < robots->count; i++) {
        anchors += point_length(robots->places[i]) >= least;
    }
    // Of a symmetric figure, some outermost point lies in any sector.
    size_t order = anchors > FEW_ANCHORS ? rotations_of(&self->figure) : 1;
    double sector = TAU / 2 / (double)order + TAU * self->reach / greater(least, 0) + SYMMETRIC;
    Point anchor = outermost(&self->figure);
    Boxes open = {0};
    for (int mirrored = 0; mirrored < 2; mirrored++) {
        for (const Point *robot = robots->places; robot < robots->places + robots->count; robot++) {
            if (point_length(*robot) >= least && fabs(atan2(robot->y, robot->x)) <= sector) {
                Point turn = point_rotate(*robot, mirrored ? anchor : point_mirror(anchor));
                try_box(self, &open, (PlacingBox){{.turn = turn}, self->reach, mirrored},
                        3 * self->reach);
            }
        }
    }
    for (size_t i = 0; i < open.count && goes_on(self); i++) {
        split_box(self, &open, open.items[i]);
    }
    free(open.items);
}

double seek_copy(void *search, double reach) {
    CopySearch *asked = search;
    Seeker self = {.search = asked,
                   .figure = towers_of(asked->figure, asked->count, asked->keeps_towers),
                   .robots = towers_of(asked->robots, asked->count, asked->keeps_towers),
                   .miss = INFINITY,
                   .most_work =
                       asked->effort +
                       (asked->effort / SWARM_OF_DOUBLE_EFFORT + LEAST_WORK_A_ROBOT) * asked->count,
                   .weights = allocate(asked->count, sizeof(double))};
    normalise(&self.figure, &self.centre);
    self.radius = normalise(&self.robots, &self.centre);
    self.reach = reach / self.radius;
    if (asked->copy && isinf(asked->miss)) {
        write_copy(&self, (Similarity){.turn = {1, 0}});
    }
    if (self.figure.count == self.robots.count) {
        self.pairing = pairing_new(&self.robots, 4 * self.reach);
        try_all_placings(&self);
        pairing_free(&self.pairing);
    }
    free(self.figure.places);
    free(self.figure.heights);
    free(self.robots.places);
    free(self.robots.heights);
    free(self.weights);
    return self.miss * self.radius;
}
