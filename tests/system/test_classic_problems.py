"""Each result of examples/classics holds within its paper's bound, and fails outside it."""
import cmath
import itertools
import math
from typing import Any

import pytest

from harness import EXAMPLES, PYTHON, Lab, read_trace
from small_rules import search

pytestmark = pytest.mark.release_only
CLASSICS = EXAMPLES / "classics"
TWO = "--goal", "gather", "--faults", 0, "--schedule", "ssync", "--agree", "axes"


def rule(command: str) -> tuple[str, str]:
    return "--program", f"{PYTHON} -S {CLASSICS}/{command}"


def sweep(lab: Lab, *flags: object, status: int = 0) -> Any:
    return lab.scheduler("sweep", "--json", "--failures", "", *flags, status=status).json


def test_two_robots_stand_up_under_fsync_and_not_under_ssync(lab: Lab) -> None:
    flags = CLASSICS / "stand-up.yaml", *rule("stand_up.py")
    totals = sweep(lab, *flags, "--faults", "0,1", "--runs", 300)
    assert (totals["formed"], totals["max_rounds_taken"]) == (600, 4)
    search(lab, "holds", *flags, "--late-crashes", 1)
    search(lab, "fails", *flags, "--faults", 0, "--schedule", "ssync")


def test_fixed_compasses_serve_below_a_right_angle(lab: Lab) -> None:
    flags = CLASSICS / "compass.yaml", "--try-frames", 1, "--max-states", 500
    assert sweep(lab, flags[0], *rule("compass.py fixed 85"), "--runs", 500)["formed"] == 500
    search(lab, "holds", *flags, *rule("compass.py fixed 85"))
    search(lab, "fails", *flags, *rule("compass.py fixed 90"), "--compass", 90)


def test_our_rule_for_fresh_compasses_falls_short_of_the_papers_45_degrees(lab: Lab) -> None:
    """Random runs all gather, but the pair can be turned past the bearings where one must wait."""
    flags = *TWO, "--robots", lab.write("pair.json", [[0, 0], [1, 4]]), "--compass"
    assert sweep(lab, *flags, 40, *rule("compass.py fresh 40"), "--runs", 300)["formed"] == 300
    search(lab, "holds", *flags, 29, *rule("compass.py fresh 29"), "--try-frames", 1)
    search(lab, "fails", *flags, 40, *rule("compass.py fresh 40"), "--try-frames", 1,
           "--max-states", 3000, "--counter-example", "c.yaml")
    trace = read_trace(lab.trace_of("c.yaml", *rule("compass.py fresh 40"), "--in-process",
                                    status=1))
    # The rule's sectors end at multiples of 10 degrees, so rounding had no say.
    for a, b in (record["positions"] for record in trace[:-1]):
        assert 0.5 < math.degrees(cmath.phase(complex(*b) - complex(*a))) % 10 < 9.5


@pytest.mark.parametrize("model, faults, enough", [
    (["--schedule", "fsync"], 2, 5), (["--schedule", "ssync", "--bound", 2], 1, 4)])
def test_a_line_converges_only_with_enough_honest_robots(lab: Lab, model: list[object],
                                                         faults: int, enough: int) -> None:
    flags = (*rule("trim.py"), "--goal", "converge", "--layout", "line", *model, "--faults", faults,
             "--byzantine", ",".join(map(str, range(faults))))
    assert sweep(lab, *flags, "--robots", enough, "--runs", 40)["formed"] == 40
    budget = "--max-states", 2000, "--try-frames", 1
    search(lab, "undecided", *flags, *budget, "--robots", enough)
    search(lab, "fails", *flags, *budget, "--robots", enough - 1)


def test_gathering_by_towers_needs_turns_and_multiplicity(lab: Lab) -> None:
    flags = CLASSICS / "towers.yaml", *rule("towers.py")
    totals = sweep(lab, *flags, "--robots", "3,8", "--layout", "uniform,towers,grid", "--runs", 15)
    assert totals["formed"] == 90
    three = "--robots", lab.write("three.json", [[0, 0], [0, 0], [1, 0]])
    for start, change in ((), ("--schedule", "ssync")), (three, ("--multiplicity", "none")):
        search(lab, "holds", *flags, *start, "--try-frames", 8)
        search(lab, "fails", *flags, *start, *change)


def test_towers_scatter_only_with_a_coin(lab: Lab) -> None:
    flags = CLASSICS / "scatter.yaml", "--schedule", "fsync"
    assert sweep(lab, *flags, *rule("scatter.py"), "--robots", "3,12", "--runs", 30)["formed"] == 60
    search(lab, "fails", CLASSICS / "scatter-fails.yaml", *rule("scatter.py 1"))


def test_robots_that_step_off_every_line_come_to_see_each_other(lab: Lab) -> None:
    flags = "--goal", "visible", "--opaque", "--schedule", "sequential", "--lattice", 3, "--robots"
    totals = sweep(lab, *flags, "7-9", *rule("step_aside.py"), "--traces", "kept")
    assert totals["formed"] == 36 + 9 + 1
    for path in (lab / "kept").iterdir():
        for a, b, c in itertools.combinations(read_trace(path)[-2]["positions"], 3):
            assert abs(((complex(*c) - complex(*a)) / (complex(*b) - complex(*a))).imag) > 1e-9
    source = (CLASSICS / "step_aside.py").read_text()
    careless = lab.write("careless.py", source.replace("cmath.rect(1, k)", "(-1) ** k"))
    totals = sweep(lab, *flags, 3, "--program", f"{PYTHON} -S {careless}", "--max-rounds", 30,
                   status=1)
    assert totals["not_formed"] == 8  # the rows, columns and diagonals


def test_go_to_centre_keeps_its_links_under_ssync_and_not_under_async(lab: Lab) -> None:
    flags = CLASSICS / "links.yaml", "--robots", 5, "--lattice", 4, "--layout", "connected"
    totals = sweep(lab, *flags, "--runs", 5)
    assert totals["formed"] == totals["runs"] == 1220
    assert search(lab, "fails", flags[0], "--schedule", "async")["cause"] == "broken"
