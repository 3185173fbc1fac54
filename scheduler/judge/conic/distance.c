// Along the curve's axes, a step d changes the value by the sum of g d + k d^2. The shortest that
// reaches 0 is d = -m g / (1 + 2 m k), for the one m that keeps both divisors positive.
#include "scheduler/judge/conic/distance.h"

enum { MOST_STEPS = 100 };
// On an axis of the curve, two points may be equally near. This lean picks one.
static const double NUDGE = 1e-7;
static const double SETTLED = 1e-9;

static Point step_for(Point slope, Point bend, double m) {
    return (Point){-m * slope.x / (1 + 2 * m * bend.x), -m * slope.y / (1 + 2 * m * bend.y)};
}

// Takes a value above 0, and the lesser bend second.
static Point direction_of(double value, Point slope, Point bend) {
    double lean = NUDGE * sqrt(value * fabs(bend.y));
    slope.y = fabs(slope.y) < lean ? lean : slope.y;
    double low = 0;
    double high = bend.y < 0 ? -0.5 / bend.y : INFINITY;
    double m = 0;
    for (int i = 0; i < MOST_STEPS; i++) {
        Point d = step_for(slope, bend, m);
        Point there = {slope.x + 2 * bend.x * d.x, slope.y + 2 * bend.y * d.y};
        double left = value + point_dot(point_add(slope, there), d) / 2;
        if (fabs(left) <= SETTLED * value) {
            break;
        }
        *(left > 0 ? &low : &high) = m;
        m += left /
             (there.x * there.x / (1 + 2 * m * bend.x) + there.y * there.y / (1 + 2 * m * bend.y));
        m = m > low && m < high ? m : (low + high) / 2;
    }
    return point_unit(step_for(slope, bend, m));
}

Point step_to_nearest(const Equation *equation, Point point) {
    double value = equation_value(equation, point);
    if (value == 0) {
        return (Point){0, 0};
    }
    double sign = copysign(1, value);
    Quadratic q = equation->square;
    Point skew = point_scale((Point){q.xx - q.yy, q.xy}, sign / 2);
    double gap = point_length(skew);
    Point axis = gap == 0      ? (Point){1, 0}
                 : skew.x >= 0 ? point_unit((Point){skew.x + gap, skew.y})
                               : point_unit((Point){skew.y, gap - skew.x});
    Point bend = {sign * (q.xx + q.yy) / 2 + gap, sign * (q.xx + q.yy) / 2 - gap};
    Point slope = point_rotate(equation_slope(equation, point), point_mirror(axis));
    slope = point_scale(slope, sign);
    Point way = direction_of(fabs(value), slope, bend);
    // The length is solved for exactly, so the step ends on the curve even if its direction is off.
    double fall = -point_dot(slope, way);
    double curl = bend.x * way.x * way.x + bend.y * way.y * way.y;
    double length = 2 * fabs(value) / (fall + sqrt(fall * fall - 4 * curl * fabs(value)));
    return point_rotate(point_scale(way, length), axis);
}
