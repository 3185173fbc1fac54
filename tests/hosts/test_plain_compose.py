"""Compose itself, v1 and v2, in a fresh copy of the project."""
import json
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from harness import ROOT, child_states, need_tools, wait_for
from manual import shown
from project import BUILT, SLOW, Project

STRANGER = 4321
WEST_FAILS = {"robots": 4, "faults": 0, "algorithm": "centroid", "goal": "none",
              "groups": {"west": [1, 3]}, "script": [
                  {"round": [1, 1], "group": "west", "action": "freeze"},
                  {"round": [3, 3], "group": "west", "action": "kill"},
                  {"round": 5, "robot": 0, "action": "freeze"},
                  {"round": 5, "robot": 2, "action": "kill"}]}


class Clone(Project):
    def __init__(self, lab, name, folder):
        super().__init__(lab, name)
        self.folder, self.prefix = folder, []
        files = subprocess.check_output(["git", "ls-files", "-z", "--cached", "--others",
                                         "--exclude-standard"], cwd=ROOT, text=True)
        for file in filter(None, files.split("\0")):
            if (ROOT / file).exists():
                (folder / file).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(ROOT / file, folder / file)
        self.files = set(folder.rglob("*"))

    def give_to(self, user):
        """Somebody in Docker's group, who is not the containers' user either."""
        self.lab.call("chown", "-R", f"{user}:{user}", self.folder.parent)
        group = os.stat("/var/run/docker.sock").st_gid
        self.prefix = ["setpriv", f"--reuid={user}", f"--regid={user}", f"--groups={group}"]

    def shell(self, script):
        return self.lab.start(*self.prefix, "bash", "-ec", script, cwd=self.folder)

    def compose(self, words):
        return self.shell(f"docker-compose -f deploy/compose.yaml {words}")


# For what Compose's version has no part in.
on_v1_alone = pytest.mark.parametrize("version", ["v1"])


@pytest.fixture(params=["v1", "v2"])
def version(request):
    return request.param


@pytest.fixture
def clone(request, version, lab, image, unique, as_root):
    # Not in pytest's folders, which only their owner can enter.
    with tempfile.TemporaryDirectory() as home:
        if version == "v2":
            shutil.copy(request.getfixturevalue("compose_v2") / "cli-plugins/docker-compose", home)
        else:
            need_tools("docker-compose")
        # The classic builder has the layers already, where BuildKit would compile again.
        lab.environment.update(image, CONIC_SUFFIX=f":{unique}", COMPOSE_PROJECT_NAME=unique,
                               DOCKER_BUILDKIT="0", HOME=home,
                               PATH=f"{home}:{lab.environment['PATH']}")
        clone = Clone(lab, unique, Path(home) / "project")
        clone.docker("tag", BUILT, f"conic-swarm:{unique}")
        yield clone
        clone.remove()


def test_up_builds_the_image_and_forms_a_pattern_for_any_user(lab, clone):
    clone.docker("rmi", f"conic-swarm:{clone.name}")
    clone.give_to(STRANGER)
    run = clone.shell(shown("compose-up")).wait(0, SLOW)
    assert re.search(r"scheduler.*\|.*round 1: ", run.out) and "formed an ellipse" in run.out
    assert shown("compose-trace").strip() in run.out + run.err
    assert set(clone.folder.rglob("*")) == clone.files

    clone.compose("down").wait(0, SLOW)
    clone.shell(shown("compose-trace")).wait(0, SLOW)
    assert (clone.folder / "run.jsonl").read_bytes() == lab.trace_of().read_bytes()


def test_the_status_is_the_runs(lab, clone):
    assert "formed a circle" in clone.shell(shown("compose-scenario")).wait(0, SLOW).out
    lab.environment["ROBOTS"] = "3"
    for arguments, status in ("--robots 3 --faults 2", 1), ("--faults 9", 2):
        lab.environment["CONIC_ARGS"] = arguments
        clone.compose("up --exit-code-from scheduler").wait(status, SLOW)
    stale = clone.compose("run --rm -T trace").wait(1, SLOW)
    assert not stale.out and "trace.jsonl.old" in stale.err
    assert '"type":"end"' in clone.compose("run --rm -T trace trace.jsonl.old").wait(0, SLOW).out


def test_extra_robots_idle_and_no_container_ends_before_the_scheduler(lab, clone):
    lab.environment.update(ROBOTS="4", CONIC_ARGS="--robots 3 --paused")
    run = clone.compose("up --exit-code-from scheduler").says("refused this robot", SLOW)
    (scheduler,), robots = clone.containers("scheduler"), clone.containers("robot")
    clone.compose("run --rm -T ctl resume").wait(0, SLOW)
    said = run.wait(0, SLOW).out + run.err
    assert "will idle" in said and "formed a point" in said
    assert "run --rm ctl`" in said and "0.0.0.0" not in said and "/keys/" not in said
    ends = {each: clone.inspect(each)["State"]["FinishedAt"] for each in [scheduler, *robots]}
    assert len(ends) == 5 and min(ends, key=ends.get) == scheduler


@on_v1_alone
def test_too_few_robots_are_said_at_once(lab, clone):
    lab.environment.update(ROBOTS="1", CONIC_ARGS="--robots 3 --join-timeout 1")
    run = clone.compose("up --exit-code-from scheduler").wait(3, SLOW)
    assert re.search("Too few robots.*Set ROBOTS=3.*waiting for 3", run.out + run.err, re.S)
    assert "0.0.0.0" not in run.out + run.err


def test_containers_are_confined_and_a_killed_robot_is_a_fault(lab, clone):
    lab.environment["CONIC_ARGS"] = "--robots 3 --crashed '' --paused --timeout 3"
    run = clone.compose("up --scale robot=3").says("3 of 3 robots have joined", SLOW)
    robots = clone.containers("robot")
    for container in *clone.containers("scheduler"), robots[0]:
        clone.assert_confined(container)
    assert clone.docker("exec", robots[0], "/bin/sh", "-c",
                        "echo /keys/*/*.key").split() == ["/keys/robot/robot.key"]
    clone.docker("kill", robots[0])
    clone.compose("run --rm -T ctl resume").wait(0, SLOW)
    wait_for(lambda: "formed a point" in run.out, "the run", SLOW)
    assert "counts as crashed" in run.wait(0, SLOW).out + run.err


@on_v1_alone
def test_a_script_signals_a_group_and_every_container_stays_up(lab, clone):
    scenario = clone.folder / "s.yaml"
    scenario.write_text(json.dumps(WEST_FAILS))
    lab.environment.update(ROBOTS="2", CONIC_ARGS="s.yaml --paused --join-timeout 300")
    run = clone.compose("up").says("2 of 4 robots have joined", SLOW)
    others = clone.containers("robot")
    clone.shell(shown("compose-group")).wait(0, SLOW)
    (west,) = set(clone.containers("robot")) - set(others)
    run.says("4 of 4 robots have joined", SLOW)

    def robots_in(container):
        """The state of each, by process id. They are children of robotd, the first's child."""
        (parent,) = child_states(clone.inspect(container)["State"]["Pid"])
        return child_states(parent)

    def after_a_round():
        clone.compose("run --rm -T ctl step").wait(0, SLOW)
        return robots_in(west)

    first = robots_in(west)
    after_a_round()
    wait_for(lambda: robots_in(west) == dict.fromkeys(first, "T"), "both to freeze")
    thawed = after_a_round()
    assert thawed.keys() == first.keys() and "T" not in thawed.values()
    assert after_a_round() == {}
    assert len(after_a_round().keys() - first.keys()) == 2
    assert [len(robots_in(each)) for each in others] == [1, 1]

    # A bare `up` stops no container, so the robot that is frozen last must end by itself.
    clone.compose("run --rm -T ctl resume").wait(0, SLOW)
    assert "came to rest" in run.wait(0, SLOW).out
    assert clone.docker("wait", west, *others).split() == ["0", "0", "0"]
    clone.shell(shown("compose-trace")).wait(0, SLOW)
    assert (clone.folder / "run.jsonl").read_bytes() == lab.trace_of(scenario).read_bytes()
