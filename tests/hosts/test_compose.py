"""One container for each robot."""
import json
import os
import shutil

import pytest

from harness import EXAMPLES, ROOT, positions_by_round, read_trace, wait_for
from manual import shown

SLOW = 600
SEVEN = "--robots", 7, "--faults", 3, "--crashed", ""
USER = os.getuid() or 4321


class Project:
    def __init__(self, lab, name):
        self.lab, self.name = lab, name
        self.network = f"{name}_swarm"
        self.trace = lab / "out/trace.jsonl"

    def start(self, *arguments):
        return self.lab.start(ROOT / "deploy/compose.sh", *arguments)

    def call(self, *arguments, status=0):
        return self.start(*arguments).wait(status, SLOW)

    def ctl(self, *arguments):
        return self.call("ctl", "--json", "--timeout", 60, *arguments).json

    def docker(self, *arguments, **options):
        return self.lab.call("docker", *arguments, **options).out

    def containers(self, service=None):
        labels = [f"project={self.name}"] + ([f"service={service}"] if service else [])
        filters = [f"--filter=label=com.docker.compose.{label}" for label in labels]
        return self.docker("ps", "--quiet", "--all", *filters).split()

    def inspect(self, container):
        return json.loads(self.docker("inspect", container))[0]

    def address_of(self, container):
        return self.inspect(container)["NetworkSettings"]["Networks"][self.network]["IPAddress"]

    def paused(self, *arguments):
        """A swarm that has all its robots, and has played no round."""
        run = self.start(*SEVEN, "--paused", "--json", *arguments).says("control it with", SLOW)
        wait_for(lambda: self.ctl("status")["state"] == "paused", "the robots to join", SLOW)
        return run


@pytest.fixture
def project(lab, image, unique):
    lab.folder.chmod(0o755)
    (lab / "deploy").symlink_to(ROOT / "deploy")
    shutil.copytree(EXAMPLES, lab / "examples")
    # Root stands in for a user who typed sudo.
    lab.environment.update(image, COMPOSE_PROJECT_NAME=unique, SUDO_UID=str(USER),
                           SUDO_GID=str(USER))
    project = Project(lab, unique)
    yield project
    if containers := project.containers():
        project.docker("rm", "--force", *containers, status=None)
    project.call("compose", "down", "--volumes")


def test_eleven_containers_write_the_trace_of_a_local_run(lab, project):
    run = lab.call("bash", "-ec", shown("compose"), deadline=SLOW)
    assert "Starting 11 robot containers" in run.err and "ellipse" in run.out
    assert project.trace.read_bytes() == lab.trace_of("examples/f5-ellipse.yaml").read_bytes()
    assert project.trace.stat().st_uid == USER
    assert not project.containers()


def test_the_status_is_the_schedulers(project):
    project.call("--robots", 3, "--faults", 2, status=1)
    assert "faults must be" in project.call("--faults", 9, status=2).err


def test_containers_are_confined_and_stop_when_told(lab, project):
    run = project.paused()
    (scheduler,), robots = project.containers("scheduler"), project.containers("robot")
    for container in map(project.inspect, [scheduler, robots[0]]):
        host = container["HostConfig"]
        status = lab.call("cat", f"/proc/{container['State']['Pid']}/status").out
        assert container["Config"]["User"].startswith(f"{USER}:")
        assert "CapBnd:\t0000000000000000" in status and "NoNewPrivs:\t1" in status
        assert host["ReadonlyRootfs"] and not host["PortBindings"]

    keys = "/bin/sh", "-c", "echo /keys/*/*.key"
    assert project.docker("exec", robots[0], *keys).split() == ["/keys/robot/robot.key"]
    assert "*" in project.docker("run", "--rm", "--network=none", lab.environment["CONIC_IMAGE"],
                                 *keys)

    # 137 would mean that the engine lost patience and killed it.
    project.docker("stop", robots[0])
    assert project.inspect(robots[0])["State"]["ExitCode"] == 143
    project.docker("stop", scheduler)
    run.wait(143, SLOW)
    assert read_trace(project.trace)[-1]["outcome"] == "interrupted"


def test_killed_paused_and_disconnected_robots_count_as_crashed(lab, project):
    run = project.paused("--timeout", 5)
    killed, frozen, cut, *_ = project.containers("robot")
    project.docker("kill", killed)
    project.docker("pause", frozen)
    project.docker("network", "disconnect", project.network, cut)
    status = project.ctl("step")
    assert len(status["crashed"]) == 3
    project.ctl("resume")
    summary = run.wait(0, SLOW).json
    assert (summary["outcome"], summary["rounds"]) == ("formed", 2)
    assert summary["lost"] == status["crashed"]
    assert lab.scheduler("replay", project.trace, "--json").json["same"]


def test_ctl_from_the_host(lab, project):
    run = project.paused()
    lab.environment["ADDRESS"] = project.address_of(*project.containers("scheduler"))
    lab.call("bash", "-ec", shown("compose-ctl"), deadline=SLOW)
    run.wait(0, SLOW)
    assert read_trace(project.trace)[1]["crashed"] == [3]


def test_robots_find_a_scheduler_that_comes_back_under_a_new_address(lab, project):
    (lab / "out").mkdir()
    os.chown(lab / "out", USER, -1)
    project.call("compose", "run", "--rm", "-T", "keys")
    project.call("compose", "up", "--detach", "--scale", "robot=7", "robot")
    scheduler = "compose", "run", "--use-aliases", "-T", "scheduler"
    project.start(*scheduler, *SEVEN, "--paused", "--trace", "out/trace.jsonl").says(
        "control it with", SLOW)
    project.ctl("step")
    (first,) = project.containers("scheduler")
    old = project.address_of(first)
    project.docker("rm", "--force", first)
    squatter = project.call("compose", "run", "--detach", "robot", "--connect=127.0.0.1:7400")
    assert project.address_of(squatter.out.strip()) == old

    project.call(*scheduler, "--resume", "out/trace.jsonl")
    assert positions_by_round(project.trace) == positions_by_round(lab.trace_of(*SEVEN))
