"""What crosses the process boundary, and what each side does with messages that are wrong."""
import math

import pytest

from harness import EXAMPLES, PYTHON, free_port, positions_by_round, read_trace
from puppet import PuppetRobot, PuppetScheduler

pytestmark = pytest.mark.usefixtures("python_protocol")

START = "--robots", 7, "--faults", 3, "--crashed", 0
STAY = {"x": 0, "y": 0}


def seat_puppet_first(lab, run, puppet):
    """As robot 0, which has crashed, so that its moves change nothing."""
    puppet.reply(puppet.receive(), hello={})
    run.says("1 of 7")
    lab.robots(run.address, 6)


def test_a_look_holds_only_f_and_points_in_a_new_private_frame(lab):
    run = lab.listen(*START, "--trace", "t")
    looks = []
    with PuppetRobot(run.address) as puppet:
        seat_puppet_first(lab, run, puppet)
        while (call := puppet.next_call()).HasField("look"):
            assert not call.UnknownFields() and not call.look.UnknownFields()
            looks.append(list(zip(call.look.points[0::2], call.look.points[1::2])))
            puppet.reply(call, move=STAY)
    run.wait()
    scales = set()
    for look, world in zip(looks, positions_by_round(lab / "t")):
        seen = [math.hypot(*point) for point in look]
        true = [math.dist(point, world[0]) for point in world]
        scale = max(seen) / max(true)
        assert sorted(seen) == pytest.approx([scale * distance for distance in sorted(true)])
        assert seen != pytest.approx([scale * distance for distance in true])
        scales.add(round(scale, 6))
    assert len(scales) == len(looks) == 3


MISDEEDS = {
    "malformed": lambda puppet, call: puppet.replies.send(b"\xff" * 40),
    "non_finite": lambda puppet, call: puppet.reply(call, move={"x": math.nan, "y": 0}),
    "wrong_version": lambda puppet, call: puppet.reply(call, version=2, move=STAY),
    "late": lambda puppet, call: puppet.reply(call, token=call.token ^ 1, move=STAY),
    "impostor": lambda puppet, call: puppet.reply(call, secret=bytes(16), move={"x": 1, "y": 1}),
    "repeated": lambda puppet, call: puppet.reply(call, move=STAY),
}


@pytest.mark.parametrize("kind", MISDEEDS)
def test_a_wrong_reply_is_refused_and_disturbs_nobody(lab, kind):
    run = lab.listen(*START, "--trace", "t", "--paused")
    with PuppetRobot(run.address) as puppet:
        seat_puppet_first(lab, run, puppet)
        lab.start("scheduler", "ctl", "step")
        call = puppet.next_call()
        MISDEEDS[kind](puppet, call)
        puppet.reply(call, move=STAY)
        run.says("refused")
        lab.ctl("resume")
        while (call := puppet.next_call()).HasField("look"):
            puppet.reply(call, move=STAY)
    assert run.wait().json["refused"] == {kind: 1}
    start, first, *_ = read_trace(lab / "t")
    assert first["destinations"][0] == start["positions"][0]
    assert positions_by_round(lab / "t") == positions_by_round(lab.trace_of(*START))


def test_an_extra_robot_and_one_of_another_version_are_told_why(lab):
    run = lab.listen(*START, "--paused")
    with PuppetRobot(run.address) as puppet:
        puppet.reply(puppet.receive(), version=2, hello={})
        assert "version 1" in puppet.next_call().goodbye.refusal
    lab.robots(run.address, 7)
    lab.await_state("paused")
    assert "all the robots that it needs" in lab.robots(run.address).wait(3).err
    lab.ctl("resume")
    assert run.wait().json["refused"].keys() == {"wrong_version", "extra_robot"}


@pytest.mark.parametrize("look", [
    {"faults": 0, "points": [0, 0, 1, 1]},
    {"faults": 6, "points": [0, 0, 1, 1]},
    {"faults": 1, "points": [0, 0, 1]},
    {"faults": 1, "points": [2, 2, 1, 1]},
    {"faults": 1, "points": [0, 0, 1, math.inf]},
    {"faults": 1, "points": []},
], ids=str)
def test_robotd_refuses_a_bad_look_and_answers_the_next(lab, look):
    address = f"127.0.0.1:{free_port()}"
    with PuppetScheduler(address) as scheduler:
        robot = lab.robots(address)
        scheduler.await_robot()
        scheduler.call(token=1, look=look)
        scheduler.calls.send(scheduler.topic + b"\xff" * 9)
        scheduler.call(token=2, look={"faults": 1, "points": [3, 4, 0, 0]})
        reply = scheduler.receive()
        assert (reply.token, reply.move.x, reply.move.y) == (2, 3, 4)
        scheduler.call(version=2, roll_call={})
        assert "refused a" in robot.wait(3).err and "protocol 2" in robot.err


@pytest.mark.parametrize("which", [[], ["--command-for", "1,4"]], ids=["all", "some"])
def test_the_python_robot_gathers_as_the_built_in_centroid_does(lab, python_protocol, which):
    flags = *START, "--algorithm", "centroid", "--goal", "none", "--crashed", ""
    summary = lab.run(*flags, "--robot-command", f"{PYTHON} {EXAMPLES}/robot.py && touch done.$$",
                      *which, "--trace", "t", env={"PYTHONPATH": str(python_protocol)})
    assert (summary["shape"], summary["rounds"]) == ("point", 1)
    assert len(list(lab.folder.glob("done.*"))) == (2 if which else 7)
    built_in = positions_by_round(lab.trace_of(*flags, "--in-process"))
    assert positions_by_round(lab / "t")[-1][0] == pytest.approx(built_in[-1][0])


def test_a_robot_command_that_fails_ends_the_run_at_once(lab):
    run = lab.scheduler("run", "--robot-command", "exit 7", status=3)
    assert "exited with status 7 before it joined" in run.err


@pytest.mark.parametrize("flags, named, runs, move", [
    ([], "centroid", "centroid", (1.5, 2)),
    ([], "", "conic", (3, 4)),
    (["--algorithm", "conic"], "centroid", "conic", (3, 4)),
    (["--algorithm", "centroid"], "unheard-of", "centroid", (1.5, 2)),
])
def test_robotd_runs_its_own_algorithm_or_else_the_schedulers(lab, flags, named, runs, move):
    address = f"127.0.0.1:{free_port()}"
    with PuppetScheduler(address) as scheduler:
        lab.start("robotd", "--connect", address, *flags)
        scheduler.await_robot()
        scheduler.call(roll_call={"algorithm": named})
        assert scheduler.receive().hello.algorithm == runs
        scheduler.call(look={"faults": 1, "points": [3, 4, 0, 0]})
        reply = scheduler.receive()
        assert (reply.move.x, reply.move.y) == move


def test_robotd_tells_both_ends_of_an_algorithm_that_it_lacks(lab):
    address = f"127.0.0.1:{free_port()}"
    with PuppetScheduler(address) as scheduler:
        robot = lab.robots(address)
        scheduler.await_robot()
        scheduler.call(roll_call={"algorithm": "unheard-of"})
        assert b"'unheard-of'" in scheduler.receive().failure.reason
        assert "'unheard-of'" in robot.wait(3).err
