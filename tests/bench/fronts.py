"""One rule in one sweep: built in, as a plug-in, as a Python program and as a Python function."""
import json
import os
import resource
import shlex
import statistics
import subprocess
import sys
import time
from pathlib import Path

from measure import BIN, REPEATS, ROOT, at_least, report, words

FAST_RUNS, SLOW_RUNS = 50000, 2000

# The rule is that of examples/programs/centroid.py.
FUNCTION = """import json, sys, conic_swarm as cs
def centroid(look):
    xs, ys = zip(*look.points)
    return sum(xs) / len(xs), sum(ys) / len(ys)
print(json.dumps(cs.sweep(centroid, **json.loads(sys.argv[1])).json))
"""


def rates(command: list[str]) -> tuple[float, float]:
    """Runs in a second of the clock, and in one of the processors, for the whole command."""
    def used() -> float:
        return float(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]))

    began, before = time.monotonic(), used()
    runs = json.loads(subprocess.run(command, stdout=subprocess.PIPE).stdout)["runs"]
    return runs / (time.monotonic() - began), runs / (used() - before)


def compare(goal: str) -> None:
    keys = {"robots": 11, "faults": 0, "goal": goal, "schedule": "ssync", "failures": ""}
    sweep = words("scheduler", "sweep", "--json", *(f"--{key}={keys[key]}" for key in keys))
    program = shlex.join([sys.executable, str(ROOT / "examples/programs/centroid.py")])
    ways = {"built in": [*sweep, f"--runs={FAST_RUNS}", "--algorithm=centroid"],
            "plug-in": [*sweep, f"--runs={FAST_RUNS}", "--plugin=centroid.so"],
            "program": [*sweep, f"--runs={SLOW_RUNS}", f"--program={program}"],
            "function": [sys.executable, "-c", FUNCTION, json.dumps({**keys, "runs": SLOW_RUNS})]}
    turns = [{way: rates(command) for way, command in ways.items()} for _ in range(REPEATS)]
    for way in ways:
        clock, cpu = (statistics.median(turn[way][side] for turn in turns) for side in (0, 1))
        report(f"centroid, {goal}, runs/s, {way}", clock, f"{cpu:,.0f} a CPU second")
    for way, other, target in ("plug-in", "built in", 0.8), ("function", "program", 3):
        clock, cpu = (statistics.median(turn[way][side] / turn[other][side] for turn in turns)
                      for side in (0, 1))
        at_least(f"centroid, {goal}, {way} / {other}", clock, target, f"{cpu:.2f} by CPU time")


def fronts() -> None:
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", f"-I{ROOT / 'common'}", "-o", "centroid.so",
                    str(ROOT / "examples/library/centroid.c")], check=True)
    os.mkdir("conic_swarm")  # laid out as a wheel is, round this build
    for path in [*ROOT.glob("python/conic_swarm/*.py"), BIN, BIN.with_name("lib")]:
        Path("conic_swarm", path.name).symlink_to(path)
    compare("gather")
    # Here every run meets its goal. A user's code may toss coins, so that takes longer to confirm.
    compare("converge")
