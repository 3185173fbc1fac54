"""`always`: each invariant against a plain check of all pairs, in runs, sweeps and searches."""
import cmath
import itertools
import math
from fractions import Fraction
from random import Random

import pytest

from harness import read_trace
from small_rules import pair, program, search

CHAIN = {"robots": [[0, 0], [1, 0], [2, 0], [2, 1]], "faults": 0, "algorithm": "centroid",
         "goal": "converge", "visibility": 1.2}


def places(record):
    return [complex(*place) for place in record["positions"]]


def least_gap(before, after, on_the_way):
    """Of the least of a quadratic in time, in exact fractions where it may be the nearest."""
    def squared(i, j, number):
        x, y, u, v = (number(getattr(row[i], part)) - number(getattr(row[j], part))
                      for row in (before, after) for part in ("real", "imag"))
        a, b = (u - x) ** 2 + (v - y) ** 2, x * (u - x) + y * (v - y)
        t = min(max(-b / a, 0), 1) if a and on_the_way else 1
        return (x + t * (u - x)) ** 2 + (y + t * (v - y)) ** 2

    pairs = sorted(itertools.combinations(range(len(after)), 2), key=lambda p: squared(*p, float))
    return math.sqrt(min(squared(*two, Fraction) for two in pairs[:3]))


def wandering(seed, count, **keys):
    """Every robot goes where the script says, so that moves are short, long or of just a few."""
    draw = Random(seed)
    movers = draw.choice([{"robots": "all"}, {"random": 1 + count // 9, "redraw": True}])
    step = draw.choice([{"action": "byzantine"}, {"action": "shorten", "fraction": 0.05}])
    return {"robots": count, "faults": 0, "algorithm": "centroid", "goal": "none", "seed": seed,
            "max_rounds": 4, "visibility": 3, "delta": 0.2 if step["action"] == "shorten" else 99,
            "script": [{"round": 1, "until": 3, **step, **movers}], **keys}


def play(lab, scenario, *flags):
    lab.scheduler("run", lab.write("s.yaml", scenario), "--in-process", "--trace", "t.jsonl",
                  *flags, status=None)
    lab.scheduler("replay", "t.jsonl", "--exact")
    *records, end = read_trace(lab / "t.jsonl")
    return records, end


@pytest.mark.parametrize("name", ["apart", "paths"])
@pytest.mark.parametrize("seed, count", enumerate([2, 5, 20, 30, 60, 60, 150, 150]))
def test_robots_touch_just_when_all_pairs_say_so(lab, name, seed, count):
    records, _ = play(lab, wandering(seed, count, max_rounds=3))
    rows = [places(record) for record in records]
    gaps = [least_gap(a, b, name == "paths") for a, b in zip(rows[:1] + rows, rows)]
    if min(gaps) < 1e-9:
        gaps = gaps[:next(i for i, gap in enumerate(gaps) if gap < 1e-9)]
    keys = {"always": [name], "max_rounds": 3}
    played, end = play(lab, wandering(seed, count, radius=min(gaps) / 2 * (1 - 1e-6), **keys))
    assert len(played) >= len(gaps)
    if len(gaps) == len(rows):
        assert end.get("cause") != "broken"
        assert end["measures"]["closest"] == pytest.approx(min(gaps), rel=1e-7)
    played, end = play(lab, wandering(seed, count, radius=min(gaps) / 2 * (1 + 1e-6), **keys))
    first = next(i for i, gap in enumerate(gaps) if gap <= min(gaps) * (1 + 1e-6))
    assert (end["cause"], len(played) - 1) == ("broken", first)


def is_connected(points, reach):
    joined = points[:1]
    for point in joined:
        joined += [p for p in points if p not in joined and abs(p - point) <= reach]
    return set(joined) == set(points)


@pytest.mark.parametrize("name", ["links", "connected"])
def test_sight_is_kept_just_when_all_pairs_say_so(lab, name):
    ends = set()
    for seed in range(24):
        draw = Random(seed)
        ring = [cmath.rect(draw.uniform(1.8, 3), (i + draw.random() / 2) * math.tau / 14)
                for i in range(14)]
        scenario = {"robots": [[z.real, z.imag] for z in ring], "faults": 2, "seed": seed,
                    "crashed": draw.sample(range(14), seed % 3), "algorithm": "centroid",
                    "goal": "none", "visibility": draw.uniform(1.6, 3.2), "schedule": "ssync",
                    "delta": draw.choice([0.02, 0.4, 1.5]), "stop": "earliest", "max_rounds": 6,
                    "script": [{"round": 1, "until": 6, "random": 4, "action": "byzantine"}]}
        records, _ = play(lab, scenario)
        reach = scenario["visibility"]
        rows = [[z for i, z in enumerate(places(record)) if i not in scenario["crashed"]]
                for record in records]
        kept = [is_connected(after, reach) if name == "connected" else
                all(abs(after[i] - after[j]) <= reach for i in range(len(after)) for j in range(i)
                    if abs(before[i] - before[j]) <= reach)
                for before, after in zip(rows[:1] + rows, rows)]
        played, end = play(lab, scenario, "--always", name)
        assert (end.get("cause") == "broken") == (not all(kept)), seed
        assert len(played) == (kept + [False]).index(False) + (not all(kept))
        ends.add(min(len(played), 2) if not all(kept) else None)
    assert {None, 2} <= ends


def test_a_crashed_robot_can_block_the_sight_that_connects(lab):
    row = {"robots": [[0, 0], [1, 0], [2, 0]], "faults": 1, "algorithm": "centroid",
           "goal": "none", "opaque": True, "always": "connected", "max_rounds": 1}
    assert "at the start" in play(lab, row | {"crashed": [1]})[1]["reason"]
    assert play(lab, row | {"crashed": [0]})[1]["cause"] == "round_limit"


@pytest.mark.parametrize("name", ["links", "connected", "apart", "paths"])
def test_a_script_is_no_excuse(lab, name):
    to = [1, 0] if name in ("apart", "paths") else [9, 9]
    script = [{"round": 1, "until": 3, "robots": "all", "action": "sleep"},
              {"round": 2, "robot": 0, "action": "displace", "to": to},
              {"round": 3, "robot": 0, "action": "displace", "to": [0, 0]}]
    end = lab.run(lab.write("s.yaml", CHAIN | {"script": script}), "--always", name, status=1)
    assert end["cause"] == "broken" and "in round 2" in end["reason"] and " 0 " in end["reason"]


@pytest.mark.parametrize("answer, keys, cause", [
    ("z", {"always": "paths"}, "broken"), ("z", {"always": "apart"}, "loop"),
    ("z / 2", {"always": "apart"}, "broken"),
    ("z / 4", {"always": "paths", "goal": "converge"}, None),
    # They touch only after 17 rounds, or after the goal is first met.
    ("z / 4", {"always": "apart", "goal": "converge", "radius": 5e-6}, "broken"),
    ("z / 4", {"always": "apart", "goal": "converge", "radius": 5e-8}, "broken"),
    ("-z / 4", {"always": "links", "visibility": 1000, "goal": "none"}, "broken"),
    ("z / 4", {"always": "links", "visibility": 2, "goal": "converge", "schedule": "ssync"}, None),
])
def test_a_search_and_its_counter_example_agree(lab, answer, keys, cause):
    rule = program(lab, answer)
    found = search(lab, "fails" if cause else "holds", pair(lab, **keys), *rule,
                   "--counter-example", "c.yaml")
    assert found.get("cause") == cause
    if cause == "broken":
        assert lab.run("c.yaml", *rule, status=1)["cause"] == cause


def test_the_adversary_may_crash_a_robot_that_only_stays(lab):
    keys = {"robots": [[0, 0], [1, 0], [2, 0]], "goal": "none", "faults": 1, "crashed": [],
            "visibility": 1.5, "always": "connected"}
    search(lab, "holds", pair(lab, **keys), *program(lab, "0"))
    assert search(lab, "fails", pair(lab, **keys), *program(lab, "0"),
                  "--late-crashes", 1)["cause"] == "broken"


def test_a_sweep_shrinks_a_failure_that_still_breaks_it(lab):
    lab.scheduler("sweep", "--robots", 9, "--faults", 3, "--always", "paths", "--radius", 0.2,
                  "--runs", 20, "--failures", "f", status=1)
    saved = sorted((lab / "f").iterdir())
    assert saved and lab.run(saved[0], status=1)["cause"] == "broken"


def test_a_resumed_run_keeps_its_measure(lab):
    flags = "--robots", 11, "--faults", 5, "--always", "paths", "--trace"
    assert lab.run(*flags, "t.jsonl")["measures"]["closest"] > 0
    whole = (lab / "t.jsonl").read_text()
    lab.write("t.jsonl", "".join(whole.splitlines(keepends=True)[:3]))
    lab.run("--resume", "t.jsonl")
    assert (lab / "t.jsonl").read_text() == whole


def test_what_makes_no_sense_is_refused(lab):
    assert "without visibility" in lab.refuses("check", "--always", "links")
    assert "without an invariant" in lab.refuses("check", "--radius", 1)
    assert "paths" in lab.refuses("check", "--always", "apart,path")
