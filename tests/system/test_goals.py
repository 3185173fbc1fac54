"""The goals beyond the paper's, and `epsilon`: each against an oracle, with near misses."""
import cmath
import itertools
import json
import math
import os
from fractions import Fraction
from random import Random

import pytest

import exact
from harness import read_trace
from small_rules import program, search

SEEDS = range(int(os.environ.get("CONIC_GOAL_SEEDS", "4")))
SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]
# The nearer place that makes an equilateral triangle with the other two.
APEX = "min((z + (others[0] - z) * (0.5 + s * 0.75 ** 0.5) for s in (1j, -1j)), key=abs)"
TRIANGLE = {"robots": [[0, 0], [4, 0], [1.5, 1]], "crashed": [0, 1], "goal": "polygon"}


def pairs(points):
    return [[z.real, z.imag] for z in map(complex, points)]


def extent(points):
    return math.hypot(*(max(v) - min(v) for v in zip(*pairs(points))))


def still(lab, goal, robots, **keys):
    """The end record of robots that see nobody, and so stay."""
    scenario = {"robots": pairs(robots), "goal": goal, "algorithm": "centroid", "crashed": "none",
                "visibility": 1e-99, **keys}
    end = lab.scheduler("run", lab.write("s.yaml", scenario), "--in-process", "--json",
                        status=None).json
    assert end["outcome"] == "formed" or end["cause"] in ("stalled", "round_limit"), end
    return end


def meets(lab, goal, robots, **keys):
    return still(lab, goal, robots, **keys)["outcome"] == "formed"


def disguised(points, draw):
    turn = cmath.rect(10 ** draw.uniform(-3, 3), draw.uniform(0, 7))
    flip = draw.random() < 0.5
    moved = [((z.conjugate() if flip else z) + 3 - 2j) * turn for z in map(complex, points)]
    return draw.sample(moved, len(moved)), abs(turn)


def ring(count, radius=1):
    return [cmath.rect(radius, math.tau * i / count) for i in range(count)]


def cloud(count, draw):
    return [complex(draw.random(), draw.random()) for _ in range(count)]


def figures(draw):
    grid = [complex(x, y) for x in range(4) for y in range(4)]
    return [cloud(7, draw), grid, ring(12), ring(6) + ring(9, 0.5) + [0, 0], [0, 1, 2, 5],
            ring(8) + ring(8)[::4], [0, 0, 0, 1, 1j, 1j]]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_pattern_is_matched_to_rounding(lab, seed):
    draw = Random(seed)
    for figure in figures(draw):
        for nudge, met in (1e-10, True), (1e-7, False):
            robots = [z + nudge * (z == figure[1]) * cmath.rect(1, seed + 1) for z in figure]
            assert meets(lab, "pattern", disguised(robots, draw)[0], pattern=pairs(figure)) == met


def test_towers_are_matched_exactly_unless_there_is_an_epsilon(lab):
    eight = ring(8)
    figure = pairs(eight + eight[::4])
    assert meets(lab, "pattern", eight + eight[1::4], pattern=figure)
    assert not meets(lab, "pattern", eight + [eight[0], eight[3]], pattern=figure)
    assert not meets(lab, "pattern", eight + [eight[0], eight[3]], pattern=figure, epsilon=0.01)
    split = eight + [eight[0] + 1e-13, eight[4]]
    assert not meets(lab, "pattern", split, pattern=figure)
    assert meets(lab, "pattern", split, pattern=figure, epsilon=1e-9)
    assert not meets(lab, "pattern", [0, 0, 1], pattern=pairs([0, 1e-12, 1]))


def duals(three):
    """Their sum with the points of any copy is 0, which bounds how near a copy can come."""
    a, b, c = three
    return b - c, c - a, a - b


def planted(figure, miss, draw):
    """Robots that the figure misses by just so much, and no copy of it in this order by less."""
    chosen = draw.sample(range(len(figure)), 3)
    robots = [z + cmath.rect(miss * draw.random() ** 0.3, draw.uniform(0, 7)) for z in figure]
    phase = draw.uniform(0, 7)
    for i, dual in zip(chosen, duals([figure[i] for i in chosen])):
        robots[i] = figure[i] + cmath.rect(miss, phase - cmath.phase(dual))
    return robots


@pytest.mark.parametrize("seed", SEEDS)
def test_epsilon_is_held_to_the_nearest_copy(lab, seed):
    draw = Random(seed)
    for goal, figure in [("pattern", cloud(6, draw)), ("pattern", figures(draw)[1]),
                         ("polygon", ring(3 + seed)), ("polygon", ring(60))]:
        keys = {"pattern": pairs(figure)} if goal == "pattern" else {}
        miss = 10 ** draw.uniform(-8, -3)
        robots, scale = disguised(planted(figure, miss, draw), draw)
        share = miss * scale / extent(robots)
        assert meets(lab, goal, robots, epsilon=share * 1.005, **keys)
        end = still(lab, goal, robots, epsilon=share * 0.9999, **keys)
        assert end["miss"] == pytest.approx(miss * scale, rel=0.01)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_copy_is_found_where_robots_could_be_paired_in_many_ways(lab, seed):
    draw = Random(seed)
    for count, miss in (5, 0.2), (12, 0.1), (100, 0.03):
        figure = cloud(count, draw)
        robots = planted(figure, miss, draw)
        assert meets(lab, "pattern", draw.sample(robots, count), pattern=pairs(figure),
                     epsilon=miss * 1.01 / extent(robots))
    figure, robots = cloud(5, draw), cloud(5, draw)
    least = min(max(abs(sum(y * order[i] for y, i in zip(dual, three))) / sum(map(abs, dual))
                    for three in itertools.combinations(range(5), 3)
                    for dual in [duals([figure[i] for i in three])])
                for hand in (robots, [z.conjugate() for z in robots])
                for order in itertools.permutations(hand))
    end = still(lab, "pattern", robots, pattern=pairs(figure),
                epsilon=least * 0.999 / extent(robots))
    assert least * 0.999 <= end["miss"] <= least * 1.3


def test_a_swarm_that_has_shrunk_is_held_to_its_present_size(lab):
    huddle = {"robots": pairs(cloud(6, Random(1))), "goal": "polygon", "algorithm": "centroid",
              "epsilon": 1e-3, "schedule": "sequential"}
    lab.run(lab.write("s.yaml", huddle), "--in-process", status=1)
    script = [{"round": 1, "robot": 3, "action": "displace", "to": [0.001, 0.002]}]
    assert not meets(lab, "polygon", [0, 0.001, 0.001j, 9], epsilon=0.01, script=script)
    assert not meets(lab, "polygon", [1, 1, 1], epsilon=0.5)
    for size, met in (1, True), (100, False), (0.01, True):
        script = [{"round": 1, "robot": robot, "action": "displace", "to": pairs([z * size])}
                  for robot, z in enumerate([0, 1, 1 + 1j, 0.01 + 1j])]
        assert meets(lab, "polygon", [0, 1, 1j, 2], epsilon=0.01, script=script) == met


def test_a_byzantine_robot_is_no_part_of_a_figure(lab):
    keys = {"byzantine": [2], "faults": 1, "max_rounds": 9, "pattern": SQUARE}
    assert meets(lab, "pattern", [0, 1, 5, 1 + 1j, 1j], **keys)
    end = still(lab, "pattern", [0, 1, 5, 1 + 1j, 1.01j], **keys)
    assert 0.002 < end["miss"] < 0.005


def test_large_swarms_are_judged(lab):
    corners = ring(5000)
    assert meets(lab, "polygon", corners)
    assert not meets(lab, "polygon", [corners[0] * cmath.rect(1, 2e-8)] + corners[1:])
    assert meets(lab, "visible", corners[::5])


def curves(draw):
    """Each shape, with its f and its point at t, for t from -1 to 1."""
    thin, arc = 10 ** draw.uniform(-1.3, 0), draw.uniform(0.5, 2.7)
    return [(2, "line", complex), (3, "circle", lambda t: cmath.rect(1, arc * t)),
            (4, "parabola", lambda t: complex(thin * (t + 0.3), (t + 0.3) ** 2)),
            (5, "ellipse", lambda t: complex(math.cos(arc * t), thin * math.sin(arc * t))),
            (5, "hyperbola", lambda t: complex(math.cosh(2 * t), thin * math.sinh(2 * t)))]


def beside(curve, t, by):
    along = curve(t + 1e-6) - curve(t - 1e-6)
    return curve(t) + 1j * by * along / abs(along)


def is_witnessed(end, robots, reach):
    """Whether the reported equation changes its sign within reach of each robot, exactly."""
    curve = [Fraction(term) for term in end["equation"]]

    def signs(z):
        for step in (reach * r / 6 * w for r in range(6, 0, -1) for w in ring(90)):
            yield exact.value(curve, (Fraction((z + step).real), Fraction((z + step).imag)))

    return all(any(value * here <= 0 for value in signs(z)) for z in robots
               for here in [exact.value(curve, (Fraction(z.real), Fraction(z.imag)))])


@pytest.mark.parametrize("seed", SEEDS)
def test_no_conic_is_nearer_to_a_zigzag_than_its_middle(lab, seed):
    draw = Random(seed)
    for faults, shape, curve in curves(draw):
        count, miss = draw.choice([faults + 2, 12, 70]), 10 ** draw.uniform(-8, -5.5)
        robots = [beside(curve, 2 * i / (count - 1) - 1, miss * (-1) ** i) for i in range(count)]
        share = miss / extent(robots)
        end = still(lab, "conic", robots, faults=faults, epsilon=share * 1.01)
        assert end["shape"] == shape and is_witnessed(end, robots[:12], miss * 1.011)
        end = still(lab, "conic", robots, faults=faults, epsilon=share * 0.999)
        assert end["miss"] == pytest.approx(miss, rel=0.01)
        if faults > 2:
            assert not meets(lab, "conic", robots, faults=faults - 1, epsilon=share * 2)


@pytest.mark.parametrize("seed", SEEDS)
def test_robots_near_a_conic_pass_however_sharp_its_tip(lab, seed):
    draw = Random(seed)
    for faults, _, curve in curves(draw) + curves(draw):
        count, miss = draw.choice([faults + 1, 8, 13, 200]), 10 ** draw.uniform(-3, -1.5)
        robots = [curve(draw.uniform(-1, 1)) + cmath.rect(miss, draw.uniform(0, 7))
                  for _ in range(count)]
        end = still(lab, "conic", robots, faults=faults, epsilon=1.01 * miss / extent(robots))
        assert end["outcome"] == "formed" and is_witnessed(end, robots[:13], miss * 1.05)


def test_a_stray_robot_is_seen_in_a_large_swarm(lab):
    robots = ring(500)
    robots[1] *= 1.01
    assert still(lab, "conic", robots, faults=3, epsilon=1e-3)["miss"] == pytest.approx(0.005, 0.02)


def test_a_point_to_an_epsilon_is_the_middle_of_the_robots(lab):
    robots, share = [0, 6, 3 + 1j], 3 / math.hypot(6, 1)
    end = still(lab, "conic", robots, faults=1, epsilon=share * 1.001)
    assert end["parameters"]["point"] == pytest.approx([3, 0])
    assert still(lab, "conic", robots, faults=1, epsilon=share * 0.999)["miss"] == pytest.approx(3)


def test_crashed_robots_near_a_pattern_are_not_refused_at_once(lab):
    bent = {"robots": [[0, 0], [5, 0.01], [10, 0], [3, 0]], "faults": 2, "crashed": [0, 1, 2],
            "algorithm": "centroid", "visibility": 1e-9, "epsilon": 1e-3}
    lab.run(lab.write("s.yaml", bent), "--in-process")
    for keys in {"epsilon": 1e-4}, {"robots": bent["robots"][:3] + [[3, 3]]}:
        end = lab.run(lab.write("s.yaml", bent | keys), "--in-process", status=1)
        assert end["outcome"] == "unsolvable"


@pytest.mark.parametrize("seed", SEEDS)
def test_visible_and_scatter_agree_with_all_triples(lab, seed):
    draw = Random(seed)
    for count in 2, 4, 6, 7, 9:
        points = [(draw.randrange(count), draw.randrange(count)) for _ in range(count)]
        robots, _ = disguised([complex(*point) for point in points], draw)
        apart = len(set(points)) == count
        clear = all(exact.turn(*three) for three in itertools.combinations(points, 3))
        assert meets(lab, "scatter", robots) == apart
        assert meets(lab, "visible", robots) == (apart and clear)
    others = cloud(40, draw)
    for off, met in (1e-13, False), (1e-9, True):
        middle = others[3] + (others[30] - others[3]) * complex(0.3, off)
        assert meets(lab, "visible", others + [middle]) == met


def test_crashed_robots_count_and_can_leave_no_way(lab):
    lab.write("s.yaml", {"robots": [[0, 0], [1, 0], [1, 0], [2, 0]], "algorithm": "centroid"})
    for goal, crashed, words in [("gather-all", "0,1", "0 and 1 have crashed in different places"),
                                 ("scatter", "1,2", "robots 1 and 2 are in one place"),
                                 ("visible", "0,1,3", "robots 0, 1 and 3 are in a row")]:
        said = lab.scheduler("run", "s.yaml", "--in-process", "--goal", goal, "--crashed", crashed,
                             status=1).out
        assert "unsolvable" in said and words in said
    stuck = lab.write("s.yaml", {"robots": [[0, 0], [1, 0], [1, 0]], "crashed": [0], "faults": 1,
                                 "goal": "gather-all", "max_rounds": 600})
    for answer, cause in ("0", "round_limit"), ("far / 2", "converges"):
        end = lab.run(stuck, "--in-process", *program(lab, answer), status=1)
        assert end["cause"] == cause
    search(lab, "holds", stuck, *program(lab, "far"))
    search(lab, "fails", stuck, *program(lab, "0"))


def test_robots_that_only_close_in_on_a_figure_need_an_epsilon(lab):
    scenario = lab.write("s.yaml", TRIANGLE)
    halfway = program(lab, f"{APEX} / 2")
    assert lab.run(scenario, "--in-process", *halfway, status=1)["cause"] == "converges"
    assert lab.run(scenario, "--in-process", "--epsilon", 1e-3, *halfway)["rounds"] < 12
    assert lab.scheduler("search", scenario, *halfway, status=None).out.split(":")[0] != "holds"
    # The same, where the live robots are far apart.
    lit = lab.write("lit.yaml", TRIANGLE | {"crashed": [], "lights": 2, "start_lights": [0, 0, 1]})
    one_moves = program(lab, f"{APEX} / 2 * look['lights'][0]")
    assert lab.run(lit, "--in-process", *one_moves, status=1)["cause"] == "converges"


def test_a_figure_must_be_kept_for_an_epoch(lab):
    scenario = {"robots": SQUARE, "goal": "polygon", "epsilon": 0.01, "max_rounds": 5,
                "algorithm": "centroid", "crashed": [0, 1, 2],
                "script": [{"round": 1, "robot": 3, "action": "sleep"}]}
    lab.run(lab.write("s.yaml", scenario), "--in-process", "--trace", "t.jsonl", status=1)
    assert read_trace(lab / "t.jsonl")[1]["unconfirmed"]


@pytest.mark.parametrize("keys", [{}, {"epsilon": 1e-3}])
def test_a_search_judges_figures(lab, keys):
    scenario = lab.write("s.yaml", {**TRIANGLE, "schedule": "ssync", **keys})
    search(lab, "holds", scenario, *program(lab, APEX))
    search(lab, "fails", scenario, *program(lab, "0"))


def test_a_search_does_not_take_a_large_miss_for_a_small_one(lab):
    # The shape is kept, and within epsilon at first, but the miss grows with the swarm.
    grows = program(lab, "-sum(others) / 4")
    scenario = lab.write("s.yaml", {"robots": [[0, 0], [1, 0], [1, 1], [0.001, 1]],
                                    "goal": "polygon", "epsilon": 0.01})
    assert lab.scheduler("search", scenario, *grows, status=None).out.split(":")[0] != "holds"


def test_a_trace_replays_and_resumes_without_the_patterns_file(lab):
    lab.write("shape.csv", "x,y\n" + "".join(f"{x},{y}\n" for x, y in pairs(ring(3))))
    scenario = lab.write("s.yaml", {**TRIANGLE, "goal": "pattern", "pattern": "shape.csv"})
    rule = program(lab, APEX)
    assert "shape.csv" in lab.refuses("run", scenario, *rule, "--trace", "shape.csv")
    lab.run(scenario, *rule, "--trace", "t.jsonl")
    (lab / "shape.csv").unlink()
    whole = (lab / "t.jsonl").read_text()
    assert json.loads(whole.splitlines()[0])["faults"] == 0
    lab.scheduler("replay", "t.jsonl", "--exact", *rule)
    lab.write("cut.jsonl", "".join(whole.splitlines(True)[:2]))
    lab.run("--resume", "cut.jsonl", *rule)
    assert (lab / "cut.jsonl").read_text() == whole


def test_a_sweep_shrinks_a_failure_and_keeps_a_robot_for_each_point(lab):
    lab.scheduler("sweep", "--goal", "pattern", "--pattern", json.dumps(SQUARE), "--algorithm",
                  "centroid", "--epsilon", "exact,0.001", "--runs", 2, "--failures", "kept",
                  status=1)
    for path in (lab / "kept").iterdir():
        assert lab.run(path, "--in-process", status=1)["robots"] == 4


@pytest.mark.parametrize("keys, words", [
    ({}, "s.yaml:1: the goal pattern needs `pattern`"),
    ({"pattern": SQUARE, "robots": 5}, "pattern has 4 points, but there are 5 robots"),
    ({"pattern": [[1, 1], [1, 1]]}, "all in one place"),
    ({"pattern": "missing.csv"}, "missing.csv"),
    ({"pattern": "[[0, 0], [1"}, "s.yaml:"),
    ({"pattern": "[a]: b"}, "s.yaml:"),
    ({"pattern": SQUARE, "goal": "polygon"}, "pattern makes no sense for the goal polygon"),
    ({"epsilon": 0.1, "goal": "scatter"}, "epsilon makes no sense for the goal scatter")])
def test_a_bad_pattern_is_refused(lab, keys, words):
    scenario = {"goal": "pattern", "algorithm": "centroid", **keys}
    assert words in lab.refuses("check", lab.write("s.yaml", scenario))


def test_the_default_algorithm_is_refused_for_a_goal_without_faults(lab):
    said = lab.refuses("run", lab.write("s.yaml", "robots: 5\ngoal: polygon"))
    assert "s.yaml:2: the algorithm conic needs f from 1 to 5" in said


def test_an_exact_goal_under_an_error_asks_for_epsilon(lab):
    flags = "check", "--algorithm", "conic-noisy", "--faults", 3, "--robots", 9, "--error", 0.01
    assert "give epsilon" in lab.scheduler(*flags).out
    assert "give epsilon" not in lab.scheduler(*flags, "--epsilon", 0.01).out
