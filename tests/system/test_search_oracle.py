"""The search agrees with an exact oracle on random rules. CONIC_RULES=N tries N of each kind."""
import json
import os
import random
import shlex
from fractions import Fraction

import pytest

from harness import PYTHON, ROOT
from search_oracle import STEPS, Problem, judge

RULES = int(os.environ.get("CONIC_RULES", 6))
TWELFTHS = [0, 0, 0, 6, 6, 12, 12, 12, 3, 8, 24, -12]
# Rules that work, from which a small change often makes one that fails in few schedules.
VIGLIETTA = {1: ["h0"], 2: ["h1 o0", "s1 s0"], 3: ["h1 o0 s0", "s1 s2 o1", "o2 s2 s0"]}
KINDS = {"gather": (2, "gather", 0, 0), "converge": (2, "converge", 0, 0),
         "rest": (2, "none", 0, 0), "delta": (2, "gather", Fraction(3, 8), 0),
         "zones": (2, "gather", 0, 0), "zones-rest": (2, "none", 0, 0),
         "three": (3, "gather", 0, 0), "three-crashes": (3, "gather", 0, 1),
         "bound": (2, "gather", 0, 0), "bound-crashes": (3, "gather", 0, 1),
         "chirality": (2, "gather", 0, 0), "zones-axes": (2, "gather", 0, 0),
         "zones-compass": (2, "gather", 0, 0)}
AGREED = {"chirality": {"agree": ["chirality"]}, "zones-axes": {"agree": ["axes", "unit"]},
          "zones-compass": {"agree": ["axes", "unit"], "compass": 90}}


def working_action(robots, colours, own, other, places, here, _):
    if robots == 2:
        move, light = VIGLIETTA[colours][own].split()[other]
        return "centre", 6 * "sho".index(move), int(light)
    if places == 3:
        return ("centre", 8, own) if colours == 1 else ("nearest", 12 * (own == other), 1 - own)
    return "nearest", 12 * (here == 1), own


def draw_table(draw, robots, colours):
    sights = [(1, 2), (2, 1)] if robots == 2 else [(1, 3), (2, 1), (2, 2), (3, 1)]
    keys = [(own, other, *sight, 0) for own in range(colours) for other in range(colours)
            for sight in sights]
    changed = draw.sample(keys, min(len(keys), draw.choice([1, 2, 2, 3, len(keys)])))
    return {" ".join(map(str, key)):
            (draw.choice(["centre", "nearest", "farthest"]), draw.choice(TWELFTHS),
             draw.randrange(colours)) if key in changed else working_action(robots, colours, *key)
            for key in keys}


def draw_zoned_table(draw):
    """They halve the gap, for some rounds or many, and what they then do goes by the bearing."""
    table = {"0 0 1 2 0": ("centre", 0, 0)}
    for ring in range(3):
        usual = "centre", draw.choice([[0, 6, 12, 12, -12], [6, 6, 3], [6, 12]][ring]), 0
        for zone in range(4 * ring, 4 * ring + 4):
            odd = draw.choice(["centre", "aside"]), draw.choice([0, 6, 12]), 0
            table[f"0 0 2 1 {zone}"] = odd if draw.random() < 0.25 else usual
    return table


def draw_problem(kind, seed):
    """Most rules fail, so it draws until the oracle gives the verdict that this seed is for."""
    draw = random.Random(f"{kind} {seed}")
    robots, goal, delta, late_crashes = KINDS[kind]
    places = [(0, 0), (1, 0), draw.choice([(0.25, 0.625), (0.5, 2), (3, 0), (1, 0)])][:robots]
    while True:
        colours = draw.randint(1, 3 if robots == 2 else 2)
        schedule = draw.choice(list(STEPS)[:6 if robots == 2 else 3])
        problem = Problem(draw_table(draw, robots, colours), colours, places, schedule, goal, delta,
                          late_crashes, None)
        if kind.startswith("zones"):
            problem = problem._replace(
                table=draw_zoned_table(draw), colours=1, schedule=draw.choice(list(STEPS)[:3]),
                places=[(0, 0), draw.choice([(1, 0), (0, 1), (0.75, -1)])],
                zones=[draw.choice([0.00043, 0.0043, 0.043]), draw.choice([0.43, 4.3])])
        if kind.startswith("bound") and schedule != "fsync":
            problem = problem._replace(bound=draw.randint(1, 3))
        if kind == "chirality":
            problem.table[f"{draw.randrange(colours)} {draw.randrange(colours)} 2 1 0"] = (
                "aside", draw.choice([6, 12]), draw.randrange(colours))
        problem = problem._replace(compass=kind == "zones-compass")
        verdict, worst_rounds = judge(problem, 100)
        if verdict == "undecided":
            verdict, worst_rounds = judge(problem, 250 if delta or robots > 2 else 700)
        if verdict == ["holds", "fails"][seed % 2]:
            return problem, verdict, worst_rounds


@pytest.mark.parametrize("kind, seed", [(kind, seed) for kind in KINDS for seed in range(
    RULES // 3 if kind in AGREED else RULES)])
def test_a_random_rule_gets_the_exact_verdict(lab, kind, seed):
    problem, verdict, worst_rounds = draw_problem(kind, seed)
    lab.write("s.yaml", {"robots": problem.places, "faults": 0, "goal": problem.goal,
                         "schedule": problem.schedule, "lights": problem.colours,
                         "start_lights": "any", "bound": problem.bound or None,
                         **AGREED.get(kind, {"frames": "global" if problem.zones else "fresh"}),
                         **({"delta": float(problem.delta)} if problem.delta else {})})
    program = shlex.join([PYTHON, "-S", str(ROOT / "tests/system/table_rule.py"),
                          json.dumps(problem.table), json.dumps(problem.zones)])
    found = lab.scheduler("search", "s.yaml", "--program", program, "--json", "--late-crashes",
                          problem.late_crashes, "--max-states", 5000,
                          "--counter-example", "c.yaml", status=None).json
    if found.get("cause") == "frames" and len(problem.places) > 2 and problem.colours > 1:
        pytest.skip("of two robots that differ only in colour, the rule picks the first listed")
    assert found["verdict"] == verdict, found
    if verdict == "holds":
        assert found.get("worst_rounds") == worst_rounds
    else:
        for rounds in [], ["--max-rounds", 300 + seed]:
            lab.run("c.yaml", "--program", program, "--in-process", *rounds, status=1)
