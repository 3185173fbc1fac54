"""A pass is true: silence, losses and overlapping faults never pass for what they are not."""
import math
import os
import signal
import subprocess

import pytest

from harness import SCHEDULER, read_trace, wait_for

ROW = {"robots": [[i, 0] for i in range(5)], "faults": 2, "crashed": []}
# Robots that see nobody else are at their centroid already.
STILL = ROW | {"algorithm": "centroid", "goal": "conic", "visibility": 1e-10}
RESTLESS = {"robots": [[0, 0], [7, 1], [9, 6], [2, 5], [4, 3]], "faults": 2, "crashed": [0, 1],
            "algorithm": "centroid", "goal": "none", "max_rounds": 9}


def kill(lab, scenario, victims, *flags, status):
    run = lab.start(SCHEDULER, "run", lab.write("s.yaml", scenario), "--paused", "--trace", "t",
                    *flags).says("control it with")
    processes = lab.await_state("paused")["processes"]
    for robot in victims:
        os.kill(processes[robot], signal.SIGKILL)
    lab.ctl("resume")
    run.wait(status)
    assert lab.scheduler("replay", "t", "--json").json["same"]
    return read_trace(lab / "t")[-1], run.out.splitlines()[-1]


@pytest.mark.parametrize("keys", [{}, {"goal": "none"}, {"goal": "converge", "epsilon": 1},
                                  {"expect": "formed"}, {"expect": "not_formed"}], ids=str)
def test_a_run_that_has_lost_every_robot_fails(lab, keys):
    end, last_line = kill(lab, ROW | keys, range(5), status=1)
    assert (end["outcome"], end["cause"]) == ("not_formed", "lost")
    assert "5 of 5 lost" in last_line


def test_answers_from_crashed_robots_alone_are_no_success(lab):
    end, _ = kill(lab, ROW | {"crashed": [0, 1]}, [2, 3, 4], status=1)
    assert end["cause"] == "lost"


@pytest.mark.parametrize("keys, flags, status, outcome", [
    ({}, [], 0, "formed"),
    ({}, ["--on-loss", "fail"], 1, "not_formed"),
    ({"expect": {"lost": 0}}, [], 1, "formed"),
    ({"expect": {"lost": 1}}, [], 0, "formed"),
    ({"expect": {"outcome": "not_formed", "lost": 1}}, ["--on-loss", "fail"], 0, "not_formed")])
def test_one_loss_fails_a_run_that_allows_none(lab, keys, flags, status, outcome):
    end, last_line = kill(lab, ROW | keys, [3], *flags, status=status)
    assert (end["outcome"], end["lost"]) == (outcome, [3]) and "1 of 5 lost" in last_line
    assert lab.run("--resume", "t", status=status)["outcome"] == outcome


def play(lab, scenario, *script, flags=("--in-process",)):
    path = lab.write("s.yaml", scenario | {"script": script})
    return read_trace(lab.trace_of(path, *flags, status=None))


@pytest.mark.parametrize("step, cause", [
    ({"action": "cut", "robots": "all"}, "lost"), ({"action": "drop", "robot": 2}, "round_limit"),
    ({"action": "drop", "robots": "all", "message": "move"}, "round_limit")])
def test_scripted_silence_is_not_rest(lab, step, cause):
    assert play(lab, ROW, {"round": 1, "until": "end"} | step)[-1]["cause"] == cause


@pytest.mark.parametrize("keys", [
    {"goal": "gather", "robots": [[0, 0], [0, 0], [0, 1e-9]]},
    {"goal": "gather", "robots": [[0, 0], [1e-9, 0], [0, 0]]},
    {"goal": "conic", "robots": [[0, 0], [1, 0], [2, 0], [3, 0], [4, 1]]}], ids=str)
def test_robots_that_rest_short_of_the_goal_have_stalled(lab, keys):
    trace = play(lab, STILL | keys)
    assert trace[-1].get("cause") == "stalled" and len(trace) == 3


@pytest.mark.parametrize("crashed", [[], [1], [1, 3]], ids=str)
def test_two_robots_in_one_place_are_no_pattern(lab, crashed):
    step = {"round": 1, "robot": 3, "action": "displace", "to": [1, 0]}
    end = play(lab, STILL | {"crashed": crashed}, step)[-1]
    assert end.get("cause") == "collision" and "robots 1 and 3" in end["reason"]


def test_a_robot_whose_light_is_about_to_change_is_not_at_rest(lab):
    scenario = ROW | {"goal": "none", "lights": 2, "schedule": "async", "activation": 1}
    program = """sed -u 's/.*/{"to": [0, 0], "light": 1}/'"""
    *_, last, end = play(lab, scenario, flags=("--in-process", "--program", program))
    assert end["outcome"] == "formed" and last["lights"] == [1] * 5


@pytest.mark.parametrize("epsilon, rounds", [(1.01 / 1024, 10), (0.99 / 1024, 11)])
def test_a_swarm_has_converged_in_the_first_round_within_epsilon(lab, epsilon, rounds):
    """Two robots that take turns to go to their centre halve their gap in each round."""
    end = play(lab, {"robots": [[0, 0], [3, 4]], "faults": 0, "algorithm": "centroid",
                     "goal": "converge", "epsilon": epsilon, "schedule": "sequential"})[-1]
    assert (end["outcome"], end["rounds"]) == ("formed", rounds)


def test_a_run_cut_off_on_its_shape_says_so(lab):
    assert "one more round would confirm" in lab.run("--max-rounds", 2, status=1)["reason"]
    assert "confirm" not in lab.run("--max-rounds", 1, status=1)["reason"]
    out = lab.scheduler("sweep", "--max-rounds", 2, "--runs", 9, "--failures", "", status=1).out
    assert "9 failed; none formed" in out


@pytest.mark.parametrize("steps, down", [
    ([("crash", [1, 6]), ("crash", [2, 3])], "xxxxxx.."),
    ([("crash", [1, 3]), ("crash", [2, 5])], "xxxxx..."),
    ([("crash", [1, 3]), ("crash", 2)], "xxxxxxxx"),
    ([("crash", [1, 4]), ("recover", 2), ("crash", [3, 6])], "x.xxxx.."),
    ([("freeze", [1, 6]), ("kill", [2, 3])], "xxxxxx.."),
    ([("kill", [1, 3]), ("freeze", [2, 5])], "xxxxx..."),
    ([("kill", [1, 5]), ("kill", [2, 3])], "xxxxx...")])
def test_a_robot_is_down_for_as_long_as_any_step_says(lab, steps, down):
    script = [{"round": span, "robot": 3, "action": action} for action, span in steps]
    trace = play(lab, RESTLESS, *script, flags=())
    assert "".join(".x"[3 in record["crashed"]] for record in trace[1:9]) == down
    assert "lost" not in trace[-1]


def test_a_range_does_not_revive_those_that_crashed_at_the_start(lab):
    record = play(lab, RESTLESS, {"round": [2, 3], "robots": "all", "action": "crash"})[4]
    assert record["crashed"] == [0, 1]
    assert record["faults"] == [{"action": "recover", "robots": [2, 3, 4]}]


def test_faults_of_one_round_add_up(lab):
    def twice(**step):
        return [{"round": 1, "robot": 3} | step] * 2

    first = play(lab, RESTLESS, *twice(action="shorten"))[1]
    assert first["positions"][3] == pytest.approx([2 + (4.4 - 2) / 4, 5 + (3 - 5) / 4])
    assert play(lab, RESTLESS, *twice(action="byzantine", by=[1, 2]))[1]["positions"][3] == [4, 9]
    once, again = (play(lab, RESTLESS, *twice(action="noise")[:k])[1]["positions"][3]
                   for k in (1, 2))
    assert 0 < math.dist(once, again) < 0.1
    lab.write("s.yaml", RESTLESS | {"script": twice(action="delay", ms=200) +
                                    twice(action="duplicate", message="move")})
    summary = lab.run("s.yaml", status=1)
    assert summary["round_ms"][0] >= 380 and summary["refused"] == {"repeated": 2}


def test_robots_meet_however_many_places_they_head_for(lab):
    script = [{"round": 1, "robot": i, "action": "byzantine", "to": [50 + i, i * i]}
              for i in range(70)]
    after = play(lab, {"robots": 90, "faults": 1, "crashed": []}, *script)[1]["positions"]
    assert len(set(map(tuple, after))) == 71


@pytest.mark.parametrize("flags", [["--trace", "-"], []], ids=["trace", "console"])
def test_a_signal_ends_a_run_whose_reader_has_stalled(lab, flags):
    scenario = RESTLESS | {"max_rounds": 10**8, "script": [
        {"round": 1, "until": "end", "robot": 3, "action": "byzantine"}]}
    run = lab.start(SCHEDULER, "run", lab.write("s.yaml", scenario), "--in-process", *flags,
                    stdout=subprocess.PIPE)

    def is_blocked():
        with open(f"/proc/{run.pid}/stat") as stat:
            return run.popen.stdout.peek(1) and stat.read().rsplit(")", 1)[1].split()[0] == "S"

    wait_for(is_blocked, "the pipe to fill")
    run.signal(signal.SIGTERM).wait(128 + signal.SIGTERM, deadline=30)
    run.popen.stdout.close()
