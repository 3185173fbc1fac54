#!/usr/bin/env python3
import json
import sys
for line in sys.stdin:
    xs, ys = zip(*json.loads(line)["points"])
    print([sum(xs) / len(xs), sum(ys) / len(ys)])
