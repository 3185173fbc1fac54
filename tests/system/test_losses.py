"""Faults that nobody scripted: robots and schedulers that die or hang."""
import os
import signal

import pytest

from harness import EXAMPLES, positions_by_round, read_trace

START = "--robots", 9, "--faults", 3, "--crashed", 0


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGSTOP], ids=["dies", "hangs"])
def test_a_lost_robot_counts_as_crashed_and_is_reported(lab, number):
    run = lab.paused(*START, "--timeout", 2, "--trace", "t")
    os.kill(lab.ctl("step")["processes"][4], number)
    lab.ctl("resume")
    assert run.wait().json["lost"] == [4] and "lost, unplanned" in run.err
    _, first, second, *_ = read_trace(lab / "t")
    assert second["crashed"] == [0, 4] and second["lost"] == [4]
    assert second["positions"][4] == first["positions"][4]
    assert lab.scheduler("replay", "t", "--json").json["same"]


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGSTOP], ids=["dies", "hangs"])
def test_a_replaced_robot_leaves_the_positions_as_they_were(lab, number):
    run = lab.paused(*START, "--timeout", 2, "--on-loss", "wait", "--trace", "t")
    os.kill(lab.ctl("step")["processes"][4], number)
    lab.ctl("resume")
    assert run.wait().json["waited_for"] == [4] and "replaced, unplanned" in run.err
    assert positions_by_round(lab / "t") == positions_by_round(lab.trace_of(*START))


def test_a_new_robotd_takes_a_lost_robots_place_and_the_loss_stays_on_record(lab):
    run = lab.listen(*START, "--paused", "--timeout", 2, "--trace", "t")
    lab.robots(run.address, 8)
    run.says("8 of 9")
    victim = lab.robots(run.address)
    lab.await_state("paused")
    victim.signal(signal.SIGKILL).wait(None)
    assert lab.ctl("step")["crashed"] == [0, 8]
    lab.robots(run.address)
    run.says("is back from the next round")
    lab.ctl("resume")
    assert run.wait().json["lost"] == [8] and read_trace(lab / "t")[2]["crashed"] == [0]


def lose_one_of_nine(lab, *flags):
    run = lab.listen(*START, "--paused", "--on-loss", "wait", "--timeout", 1, *flags)
    victim = lab.robots(run.address)
    lab.robots(run.address, 8)
    lab.ctl("step")
    victim.signal(signal.SIGKILL).wait(None)
    lab.ctl("resume")
    return run.says("waits for it or another")


def test_a_round_waits_for_a_robot_started_by_hand(lab):
    run = lose_one_of_nine(lab, "--trace", "t")
    lab.robots(run.address).wait()
    assert run.wait().json["waited_for"]
    assert positions_by_round(lab / "t") == positions_by_round(lab.trace_of(*START))


def test_the_wait_for_a_replacement_has_a_deadline(lab):
    assert "missing: robot" in lose_one_of_nine(lab, "--join-timeout", 3).wait(3).err


def test_a_killed_scheduler_resumes_with_the_robots_that_are_still_running(lab):
    scenario = EXAMPLES / "faults/late-crash.yaml"
    run = lab.listen(scenario, "--paused", "--trace", "t")
    robots = lab.robots(run.address, 9)
    lab.ctl("step", 2)
    run.signal(signal.SIGKILL).wait(None)
    lab.run("--resume", "t", "--no-spawn", "--listen", run.address)
    robots.wait()
    assert (lab / "t").read_bytes() == lab.trace_of(scenario).read_bytes()


@pytest.mark.parametrize("offset", [0, 5e6], ids=["near", "map coordinates"])
def test_a_trace_cut_anywhere_resumes_to_the_same_bytes(lab, offset):
    points = lab.scheduler("check", "--json", *START).json["positions"]
    lab.write("s.yaml", {"faults": 3, "crashed": [0], "script": [
        {"round": [1, 3], "random": 1, "redraw": True, "action": "shorten"},
        {"round": [2, 4], "random": 1, "action": "crash"}],
        "robots": [[x + offset, y - offset] for x, y in points]})
    whole = lab.trace_of("s.yaml", "--in-process").read_bytes()
    ends = [i for i, byte in enumerate(whole) if byte == ord("\n")]
    for cut in [end + more for end in ends for more in (0, 1, 40)]:
        lab.run("--resume", lab.write("t", whole[:cut]), "--in-process")
        assert (lab / "t").read_bytes() == whole, cut


def test_two_runs_cannot_write_one_trace(lab):
    lab.paused("--trace", "t")
    before = (lab / "t").read_bytes()
    assert "another run" in lab.scheduler("run", "--resume", "t", status=3).err
    assert (lab / "t").read_bytes() == before


@pytest.mark.parametrize("action", ["freeze", "kill", "cut"])
def test_a_run_resumes_in_any_round_of_a_fault_of_its_processes(lab, action):
    scenario = {"robots": 5, "faults": 2, "crashed": [0],
                "script": [{"round": [1, 2], "robot": 3, "action": action}]}
    records = lab.trace_of(lab.write("s.yaml", scenario)).read_text().splitlines(keepends=True)
    for kept in range(1, len(records)):
        lab.write("t", "".join(records[:kept]))
        lab.run("--resume", "t")
        assert (lab / "t").read_text() == "".join(records)
