"""Each assumption of docs/models.md is what it says, judged from traces and looks alone."""
import cmath
import itertools
import json
import math
import statistics
from pathlib import Path
from random import Random
from typing import Any

import pytest

from harness import PYTHON, Lab, read_trace

Keys = dict[str, Any]
SPY = """
import json, sys
with open("looks.jsonl", "a") as looks:
    for line in sys.stdin:
        print(line, end="", file=looks, flush=True)
        print(json.dumps({}))
"""


def spy(lab: Lab, answer: object) -> str:
    """A program that keeps its looks, and always gives one answer."""
    return f"{PYTHON} {lab.write('spy.py', SPY.format(answer))}"


def play(lab: Lab, scenario: Keys, *flags: object) -> list[Keys]:
    path = lab.write("s.yaml", {"faults": 0, "goal": "gather"} | scenario)
    return read_trace(lab.trace_of(path, "--in-process", *flags, status=None))


def looks_of(path: Path) -> list[Keys]:
    return [json.loads(line) for line in path.read_text().splitlines()]


def test_errors_are_normal_new_at_each_look_and_in_the_robots_units(lab: Lab) -> None:
    tower = {"robots": [[3, 4]] * 70, "error": 0.25, "goal": "none", "max_rounds": 1}
    play(lab, tower, "--program", spy(lab, [1, 0]))
    looks = looks_of(lab / "looks.jsonl")
    assert len({look["error"] for look in looks}) == 70
    assert all(look["points"][0] == [0, 0] for look in looks)
    xs, ys = ([point[axis] / look["error"] for look in looks for point in look["points"][1:]]
              for axis in (0, 1))
    assert len(set(xs)) == 70 * 69 and abs(statistics.correlation(xs, ys)) < 0.05
    for errors in xs, ys:
        assert abs(statistics.mean(errors)) < 0.05 and 0.96 < statistics.pstdev(errors) < 1.04
        assert 0.66 < statistics.mean(abs(error) < 1 for error in errors) < 0.71
    start, first, _ = read_trace(lab / "reference.jsonl")
    units = [abs(complex(*to) - 3 - 4j) for to in first["destinations"]]
    assert [look["error"] * unit for look, unit in zip(looks, units)] == pytest.approx([0.25] * 70)


def frames(lab: Lab, rounds: int = 1, **keys: object) -> list[list[tuple[complex, complex]]]:
    """Each robot's unit vectors, round by round."""
    scenario = {"robots": 40, "goal": "none", "max_rounds": rounds} | keys
    axes = [[[complex(*to) - complex(*at)
              for at, to in zip(before["positions"], record["destinations"])]
             for before, record in itertools.pairwise(trace[:-1])]
            for trace in (play(lab, scenario, "--program", spy(lab, to))
                          for to in ([1, 0], [0, 1]))]
    return [list(zip(xs, ys)) for xs, ys in zip(*axes)]


@pytest.mark.parametrize("agree, shared", [
    ("none", ""), (["chirality"], "chirality"), ("y-axis", "y-axis"), (["unit"], "unit"),
    (["axes"], "chirality y-axis"), ("y-axis+unit", "y-axis unit"),
    (["chirality", "y-axis", "unit"], "chirality y-axis unit")])
def test_frames_share_what_is_agreed_and_no_more(lab: Lab, agree: object, shared: str) -> None:
    drawn, = frames(lab, agree=agree)
    found = {"chirality": all((y / x).imag > 0 for x, y in drawn),
             "y-axis": all(abs(cmath.phase(y / 1j)) < 1e-9 for _, y in drawn),
             "unit": all(abs(abs(x) - 1) < 1e-9 for x, _ in drawn)}
    assert [name for name in found if found[name]] == shared.split()
    assert all(abs((y / x) ** 2 + 1) < 1e-9 for x, y in drawn)


@pytest.mark.parametrize("mode", ["fresh", "fixed", "global"])
def test_a_compass_errs_once_or_at_each_look(lab: Lab, mode: str) -> None:
    script = [{"round": 3, "action": "compass", "robot": 0, "degrees": -30}]
    first, second, third = ([math.degrees(cmath.phase(x)) for x, _ in drawn] for drawn in frames(
        lab, 3, agree="axes", compass=30, frames=mode, script=script))
    assert -30 < min(first) < -24 and 24 < max(first) < 30
    assert (first == pytest.approx(second)) == (mode == "fixed")
    assert third[0] == pytest.approx(-30)


def test_a_step_sets_the_error_of_a_look(lab: Lab) -> None:
    script = [{"round": 1, "action": "error", "robot": 0, "by": [0, 2]}]
    pair = {"robots": [[0, 0], [4, 0]], "algorithm": "centroid", "error": 1, "script": script}
    assert play(lab, pair | {"max_rounds": 1})[1]["destinations"][0] == pytest.approx([2, 1])


def test_a_byzantine_robot_roams_the_stretched_hull_unless_directed(lab: Lab) -> None:
    script = [{"round": 600, "action": "byzantine", "robot": 4, "to": [50, 50]}]
    keys = {"byzantine": [4], "algorithm": "centroid", "delta": 1e-3, "script": script,
            "max_rounds": 600}
    trace = play(lab, {"robots": [[-1, -1], [3, -1], [-1, 1], [-1, -1], [0, 0]]} | keys)
    *drawn, directed = (record["positions"][4] for record in trace[1:-1])
    # Its share of each corner of the triangle (-11/3, -7/3), (25/3, -7/3), (-11/3, 11/3).
    shares = [(a := (x + 11 / 3) / 12, b := (y + 7 / 3) / 6, 1 - a - b) for x, y in drawn]
    for corner in zip(*shares):
        assert min(corner) > 0 and 0.2 < statistics.mean(share > 0.5 for share in corner) < 0.3
    assert directed == [50, 50] and trace[0]["crashed"] == []
    row = play(lab, {"robots": [[0.1 * i, 0.7 * i] for i in range(5)]} | keys)[1:-2]
    xs, ys = zip(*(record["positions"][4] for record in row))
    assert ys == pytest.approx([7 * x for x in xs]) and -0.4 < min(xs) < -0.3 < 0.7 < max(xs) < 0.8


ROW = [[0, 0], [1, 0], [2, 0]]


@pytest.mark.parametrize("keys", [
    {"goal": "gather", "robots": [[1, 1]] * 3}, {"goal": "converge", "robots": [[1, 1]] * 3},
    {"goal": "none", "robots": ROW}, {"goal": "conic", "faults": 2, "robots": ROW},
    {"goal": "none", "robots": ROW, "always": ["apart", "paths"], "radius": 0.4},
    {"goal": "none", "robots": ROW, "always": ["links", "connected"], "visibility": 1.5}],
    ids=lambda keys: "-".join(keys.get("always", [keys["goal"]])))
def test_goals_and_invariants_leave_a_byzantine_robot_out(lab: Lab, keys: Keys) -> None:
    script = [{"round": 1, "until": "end", "action": "byzantine", "robot": 0,
               "to": [[1, 0], [9, 9]]}]
    scenario = keys | {"robots": [[0, 1], *keys["robots"]], "script": script, "max_rounds": 9,
                       "crashed": []}
    if keys["goal"] == "conic":
        script[0]["to"] = [[1, 0]]
    stay = "--program", spy(lab, [0, 0])
    assert play(lab, scenario | {"byzantine": [0]}, *stay)[-1]["outcome"] == "formed"
    assert play(lab, scenario, *stay)[-1]["outcome"] == "not_formed"


def test_byzantine_robots_count_towards_f(lab: Lab) -> None:
    swarm = "check", "--json", "--goal", "gather", "--algorithm", "centroid", "--robots", 5
    drawn = lab.scheduler(*swarm, "--byzantine", "0,1,2", "--faults", 4, "--crashed", "any").json
    assert drawn["crashed"] in ([3], [4])
    assert lab.scheduler(*swarm, "--byzantine", "0,1,2").json["faults"] == 3
    few = lab.scheduler(*swarm, "--byzantine", "0,1", "--faults", 1).json
    assert any("more than f = 1" in line for line in few["broken_assumptions"])


def most_looks_between(looks: list[list[int]]) -> int:
    return max(sum(a < at < b for at in other)
               for own in looks for a, b in itertools.pairwise(own) for other in looks)


@pytest.mark.parametrize("schedule", ["ssync", "sequential", "lc-atomic", "move-atomic", "async"])
def test_drawn_schedules_keep_and_reach_the_bound_and_are_fair(lab: Lab, schedule: str) -> None:
    rng = Random(schedule)
    for bound, max_idle in itertools.product((1, 2, 3), (5, 40)):
        count = rng.randint(3, 6)
        chance = {} if schedule == "sequential" else {"activation": rng.choice([0.15, 0.4])}
        scenario = {"robots": count, "algorithm": "centroid", "schedule": schedule, "bound": bound,
                    "max_idle": max_idle, "seed": rng.randrange(999), "max_rounds": 600,
                    "script": [{"round": 600, "action": "sleep", "robot": 0}],
                    "goal": "converge"} | chance
        rounds = play(lab, scenario)[1:-2]
        looks = [[0] + [r["round"] for r in rounds if r["destinations"][i]] for i in range(count)]
        most = most_looks_between(looks)
        assert most == bound or (most < bound and (max_idle == 5 or bound == 3)), scenario
        assert all(len(r["stepped"]) == 1 if schedule == "sequential" else r["stepped"]
                   for r in rounds)
        for i in range(count):
            steps = [0, *(r["round"] for r in rounds if i in r["stepped"]), 600]
            assert max(b - a - 1 for a, b in itertools.pairwise(steps)) <= max_idle, scenario


def test_turns_are_refused_just_if_they_break_the_bound(lab: Lab) -> None:
    rng, refused = Random(1), 0
    for _ in range(60):
        schedule, steps = rng.choice([("ssync", 1), ("move-atomic", 3), ("async", 4)])
        turns = [sorted(rng.sample(range(3), rng.randint(1, 2))) for _ in range(rng.randint(2, 6))]
        bound = rng.randint(1, 2)
        looks = [[r for r, turn in enumerate(turns * 30) if i in turn][::steps] for i in range(3)]
        breaks = most_looks_between([[-1, *own] for own in looks]) > bound
        path = lab.write("s.yaml", {"robots": 3, "schedule": schedule, "turns": turns,
                                    "repeat_from": 1, "bound": bound})
        assert ("break bound" in lab.scheduler("check", path, status=2 * breaks).err) == breaks
        refused += breaks
    assert 10 < refused < 50


@pytest.mark.parametrize("keys, reason", [
    ({"compass": 5}, "without `agree: [axes]`"), ({"agree": ["north"]}, "chirality"),
    ({"agree": [["axes"]]}, "agree"), ({"agree": "axes", "compass": 181}, "180"),
    ({"error": -1}, "error"), ({"bound": 2}, "under fsync"),
    ({"bound": 0, "schedule": "ssync"}, "from 1"),
    ({"bound": 1, "schedule": "async", "max_idle": 2}, "wait 3 rounds"),
    ({"byzantine": [3]}, "no robot '3'"), ({"byzantine": [0, 1, 2]}, "none is left"),
    ({"byzantine": [1], "crashed": [1]}, "both crashed and Byzantine"),
    ({"script": [{"round": 1, "robot": 0, "action": "compass"}]}, "give compass"),
    ({"error": 1, "script": [{"round": 1, "robot": 0, "action": "error"}]}, "one `by`")])
def test_what_makes_no_sense_is_refused(lab: Lab, keys: Keys, reason: str) -> None:
    message = lab.refuses("check", lab.write("s.yaml", {"robots": 3} | keys))
    assert "s.yaml:1" in message and reason in message


ASSUMPTIONS: dict[str, Keys] = {
    "error": {"error": 0.01},
    "compass": {"agree": ["axes", "unit"], "compass": 20},
    "byzantine": {"byzantine": [0, 3], "faults": 2, "delta": 0.5},
    "bound": {"bound": 2},
}
FAULTS = [{"round": 2, "until": 4, "action": "noise", "robot": 0},
          {"round": 3, "until": 5, "action": "crash", "robot": 1},
          {"round": 4, "action": "shorten", "robots": "all"},
          {"round": 5, "until": 7, "action": "sleep", "robot": 2},
          {"round": 6, "action": "displace", "robot": 4, "by": [1, 1]},
          {"round": 7, "until": 9, "action": "byzantine", "robot": 3}]
REAL_FAULTS = [{"round": 8, "until": 10, "action": "cut", "robot": 4},
               {"round": 9, "action": "drop", "message": "look", "robots": "all"},
               {"round": 12, "until": 13, "action": "kill", "robot": 4}]


@pytest.mark.parametrize("schedule", ["ssync", "async"])
@pytest.mark.parametrize("name", ASSUMPTIONS)
def test_one_trace_in_every_mode_which_replays_and_resumes(lab: Lab, name: str,
                                                           schedule: str) -> None:
    scenario = {"robots": 5, "algorithm": "centroid", "schedule": schedule, "script": FAULTS,
                "max_rounds": 30} | ASSUMPTIONS[name]
    whole = play(lab, scenario)
    assert whole[0].items() >= ASSUMPTIONS[name].items()
    lab.run("s.yaml", "--trace", "spawned.jsonl", status=None)
    assert read_trace(lab / "spawned.jsonl") == whole
    lab.scheduler("replay", "spawned.jsonl")
    lines = (lab / "spawned.jsonl").read_text().splitlines(keepends=True)
    lab.run("--resume", lab.write("cut.jsonl", "".join(lines[:12])), "--in-process", status=None)
    assert read_trace(lab / "cut.jsonl") == whole
    lab.write("real.yaml", {"faults": 0, "goal": "gather"} | scenario | {"script": REAL_FAULTS})
    lab.scheduler("replay", lab.trace_of("real.yaml", status=None))
