"""conic-ssync forms the pattern while robots sleep, and says why where it does not."""
import cmath
import itertools
import math
from fractions import Fraction
from random import Random

import pytest

from harness import EXAMPLES, read_trace

SLEEPY = "--algorithm", "conic-ssync", "--schedule", "ssync"
every_f = pytest.mark.parametrize("faults", range(1, 6))


def sweep(lab, *flags, status=0):
    return lab.scheduler("sweep", "--json", "--failures", "", *flags, status=status).json


def scenario(lab, points, **keys):
    return lab.write("s.yaml", {"algorithm": "conic-ssync", "schedule": "ssync",
                                "robots": [[z.real, z.imag] for z in points]} | keys)


def play(lab, points, **keys):
    trace = read_trace(lab.trace_of(scenario(lab, points, **keys), "--in-process", status=None))
    return [[complex(*p) for p in record["positions"]] for record in trace[:-1]], trace[-1]


def convex_and_scattered(rng, faults, count):
    """The first `faults` points are convex, so they have a pattern."""
    return ([cmath.rect(rng.uniform(0.95, 1.05), (i + rng.uniform(0, 0.3)) * math.tau / faults)
             for i in range(faults)] +
            [complex(rng.uniform(-2, 2), rng.uniform(-2, 2)) for _ in range(count - faults)])


def is_on_one_curve(points, faults):
    """In exact fractions: whether the monomials of a line, a circle or a conic are dependent."""
    size = {1: 2, 2: 3, 3: 4}.get(faults, 6)
    rows = [[Fraction(1), x, y, x * x + y * y, x * x, x * y][:size]
            for x, y in ((Fraction(z.real), Fraction(z.imag)) for z in points)]
    for column in range(size - 1):
        pivot = max(rows, key=lambda row: abs(row[column]))
        rows = [[a - b * row[column] / pivot[column] for a, b in zip(row, pivot)]
                for row in rows if row is not pivot]
    return max(abs(row[-1]) for row in rows) < 1e-9


@every_f
def test_general_starts_form_with_none_to_f_crashed(lab, faults):
    for crashed in "none", *(",".join(map(str, range(k + 1))) for k in range(faults)):
        totals = sweep(lab, *SLEEPY[:2], "--schedule", "ssync,sequential", "--faults", faults,
                       "--robots", f"{faults + 4},13", "--layout", "uniform,clustered",
                       "--crashed", crashed, "--runs", 10)
        assert totals["formed"] + totals["unsolvable"] == 80 and totals["max_epochs_taken"] <= 4
        assert totals["unsolvable"] == 0 or (faults, crashed) == (4, "0,1,2,3")


def test_fifty_robots_and_symmetric_layouts_form(lab):
    totals = sweep(lab, *SLEEPY, "--robots", "12,50", "--faults", "1-5", "--runs", 2,
                   "--layout", "uniform,mirrored,grid,ring")
    assert totals["formed"] == 80


@every_f
@pytest.mark.parametrize("turns", [
    lambda live: [[i] for i in live],
    lambda live: [live],
    lambda live: [live[1:]] * 6 + [live[:1]],
    lambda live: [list(pair) for pair in itertools.combinations(live, 2)]],
    ids=["in turn", "all at once", "one held back", "in pairs"])
def test_hostile_turns_end_on_one_curve_with_robots_apart(lab, faults, turns):
    start = convex_and_scattered(Random(faults), faults, faults + 5)
    states, end = play(lab, start, faults=faults, crashed=list(range(faults)), repeat_from=1,
                       turns=turns(list(range(faults, faults + 5))))
    assert end["outcome"] == "formed" and states[-1][:faults] == start[:faults]
    if faults == 1:
        assert set(states[-1]) == {start[0]}
    else:
        assert is_on_one_curve(states[-1], faults) and not is_on_one_curve(start, faults)
        assert all(abs(a - b) > 1e-3 for state in states
                   for a, b in itertools.combinations(state, 2))


@pytest.mark.parametrize("digits", [3, 7, 9, 12])
def test_a_tilted_grid_saved_to_a_few_decimals_forms(lab, digits):
    turned = [complex(i % 4, i // 4) * cmath.rect(1, 0.4) for i in range(12)]
    grid = [complex(round(z.real, digits), round(z.imag, digits)) for z in turned]
    for crashed in [0, 1], [0, 1, 2], [0, 2, 5, 7, 9]:
        _, end = play(lab, grid, faults=len(crashed), crashed=crashed)
        assert end["outcome"] == "formed", crashed


@pytest.mark.parametrize("schedule, seed, start", [
    ("ssync", 5334665664711469, [-6.8 + 3.4j, -8.14 + 3.21j, 7 - 2j, 7.22 - 7.96j, 8 - 10j,
                                 0.75 - 6.2j, 3 + 5j, -0.847 - 2.09j, -2 + 1j]),
    ("sequential", 8461496855933279, [8.2 - 8.6j, 8.4 - 6.6j, 7 - 6j, 9.6 + 5.7j, 10 - 8j, 2 + 7j,
                                      4 - 7j, -8 + 8j, -3 - 7j])])
def test_a_conic_through_a_straggler_is_not_taken_for_the_target(lab, schedule, seed, start):
    states, end = play(lab, start, faults=5, crashed=[0, 1, 2, 3], schedule=schedule, seed=seed)
    assert end["outcome"] == "formed" and is_on_one_curve(states[-1], 5)


@pytest.mark.parametrize("bend", [1e-3, 1e-5, 1e-7])
def test_a_conic_that_is_nearly_a_pair_of_lines_forms(lab, bend):
    for seed in range(10):
        rng = Random(seed)
        start = [complex(rng.uniform(-1, 1), rng.uniform(-1, 1)) for _ in range(9 + seed % 2)]
        start[2] = start[0] + (start[1] - start[0]) * complex(rng.uniform(0.1, 0.9), bend)
        path = scenario(lab, start, faults=5, crashed=[0, 1, 2, 3])
        assert sweep(lab, path, "--runs", 60)["formed"] == 60


@pytest.mark.parametrize("faults, crashed, digits, tilt", [
    (4, [0, 1, 7, 13], 8, 0.9), (5, [0, 1, 3, 7, 13], 8, 0.3), (5, [0, 1, 3, 5], 6, 0.1)])
def test_a_vee_forms_when_robots_of_one_arm_have_crashed(lab, faults, crashed, digits, tilt):
    """Rounding leaves the arm a hair from a row, and a row fits a conic through any straggler."""
    exact = [cmath.rect((i + 1) // 2, tilt + 0.6 * (-1) ** i) for i in range(14)]
    vee = [complex(round(z.real, digits), round(z.imag, digits)) for z in exact]
    path = scenario(lab, vee, faults=faults, crashed=crashed, max_rounds=200)
    assert sweep(lab, path, "--runs", 200)["formed"] == 200


def test_a_conic_as_thin_as_a_row_is_not_left_for_one_through_a_straggler(lab):
    row = [complex(round(0.80404191 * i, 6), round(0.59457262 * i, 6)) for i in range(12)]
    _, end = play(lab, row, faults=5, crashed=[0, 3, 4, 8, 11], seed=522749985)
    assert end["outcome"] == "formed"


def test_real_processes_play_the_example(lab):
    assert lab.run(EXAMPLES / "models/conic-ssync.yaml")["outcome"] == "formed"


def test_a_failure_says_what_the_swarm_waits_for(lab):
    start = convex_and_scattered(Random(1), 3, 9)
    assert "too few to make a mark" in play(lab, start[:5], faults=3)[1]["reason"]
    grid = [complex(i % 4, i // 4) for i in range(12)]
    _, end = play(lab, grid, faults=2, crashed=[], schedule="fsync", max_rounds=5)
    assert end["outcome"] == "not_formed" and "symmetric" in end["reason"]


@pytest.mark.parametrize("flags, broken", [
    (["--faults", 1], None), (["--faults", 5, "--robots", 9, "--crashed", "none"], None),
    (["--faults", 2, "--robots", 5], "f + 4 = 6 robots"), (["--schedule", "async"], "for ssync"),
    (["--delta", 1], "rigid moves"), (["--visibility", 5], "see every robot"),
    (["--layout", "grid", "--robots", 16, "--faults", 2], "symmetric"),
    (["--faults", 1, "--crashed", "0,1"], "more than f"), (["late.yaml"], "at the start")])
def test_check_says_where_a_scenario_breaks_the_model(lab, flags, broken):
    lab.write("late.yaml", {"script": [{"round": 2, "robot": 0, "action": "crash"}],
                            "crashed": "none"})
    schedule = [] if "--schedule" in flags else SLEEPY[2:]
    found = lab.scheduler("check", "--json", *SLEEPY[:2], *schedule, *flags).json
    lines = found["broken_assumptions"]
    assert any(broken in line for line in lines) if broken else lines == []


@every_f
def test_every_schedule_forms_at_the_smallest_n(lab, faults):
    found = lab.scheduler("search", "--json", *SLEEPY, "--faults", faults, "--robots", faults + 4)
    assert found.json["verdict"] == "holds" and found.json["states"] > 100


def test_the_search_breaks_it_with_a_late_crash(lab):
    found = lab.scheduler("search", "--json", *SLEEPY, "--faults", 2, "--robots", 6,
                          "--crashed", 0, "--late-crashes", 1, status=1)
    assert found.json["verdict"] == "fails"
