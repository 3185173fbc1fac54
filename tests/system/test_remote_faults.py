"""Signals to robots that the scheduler did not start, which their parents send."""
import os
import signal
import socket

import pytest

from harness import EXAMPLES, ROBOTD, child_states, free_port, process_state, read_trace, wait_for
from puppet import PuppetRobot, PuppetScheduler

pytestmark = pytest.mark.usefixtures("python_protocol")

HERE = socket.gethostname()
FIVE = {"robots": 5, "faults": 2, "crashed": []}
HELD = {**FIVE, "script": [{"round": [1, 3], "robot": 3, "action": "kill"},
                           {"round": [1, 3], "robot": 4, "action": "freeze"}]}
TANGLED = {**FIVE, "script": [
    {"round": 1, "robots": "all", "action": "restart"},
    {"round": [2, 3], "robots": "all", "action": "kill"},
    {"round": [3, 5], "robots": [0, 1], "action": "freeze"},
    {"round": 5, "robot": 1, "action": "restart"},
    {"round": 6, "random": 1, "action": "freeze"},
    {"round": 7, "robot": 2, "action": "kill"}]}


def await_children(parent, count, frozen):
    def as_wanted():
        now = child_states(parent.pid)
        return len(now) == count and list(now.values()).count("T") == frozen and now
    return wait_for(as_wanted, f"{count} children, with {frozen} frozen")


def held(lab, *flags, robotd=()):
    """A run in which one robot is killed and one is frozen, and their parent."""
    run = lab.listen(lab.write("s.yaml", HELD), "--paused", "--trace", "t", *flags)
    parent = lab.robots(run.address, 5, *robotd)
    lab.ctl("step")
    await_children(parent, 4, 1)
    return run, parent


@pytest.mark.parametrize("counts", [[5], [1] * 5], ids=["together", "apart"])
@pytest.mark.parametrize("keys", [False, True], ids=["plain", "keys"])
def test_the_trace_is_that_of_spawned_robots(lab, counts, keys):
    lab.scheduler("keygen")
    run = lab.listen(lab.write("s.yaml", TANGLED), "--trace", "t",
                     *["--key", "keys/scheduler.key"] * keys)
    parents = [lab.robots(run.address, count, *["--key", "keys/robot.key"] * keys)
               for count in counts]
    assert "warning" not in run.wait().err and not run.json.get("refused")
    assert [parent.wait().err for parent in parents] == [""] * len(counts)
    assert (lab / "t").read_bytes() == lab.trace_of("s.yaml").read_bytes()


def test_live_faults_are_real_signals_to_the_named_robots_alone(lab):
    run = lab.listen(lab.write("s.yaml", {**FIVE, "groups": {"west": [1, 3]}}), "--paused",
                     "--stay")
    west = lab.robots(run.address, 2, "--group", "west")
    rest = lab.robots(run.address, 3)
    lab.await_state("paused")
    first, others = await_children(west, 2, 0), await_children(rest, 3, 0)

    def after(*command):
        lab.ctl(*command)
        lab.ctl("step")
        return west

    assert await_children(after("freeze", "--group", "west"), 2, 2).keys() == first.keys()
    assert await_children(after("thaw", 1), 2, 1).keys() == first.keys()
    assert child_states(after("kill", "--group", "west").pid) == {}
    assert not await_children(after("restart", 3), 1, 0).keys() & first.keys()
    assert lab.ctl("status")["crashed"] == [1]
    assert await_children(rest, 3, 0).keys() == others.keys()
    assert len(os.listdir(f"/proc/{rest.pid}/task")) == 1, "an idle parent has connected"
    lab.ctl("stop")
    assert "warning" not in run.wait(None).err
    west.wait()


def test_standing_robots_are_whole_again_for_the_next_run(lab):
    run, parent = held(lab, robotd=["--stay"])
    lab.ctl("stop")
    run.wait(1)
    await_children(parent, 5, 0)
    scenario = lab.write("s.yaml", TANGLED)
    reference = lab.trace_of(scenario).read_bytes()
    for _ in range(2):
        lab.run(scenario, "--no-spawn", "--listen", run.address, "--trace", "t")
        assert (lab / "t").read_bytes() == reference


def test_a_killed_scheduler_leaves_none_frozen_and_resumes(lab):
    run, parent = held(lab)
    run.signal(signal.SIGKILL).wait(None)
    await_children(parent, 5, 0)
    resumed = lab.listen("--resume", "t", "--paused", port=int(run.address.split(":")[1]))
    await_children(parent, 4, 1)
    lab.ctl("resume")
    assert "warning" not in resumed.wait().err
    parent.wait()
    assert (lab / "t").read_bytes() == lab.trace_of("s.yaml").read_bytes()


def test_faults_come_back_with_a_scheduler_that_was_only_stopped(lab):
    run, parent = held(lab)
    run.signal(signal.SIGSTOP)
    await_children(parent, 5, 0)
    run.signal(signal.SIGCONT)
    await_children(parent, 4, 1)
    lab.ctl("resume")
    run.wait()
    assert (lab / "t").read_bytes() == lab.trace_of("s.yaml").read_bytes()


def test_a_killed_parent_takes_its_frozen_robot_along_and_all_are_lost(lab):
    run, parent = held(lab, "--timeout", 0.5, "--join-timeout", 2)
    robots = child_states(parent.pid)
    parent.signal(signal.SIGKILL).wait(None)
    wait_for(lambda: not any(map(process_state, robots)), "the robots to end")
    lab.ctl("resume")
    assert run.wait(1).json["lost"] == [0, 1, 2, 3, 4]
    assert f"the signal for robots 3 and 4 on {HERE} was not confirmed" in run.err


@pytest.mark.parametrize("policy, field", [("crash", "lost"), ("wait", "waited_for")])
def test_a_kill_that_nobody_carried_out_is_on_the_record(lab, policy, field):
    run = lab.listen(lab.write("s.yaml", FIVE), "--paused", "--trace", "t", "--on-loss", policy,
                     "--join-timeout", 3)
    parent = lab.robots(run.address, 5)
    lab.await_state("paused")
    parent.signal(signal.SIGSTOP)
    lab.ctl("kill", 1)
    lab.ctl("resume")
    assert run.wait().json[field] == [1] and "was not confirmed" in run.err
    assert lab.scheduler("replay", "t", "--json").json["same"]


def test_a_robot_outlasts_a_freeze_that_is_longer_than_its_timeout(lab):
    run, parent = held(lab, robotd=["--timeout", 2.5])
    lab.start("sleep", 3).wait()
    lab.ctl("resume")
    assert not run.wait().json.get("lost")
    parent.wait()


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGSTOP], ids=["dies", "hangs"])
def test_a_signal_to_a_lone_robotd_loses_its_robot_and_its_host_is_named(lab, number):
    run = lab.listen(lab.write("s.yaml", {**FIVE, "groups": {"west": [2]}}), "--paused",
                     "--timeout", 3)
    victim = lab.robots(run.address, 1, "--group", "west")
    lab.robots(run.address, 4)
    assert lab.await_state("paused")["waiting_for"] == []
    victim.signal(number)
    wait_for(lambda: process_state(victim.pid) in ("T", None), "the signal")
    lab.ctl("resume")
    wait_for(lambda: "waiting for robots [2]\n" in lab.scheduler("ctl", "status").out, "the wait")
    assert run.wait().json["lost"] == [2]
    assert f"robot 2 of group west on {HERE} gave no move" in run.err
    assert f"counted as crashed: robot 2 of group west on {HERE}" in run.err


def test_a_lone_robotd_ends_as_its_robot_did(lab):
    parent = lab.robots(f"127.0.0.1:{free_port()}")
    os.kill(*await_children(parent, 1, 0), signal.SIGKILL)
    parent.wait(-signal.SIGKILL)


def test_a_robot_without_a_parent_is_named_before_the_run(lab):
    script = [{"round": 2, "random": 1, "action": "freeze"}]
    run = lab.listen(lab.write("s.yaml", {**FIVE, "script": script}), "--trace", "t")
    with PuppetRobot(run.address) as puppet:
        puppet.reply(puppet.receive(), hello={"host": "attic"})
        run.says("1 of 5")
        lab.robots(run.address, 4)
        assert puppet.next_call().HasField("goodbye")
    assert "s.yaml:1: robot 0 on attic cannot take 'freeze'" in run.wait(3).err
    assert [record["type"] for record in read_trace(lab / "t")] == ["start", "end"]


def test_a_robot_that_lacks_a_revision_and_a_parent_is_told_of_both(lab):
    run = lab.listen(lab.write("s.yaml", {"robots": 1, "faults": 0, "goal": "none", "script": [
        {"round": 1, "robot": 0, "action": "freeze"}]}))
    with PuppetRobot(run.address) as puppet:
        assert puppet.next_call().HasField("goodbye")
    assert "revision 1" in run.wait(3).err and "the script's freeze" in run.err


def test_such_a_robot_is_seated_out_of_the_scripts_way_and_refuses_live_signals(lab):
    script = [{"round": 1, "robots": [0, 1], "action": "restart"}]
    run = lab.listen(lab.write("s.yaml", {**FIVE, "script": script}), "--paused")
    with PuppetRobot(run.address) as puppet:
        puppet.reply(puppet.receive(), hello={"host": "attic"})
        run.says("1 of 5")
        lab.robots(run.address, 4)
        assert lab.await_state("paused")["hosts"].index("attic") == 2
        assert "robot 2 on attic cannot take 'kill'" in lab.refuses("ctl", "kill", "all")


def test_a_parent_signals_only_its_own_children_and_only_when_summoned(lab):
    address = f"127.0.0.1:{free_port()}"
    bystander = lab.start("sleep", 500)
    with PuppetScheduler(address) as scheduler:
        parent = lab.robots(address)
        scheduler.await_robot()
        scheduler.call(orders={"orders": [0, 0, 2]})  # to the robot, which takes none
        scheduler.call(roll_call={"summons": True})
        kin = scheduler.receive().hello.kin
        first = await_children(parent, 1, 0)
        scheduler.await_robot()
        assert scheduler.topic == kin.parent
        scheduler.call(token=1, orders={"orders": [0, 0, 7]})
        scheduler.call(token=2, orders={"orders": [0, 0]})
        scheduler.call(token=3, orders={"orders": [bystander.pid, 0, 2, 1, 5, 0]})
        assert scheduler.receive().token == 3
        assert child_states(parent.pid).keys() == first.keys() and process_state(bystander.pid)
        scheduler.call(token=4, orders={"orders": [0, 0, 2]})
        assert scheduler.receive().token == 4 and child_states(parent.pid) == {}
        scheduler.call(goodbye={})
        parent.wait()


def test_a_killed_robots_program_ends_and_starts_again(lab):
    scenario = lab.write("s.yaml", {**HELD, "goal": "none", "max_rounds": 5})
    program = "echo >> started; while read look; do echo '[0, 0]'; done"
    run = lab.listen(scenario, "--trace", "t")
    lab.call(ROBOTD, "--connect", run.address, "--count", 5, "--program", program)
    run.wait(None)
    assert (lab / "started").read_text() == "\n" * 6
    wait_for(lambda: not lab.survivors(), "the programs to end")
    assert read_trace(lab / "t")[-2]["crashed"] == []


def test_the_manuals_example_runs_on_robots_started_by_hand(lab):
    scenario = EXAMPLES / "faults/processes.yaml"
    run = lab.listen(scenario, "--trace", "t")
    lab.robots(run.address, lab.scheduler("run", scenario, "--count-robots").out.strip()).wait()
    run.wait()
    assert (lab / "t").read_bytes() == lab.trace_of(scenario).read_bytes()
