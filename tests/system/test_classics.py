"""The published results of the algorithms that are built in or shipped as programs."""
import cmath
import itertools
import math
from random import Random

import pytest

from harness import EXAMPLES, read_trace

MODELS = EXAMPLES / "models"


def sweep(lab, *flags, status=0):
    return lab.scheduler("sweep", "--json", "--failures", "", *flags, status=status).json


def play(lab, points, **keys):
    scenario = {"robots": [[z.real, z.imag] for z in map(complex, points)], "faults": 0} | keys
    trace = read_trace(lab.trace_of(lab.write("s.yaml", scenario), "--in-process", status=None))
    return [[complex(*p) for p in record["positions"]] for record in trace[:-1]], trace[-1]


def test_the_centre_of_gravity_converges_under_async_with_crashes(lab):
    totals = sweep(lab, MODELS / "async-centroid.yaml", "--faults", "0-2", "--epsilon", 1e-6,
                   "--runs", 30)
    assert totals["formed"] == 90


@pytest.mark.parametrize("stop", ["earliest", "random"])
def test_the_centre_of_gravity_gathers_within_the_diameter_over_delta(lab, stop):
    rng = Random(stop)
    for count in range(2, 12):
        points = [complex(rng.uniform(0, 10), rng.uniform(0, 10)) for _ in range(count)]
        _, end = play(lab, points, algorithm="centroid", goal="gather", delta=0.3, stop=stop)
        diameter = max(abs(a - b) for a in points for b in points)
        assert end["outcome"] == "formed" and end["rounds"] <= math.ceil(diameter / 0.3)


def test_two_robots_that_take_turns_converge_and_never_gather(lab):
    assert lab.run(MODELS / "never-gathers.yaml")["cause"] == "converges"
    assert lab.run(MODELS / "never-gathers.yaml", "--goal", "converge",
                   status=1)["outcome"] == "formed"


@pytest.mark.parametrize("count, published", [(8, 2), (16, 9), (32, 36), (64, 144)])
def test_go_to_centre_takes_quadratic_time_on_a_polygon(lab, count, published):
    radius = (1 - 1e-6) / (2 * math.sin(math.pi / count))
    states, end = play(lab, [cmath.rect(radius, i * math.tau / count) for i in range(count)],
                       algorithm="go-to-centre", visibility=1)
    assert [abs(state[0] - state[2]) <= 1 for state in states].index(True) == published
    assert end["outcome"] == "formed"


def test_go_to_centre_never_loses_sight_of_a_neighbour(lab):
    rng = Random(1)
    for _ in range(10):
        walk = list(itertools.accumulate(cmath.rect(1, rng.uniform(-2, 2)) for _ in range(15)))
        states, end = play(lab, walk, algorithm="go-to-centre", visibility=1)
        assert end["outcome"] == "formed"
        for before, after in zip(states, states[1:]):
            assert all(abs(after[i] - after[j]) < 1 + 1e-9 for i in range(15) for j in range(i)
                       if abs(before[i] - before[j]) <= 1)


def test_gathering_gathers_from_any_layout_while_robots_sleep(lab):
    totals = sweep(lab, MODELS / "gathering.yaml", "--robots", "3-12", "--runs", 20, "--schedule",
                   "fsync,ssync,sequential", "--layout", "uniform,clustered,mirrored,grid,ring")
    assert totals["formed"] == 3000


@pytest.mark.parametrize("points, target", [
    ([0, 6, 3 + 5j], 3 + 5j), ([0, 6, 2 + 4j], 2 + 4j), ([0, 5, 2 + 6j], 0),
    ([cmath.rect(1, k * math.tau / 3) + 4 for k in range(3)], 4), ([0, 0, 5, 9j], 0)],
    ids=["isosceles", "scalene", "tall scalene", "equilateral", "a tower"])
def test_gathering_chooses_the_published_target(lab, points, target):
    states, _ = play(lab, points, algorithm="gathering")
    assert states[1] == pytest.approx([target] * len(points), abs=1e-9)


def test_gathering_keeps_its_circle_until_the_inside_is_clear(lab):
    states, _ = play(lab, [0, 8, 3 + 1j], algorithm="gathering")
    assert states[1] == pytest.approx([0, 8, 4]) and states[2] == pytest.approx([4, 4, 4])


def test_two_equal_towers_need_not_gather(lab):
    _, end = play(lab, [0, 0, 1, 1], algorithm="gathering", schedule="ssync",
                  turns=[[0, 1], [2, 3]], repeat_from=1)
    assert end["cause"] == "converges"


def test_a_coin_gathers_two_robots_under_ssync(lab):
    totals = sweep(lab, MODELS / "coin.yaml", "--program", EXAMPLES / "programs/coin.py",
                   "--runs", 200)
    assert totals["formed"] == 200 and totals["max_rounds_taken"] > 3
