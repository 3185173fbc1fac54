"""A rule as a program. Its arguments are a table and its zones, in JSON.

A key is the robot's colour, the sum of the others' colours modulo the number of colours, how many
places it sees, how many robots are in its own, and the zone of the places' sum: one of four
sectors, in one of the rings that the zones' radii make. The value is a target (the others' centre,
the nearest or farthest other place, or a point aside), how many twelfths of the way to go, and the
next colour.
"""
import json
import sys

table, zones = map(json.loads, sys.argv[1:])
colours = 1 + max(int(key.split()[0]) for key in table)
for line in sys.stdin:
    look = json.loads(line)
    points = [complex(*point) for point in look["points"]]
    own, *lights = look["lights"]
    z, zone = sum(set(points)), 0
    if zones is not None and z:
        zone = (7 * z.real > -3 * z.imag) + 2 * (9 * z.imag > 2 * z.real)
        zone += 4 * sum(abs(z) > radius for radius in zones)
    key = f"{own} {sum(lights) % colours} {len(set(points))} {points.count(0)} {zone}"
    target, twelfths, light = table[key]
    if target == "aside":
        to = points[1] * (1 + 1j)
    elif target == "centre":
        to = sum(points) / len(lights)
    else:
        to = (min if target == "nearest" else max)(filter(None, points), key=abs, default=0)
    print(json.dumps({"to": [twelfths / 12 * to.real, twelfths / 12 * to.imag], "light": light}))
