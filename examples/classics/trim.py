#!/usr/bin/env python3
"""Robots on a line converge though f lie. After Bouzid, Potop-Butucaru and Tixeuil, 2010."""
import json
import sys

for line in sys.stdin:
    look = json.loads(line)
    points = [complex(*point) for point in look["points"]]
    along = max(points, key=abs) or 1
    places = sorted((point / along).real for point in points)
    # It drops the f lowest and the f highest, but never itself.
    low, high = min(0, places[look["faults"]]), max(0, places[-1 - look["faults"]])
    to = along * (low + high) / 2
    print([to.real, to.imag])
