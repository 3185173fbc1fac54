"""The reduced search against the full one, and probes. CONIC_RULES=N tries 6 N random rules."""
import json
import os
import random
import shlex

import pytest

from harness import PYTHON, ROOT
from small_rules import pair, program, search
from test_search_oracle import draw_table

RULES = int(os.environ.get("CONIC_RULES", 6))
CHAIN = {"robots": [[0, 2], [2, 2], [3, 1], [2, 1], [1, 2]], "faults": 0, "schedule": "async",
         "algorithm": "go-to-centre", "visibility": 1.01, "always": ["links"]}


def draw_case(draw, schedule, robots):
    colours = draw.randint(1, 5 - robots)
    table = draw_table(draw, robots, colours)
    if robots == 3:  # most of these have no end of states unless some robots often stay
        table = {key: (target, twelfths * (draw.random() < 0.6), light)
                 for key, (target, twelfths, light) in table.items()}
    third = draw.choice([(0.25, 0.625), (0.5, 2), (3, 0), (1, 0)])
    scenario = {"robots": [(0, 0), (1, 0), third][:robots], "faults": 0, "schedule": schedule,
                "lights": colours, "start_lights": "any",
                "goal": draw.choice(["gather", "converge", "none", "none"])}
    scenario |= draw.choice([{}, {}, {}, {"delta": 0.375}, {"always": ["apart"]},
                             {"always": ["paths"]}])
    rule = shlex.join([PYTHON, "-S", str(ROOT / "tests/system/table_rule.py"), json.dumps(table),
                       "null"])
    return scenario, ["--program", rule], draw.choice([0, 0, 0, 1])


@pytest.mark.parametrize("seed", range(RULES))
@pytest.mark.parametrize("robots", [2, 3])
@pytest.mark.parametrize("schedule", ["lc-atomic", "move-atomic", "async"])
def test_leaving_out_orders_changes_no_verdict(lab, schedule, robots, seed):
    draw = random.Random(f"{schedule} {robots} {seed}")
    while True:
        scenario, rule, crashes = draw_case(draw, schedule, robots)
        flags = [lab.write("s.yaml", scenario), *rule, "--late-crashes", crashes, "--json",
                 "--try-frames", 1, "--threads", 1]
        some = lab.scheduler("search", *flags, "--max-states", 1500, "--counter-example", "c.yaml",
                             status=None).json
        every = lab.scheduler("search", *flags, "--max-states", 6000, "--all-orders",
                              status=None).json
        if "undecided" not in (some["verdict"], every["verdict"]):
            break
    assert some["verdict"] == every["verdict"]
    if some["verdict"] == "holds":
        assert some.get("worst_rounds") == every.get("worst_rounds")
        assert some["states"] < every["states"]
    else:
        lab.run("c.yaml", *rule, "--in-process", "--max-rounds", 300 + seed, status=1)


def test_a_lost_link_is_found_in_few_states(lab):
    found = search(lab, "fails", lab.write("s.yaml", CHAIN), "--counter-example", "c.yaml")
    assert found["cause"] == "broken" and found["states"] < 30000
    assert lab.run("c.yaml", status=1)["cause"] == "broken"


def test_a_probe_goes_deeper_than_the_states_and_is_shrunk(lab):
    flags = lab.write("s.yaml", CHAIN), "--max-states", 1000, "--counter-example", "c.yaml"
    found = search(lab, "fails", *flags)
    assert found["depth"] < found["counter_example"]["lead_in"] <= 20
    assert lab.run("c.yaml", status=1)["cause"] == "broken"


def test_a_probe_finds_a_loop_that_lies_deep(lab):
    """Only when both robots have counted to 40 do they go round and round, and never rest."""
    rule = program(lab, "(0, 40 if light == 41 else light + 1 if light < 40 else "
                        "41 if look['lights'][1] >= 40 else 40)")
    scenario = pair(lab, goal="none", lights=42, schedule="ssync")
    found = search(lab, "fails", scenario, *rule, "--max-states", 300, "--try-frames", 1)
    assert found["cause"] == "loop" and found["depth"] < 30


def test_probes_that_find_nothing_prove_nothing(lab):
    text = lab.scheduler("search", "--robots", 3, "--faults", 0, "--algorithm", "centroid",
                         "--goal", "converge", "--schedule", "async", "--max-states", 2000,
                         status=4).out
    assert text.startswith("undecided") and "random schedules" in text


@pytest.mark.parametrize("name, verdict", [("paths", "fails"), ("apart", "holds")])
def test_robots_that_touch_only_if_they_move_at_once(lab, name, verdict):
    scenario = pair(lab, robots=[[0, 0], [2, 2]], frames="global", schedule="move-atomic",
                    lights=3, start_lights=[0, 1], goal="none", always=[name])
    search(lab, verdict, scenario, *program(lab, "([4, -4j, 0][light], 2)"))
