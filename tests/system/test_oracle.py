"""Verdicts, refusals and drawn crash sets, held against exact arithmetic."""
import cmath
import csv
import json
import math
from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from random import Random

import pytest

import exact

# What docs/algorithm.md allows a robot, in radii of the swarm.
TOLERANCE = 4 * Fraction("3.7e-9")
# Crashed robots this near to having no pattern may be refused or not.
MARGIN = Fraction("1e-7")
LAYOUTS = "uniform,clustered,mirrored,grid,ring"
every_f = pytest.mark.parametrize("faults", [1, 2, 3, 4, 5])


def play(lab, *flags, **scenario):
    """The start record, the last positions and the end record."""
    run = lab.scheduler("run", lab.write("s.yaml", scenario), "--in-process", "--trace", "-",
                        *flags, status=None)
    start, *rounds, end = map(json.loads, run.out.splitlines())
    assert run.status == (end["outcome"] != "formed")
    return start, rounds[-1]["positions"], end


def crashed_in(start, positions):
    """All the points and those of the crashed robots, as whole numbers."""
    points = exact.whole(positions)
    return points, [points[i] for i in start["crashed"]]


def check_formed(start, last, end):
    points, crashed = crashed_in(start, last)
    assert all(last[i] == start["positions"][i] for i in start["crashed"])
    assert len(set(points)) == (1 if start["faults"] == 1 else len(points))
    assert exact.ORDER[end["shape"]] <= start["faults"]
    if start["faults"] > 1:
        reach = TOLERANCE * exact.radius(points)
        pins = crashed if len(crashed) >= exact.ORDER[end["shape"]] else points
        assert any(all(exact.is_within(curve, point, reach) for point in points)
                   for curve in exact.curves_through(end["shape"], pins)), (start, end)


def has_mirror_through_two(points, crashed):
    reach = MARGIN * exact.radius(points)
    return any(exact.is_mirror(a, b, points, reach) for a, b in combinations(crashed, 2))


def check_run(start, last, end):
    """Gives the outcome, or why the oracle has no say in it."""
    points, crashed = crashed_in(start, start["positions"])
    if end["outcome"] == "formed":
        check_formed(start, last, end)
    if exact.is_borderline(crashed, MARGIN):
        return "borderline"
    assert (end["outcome"] != "unsolvable") == exact.has_pattern(crashed, start["faults"]), start
    if end["outcome"] == "not_formed":
        assert len(crashed) > start["faults"] or has_mirror_through_two(points, crashed), start
    return end["outcome"]


def swept(lab, faults, crashed, runs):
    """The scenario and the row of each run of a sweep."""
    lab.scheduler("sweep", "--faults", faults, "--robots", f"{2 * faults + 1},16", "--runs", runs,
                  "--layout", LAYOUTS, "--crashed", crashed, "--csv", "runs.csv", "--failures", "",
                  status=None)
    with open(lab / "runs.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 10 * runs
    return [({"layout": row["layout"], "faults": faults, "robots": int(row["robots"]),
              "seed": int(row["seed"])}, row) for row in rows]


@every_f
def test_a_sweep_of_any_crash_sets_forms_or_refuses_as_the_oracle_does(lab, faults):
    seen = Counter()
    for scenario, row in swept(lab, faults, "any", 3 * faults):
        start, last, end = play(lab, crashed="any", **scenario)
        assert (row["outcome"], row["shape"]) == (end["outcome"], end.get("shape", ""))
        seen[check_run(start, last, end)] += 1
    assert seen["formed"] > seen.total() / 2 and seen["borderline"] < seen.total() / 10
    assert (seen["unsolvable"] > 9) == (faults > 3)


@pytest.mark.parametrize("faults", [2, 3, 4, 5])
def test_a_sweep_passes_over_no_crash_set_of_the_papers_model(lab, faults):
    """`any` takes a seed's first draw, so `convex` must take that too if it is good."""
    kept = 0
    for scenario, row in swept(lab, faults, "convex", faults + 1):
        start, last, end = play(lab, **scenario)
        assert float(row["travelled"]) == end["travelled"]
        assert end["outcome"] == "formed" and check_run(start, last, end)
        points, drawn = crashed_in(start, start["positions"])
        assert len(drawn) == faults and exact.is_convex(drawn)
        first = lab.scheduler("check", "s.yaml", "--crashed", "any", "--json").json
        _, crashed = crashed_in(first, start["positions"])
        if crashed == drawn:
            kept += 1
        else:
            assert not (exact.is_convex(crashed) and exact.has_pattern(crashed, faults)) or (
                exact.is_borderline(crashed, MARGIN) or has_mirror_through_two(points, crashed))
    assert kept > 20


def among_others(rng, crashed, faults):
    """A scenario in which these robots have crashed, of 2f + 2."""
    others = [(rng.uniform(-2, 6), rng.uniform(-2, 6)) for _ in range(len(crashed), 2 * faults + 2)]
    return {"robots": [*crashed, *others], "crashed": list(range(len(crashed))), "faults": faults}


@every_f
def test_crash_sets_on_a_lattice_are_refused_just_when_no_pattern_exists(lab, faults):
    """Here rows, parallelograms and circles are exact. One more or one fewer than f crash, too."""
    rng = Random(faults)
    lattice = list(product(range(4), repeat=2))
    seen = Counter(check_run(*play(lab, **among_others(rng, rng.sample(lattice, count), faults)))
                   for count in [faults - 1, faults, faults, faults + 1] * 3 * faults)
    assert seen["formed"] > 2 and seen["unsolvable"] > 2 and not seen["borderline"]


@pytest.mark.parametrize("faults, crashed", [
    (4, [(0, 0), (4, 0), (1, 3), (2, 0)]), (4, [(0, 0), (4, 1), (5, 4), (1, 3)]),
    (5, [(0, 0), (4, 0), (1, 3), (4, 2), (3, 0)])], ids=["row", "parallelogram", "row of five"])
def test_a_crash_set_just_clear_of_having_no_pattern_forms(lab, faults, crashed):
    *fixed, (x, y) = crashed
    for nudge in 0, 1e-6, 1e-5, 1e-4, 1e-2:
        scenario = among_others(Random(nudge), [*fixed, (x, y - nudge)], faults)
        assert check_run(*play(lab, **scenario)) == ("formed" if nudge else "unsolvable")


def test_two_bent_rows_form_once_they_are_clear_of_a_pair_of_lines(lab):
    """The errors of two rows multiply, so up to a bend of 1.3e-5 they may be refused."""
    for nudge in 0, 1e-4, 1e-2:
        crashed = [(0, 0), (4, 0), (2, nudge), (0, 4), (nudge, 3)]
        scenario = among_others(Random(nudge), crashed, 5)
        assert check_run(*play(lab, **scenario)) == ("formed" if nudge else "unsolvable")


def is_refused(lab, crashed, faults):
    """What the judge says before any robot has looked."""
    lab.write("s.yaml", among_others(Random(1), crashed, faults))
    said = lab.scheduler("check", "s.yaml")
    return "passes through the crashed robots" in said.out + said.err


@pytest.mark.parametrize("faults", [4, 5])
def test_the_judge_alone_refuses_just_the_crash_sets_that_have_no_pattern(lab, faults):
    """Lattice points, of which one may be nudged, under a shear and a scale that are exact."""
    rng = Random(faults)
    seen = Counter()
    for _ in range(120):
        *rest, (x, y) = rng.sample(list(product(range(3), repeat=2)), rng.choice([4, faults]))
        nudge, shear, scale = rng.choice([0, 2**-11]), rng.randint(-2, 2), 2.0**rng.randint(-40, 40)
        crashed = [((x + shear * y) * scale, y * scale)
                   for x, y in [*rest, (x + nudge, y - 3 * nudge)]]
        refused = is_refused(lab, crashed, faults)
        assert refused != exact.has_pattern(exact.whole(crashed), faults), crashed
        seen[refused] += 1
    assert min(seen[True], seen[False]) > 20


@pytest.mark.parametrize("crashed, refused, passed", [
    (lambda e: [(0, 0), (4, 0), (1, 3), (2, -e)], 1.4e-8, 1.6e-8),
    (lambda e: [(0, 0), (4, 1), (5, 4), (1, 3 - e)], 1e-8, 1e-7),
    (lambda e: [(0, 0), (4, 0), (4, 3), (0, 3 - e)], 1e-9, 1e-10),
    (lambda e: [(0, 0), (4, 0), (2, e), (0, 4), (e, 3)], 8e-6, 1.1e-5),
], ids=["row", "parallelogram", "rectangle", "two rows"])
def test_the_judges_margins_stay_where_stored_traces_have_them(lab, crashed, refused, passed):
    faults = len(crashed(0))
    assert is_refused(lab, crashed(refused), faults)
    assert not is_refused(lab, crashed(passed), faults)


# A point of each curve for t from -1 to 1.
CURVES = {"line": lambda t: complex(t, 0),
          "circle": lambda t: cmath.exp(2.5j * t),
          "parabola": lambda t: complex(t, t * t),
          "ellipse": lambda t: complex(2 * math.cos(2.5 * t), math.sin(2.5 * t)),
          "hyperbola": lambda t: complex(math.sinh(2 * t), math.cosh(2 * t))}


def along(rng, shape, count):
    """Points in order along a curve that is turned, scaled and moved, each with its normal."""
    turn = cmath.rect(10 ** rng.uniform(-4, 4), rng.uniform(0, 7))
    shift = turn * complex(rng.uniform(-30, 30), rng.uniform(-30, 30))
    curve = CURVES[shape]
    times = [2 * (i + rng.uniform(0.2, 0.8)) / count - 1 for i in range(count)]
    return ([shift + turn * curve(t) for t in times],
            [cmath.rect(1, cmath.phase(1j * turn * (curve(t + 1e-6) - curve(t)))) for t in times])


def pairs(places):
    return [(z.real, z.imag) for z in places]


def verdict_on(lab, places, faults):
    """The shape that robots who never move are said to have, or None."""
    *_, end = play(lab, "--program", "sed -u 's/.*/[0, 0]/'", robots=pairs(places), faults=faults,
                   crashed=[], goal="conic", max_rounds=1)
    assert end["rounds"] == 0 and end["outcome"] in ("formed", "not_formed")
    return end.get("shape")


@pytest.mark.parametrize("shape, faults", [
    ("line", 2), ("line", 3), ("circle", 3), ("circle", 4), ("circle", 5), ("parabola", 4),
    ("parabola", 5), ("ellipse", 5), ("hyperbola", 5)])
def test_a_zigzag_passes_within_the_tolerance_and_fails_just_beyond(lab, shape, faults):
    """No other curve is nearer to a zigzag: it would cross this one more than four times."""
    rng = Random(f"{shape} {faults}")
    for count in 11, 12, 17, 40:
        places, normals = along(rng, shape, count)
        size = float(TOLERANCE) * max(abs(z - sum(places) / count) for z in places)
        near, far = ([z + (-1)**i * width * size * normal
                      for i, (z, normal) in enumerate(zip(places, normals))]
                     for width in (0.05, 1.05))
        points = exact.whole(pairs(far + places[::count // 5]))
        reach = TOLERANCE * exact.radius(points[:count])
        curve = next(found for found in exact.curves_through(shape, points[count:])
                     if all(exact.is_within(found, p, reach / 1000) for p in points[count:]))
        assert all(exact.is_beyond(curve, point, reach) for point in points[:count])
        assert all(exact.value(curve, a) * exact.value(curve, b) < 0
                   for a, b in zip(points, points[1:count]))
        assert (verdict_on(lab, near, faults), verdict_on(lab, far, faults)) == (shape, None)


@pytest.mark.parametrize("shape", CURVES)
def test_a_shape_passes_only_for_its_f_and_with_every_robot_on_it(lab, shape):
    places, normals = along(Random(shape), shape, 12)
    for faults in range(1, 6):
        assert verdict_on(lab, places, faults) == (shape if exact.ORDER[shape] <= faults else None)
    for i, normal in enumerate(normals):
        stray = places[i] + 1e-5 * abs(places[0] - places[5]) * normal
        assert not verdict_on(lab, [*places[:i], stray, *places[i + 1:]], exact.ORDER[shape])


@pytest.mark.parametrize("second", [lambda t: complex(t, 3), lambda t: complex(t, 2 * t + 1)],
                         ids=["parallel", "crossing"])
def test_two_lines_are_no_pattern(lab, second):
    places = [complex(t, 0) for t in (-4, -1, 0, 2, 3, 7)] + [*map(second, (-3, -2, 1, 2, 5))]
    for faults in 4, 5:
        assert not exact.has_pattern(exact.whole(pairs(places)), faults)
        assert not verdict_on(lab, places, faults)


@pytest.mark.parametrize("distance", [1e4, 1e7, 1e10])
def test_a_distant_robot_does_not_flatten_the_others(lab, distance):
    for bend in 0, 1e-3, 1:
        places = [complex(x, bend * (x % 2)) for x in range(6)] + [complex(distance)]
        assert verdict_on(lab, places, 2) == (None if bend else "line")


def test_the_oracle_knows_figures_that_can_be_checked_by_hand():
    circle = [(5, 0), (3, 4), (-4, 3), (0, -5)]
    curve = next(exact.curves_through("circle", circle))
    assert exact.is_within(curve, (6, 8), Fraction("5.6"))
    assert not exact.is_within(curve, (6, 8), Fraction("4.99"))
    assert exact.is_beyond(curve, (6, 8), 2) and not exact.is_beyond(curve, (6, 8), 5)
    found = list(exact.curves_through("parabola", [(-2, 4), (0, 0), (1, 1), (4, 16)]))
    assert sorted(exact.is_within(one, (9, 81), TOLERANCE) for one in found) == [False, True]
    for points, least in [(circle, 3), ([(0, 0), (1, 2), (3, 6)], 2), ([(0, 0)], 1),
                          ([(0, 0), (4, 0), (2, 1), (1, 1)], 4),  # a trapezoid
                          ([(0, 0), (4, 0), (5, 1), (1, 1)], 5),  # a parallelogram
                          ([(0, 0), (4, 0), (0, 4), (1, 1)], 5),  # one inside
                          ([(0, 0), (1, 0), (2, 0), (1, 1)], 6),
                          ([(t, t * t) for t in range(6)], 4)]:
        assert [exact.has_pattern(points, f) for f in range(1, 6)] == [
            f >= least for f in range(1, 6)]
