"""Conics in exact arithmetic, to hold the product's verdicts against. It shares nothing with them.

A point is a pair of whole numbers, and a curve is the coefficients of x², xy, y², x, y and 1.
"""
from fractions import Fraction
from itertools import combinations
from math import isqrt, lcm

LINEAR = [(0, 0, 0, 1, 0, 0), (0, 0, 0, 0, 1, 0), (0, 0, 0, 0, 0, 1)]
CIRCULAR = [(1, 0, 1, 0, 0, 0), *LINEAR]
GENERAL = [(1, 0, 0, 0, 0, 0), (0, 1, 0, 0, 0, 0), (0, 0, 1, 0, 0, 0), *LINEAR]

# The least f that allows each shape.
ORDER = {"point": 1, "line": 2, "circle": 3, "parabola": 4, "ellipse": 5, "hyperbola": 5}

# Square roots are rounded down, so they are taken of numbers this much larger.
FINE = 2**100


def whole(positions):
    """The same figure, enlarged until its doubles are whole numbers."""
    exact = [(Fraction(x), Fraction(y)) for x, y in positions]
    scale = lcm(*(value.denominator for point in exact for value in point))
    return [(int(x * scale), int(y * scale)) for x, y in exact]


def root(square):
    return Fraction(isqrt(square * FINE**2), FINE)


def gap_squared(p, q):
    return (p[0] - q[0])**2 + (p[1] - q[1])**2


def radius(points):
    """From the centroid to the farthest point."""
    n = len(points)
    total = sum(x for x, _ in points), sum(y for _, y in points)
    return root(max(gap_squared((n * x, n * y), total) for x, y in points)) / n


def turn(p, q, r):
    return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])


def value(curve, point):
    (a, b, c, d, e, f), (x, y) = curve, point
    return (a * x + b * y + d) * x + (c * y + e) * y + f


def slope(curve, point):
    (a, b, c, d, e, _), (x, y) = curve, point
    return 2 * a * x + b * y + d, b * x + 2 * c * y + e


def discriminant(curve):
    return curve[1]**2 - 4 * curve[0] * curve[2]


def is_line_pair(curve):
    a, b, c, d, e, f = curve
    return 4 * a * c * f + b * d * e == a * e * e + c * d * d + f * b * b


def mix(s, first, t, second):
    return tuple(s * a + t * b for a, b in zip(first, second))


def through(basis, points):
    """A basis of those mixtures of `basis` that pass through the points."""
    for point in points:
        pivot = next((curve for curve in basis if value(curve, point)), None)
        if pivot:
            basis = [mix(value(pivot, point), curve, -value(curve, point), pivot)
                     for curve in basis if curve is not pivot]
    return basis


def parabolas_through(four):
    """Each is a true parabola through three of the points; only its axis is rounded."""
    p, q, *_ = through(GENERAL, four)
    pp, qq = discriminant(p), discriminant(q)
    pq = (discriminant(mix(1, p, 1, q)) - pp - qq) // 2
    if pq * pq < pp * qq:
        return
    for sign in 1, -1:
        weight = sign * isqrt((pq * pq - pp * qq) * FINE**2) - pq * FINE
        a, b, c, *_ = mix(weight, p, pp * FINE, q) if pp or weight else mix(qq, p, -2 * pq, q)
        u, v = (2 * a, b) if abs(a) > abs(c) else (b, 2 * c)
        u, v = (part * FINE // (abs(u) + abs(v)) for part in (u, v))
        yield from through([(u * u, 2 * u * v, v * v, 0, 0, 0), *LINEAR], four[:3])


def shape_of(curve):
    """None for a pair of lines."""
    a, b, c, *_ = curve
    if a == b == c == 0:
        return "line"
    if is_line_pair(curve):
        return None
    if discriminant(curve) < 0:
        return "circle" if a == c and b == 0 else "ellipse"
    return "hyperbola" if discriminant(curve) else "parabola"


def curves_through(shape, points):
    """Every curve of that shape that some of the points fix."""
    basis = {"line": LINEAR, "circle": CIRCULAR}.get(shape, GENERAL)
    for some in combinations(points, ORDER[shape]):
        found = parabolas_through(some) if shape == "parabola" else through(basis, some)
        yield from (curve for curve in found if shape_of(curve) == shape)


def is_within(curve, point, reach):
    """True is a proof: the equation changes its sign within reach, along the gradient."""
    here, (u, v) = value(curve, point), slope(curve, point)
    rise, bend = u * u + v * v, value((*curve[:3], 0, 0, 0), (u, v))
    # It is here + rise t + bend t² at point + t (u, v); t = ±top / bottom is within reach.
    top, bottom = reach.numerator, reach.denominator * (isqrt(rise) + 1)
    end = here * bottom**2 - (1 if here > 0 else -1) * rise * top * bottom + bend * top**2
    crosses_twice = rise * bottom <= 2 * abs(bend) * top and 0 < 4 * here * bend <= rise**2
    return here * end <= 0 or crosses_twice


def is_beyond(curve, point, reach):
    """True is a proof: the equation cannot change by its whole value within reach."""
    steepest = root(gap_squared(slope(curve, point), (0, 0))) + Fraction(1, FINE)
    return abs(value(curve, point)) > steepest * reach + sum(map(abs, curve[:3])) * reach**2


def is_convex(points):
    """Whether each point is a corner of their hull."""
    return all(turn(*three) for three in combinations(points, 3)) and not any(
        (turn(a, b, p) > 0) == (turn(b, c, p) > 0) == (turn(c, a, p) > 0)
        for a, b, c in combinations(points, 3) for p in points if p not in (a, b, c))


def has_pattern(points, faults):
    """Whether a shape that f allows passes exactly through these distinct points."""
    if faults == 1 or len(points) < 2:
        return len(points) < 2
    if through(LINEAR if faults == 2 else CIRCULAR, points):
        return True
    if faults < 4 or not all(turn(*three) for three in combinations(points, 3)):
        return False
    if len(points) == 4:
        return faults == 5 or is_convex(points) and lopsidedness(points) > 0
    return any(ORDER[shape_of(curve)] <= faults for curve in through(GENERAL, points))


def lopsidedness(four):
    """The square of how far one point is from completing a parallelogram with the others."""
    a, *others = four
    return min(gap_squared((a[0] + b[0], a[1] + b[1]), (c[0] + d[0], c[1] + d[1]))
               for b, c, d in (others[i:] + others[:i] for i in range(3)))


def is_borderline(points, margin):
    """Whether they are nearly, yet not exactly, three in a row or a parallelogram."""
    if len(points) < 3:
        return False
    near = (margin * radius(points))**2
    return any(0 < turn(*three)**2 < near * max(gap_squared(*two) for two in combinations(three, 2))
               for three in combinations(points, 3)) or (
        len(points) == 4 and 0 < lopsidedness(points) < near)


def is_mirror(a, b, points, reach):
    """Whether the line through a and b takes each point to within reach of one."""
    size = gap_squared(a, b)
    scaled = [(x * size, y * size) for x, y in points]
    near = int((reach * size)**2)
    return all(any(gap_squared((p[0] * size + 2 * turn(a, b, p) * (b[1] - a[1]),
                                p[1] * size - 2 * turn(a, b, p) * (b[0] - a[0])), q) <= near
                   for q in scaled) for p in points)
