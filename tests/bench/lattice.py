#!/usr/bin/env python3
"""Searches an algorithm from every start and crash set of the 4 by 4 lattice, and prints a table.

lattice.py FOLDER conic|conic-ssync F... [FLAGS OF SEARCH]

The folder keeps the starts that do not hold. Those that have no pattern, and those that a mirror
blocks, are worked out here again in whole numbers.
"""
import argparse
import itertools
import json
import math
import subprocess
import tempfile
from collections import Counter
from pathlib import Path
from typing import Iterable

from measure import Json, words

Cell = tuple[int, int]
SIDE = 4
CELLS = [(x, y) for x in range(SIDE) for y in range(SIDE)]


def turn(a: Cell, b: Cell, c: Cell) -> int:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def squared(a: Cell, b: Cell) -> int:
    return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2


def has_pattern(crashed: tuple[Cell, ...]) -> bool:
    """A line, a circle, a parabola for four, or any proper conic for five."""
    turns = [turn(*three) for three in itertools.combinations(crashed, 3)]
    if not any(turns) or len(crashed) == 3:
        return True
    if not all(turns) or len(crashed) == 5:
        return all(turns)
    a, *others = crashed
    lifted = [(p[0] - a[0], p[1] - a[1], squared(p, a)) for p in others]
    on_circle = sum(lifted[i][2] * turn((0, 0), lifted[i - 2][:2], lifted[i - 1][:2])
                    for i in range(3)) == 0
    # With an odd number of left turns, one is inside the triangle of the others.
    is_convex = math.prod(turns) > 0
    is_parallelogram = any((a[0] + p[0], a[1] + p[1]) == (q[0] + r[0], q[1] + r[1])
                           for p, q, r in itertools.permutations(others))
    return on_circle or (is_convex and not is_parallelogram)


def on_mirrors(robots: int, faults: int) -> list[Json]:
    """Starts from which no deterministic rule can form a pattern, although there is one.

    The crashed robots, two or more, are on a line, which is then the only pattern. The live ones
    are in pairs that mirror each other in it. Given frames that do too, and turns together, a pair
    stays mirrored for ever, and so reaches the line only by meeting.
    """
    starts: list[Json] = []
    pairs, odd = divmod(robots - faults, 2)
    for crashed in itertools.combinations(CELLS, faults):
        if odd or faults < 2 or any(turn(crashed[0], crashed[1], other) for other in crashed):
            continue
        twins = [(a, b) for a, b in itertools.combinations(CELLS, 2)
                 if all(squared(a, c) == squared(b, c) for c in crashed)]
        starts += [{"robots": [*crashed, *itertools.chain(*live)], "crashed": [*range(faults)]}
                   for live in itertools.combinations(twins, pairs)]
    return starts


def is_symmetric(robots: tuple[Cell, ...]) -> bool:
    """Whether the robots look the same from two of them as from two others, or in a mirror."""
    def seen_from(a: Cell, b: Cell, hand: int) -> set[tuple[int, int, int]]:
        return {(squared(a, p), squared(b, p), hand * turn(a, b, p)) for p in robots}

    first = seen_from(robots[0], robots[1], 1)
    return sum(seen_from(a, b, hand) == first for a, b in itertools.permutations(robots, 2)
               if squared(a, b) == squared(robots[0], robots[1]) for hand in (1, -1)) > 1


def search(flags: list[object], starts: Iterable[Json] = ()) -> Json:
    with tempfile.TemporaryFile("w+") as given:
        given.writelines(json.dumps(start) + "\n" for start in starts)
        given.seek(0)
        command = words("scheduler", "search", "--json", "--keep-going", "--max-states", 20000,
                        "--skip-unsolvable", *flags)
        done = subprocess.run(command, stdin=given, stdout=subprocess.PIPE)
    found: Json = json.loads(done.stdout)
    assert found["shard"]["of"] == 1, "only a whole search has these counts"
    return found


def not_holding(found: Json) -> Counter[str]:
    return Counter(found["failing"]) + Counter(found["undecided"])


def row(folder: Path, algorithm: str, faults: int, more: list[str]) -> list[object]:
    robots = 2 * faults + 1 if algorithm == "conic" else faults + 4
    flags = ["--algorithm", algorithm, "--faults", faults, *more]
    listing = ["--failing-starts", folder / f"{algorithm}-{faults}.jsonl"]
    placings = list(itertools.combinations(CELLS, robots))
    crash_sets = list(itertools.combinations(range(robots), faults))
    total = len(placings) * len(crash_sets)
    if algorithm == "conic":
        found = search([*flags, *listing, "--lattice", SIDE, "--robots", robots, "--crashed=any"])
        mirrored = on_mirrors(robots, faults)
        blocked = not_holding(search([*flags, "--starts=-"], mirrored)) if mirrored else Counter()
        assert blocked.total() == len(mirrored), "a start that cannot form was said to"
        apart = len(mirrored)
    else:  # whose model has no symmetric start
        placings = [placing for placing in placings if not is_symmetric(placing)]
        found = search([*flags, *listing, "--schedule", "ssync", "--starts=-"],
                       ({"robots": placing, "crashed": crashed}
                        for placing in placings for crashed in crash_sets))
        blocked, apart = Counter(), total - len(placings) * len(crash_sets)
    hopeless = {some for some in itertools.combinations(CELLS, faults) if not has_pattern(some)}
    assert found["starts_skipped"] == sum(some in hopeless for placing in placings
                                          for some in itertools.combinations(placing, faults))
    assert found["starts"] + found["starts_skipped"] == len(placings) * len(crash_sets)
    left = not_holding(found)
    assert blocked <= left
    counts = [total, found["starts"] - left.total(), found["starts_skipped"], apart]
    others = ", ".join(f"{count:,} `{cause}`" for cause, count in (left - blocked).items())
    return [f"`{algorithm}`", faults, robots, *(f"{count:,}" for count in counts), others or 0]


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("algorithm", choices=["conic", "conic-ssync"])
    parser.add_argument("faults", type=int, nargs="+")
    given, more = parser.parse_known_args()
    given.folder.mkdir(parents=True, exist_ok=True)
    print("| Algorithm | f | n | Starts | Hold | No pattern | Symmetric | Others |")
    for faults in given.faults:
        cells = row(given.folder, given.algorithm, faults, more)
        print("|", " | ".join(map(str, cells)), "|", flush=True)


if __name__ == "__main__":
    main()
