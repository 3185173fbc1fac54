"""robotd --program: a copy of the user's program behind each robot."""
import signal

import pytest

from harness import PYTHON, free_port, read_trace, wait_for
from puppet import PuppetScheduler

START = "--robots", 3, "--faults", 0, "--goal", "gather"
CENTROID = "print([sum(axis) / len(axis) for axis in zip(*json.loads(line)['points'])])"


def program(lab, body=CENTROID):
    lab.write("mine.py", "import json, os, sys, time\n"
                         "open(f'started.{os.getpid()}', 'w').close()\n"
                         f"for line in sys.stdin: {body}\n")
    return f"{PYTHON} -S mine.py"


def copies(lab):
    return len(list(lab.folder.glob("started.*")))


def test_each_spawned_robot_has_its_own_copy_and_none_is_left(lab):
    assert lab.run(*START, "--program", program(lab))["outcome"] == "formed"
    assert copies(lab) == 3 and not lab.survivors()


def test_outside_robots_bring_their_own_program_and_say_so(lab):
    lab.scheduler("keygen")
    run = lab.listen(*START, "--algorithm", "centroid", "--key=keys/scheduler.key", "--trace", "t")
    lab.call("robotd", "--connect", run.address, "--count", 3, "--key=keys/robot.key",
             env={"ROBOTD_PROGRAM": program(lab), "ROBOTD_ALGORITHM": "conic"})
    run.wait()
    assert read_trace(lab / "t")[0]["algorithm"] == "program" and copies(lab) == 3


@pytest.mark.parametrize("body, shown", [
    ("1 / 0", "ZeroDivisionError"),
    ("print('hello')", "'hello'"),
    ("time.sleep(500)", "within 2 s"),
], ids=["dies", "talks nonsense", "hangs"])
@pytest.mark.parametrize("spawned", [True, False], ids=["spawned", "outside"])
def test_one_failing_program_fails_the_run_and_is_no_mere_crash(lab, body, shown, spawned):
    flags = "--robots", 3, "--faults", 1, "--crashed", "", "--timeout", 2
    if spawned:
        run = lab.start_run(*flags, "--robot-command", f"robotd --program '{program(lab, body)}'",
                            "--command-for", 1)
    else:
        run = lab.listen(*flags)
        lab.robots(run.address, 2)
        assert shown in lab.robots(run.address, 1, "--program", program(lab, body)).wait(3).err
    assert run.wait(3).json["outcome"] == "interrupted" and "counts as crashed" not in run.err
    assert run.err.count(shown) == 1 and '"points"' in run.err and "round 1: robot" in run.err
    wait_for(lambda: not lab.survivors(), "the programs to end")


def test_programs_end_with_a_killed_scheduler(lab):
    run = lab.start_run(*START, "--program", program(lab, "time.sleep(500)"), "--timeout", 500)
    wait_for(lambda: copies(lab) == 3, "the programs")
    run.signal(signal.SIGKILL).wait(None)
    wait_for(lambda: not lab.survivors(), "the programs to end")


@pytest.mark.usefixtures("python_protocol")
def test_a_copy_of_a_look_gets_the_same_move_without_reaching_the_program(lab):
    address = f"127.0.0.1:{free_port()}"
    counter = "n=0; while read look; do n=$((n + 1)); echo \"[$n, 0]\"; done; echo '[9, 9]'"
    with PuppetScheduler(address) as scheduler:
        robot = lab.robots(address, 1, "--program", counter)
        scheduler.await_robot()
        for token, count in (7, 1), (7, 1), (8, 2):
            scheduler.call(token=token, look={"points": [0, 0]})
            assert scheduler.receive().move.x == count
        scheduler.call(goodbye={})
        assert b"more than one line" in scheduler.receive().failure.reason
        robot.wait(3)


@pytest.mark.usefixtures("python_protocol")
@pytest.mark.parametrize("name, said", [("program", "with --program"), ("mine", "'mine'")])
def test_a_name_from_the_scheduler_starts_no_command(lab, name, said):
    lab.write(name, "#!/bin/sh\ntouch ran\n").chmod(0o755)
    address = f"127.0.0.1:{free_port()}"
    with PuppetScheduler(address) as scheduler:
        robot = lab.start("robotd", "--connect", address,
                          env={"PATH": f"{lab.folder}:{lab.environment['PATH']}"})
        scheduler.await_robot()
        scheduler.call(roll_call={"algorithm": name})
        assert said in scheduler.receive().failure.reason.decode()
        assert said in robot.wait(3).err and not (lab / "ran").exists()


def test_flags_that_cannot_go_together_are_refused(lab):
    assert "each robotd" in lab.refuses("run", *START, "--no-spawn", "--program", "cat")
    assert "not both" in lab.call("robotd", "--program", "cat", "--algorithm", "conic",
                                  status=2).err
