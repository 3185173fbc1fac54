// A fit by distances finds only the best curve near its start, so it is given many starts. It sees
// a sample of the robots, to which the worst of the rest is added until none is too far.
#include "scheduler/judge/conic/near.h"

#include "common/geometry/enclosing.h"
#include "scheduler/judge/conic/distance.h"
#include "scheduler/judge/conic/minimax.h"
#include "scheduler/world/random.h"

enum { FIRST_SAMPLE = 32, AXES = 12, DRAWN_STARTS = 24 };
// If a curve is within t of every site, Taubin's ratio is below 1.37 t. This allows for its error.
static const double OUT_OF_REACH = 2;

typedef struct {
    Sites all, sample;
    double reach;
    double *weights;
    Order order; // of the curves that are being tried
    Equation best;
    double miss;
} Fitter;

static double worst_of_all(const Fitter *self, const Equation *curve, Site *worst) {
    double most = 0;
    for (const Site *site = self->all.sites; site < self->all.sites + self->all.count; site++) {
        double distance = point_length(step_to_nearest(curve, site->place));
        if (!(distance <= most)) {
            most = isfinite(distance) ? distance : INFINITY;
            *worst = *site;
        }
    }
    return most;
}

// Gives whether the search is over.
static bool try_from(Fitter *self, Equation curve) {
    Sites *sample = &self->sample;
    double miss = minimax_fit(sample, self->order, self->reach, &curve);
    bool is_whole = self->all.count <= FIRST_SAMPLE;
    Site worst = {0};
    while (!is_whole && miss <= self->reach &&
           (miss = worst_of_all(self, &curve, &worst)) > self->reach &&
           sample->count < MOST_FITTED_SITES) {
        sample->sites[sample->count++] = worst;
        miss = minimax_fit(sample, self->order, self->reach, &curve);
    }
    if (miss < self->miss && (is_whole || miss <= self->reach)) {
        self->best = curve;
        self->miss = miss;
    }
    return self->miss <= self->reach;
}

// Of the sample. With a `draw`, of as few of it as fix a curve; the rest only break ties.
static Estimate algebraic_fit(const Fitter *self, const Basis *basis, Random *draw) {
    size_t wanted = 2 + basis->count;
    for (size_t i = 0, left = self->sample.count; left > 0; i++, left--) {
        bool taken = !draw || random_below(draw, left) < wanted;
        wanted -= draw && taken;
        self->weights[i] = taken ? 1 : 1e-6;
    }
    return weighted_curve(&self->sample, basis, self->weights);
}

static bool try_parabola(Fitter *self, Point across, Random *draw) {
    Basis basis = {{quadratic_product(across, across)}, 1};
    return try_from(self, algebraic_fit(self, &basis, draw).equation);
}

static bool try_order(Fitter *self, Order order) {
    const Basis *basis = order == LINE_POINTS     ? &LINES
                         : order == CIRCLE_POINTS ? &CIRCLES
                                                  : &CONICS;
    Estimate first = algebraic_fit(self, basis, NULL);
    if (first.floor > OUT_OF_REACH * self->reach) {
        return false;
    }
    self->order = order;
    Random draw = {1};
    if (order == PARABOLA_POINTS) {
        bool found = try_parabola(self, quadratic_across(first.equation.square), NULL);
        for (int i = 0; i < 2 * AXES && !found; i++) {
            found = try_parabola(self, point_at_angle(TAU / 2 * (i + (i < AXES ? 0 : 0.5)) / AXES),
                                 i < AXES ? NULL : &draw);
        }
        return found;
    }
    bool found = try_from(self, first.equation) ||
                 (order == CONIC_POINTS && isfinite(self->miss) && try_from(self, self->best));
    for (size_t i = 0; i < DRAWN_STARTS / (order == CONIC_POINTS ? 1 : 6) && !found; i++) {
        found = try_from(self, algebraic_fit(self, basis, &draw).equation);
    }
    return found;
}

static Verdict verdict_on_point(const Point *points, size_t count, double reach) {
    Point centre = enclosing_circle(points, count).centre;
    double distance = 0;
    for (size_t i = 0; i < count; i++) {
        distance = greater(distance, point_distance(points[i], centre));
    }
    return (Verdict){distance <= reach, SHAPE_POINT, {.frame.origin = centre}, distance};
}

Verdict verdict_within(const Point *points, size_t count, size_t faults, double reach,
                       Scratch scratch) {
    double extent = points_extent(points, count);
    if (faults == 1 || extent == 0) {
        return verdict_on_point(points, count, reach);
    }
    Site sample[MOST_FITTED_SITES];
    double weights[MOST_FITTED_SITES];
    Frame frame = frame_make(points_centroid(points, count), (Point){extent, 0}, 1);
    Fitter self = {.all = {scratch_take(&scratch, count, sizeof(Site)), count, frame},
                   .sample = {sample, count < FIRST_SAMPLE ? count : FIRST_SAMPLE},
                   .reach = reach / extent,
                   .weights = weights,
                   .miss = INFINITY};
    for (size_t i = 0; i < count; i++) {
        self.all.sites[i] = (Site){frame_in(&frame, points[i]), 1};
    }
    for (size_t i = 0; i < self.sample.count; i++) {
        sample[i] = self.all.sites[i * count / self.sample.count];
    }
    for (Order order = LINE_POINTS; order <= faults; order++) {
        if (try_order(&self, order)) {
            Point last = self.all.sites[count - 1].place;
            Shape shape = order < CONIC_POINTS ? (Shape)(order - 1) : equation_kind(&self.best);
            Point foot = point_add(last, step_to_nearest(&self.best, last));
            return (Verdict){true, shape,
                             conic_out(&frame, equation_conic(&self.best, shape, foot)),
                             self.miss * extent};
        }
    }
    return (Verdict){.distance = self.miss * extent};
}
