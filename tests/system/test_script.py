"""Each scripted fault does what it says, and shows in the trace."""
import math

import pytest

from harness import read_trace

BASE = {"robots": 9, "faults": 3, "seed": 7, "crashed": [0]}


def play(lab, *script, flags=("--in-process",), status=0, **more):
    lab.write("s.yaml", {**BASE, "script": script, **more})
    return read_trace(lab.trace_of("s.yaml", *flags, status=status))


def moved(trace, round, robot):
    return trace[round]["positions"][robot] != trace[round - 1]["positions"][robot]


def test_crash_and_recover(lab):
    trace = play(lab, {"round": 2, "robot": 1, "action": "crash"},
                 {"round": 6, "robot": 0, "action": "recover"})
    assert [record["crashed"] for record in trace[1:7]] == [[0]] + [[0, 1]] * 4 + [[1]]
    assert moved(trace, 1, 1) and trace[-2]["positions"][1] == trace[1]["positions"][1]
    assert trace[2]["faults"] == [{"action": "crash", "robots": [1]}]


def test_a_sleeper_looks_but_does_not_move(lab):
    trace = play(lab, {"round": 1, "robots": [3, 4], "action": "sleep"})
    assert trace[1]["suppressed"] == [0, 3, 4] and trace[1]["crashed"] == [0]
    assert not moved(trace, 1, 3) and moved(trace, 2, 3)


def test_a_move_cut_short(lab):
    start, first, *_ = play(lab, {"round": 1, "robot": 3, "action": "shorten", "fraction": 0.25})
    before, asked = start["positions"][3], first["destinations"][3]
    assert first["positions"][3] == pytest.approx([a + (b - a) / 4 for a, b in zip(before, asked)])


def test_noise_touches_only_its_robot(lab):
    clean = play(lab)[1]["positions"]
    noisy = play(lab, {"round": 1, "robot": 3, "action": "noise", "sigma": 1e-5})[1]["positions"]
    assert 0 < math.dist(noisy.pop(3), clean.pop(3)) < 0.1 and noisy == clean


def test_noise_has_the_deviation_that_was_asked_for(lab):
    """A robot that heads for the centroid misses it by the mean of its 99 errors."""
    step = {"round": 1, "robots": "all", "action": "noise", "sigma": 0.01}
    first = play(lab, step, robots=[[3 * i, 4 * i] for i in range(100)], algorithm="centroid",
                 max_rounds=1, status=1)[1]
    misses = [math.dist(aim, (148.5, 198)) for aim in first["destinations"]]
    deviation = math.hypot(*misses) / math.sqrt(2 * 100)
    assert deviation == pytest.approx(0.01 * 495 * math.sqrt(99) / 100, rel=0.15)


def test_byzantine_moves_and_displacement(lab):
    trace = play(lab, {"round": [1, 2], "robot": 3, "action": "byzantine", "to": [[1, 2], [3, 4]]},
                 {"round": 1, "robot": 4, "action": "byzantine"},
                 {"round": 5, "robot": 0, "action": "displace", "by": [1, -1]})
    assert [trace[round]["positions"][3] for round in (1, 2)] == [[1, 2], [3, 4]]
    assert moved(trace, 1, 4) and max(map(abs, trace[1]["positions"][4])) <= 10
    x, y = trace[0]["positions"][0]
    assert trace[5]["positions"][0] == [x + 1, y - 1] and trace[-1]["rounds"] == 5


def test_a_random_choice_follows_the_seed(lab):
    step = {"round": [1, 8], "random": 2, "redraw": True, "action": "sleep"}
    choices = [[tuple(record["faults"][0]["robots"]) for record in play(lab, step, seed=seed)[1:9]]
               for seed in (1, 1, 2)]
    assert choices[0] == choices[1] != choices[2] and len(set(choices[0])) > 1


@pytest.mark.parametrize("action", ["kill", "freeze", "cut"])
def test_a_robot_out_of_reach_counts_as_crashed_until_it_is_back(lab, action):
    trace = play(lab, {"round": [1, 2], "robot": 3, "action": action}, flags=())
    assert [3 in record["crashed"] for record in trace[1:4]] == [True, True, False]
    assert trace[1]["destinations"][3] is None and trace[3]["destinations"][3]
    assert "lost" not in trace[-1]


@pytest.mark.parametrize("message", ["look", "move"])
def test_a_dropped_message_costs_one_move(lab, message):
    step = {"round": 1, "robot": 3, "action": "drop", "message": message}
    trace = play(lab, step, flags=())
    assert not moved(trace, 1, 3) and moved(trace, 2, 3) and trace == play(lab, step)


@pytest.mark.parametrize("message", ["look", "move"])
def test_delays_and_duplicates_change_no_position(lab, message):
    expected = [record.get("positions") for record in play(lab)]
    lab.write("s.yaml", {**BASE, "script": [
        {"round": 1, "robot": 3, "action": "delay", "message": message, "ms": 300},
        {"round": 1, "robot": 4, "action": "duplicate", "message": message}]})
    summary = lab.run("s.yaml", "--trace", "t")
    assert [record.get("positions") for record in read_trace(lab / "t")] == expected
    assert summary["refused"] == {"repeated": 1}
    assert summary["round_ms"][0] >= 250  # a slow machine only makes this truer


@pytest.mark.parametrize("expect, status", [
    ({"outcome": "formed", "shape": "circle", "rounds": 2}, 0),
    ({"shape": "line"}, 1),
    ({"rounds": 1}, 1),
    ("unsolvable", 1),
])
def test_expect_decides_the_exit_status(lab, expect, status):
    assert play(lab, expect=expect, status=status)[-1]["as_expected"] == (status == 0)


@pytest.mark.parametrize("flags, outcome, cause", [
    (["--robots", 2, "--faults", 1, "--crashed", ""], "not_formed", "cycles"),
    (["--robots", 6, "--faults", 3], "not_formed", "grows"),
    (["--max-rounds", 1], "not_formed", "round_limit"),
    (["--robots", 9, "--faults", 2, "--crashed", "0,1,2"], "unsolvable", "no_pattern"),
])
def test_a_run_that_cannot_form_stops_early_and_says_why(lab, flags, outcome, cause):
    summary = lab.run("--in-process", *flags, status=1)
    assert (summary["outcome"], summary["cause"]) == (outcome, cause)
    assert summary["reason"] and len(summary["round_ms"]) < 10
