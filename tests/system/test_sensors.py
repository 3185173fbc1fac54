"""conic-noisy and conic-lights form the pattern although every look has an error."""
import itertools
import json
import math
import statistics
from random import Random

import pytest

from harness import read_trace

SIGMA = 0.001
NOISY = {"algorithm": "conic-noisy"}
LIGHTS = {"algorithm": "conic-lights", "lights": 2, "schedule": "async", "delta": 0.2,
          "stop": "earliest", "max_rounds": 300}
BLURRED = {"error": SIGMA, "epsilon": 0.008}
both = pytest.mark.parametrize("model", [NOISY, LIGHTS], ids=["noisy", "lights"])


def start(seed, count):
    """In a unit square. The first five are convex, so any of them have a pattern."""
    rng = Random(seed)
    angles = [(i + rng.uniform(0, 0.6)) * math.tau / 5 for i in range(5)]
    return ([[0.5 + 0.45 * math.cos(a), 0.5 + 0.3 * math.sin(a)] for a in angles] +
            [[rng.random(), rng.random()] for _ in range(count)])[:count]


def sweep(lab, model, starts):
    lab.write("starts.jsonl", "".join(json.dumps(each) + "\n" for each in starts))
    return lab.scheduler("sweep", lab.write("s.yaml", model), "--starts", "starts.jsonl", "--json",
                         "--failures", "").json


def play(lab, scenario, *flags, status=0):
    return read_trace(lab.trace_of(lab.write("s.yaml", scenario), *flags, status=status))


def least_gap(points):
    return min(itertools.starmap(math.dist, itertools.combinations(points, 2)))


def crosses_near(equation, point, reach):
    a, b, c, d, e, g = equation
    around = [(point[0] + reach * math.cos(t / 10), point[1] + reach * math.sin(t / 10))
              for t in range(63)] + [point]
    return len({a * x * x + b * x * y + c * y * y + d * x + e * y + g > 0 for x, y in around}) == 2


@both
@pytest.mark.parametrize("sight", [BLURRED, {}], ids=["blurred", "exact"])
def test_every_f_forms_with_none_to_f_crashed(lab, model, sight):
    fewest = 3 if model is NOISY else 1
    starts = [{"robots": start(count + down, count), "faults": faults, "crashed": [*range(down)]}
              for faults in range(1, 6) for down in range(faults + 1)
              for count in (faults + fewest, 12)]
    assert sweep(lab, model | sight, starts)["formed"] == len(starts)


def test_noisy_takes_two_rounds(lab):
    """From anywhere in the square, where crashed robots can fix their curve badly."""
    starts = [{"robots": start(seed, 2 * f + 8)[5:], "faults": f, "crashed": [*range(f)]}
              for f in (1, 2, 3, 5) for seed in range(30)]
    totals = sweep(lab, NOISY | BLURRED, starts)
    assert totals["formed"] == 120 and totals["mean_epochs"] < 2.03


@both
@pytest.mark.parametrize("sight", [BLURRED, {}], ids=["blurred", "exact"])
def test_a_grid_forms_although_robots_have_twins_and_share_rays(lab, model, sight):
    grid = [[x / 4, y / 4] for y in range(5) for x in range(5) if x % 2 == y % 2]
    starts = [{"robots": grid, "faults": faults, "crashed": crashed} for faults, crashed in (
        (1, []), (2, []), (2, [6]), (2, [1, 6]), (3, [0, 6, 12]), (4, [0, 2, 10, 12]), (5, [6]))]
    assert sweep(lab, model | sight, starts)["formed"] == len(starts)


@both
def test_robots_end_near_the_curve_and_apart_and_then_stay(lab, model):
    gaps = []
    for faults in 2, 3, 4, 5:
        scenario = model | BLURRED | {"robots": start(faults, 13), "faults": faults,
                                      "crashed": [*range(faults)]}
        last = 30 if model is NOISY else 120
        idle = {"script": [{"round": last, "robot": 0, "action": "sleep"}]}  # keeps the run going
        *rounds, end = play(lab, scenario | idle, "--in-process")
        places = rounds[-1]["positions"]
        assert all(each["positions"] == places for each in rounds[-25:])
        assert all(crosses_near(end["equation"], place, 12 * SIGMA) for place in places)
        gaps.append(least_gap(places))
    assert statistics.median(gaps) > 15 * SIGMA


def test_robots_agree_on_one_of_a_kites_two_parabolas(lab):
    kite = [[0.5, 0.1], [0.2, 0.7], [0.8, 0.7], [0.5, 0.9]]
    starts = [{"robots": kite + start(seed, 14)[5:]} for seed in range(4)]
    for model in NOISY, LIGHTS:
        four = {"faults": 4, "crashed": [0, 1, 2, 3]}
        assert sweep(lab, model | BLURRED | four, starts)["max_epochs_taken"] <= 8


@pytest.mark.parametrize("model, when", [(NOISY, 2), (LIGHTS, 1)], ids=["noisy", "lights"])
def test_the_pattern_goes_through_a_process_that_is_killed(lab, model, when):
    scenario = model | BLURRED | {"robots": start(1, 8), "faults": 3, "crashed": [0, 1],
                                  "script": [{"round": when, "robot": 5, "action": "kill"}]}
    *rounds, end = play(lab, scenario)
    grave = rounds[when - 1]["positions"][5]
    assert (end["shape"], rounds[-1]["positions"][5]) == ("circle", grave)
    assert crosses_near(end["equation"], grave, 12 * SIGMA)


def test_lights_says_that_it_waits_for_a_robot_that_was_killed_lit(lab):
    scenario = LIGHTS | {"robots": start(1, 6), "faults": 3, "crashed": [0, 1], "max_rounds": 20,
                         "schedule": "fsync",
                         "script": [{"round": 2, "robot": 3, "action": "kill"}]}
    assert "waits for every lit robot" in play(lab, scenario, status=1)[-1]["reason"]


@pytest.mark.parametrize("faults", range(1, 6))
def test_lights_holds_in_every_schedule_with_exact_sight(lab, faults):
    assert lab.scheduler("search", "--json", "--algorithm", "conic-lights", "--lights", 2,
                         "--schedule", "async", "--delta", 5, "--faults", faults,
                         "--robots", faults + 2).json["verdict"] == "holds"


@pytest.mark.parametrize("flags, said", [
    (["conic-noisy", "--robots", 4], "needs f + 3 = 5 robots"),
    (["conic-noisy", "--schedule", "ssync"], "is made for fsync"),
    (["conic-noisy", "--delta", 1], "needs rigid moves"),
    (["conic-lights", "--lights", 2, "--sees-lights", "others"], "needs to see every light"),
    (["conic-lights", "--lights", 2, "--robots", 3, "--start-lights", "0,1,0"], "at colour 0")])
def test_check_names_what_each_needs(lab, flags, said):
    assert said in lab.scheduler("check", "--faults", 2, "--error", 0.1, "--algorithm", *flags).out
