#!/usr/bin/env python3
"""Two robots meet by compasses that err. After Izumi and others, 2012.

Usage: compass.py fixed|fresh DEGREES
"""
import cmath
import json
import math
import sys


def with_fixed_frames(other: complex, bearing: float, most: float) -> complex:
    if bearing <= 180:
        return other
    return -abs(other) if bearing <= 270 + most else 0


def with_fresh_frames(other: complex, bearing: float, most: float) -> complex:
    if 90 + most < bearing <= 270 - most:
        return other
    if bearing <= 90 - most or bearing > 270 + most:
        return 0
    return other * cmath.rect(1, math.radians(90 + most))


RULES = {"fixed": with_fixed_frames, "fresh": with_fresh_frames}
if len(sys.argv) != 3 or sys.argv[1] not in RULES:
    sys.exit(__doc__)
for line in sys.stdin:
    seen = complex(*json.loads(line)["points"][1])
    # The rule leads robots onto each other's x axis, and rounding leaves them a hair off it.
    degrees = round(math.degrees(cmath.phase(seen)), 9) % 360 or 360
    to = RULES[sys.argv[1]](seen, degrees, float(sys.argv[2]))
    print([to.real, to.imag])
