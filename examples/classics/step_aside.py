#!/usr/bin/env python3
"""Robots that hide each other step aside until all see all. After Di Luna and others, 2017."""
import cmath
import itertools
import json
import sys


def clearance(place: complex, others: list[complex]) -> float:
    """How far it is from the nearest line through two of them."""
    return min(abs(((place - a) / (b - a)).imag * (b - a))
               for a, b in itertools.combinations(others, 2))


for line in sys.stdin:
    seen = [complex(*point) for point in json.loads(line)["points"][1:]]
    to = 0j
    if len(seen) > 1 and clearance(0, seen) < 1e-9 * abs(max(seen, key=abs)):
        # A line meets a circle twice at most, so some of these are on none.
        step, count = min(seen, key=abs) / 3, len(seen) ** 2 + 1
        to = max((step * cmath.rect(1, k) for k in range(1, count + 1)),
                 key=lambda place: clearance(place, seen))
    print([to.real, to.imag])
