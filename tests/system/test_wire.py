"""What crosses the process boundary, and what each side does with messages that are wrong."""
import math
import os
import signal
import socket
import time
from pathlib import Path

import pytest
import zmq

from harness import EXAMPLES, PYTHON, free_port, positions_by_round, read_trace
from puppet import PuppetRobot, PuppetScheduler, read_keys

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
    "malformed, as too long": lambda puppet, call: puppet.reply(call, hello={"host": "x" * 4096}),
    "malformed, as version 0": lambda puppet, call: puppet.reply(call, version=0, move=STAY),
    "malformed, as a light": lambda puppet, call: puppet.reply(call, move={"light": 0}),
    "non_finite, as too far": lambda puppet, call: puppet.reply(call, move={"x": 1e130}),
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
    assert run.wait().json["refused"] == {kind.split(",")[0]: 1}
    start, first, *_ = read_trace(lab / "t")
    assert first["destinations"][0] == start["positions"][0]
    assert positions_by_round(lab / "t") == positions_by_round(lab.trace_of(*START))


@pytest.mark.parametrize("secure", [False, True], ids=["plain", "with keys"])
def test_the_size_limits_are_exact(lab, secure):
    lab.scheduler("keygen")
    run = lab.listen(*START, *["--key", "keys/scheduler.key"] * secure)
    with PuppetRobot(run.address, secure and read_keys(lab / "keys/robot.key")) as puppet:
        call = puppet.receive()

        def hello(size):
            reply = puppet.protocol.Reply(version=1, token=call.token, topic=puppet.topic,
                                          secret=puppet.secret, hello={"host": "x" * (size - 99)})
            reply.hello.host += "x" * (size - reply.ByteSize())
            assert reply.ByteSize() == size
            return reply.SerializeToString()

        for size in 4097, 65536, 4096:
            puppet.replies.send(hello(size))
        run.says("1 of")
        monitor = puppet.replies.get_monitor_socket(zmq.EVENT_DISCONNECTED)
        puppet.replies.send(hello(65537))
        monitor.recv_multipart()
    assert run.signal(signal.SIGINT).wait(130).json["refused"] == {"malformed": 2}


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
    {"faults": 1, "points": [0, 0, 1, 1], "colours": 2, "lights": [0]},
    {"faults": 1, "points": [0, 0, 1, 1], "random": math.nan},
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
    # Several times, since the other commands are ended just as they exit, which is a race.
    for _ in range(20):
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


@pytest.mark.parametrize("faults", [0, 6])
def test_robotd_says_when_its_algorithm_cannot_read_a_look(lab, faults):
    address = f"127.0.0.1:{free_port()}"
    with PuppetScheduler(address) as scheduler:
        robot = lab.robots(address)
        scheduler.await_robot()
        scheduler.call(look={"faults": faults, "points": [3, 4, 0, 0]})
        assert b"needs f from 1 to 5" in scheduler.receive().failure.reason
        scheduler.call(goodbye={})
        assert "needs f from 1 to 5" in robot.wait(3).err


def test_a_failure_turns_a_newcomer_away_and_from_a_seated_robot_fails_the_run(lab):
    run = lab.listen(*START)
    with PuppetRobot(run.address) as newcomer, PuppetRobot(run.address) as puppet:
        newcomer.reply(newcomer.receive(), failure={"reason": b"no such algorithm"})
        run.says("cannot take part: no such algorithm")
        seat_puppet_first(lab, run, puppet)
        puppet.reply(puppet.next_call(), failure={"reason": b"flat battery \x1b[2J\xff"})
        assert "robot 0: flat battery ?[2J" in run.wait(3).err
        assert run.json["outcome"] == "interrupted"


def test_a_look_is_repeated_only_once_the_robot_has_passed_it_over(lab):
    run = lab.listen(*START, "--timeout", 100)
    with PuppetRobot(run.address) as puppet:
        seat_puppet_first(lab, run, puppet)
        look = puppet.next_call()
        while_thinking = [puppet.receive() for _ in range(3)]
        assert all(call.HasField("roll_call") for call in while_thinking)
        for call in while_thinking:
            puppet.reply(call, hello={})
        assert puppet.next_call() == look
        puppet.reply(look, move=STAY)
        while (call := puppet.next_call()).HasField("look"):
            assert call.token != look.token
            puppet.reply(call, move=STAY)
    assert not run.wait().json.get("lost") and not run.json.get("refused")


def test_copies_of_the_last_look_do_not_count_against_the_next(lab):
    script = [{"round": 1, "robot": 0, "action": "duplicate", "message": "look"}] * 4
    run = lab.listen(lab.write("s.yaml", {"script": script}), *START, "--timeout", 3)
    with PuppetRobot(run.address) as puppet:
        seat_puppet_first(lab, run, puppet)
        looks = 0
        while (call := puppet.next_call()).HasField("look"):
            looks += 1
            if 1 < looks <= 5:  # each copy takes a third of the deadline
                time.sleep(1)
            puppet.reply(call, move=STAY)
    assert looks == 7 and not run.wait().json.get("lost") and "gave no move" not in run.err


def test_status_says_which_robot_is_on_which_host_and_the_trace_does_not(lab):
    run = lab.listen("--robots", 5, "--paused", "--trace", "t")
    with PuppetRobot(run.address) as named, PuppetRobot(run.address) as sly:
        named.reply(named.receive(), hello={"host": "3f2a9c-robot"})
        run.says("1 of 5")
        sly.reply(sly.receive(), hello={"host": "\x1b[2J", "algorithm": "two words"})
        run.says("2 of 5")
        lab.robots(run.address, 3)
        here = socket.gethostname()
        assert lab.await_state("paused")["hosts"] == ["3f2a9c-robot", None, here, here, here]
        assert lab.scheduler("ctl", "status").out.splitlines()[1:] == [
            "  3f2a9c-robot: robots [0]", f"  {here}: robots [2,3,4]"]
    lab.ctl("stop")
    run.wait(1)
    assert "3f2a9c" not in (lab / "t").read_text() and "two words" not in (lab / "t").read_text()


def test_robotd_is_spawned_on_unix_sockets_and_a_command_on_tcp(lab):
    def tcp_connections(pid):
        table = {line.split()[9] for line in Path("/proc/net/tcp").read_text().splitlines()}
        return sum(os.readlink(fd)[8:-1] in table for fd in Path(f"/proc/{pid}/fd").iterdir())

    lab.paused(*START, "--robot-command", "echo $$ > pid; exec robotd", "--command-for", 1)
    assert tcp_connections(lab.ctl("status")["processes"][0]) == 0
    assert tcp_connections((lab / "pid").read_text().strip()) == 2


MODELS = {"lights": ["--lights", 3], "limited visibility": ["--visibility", 1e9],
          "f = 0": ["--faults", 0], "f above 5": ["--faults", 6]}
CENTROID = "--robots", 13, "--crashed", "", "--algorithm", "centroid", "--goal", "none"


@pytest.mark.parametrize("need", MODELS)
def test_a_robot_of_the_first_revision_is_not_left_to_run_blind(lab, need):
    run = lab.listen(*CENTROID, *MODELS[need])
    with PuppetRobot(run.address) as puppet:
        assert need in puppet.next_call().goodbye.refusal
    assert need in run.wait(3).err


def test_a_robot_of_the_second_revision_is_told_that_it_cannot_read_an_error(lab):
    run = lab.listen(*CENTROID, "--error", 0.1)
    with PuppetRobot(run.address) as puppet:
        puppet.reply(puppet.receive(), hello={"revision": 1})
        assert "sensor error, which needs revision 2" in puppet.next_call().goodbye.refusal
    assert "needs revision 2" in run.wait(3).err


def test_a_robot_of_the_first_revision_runs_under_a_model_that_needs_no_new_field(lab):
    run = lab.listen(*CENTROID, "--schedule", "async", "--multiplicity", "none", "--trace", "t",
                     "--max-rounds", 40)
    with PuppetRobot(run.address) as puppet:
        puppet.reply(puppet.receive(), hello={})
        run.says("1 of 13")
        lab.robots(run.address, 12)
        looks = 0
        while (call := puppet.next_call()).HasField("look"):
            assert [field.name for field, _ in call.look.ListFields()] == ["faults", "points"]
            puppet.reply(call, move=STAY)
            looks += 1
    run.wait(None)
    rounds = read_trace(lab / "t")[1:-1]
    assert 0 < looks == sum(r["destinations"][0] is not None for r in rounds) < len(rounds)


def test_lights_sight_and_a_random_number_cross_the_wire(lab):
    scenario = {"robots": [[0, 0], [3, 4], [100, 0]], "faults": 0, "crashed": [], "lights": 4,
                "start_lights": [1, 2, 3], "visibility": 10, "algorithm": "centroid",
                "goal": "none", "max_rounds": 1}
    run = lab.listen(lab.write("s.yaml", scenario), "--trace", "t")
    with PuppetRobot(run.address) as puppet:
        puppet.reply(puppet.receive(), hello={"revision": 1})
        run.says("1 of 3")
        lab.robots(run.address, 2)
        look = (call := puppet.next_call()).look
        assert (look.faults, look.colours, look.lights) == (0, 4, [1, 2])
        assert look.visibility == pytest.approx(2 * math.hypot(*look.points[2:]))
        assert look.HasField("random") and 0 <= look.random < 1
        puppet.reply(call, move={"light": 0})
        puppet.next_call()
    run.wait(None)
    assert read_trace(lab / "t")[1]["lights"] == [0, 2, 3]
