"""Each assumption of docs/models.md is what it says, judged from traces and looks alone."""
import json
import statistics
from pathlib import Path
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


ASSUMPTIONS: dict[str, Keys] = {
    "error": {"error": 0.01},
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
