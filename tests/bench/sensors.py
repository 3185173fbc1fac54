#!/usr/bin/python3
"""Measures the figures of conic-noisy and conic-lights in docs/algorithm.md. Build first.

Usage: sensors.py forms|stays|compute|plot [STARTS for each f] [ALGORITHM]
"""
import csv
import itertools
import json
import math
import os
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random
from typing import Iterator

from measure import ROOT, Json, words

SIGMA = 0.001  # in a unit square
MODELS: dict[str, Json] = {
    "conic-noisy": {"max_rounds": 30},
    "conic-lights": {"lights": 2, "schedule": "async", "delta": 0.1, "stop": "earliest",
                     "max_rounds": 600}}


def starts(name: str, faults: int, count: int, sigma: float) -> Iterator[Json]:
    """Of any n up to 50. Half have f crashed robots, and the rest have fewer."""
    rng = Random(faults)
    fewest = faults + (3 if name == "conic-noisy" else 1)
    for i in range(count):
        robots = [[rng.random(), rng.random()] for _ in range(rng.randint(fewest, 50))]
        extent = math.hypot(*(max(axis) - min(axis) for axis in zip(*robots)))
        yield {"robots": robots, "faults": faults, "seed": rng.randrange(10**9),
               "crashed": list(range(rng.randrange(faults) if i % 2 else faults))} | (
                   {"error": sigma, "epsilon": 10 * sigma / extent} if sigma else {})


def scheduler(verb: str, scenario: Json, *flags: object) -> str:
    Path("scenario.json").write_text(json.dumps(scenario))
    done = subprocess.run(words("scheduler", verb, "scenario.json", *flags), text=True,
                          capture_output=True)
    assert done.returncode in (0, 1), done.stderr
    return done.stdout


def sweep(scenario: Json, given: list[Json], *flags: object) -> list[dict[str, str]]:
    Path("starts.jsonl").write_text("".join(json.dumps(start) + "\n" for start in given))
    scheduler("sweep", scenario, "--starts", "starts.jsonl", "--failures", "", "--csv", "runs.csv",
              *flags)
    return list(csv.DictReader(Path("runs.csv").read_text().splitlines()))


def forms(name: str, count: int) -> None:
    for sigma, faults in itertools.product((SIGMA, 0), range(1, 6)):
        given = list(starts(name, faults, count if sigma else count // 10, sigma))
        runs = sweep({"algorithm": name} | MODELS[name], given)
        solvable = [pair for pair in zip(given, runs) if pair[1]["outcome"] != "unsolvable"]
        epochs = [int(run["epochs"]) for run in runs if run["outcome"] == "formed"]
        quick = [run["outcome"] == "formed" and int(run["rounds"]) <= 2 for start, run in solvable
                 if len(start["robots"]) >= 2 * faults + 3 and len(start["crashed"]) == faults]
        failed = [run["start"] for _, run in solvable if run["outcome"] != "formed"]
        print(f"{name}, sigma {sigma}, f = {faults}: {len(epochs)} of {len(solvable)} formed, in "
              f"{statistics.mean(epochs):.2f} epochs and at most {max(epochs)}; {sum(quick)} of "
              f"{len(quick)} in two rounds; failed: {' '.join(failed[:10]) or 'none'}", flush=True)


def closest(before: list[complex], after: list[complex]) -> float:
    """Of any two robots, if all go at once and arrive together."""
    least = math.inf
    for (a, c), (b, d) in itertools.combinations(zip(before, after), 2):
        gap, change = a - b, c - d - (a - b)
        when = min(1, max(0, -(gap / change).real)) if change else 0
        least = min(least, abs(gap + when * change))
    return least


def play(scenario: Json) -> tuple[list[list[complex]], Json]:
    lines = scheduler("run", scenario, "--in-process", "--quiet", "--trace", "-").splitlines()
    *rounds, end = map(json.loads, lines)
    return [[complex(*point) for point in each["positions"]] for each in rounds], end


def stays(name: str, count: int) -> None:
    for faults in range(1, 6):
        strays, ends, passes = [], [], []
        for start in starts(name, faults, count, SIGMA):
            scenario = {"algorithm": name} | MODELS[name] | start
            places, end = play(scenario)
            if end["outcome"] != "formed":
                continue
            # A run goes on until its script ends, and this step does nothing.
            last = len(places) + 99
            step = {"round": last, "robot": 0, "action": "sleep"}
            later = play(scenario | {"script": [step], "max_rounds": last})[0]
            strays.append(max(abs(a - b) for each in later[len(places):]
                              for a, b in zip(each, places[-1])) / SIGMA)
            ends.append(closest(places[-1], places[-1]) / SIGMA)
            passes.append(min(closest(a, b) for a, b in zip(places, places[1:] + places[-1:])
                              if a != b or b is places[-1]) / SIGMA)
        print(f"{name}, f = {faults}: in 100 more rounds a robot moved in {sum(map(bool, strays))} "
              f"of {len(strays)} runs, and by over 20 sigma in {sum(far > 20 for far in strays)}; "
              f"least gap in sigmas, median and least: {statistics.median(ends):.1f} and "
              f"{min(ends):.2f} at the end, {statistics.median(passes):.1f} and {min(passes):.2f} "
              "on the way", flush=True)


def compute(name: str, count: int) -> None:
    """Processor time of a whole run over its looks, so the world's and the judge's are in it."""
    for size in 30, 100, 300, 1000:
        rng = Random(size)
        given = [{"robots": [[rng.random(), rng.random()] for _ in range(size)]}
                 for _ in range(max(2, count // size))]
        began = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        runs = sweep({"algorithm": name, "faults": 5, "error": SIGMA, "lights": 2, "max_rounds": 30,
                      "epsilon": 10 * SIGMA / math.sqrt(2)}, given, "--threads", 1)
        spent = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - began
        looks = size * sum(int(run["rounds"]) + 1 for run in runs)
        print(f"{name}, n = {size}: {spent / looks * 1e6:.0f} microseconds a look; "
              f"{sum(run['outcome'] == 'formed' for run in runs)} of {len(runs)} formed")


def plot(count: int) -> None:
    """One model and one epsilon serve all three, so that one sweep draws them."""
    rng = Random(1)
    given = [{"robots": [[rng.random(), rng.random()] for _ in range(13)]} for _ in range(count)]
    sweep({"name": "Within 1% of a conic: 13 robots in a unit square, 5 crashed", "faults": 5,
           "crashed": [0, 1, 2, 3, 4], "lights": 2, "epsilon": 0.01, "max_rounds": 20}, given,
          "--algorithm", ",".join(["conic", *MODELS]), "--measure", "formed",
          "--error", ",".join(f"1e-{power}" for power in range(12, 0, -1)),
          "--plot", ROOT / "docs/sensors.svg")


def main() -> None:
    parts = {part.__name__: part for part in (forms, stays, compute)}
    if len(sys.argv) < 2 or sys.argv[1] not in [*parts, "plot"]:
        sys.exit(__doc__)
    count = int(sys.argv[2]) if len(sys.argv) > 2 else 10_000
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        if sys.argv[1] == "plot":
            return plot(count)
        for name in sys.argv[3:] or MODELS:
            parts[sys.argv[1]](name, count)


if __name__ == "__main__":
    main()
