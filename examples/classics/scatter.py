#!/usr/bin/env python3
"""Robots leave their towers by tossing coins. After Dieudonné and Petit, 2007.

Usage: scatter.py [CHANCE OF HEADS]
"""
import json
import sys

HEADS = float(sys.argv[1]) if len(sys.argv) > 1 else 0.5
for line in sys.stdin:
    look = json.loads(line)
    points = [complex(*point) for point in look["points"]]
    nearest = min((point for point in points if point), key=abs, default=1 + 0j)
    to = nearest / 3 if points.count(0) > 1 and look.get("random", 0) < HEADS else 0j
    print([to.real, to.imag])
