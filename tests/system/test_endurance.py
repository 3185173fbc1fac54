"""Chaos, and a long run. CONIC_CHAOS sets the number of blows."""
import os
import random
import signal
from pathlib import Path

import pytest

from harness import free_port, positions_by_round, proc_kilobytes, wait_for

BLOWS = int(os.environ.get("CONIC_CHAOS", 40))
BLOWS_A_RUN = 20
ROBOTS = 7

# Every round moves robots, and is slow enough for blows to land in the middle of one.
RESTLESS = {"robots": ROBOTS, "faults": 3, "crashed": [0], "script": [
    {"round": [1, 60], "robot": 0, "action": "displace"},
    {"round": [1, 60], "random": 1, "redraw": True, "action": "delay", "ms": 10}]}


class Chaos:
    """A run that is never left alone. Robots are the scheduler's own, or started by hand."""

    def __init__(self, lab, spawned):
        self.lab, self.spawned = lab, spawned
        self.address = f"127.0.0.1:{free_port()}"
        self.flags = ["--on-loss", "wait", "--timeout", 0.3, "--paused", "--stay"]
        self.flags += [] if spawned else ["--no-spawn", "--listen", self.address]
        self.robots = [] if spawned else [self.new_robot() for _ in range(ROBOTS)]
        self.start("s.yaml", "--trace", "t")

    def new_robot(self):
        return self.lab.robots(self.address, 1, "--stay")  # SIGTERM makes a scheduler say goodbye

    def start(self, *arguments):
        self.run = self.lab.start_run(*arguments, *self.flags).says("control it with")
        self.lab.ctl("step")

    def hit_scheduler(self, number):
        self.run.signal(number)
        if number == signal.SIGSTOP:
            self.lab.scheduler("ctl", "status", "--timeout", 0.5, status=3)
            self.run.signal(signal.SIGCONT)
        else:
            self.run.wait(None)
            self.start("--resume", "t")

    def hit_robot(self, index, number, status):
        if not self.spawned:
            self.robots[index].signal(number)
            self.robots[index] = self.new_robot()
            return
        try:
            os.kill(status["processes"][index], number)
        except ProcessLookupError:  # the scheduler replaced it first
            pass

    def blow(self, dice):
        status = self.lab.ctl("status")
        stepping = self.lab.start("scheduler", "ctl", "step", 2)
        wait_for(lambda: self.lab.ctl("status")["round"] > status["round"], "a round")
        if dice.random() < 0.25:
            self.hit_scheduler(dice.choice([signal.SIGKILL, signal.SIGSTOP, signal.SIGTERM]))
        else:
            self.hit_robot(dice.randrange(ROBOTS),
                           dice.choice([signal.SIGKILL, signal.SIGSTOP, signal.SIGTERM]), status)
        stepping.signal(signal.SIGKILL)

    def finish(self):
        self.lab.ctl("resume")
        self.lab.await_state("finished")
        self.lab.ctl("stop")
        self.run.wait()
        for robot in self.robots:
            robot.signal(signal.SIGKILL)


@pytest.mark.parametrize("seed", range(BLOWS // BLOWS_A_RUN))
def test_chaos_changes_no_position_and_leaves_no_process(lab, seed):
    lab.write("s.yaml", {**RESTLESS, "seed": seed})
    expected = positions_by_round(lab.trace_of("s.yaml"))
    chaos = Chaos(lab, spawned=seed % 2 == 0)
    dice = random.Random(seed)
    for _ in range(BLOWS_A_RUN):
        chaos.blow(dice)
    chaos.finish()
    assert positions_by_round(lab / "t") == expected
    if chaos.spawned:
        assert not lab.survivors()


def footprint(pid):
    return proc_kilobytes(pid, "status", "RssAnon"), len(list(Path(f"/proc/{pid}/fd").iterdir()))


@pytest.mark.release_only
def test_nothing_grows_over_a_hundred_thousand_rounds(lab):
    lab.write("s.yaml", {"robots": 5, "faults": 2, "crashed": [0], "script": [
        {"round": [1, 200000], "robot": 0, "action": "displace"}]})
    run = lab.paused("s.yaml", "--trace", "/dev/null")
    pids = [run.pid, *lab.ctl("step", 2000)["processes"]]
    before = [footprint(pid) for pid in pids]
    assert lab.ctl("step", 100000, deadline=900)["round"] == 102000
    for (memory, files), (memory_after, files_after) in zip(before, map(footprint, pids)):
        # Two bytes a round would show. The last ctl's connection may still be closing.
        assert memory_after - memory < 196 and files_after <= files + 1
