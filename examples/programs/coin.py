#!/usr/bin/env python3
"""Two robots: toss a coin, and go to the other or stay. They meet even under ssync."""
import json
import sys

for line in sys.stdin:
    look = json.loads(line)
    here, other = look["points"]
    print(other if look["random"] < 0.5 else here)
