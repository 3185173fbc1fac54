"""A rule as a program. Its argument is a table in JSON.

A key is the robot's colour, the sum of the others' colours modulo the number of colours, how many
places it sees, and how many robots are in its own. The value is a target (the others' centre, or
the nearest or farthest other place), how many twelfths of the way to go, and the next colour.
"""
import json
import sys

table = json.loads(sys.argv[1])
colours = 1 + max(int(key.split()[0]) for key in table)
for line in sys.stdin:
    look = json.loads(line)
    points = [complex(*point) for point in look["points"]]
    own, *lights = look["lights"]
    key = f"{own} {sum(lights) % colours} {len(set(points))} {points.count(0)}"
    target, twelfths, light = table[key]
    if target == "centre":
        to = sum(points) / len(lights)
    else:
        to = (min if target == "nearest" else max)(filter(None, points), key=abs, default=0)
    print(json.dumps({"to": [twelfths / 12 * to.real, twelfths / 12 * to.imag], "light": light}))
