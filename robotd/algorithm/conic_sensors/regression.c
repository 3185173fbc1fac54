#include "robotd/algorithm/conic_sensors/regression.h"

enum { INVERSE_ITERATIONS = 4, MOST_STEPS = 16 };

// The curves near one of some order are its sums with these.
typedef struct {
    Quadric rows[TERMS];
    size_t count;
} Basis;

typedef struct {
    double at[TERMS][TERMS]; // the lower triangle
} Matrix;

static Basis basis_of(Order order, const Quadric *near) {
    Basis basis = {{{.of[ONE] = 1}, {.of[X] = 1}, {.of[Y] = 1}}, order + 1};
    if (order == CIRCLE_POINTS) {
        basis.rows[3] = (Quadric){{1, 0, 1}};
    } else if (order == PARABOLA_POINTS) {
        Point u = quadric_across(near);
        basis.rows[3] = (Quadric){{u.x * u.x, 2 * u.x * u.y, u.y * u.y}};
        basis.rows[4] = (Quadric){{-u.x * u.y, u.x * u.x - u.y * u.y, u.x * u.y}}; // turns the axis
    } else {
        basis.rows[3].of[XX] = basis.rows[4].of[XY] = basis.rows[5].of[YY] = 1;
    }
    return basis;
}

static Quadric combine(Quadric sum, const Basis *basis, const double *weights) {
    for (size_t i = 0; i < basis->count; i++) {
        for (size_t term = 0; term < TERMS; term++) {
            sum.of[term] += weights[i] * basis->rows[i].of[term];
        }
    }
    return sum;
}

// Cholesky's factor of the matrix, with `damping` times its trace added to the diagonal.
static Matrix factor(Matrix m, size_t size, double damping) {
    double trace = 0;
    for (size_t i = 0; i < size; i++) {
        trace += m.at[i][i];
    }
    for (size_t i = 0; i < size; i++) {
        for (size_t j = 0; j <= i; j++) {
            double rest = m.at[i][j];
            for (size_t k = 0; k < j; k++) {
                rest -= m.at[i][k] * m.at[j][k];
            }
            m.at[i][j] = j < i ? rest / m.at[j][j] : sqrt(greater(rest, 0) + damping * trace);
        }
    }
    return m;
}

// In place.
static void solve(const Matrix *factored, size_t size, double *vector) {
    for (size_t i = 0; i < size; i++) {
        for (size_t k = 0; k < i; k++) {
            vector[i] -= factored->at[i][k] * vector[k];
        }
        vector[i] /= factored->at[i][i];
    }
    for (size_t i = size; i-- > 0;) {
        for (size_t k = i + 1; k < size; k++) {
            vector[i] -= factored->at[k][i] * vector[k];
        }
        vector[i] /= factored->at[i][i];
    }
}

// `row` gets the values of the basis at the point.
static void add_point(Matrix *matrix, const Basis *basis, Point point, double weight, double *row) {
    for (size_t i = 0; i < basis->count; i++) {
        row[i] = weight * quadric_value(&basis->rows[i], point);
        for (size_t j = 0; j <= i; j++) {
            matrix->at[i][j] += row[i] * row[j];
        }
    }
}

// Inverse iteration for the least ratio of squared values to squared slopes.
bool regression_guess(Order order, const Point *points, size_t count, double reach,
                      Quadric *curve) {
    Basis basis = basis_of(order < PARABOLA_POINTS ? order : CONIC_POINTS, NULL);
    Matrix values = {0};
    double weights[TERMS];
    for (size_t i = 0; i < count; i++) {
        add_point(&values, &basis, points[i], 1, weights);
    }
    // Slopes are linear, so four points with the same mean and covariance stand for all.
    Point mean = {values.at[1][0] / (double)count, values.at[2][0] / (double)count};
    double xx = greater(values.at[1][1] / (double)count - mean.x * mean.x, 1e-30);
    Point first = {sqrt(xx), (values.at[2][1] / (double)count - mean.x * mean.y) / sqrt(xx)};
    double rest = values.at[2][2] / (double)count - mean.y * mean.y - first.y * first.y;
    Point second = {0, sqrt(greater(rest, 0))};
    *curve = (Quadric){{0.31, 0.57, -0.43, 0.71, -0.59}};
    Matrix factored = factor(values, basis.count, 1e-15);
    double steepness = 0;
    for (size_t turn = 0; turn <= INVERSE_ITERATIONS; turn++) {
        double pull[TERMS] = {0};
        steepness = 0;
        for (size_t k = 0; k < 4; k++) {
            Point p =
                point_add(mean, point_scale(k < 2 ? first : second, k % 2 ? M_SQRT2 : -M_SQRT2));
            Point slope = quadric_slope(curve, p);
            steepness += point_dot(slope, slope) / 4;
            for (size_t i = 0; i < basis.count; i++) {
                pull[i] += point_dot(slope, quadric_slope(&basis.rows[i], p));
            }
        }
        if (turn < INVERSE_ITERATIONS) {
            solve(&factored, basis.count, pull);
            *curve = combine((Quadric){0}, &basis, pull);
        }
    }
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        squares += quadric_value(curve, points[i]) * quadric_value(curve, points[i]);
    }
    // It was solved from sums of squares, which keep only half of the digits.
    return !(sqrt(squares / (double)count / steepness) > reach + 1e-6);
}

typedef struct {
    double squares, worst; // of the distances; the worst is squared too
    Basis basis;
    Matrix normal;
    double descent[TERMS];
} Misses;

// A change of the equation moves the curve by its value over the slope, at the point's foot.
static Misses misses_of(Order order, const Quadric *curve, const Point *points, size_t count) {
    Misses misses = {.basis = basis_of(order, curve)};
    for (size_t i = 0; i < count; i++) {
        Point step = quadric_step(curve, points[i]);
        Point foot = point_add(points[i], step);
        double square = point_dot(step, step);
        double distance = copysign(sqrt(square), quadric_value(curve, points[i]));
        double row[TERMS];
        add_point(&misses.normal, &misses.basis, foot, 1 / point_length(quadric_slope(curve, foot)),
                  row);
        for (size_t k = 0; k < misses.basis.count; k++) {
            misses.descent[k] -= row[k] * distance;
        }
        misses.squares += square;
        misses.worst = greater(misses.worst, square);
    }
    return misses;
}

static Quadric made_parabola(Quadric curve) {
    Point u = quadric_across(&curve);
    double *c = curve.of;
    double bend = (c[XX] * u.x + c[XY] * u.y) * u.x + c[YY] * u.y * u.y;
    return (Quadric){
        {bend * u.x * u.x, 2 * bend * u.x * u.y, bend * u.y * u.y, c[X], c[Y], c[ONE]}};
}

// Levenberg and Marquardt's method.
bool regression_reaches(Order order, const Point *points, size_t count, double reach,
                        Quadric *curve) {
    *curve = order == PARABOLA_POINTS ? made_parabola(*curve) : *curve;
    Misses now = misses_of(order, curve, points, count);
    double damping = 1e-12;
    bool improves = isfinite(now.squares);
    for (size_t step = 0; step < MOST_STEPS && improves && now.worst > reach * reach; step++) {
        Misses next = now;
        Matrix factored = factor(now.normal, now.basis.count, damping);
        solve(&factored, now.basis.count, next.descent);
        Quadric moved = combine(*curve, &now.basis, next.descent);
        moved = order == PARABOLA_POINTS ? made_parabola(moved) : moved;
        next = misses_of(order, &moved, points, count);
        improves = !(fabs(next.squares - now.squares) < 0.01 * now.squares);
        damping *= next.squares < now.squares ? 0.3 : 100;
        if (next.squares < now.squares) {
            now = next;
            *curve = moved;
        }
    }
    return isfinite(now.squares) && now.worst <= reach * reach;
}
