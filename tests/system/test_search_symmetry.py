"""A search merges states only under symmetries that the scenario has, and tries enough frames."""
import pytest

from harness import read_trace
from small_rules import pair, program, search

GLOBAL = {"frames": "global", "schedule": "sequential"}


def expect(lab, verdict, answer, *flags, **keys):
    rule = program(lab, answer)
    found = search(lab, verdict, pair(lab, **keys), *rule, *flags, "--counter-example", "c.yaml")
    for rounds in ([], ["--max-rounds", 401], ["--max-rounds", 3000]) * (verdict == "fails"):
        lab.run("c.yaml", "--in-process", *rule, *rounds, status=1)
    return found


@pytest.mark.parametrize("verdict, answer, keys", [
    ("holds", "z if abs(z) < 1e-4 else z / 2", {}),
    ("holds", "z if abs(z) < 1e-10 else z / 2", {}),
    ("holds", "z if abs(z) < 0.1 else z / 1000", {}),
    ("fails", "z / 2", {}),
    ("fails", "0 if abs(z) < 1e-4 else z / 2", {"goal": "converge"}),
    ("holds", "z / 2", {"goal": "converge"}),
    ("holds", "z / 2", {"goal": "converge", "faults": 1, "crashed": [1]}),
    ("holds", "z if abs(z) > 900 else -z", {}),
    ("fails", "-z", {}),
    # The pair turns by 45 degrees in each round, and stops only when it is upright.
    ("fails", "0 if abs(z.real) < abs(z.imag) / 9 else z * (1 + 1j) / 4",
     {"schedule": "fsync", "goal": "converge"}),
])
def test_common_frames_show_a_rule_sizes_and_bearings(lab, verdict, answer, keys):
    found = expect(lab, verdict, answer, **GLOBAL | keys)
    if verdict == "holds":
        assert found["tried"]["merged"].startswith("states alike but for translation and renaming")


def test_fixed_frames_are_those_of_a_run_and_are_named(lab):
    answer, verdicts = "z / 2 if z.real > 0 or abs(z) > 3 else 0", set()
    for seed in range(1, 9):
        keys = {"frames": "fixed", "seed": seed, "goal": "converge", "max_rounds": 60}
        status = lab.scheduler("run", pair(lab, **keys), "--in-process", *program(lab, answer),
                               status=None).status
        found = expect(lab, ["holds", "fails"][status], answer, **keys)
        assert f"fixed frames of seed {seed} (robot 0: turned" in found["tried"]["frames"]
        verdicts.add(status)
    assert verdicts == {0, 1}


@pytest.mark.parametrize("trap", [
    "2.0 < cmath.phase(z) < 2.02", "z.real == 0", "z.imag == 0 and z.real < 0", "z.real == -z.imag",
    "abs(z) == 1 and z.imag > 0", "0.3 < abs(z) < 0.33", "100 < abs(z) < 110"])
def test_a_rare_frame_in_which_a_rule_stops_earns_no_pass(lab, trap):
    found = lab.scheduler("search", pair(lab, robots=[[0, 0], [1, 0.1]]), "--json",
                          *program(lab, f"0 if {trap} else z / 2"), status=None).json
    assert found["verdict"] != "holds"


def test_a_size_that_only_later_laps_show_earns_no_pass(lab):
    answer, keys = "0 if 1e-7 < abs(z) < 1e-6 else z / 4", {"goal": "converge"}
    expect(lab, "fails", answer, epsilon=1e-9, **keys)
    expect(lab, "holds", answer, epsilon=1e-2, **keys)


def test_a_counter_example_has_no_frame_that_lets_it_out(lab):
    expect(lab, "fails", "z / 2 if 1 < cmath.phase(z) < 1.3 else 0")


@pytest.mark.parametrize("keys", [{"delta": 100}, {"delta": 0.3}, {"visibility": 100},
                                  {"delta": 0.01, "visibility": 2}])
def test_a_length_in_the_model_hides_no_halving_loop(lab, keys):
    expect(lab, "fails", "z / 2", schedule="sequential", **keys)
    expect(lab, "holds", "z / 2", schedule="sequential", goal="converge", **keys)


def test_a_rule_may_go_by_its_visibility(lab):
    answer = "z if abs(z) < look['visibility'] * 1e-5 else z / 2"
    expect(lab, "holds", answer, schedule="sequential", visibility=3)
    expect(lab, "fails", answer.replace("z if", "0 if"), goal="converge", schedule="sequential",
           visibility=3)


def test_a_swarm_that_grows_again_meets_delta_again(lab):
    """It shrinks, grows to sixteen times that, and meets in one move, unless that is stopped."""
    answer = "[(z * 0.45, 1), (z * -7.5, 2), (z / 2, 3), (0, 3)][light]"
    expect(lab, "holds", answer, lights=4, delta=3)
    expect(lab, "fails", answer, lights=4, delta=0.77)


def test_a_loop_that_stops_a_robot_only_in_some_rounds_goes_on_doing_so(lab):
    """Only if it is stopped on the way there, and not on the way back, do they never meet."""
    answer = ("(0, 0) if z.real <= 0 else [(0.5, 1), (-0.5 if abs(z) > 0.7 else z, 2), "
              "(0.25 if abs(z) > 1.2 else z, 0)][light]")
    expect(lab, "fails", answer, frames="global", lights=3, delta=0.25)
    lab.run("c.yaml", *program(lab, answer), "--in-process", "--trace", "t.jsonl", status=1)
    assert read_trace(lab / "t.jsonl")[0]["script"][0]["every"] == 3


def test_a_tower_does_not_multiply_the_starts_or_outrun_the_budget(lab):
    keys = {"robots": [[0, 0]] * 30 + [[1, 0]], "algorithm": "gathering", "lights": 2,
            "start_lights": "any"}
    assert "in 62 choices" in search(lab, "holds", pair(lab, **keys))["tried"]["starts"]
    found = search(lab, "undecided", pair(lab, **keys, schedule="async"), "--max-states", 100)
    assert found["cause"] == "max_states"
