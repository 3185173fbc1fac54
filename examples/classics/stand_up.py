#!/usr/bin/env python3
"""Two robots meet though one may have crashed. After Bramas, Lamani and Tixeuil, 2020."""
import json
import math
import sys

for line in sys.stdin:
    x, y = json.loads(line)["points"][1]
    level = 1 - math.frexp(math.hypot(x, y))[1]  # 2^-level <= distance < 2^(1 - level)
    is_left = (x, y) > (0, 0)
    part = 1.0 if level % 4 == (3 if is_left else 1) else 0.5
    print([part * x, part * y])
