#!/usr/bin/env python3
"""Robots that take turns gather. After Flocchini and others, 2024."""
import json
import sys

for line in sys.stdin:
    points = [complex(*point) for point in json.loads(line)["points"]]
    towers = {point for point in points if points.count(point) > 1}
    nearest = min((point for point in points if point), key=abs, default=0j)
    if len(towers) > 1:
        to = nearest / 2 if 0 in towers else 0j
    else:
        to = towers.pop() if towers else nearest
    print([to.real, to.imag])
