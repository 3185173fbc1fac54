"""One container for each robot, through deploy/compose.sh."""
import os

import pytest

from harness import positions_by_round, read_trace
from live_view import LiveView
from manual import shown
from project import BUILT, SEVEN, SLOW, USER

# On one worker, so that the others do not all wait for the image.
pytestmark = pytest.mark.xdist_group("compose")


def test_eleven_containers_write_the_trace_of_a_local_run(lab, project):
    run = lab.call("bash", "-ec", shown("compose"), deadline=SLOW)
    assert "Starting 11 robot containers" in run.err and "ellipse" in run.out
    assert project.trace.read_bytes() == lab.trace_of("examples/f5-ellipse.yaml").read_bytes()
    assert project.trace.stat().st_uid == USER
    assert not project.containers()


def test_an_image_that_the_user_named_is_run_and_never_replaced(lab, project):
    mine = f"{project.name}-mine"
    lab.write("Dockerfile", f"FROM {BUILT}\nENV MINE=yes\n")
    with open(lab / "Dockerfile") as recipe:
        project.docker("build", "--tag", f"{mine}:test", "-", stdin=recipe)
    before = project.image_id(f"{mine}:test")
    lab.environment["CONIC_IMAGE"] = mine
    project.call("compose", "build")
    run = project.paused()
    assert {project.inspect(each)["Image"] for each in project.containers("robot")} == {before}
    project.ctl("stop")
    assert "Building" not in run.wait(None, SLOW).err
    assert project.image_id(f"{mine}:test") == before


def test_a_name_that_is_still_free_is_given_to_the_build(lab, project):
    lab.environment["CONIC_IMAGE"] = project.name
    assert "No image is named" in project.call("compose", "build").err
    assert project.image_id(f"{project.name}:test") == project.image_id(BUILT)


def test_override_files_are_honoured(lab, project):
    def robots_with(limit):
        return {"services": {"robot": {"pids_limit": limit}}}

    def limit(*flags):
        return project.call(*flags, "compose", "config").out.split("pids_limit:")[1].split()[0]

    lab.write("compose.override.yaml", shown("compose-override"))
    run = project.paused()
    assert project.inspect(project.containers("robot")[0])["HostConfig"]["PidsLimit"] == 16
    project.ctl("stop")
    assert "Overrides: compose.override.yaml" in run.wait(None, SLOW).err

    assert limit("-f", lab.write("a.yaml", robots_with(17))) == "17"
    assert "no Compose file" in project.call("-f", "absent.yaml", status=2).err
    lab.write("docker-compose.yml", "services: {}")
    assert "pids_limit" not in project.call("compose", "config").out
    lab.environment["COMPOSE_FILE"] = f"deploy/compose.yaml:{lab.write('b.yaml', robots_with(18))}"
    assert limit() == "18"


def test_robots_run_the_algorithm_that_is_named_and_the_status_is_the_schedulers(lab, project):
    arguments = "--robots", 3, "--faults", 0, "--algorithm", "centroid", "--goal", "gather", \
        "--schedule", "sequential", "--max-rounds", 2
    project.call(*arguments, status=1)
    assert project.trace.read_bytes() == lab.trace_of(*arguments, status=1).read_bytes()
    assert "faults must be" in project.call("--faults", 9, status=2).err


def test_containers_are_confined_and_stop_when_told(lab, project):
    run = project.paused()
    (scheduler,), robots = project.containers("scheduler"), project.containers("robot")
    for container in scheduler, robots[0]:
        project.assert_confined(container)
        assert project.inspect(container)["Config"]["User"].startswith(f"{USER}:")

    keys = "/bin/sh", "-c", "echo /keys/*/*.key"
    assert project.docker("exec", robots[0], *keys).split() == ["/keys/robot/robot.key"]
    assert "*" in project.docker("run", "--rm", "--network=none", BUILT, *keys)

    # 137 would mean that the engine lost patience and killed it.
    project.docker("stop", robots[0])
    assert project.inspect(robots[0])["State"]["ExitCode"] == 143
    project.docker("stop", scheduler)
    run.wait(143, SLOW)
    assert read_trace(project.trace)[-1]["outcome"] == "interrupted"


def test_killed_paused_and_disconnected_robots_count_as_crashed(lab, project):
    run = project.paused(*SEVEN, "--timeout", 5)
    hosts = project.ctl("status")["hosts"]
    assert sorted(hosts) == sorted(project.containers("robot"))
    assert hosts[0] in project.call("ctl", "status").out
    killed, frozen, cut = hosts[1], hosts[4], hosts[5]
    project.docker("kill", killed)
    project.docker("pause", frozen)
    project.docker("network", "disconnect", project.network, cut)
    status = project.ctl("step")
    assert status["crashed"] == [1, 4, 5]
    project.ctl("resume")
    summary = run.wait(0, SLOW).json
    assert (summary["outcome"], summary["rounds"]) == ("formed", 2)
    assert summary["lost"] == status["crashed"]
    assert lab.scheduler("replay", project.trace, "--json").json["same"]
    assert not any(host in project.trace.read_text() for host in hosts)


def test_the_live_view_shows_and_drives_the_run(lab, project):
    run = project.paused("--render", "out/run.pdf")
    status, serve = shown("compose-view").splitlines()
    lab.call("bash", "-ec", status, deadline=SLOW)
    program, *arguments = serve.split()
    view = LiveView(lab, *arguments, program=program)
    assert len(view.reaches("paused")[1]["still"]["robots"]) == 4
    view.fault("crash", 3)
    view.command("resume")
    run.wait(0, SLOW)
    assert read_trace(project.trace)[1]["crashed"] == [3]
    assert "LiberationSans" in lab.call("pdffonts", "out/run.pdf").out
    view.process.wait(None)
    assert not project.containers()
    assert "No swarm is running" in project.call("view", status=3).err


@pytest.mark.parametrize("version", ["v1", "v2"])
def test_a_viewed_run_publishes_its_page_on_loopback_alone(lab, project, version, request):
    if version == "v2":
        lab.environment.update(DOCKER_CONFIG=str(request.getfixturevalue("compose_v2")),
                               DOCKER_BUILDKIT="0")
    view = LiveView(lab, "--robots", 3, "--view", program="deploy/compose.sh")
    scenes, _ = view.follow(lambda update: "verdict" in update["status"])
    assert scenes and view.ask("/", token=None)[0] == 403
    facts = project.inspect(*project.containers("scheduler"))
    made_by = facts["Config"]["Labels"]["com.docker.compose.version"]
    assert made_by.lstrip("v").startswith("1.") == (version == "v1")
    assert facts["HostConfig"]["NetworkMode"] != "host"
    assert facts["NetworkSettings"]["Ports"] == {
        f"{view.port}/tcp": [{"HostIp": "127.0.0.1", "HostPort": str(view.port)}]}
    project.ctl("stop")
    said = view.process.wait(0, SLOW).out + view.process.err
    assert "`deploy/compose.sh ctl`" in said and "0.0.0.0" not in said and "/keys/" not in said
    assert project.trace.read_bytes() == lab.trace_of("--robots", 3).read_bytes()
    assert not project.containers()


def test_ctl_from_the_host(lab, project):
    run = project.paused()
    lab.environment["ADDRESS"] = project.address_of(*project.containers("scheduler"))
    lab.call("bash", "-ec", shown("compose-ctl"), deadline=SLOW)
    run.wait(0, SLOW)
    assert read_trace(project.trace)[1]["crashed"] == [3]


def test_robots_find_a_scheduler_that_comes_back_under_a_new_address(lab, project):
    (lab / "out").mkdir()
    os.chown(lab / "out", USER, -1)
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
