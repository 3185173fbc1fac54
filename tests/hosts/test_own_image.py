"""The user's program, in an image that has none of our libraries."""
import shutil

import pytest

from harness import EXAMPLES, read_trace
from manual import shown
from project import BUILT, SLOW, USER

FIVE = "--robots", 5, "--faults", 0, "--goal", "converge"


@pytest.fixture
def mine(lab, project, base_image):
    """The manual's folder, on a base that needs no registry. Gives the image's name."""
    python = (f"{base_image}\nRUN apt-get update -qq && apt-get install -y -qq "
              "--no-install-recommends python3-minimal libpython3-stdlib")
    recipe = shown("own-dockerfile").replace("python:3-slim", python)
    (lab / "mine").mkdir()
    lab.write("mine/Dockerfile", recipe.replace("--from=conic-swarm", f"--from={BUILT}"))
    shutil.copy(EXAMPLES / "programs/centroid.py", lab / "mine")
    return f"{project.name}-mine"


def renamed(script, name):
    return script.replace("--tag mine", f"--tag {name}:test").replace("=mine", f"={name}")


def test_the_program_runs_alone_and_beside_built_in_robots(lab, project, mine):
    *alone, mixed = renamed(shown("own-image"), mine).splitlines()
    lab.call("bash", "-ec", "\n".join(alone), deadline=SLOW)
    before = project.image_id(f"{mine}:test")
    reference = lab.trace_of(*FIVE, "--program", EXAMPLES / "programs/centroid.py")
    assert project.trace.read_bytes() == reference.read_bytes()

    lab.environment["OWN_IMAGE"] = mine
    assert "converged" in lab.call("bash", "-ec", mixed, deadline=SLOW).out
    assert sorted(read_trace(project.trace)[0]["algorithms"]) == 3 * ["centroid"] + 2 * ["program"]
    assert project.image_id(f"{mine}:test") == before

    lab.write("s.yaml", "groups: {own: [1, 4]}").chmod(0o644)
    lab.call("bash", "-ec", f"{mixed} s.yaml", deadline=SLOW)
    algorithms = read_trace(project.trace)[0]["algorithms"]
    assert algorithms[1] == algorithms[4] == "program"

    lab.environment["CONIC_USER"] = f"{USER}:{USER}"  # whose keys this project has by now
    plain = renamed(shown("own-image-plain"), mine)
    assert "converged" in lab.call("bash", "-ec", plain, deadline=SLOW).out

    run = project.paused("--goal", "none")
    project.assert_confined(project.containers("own")[0])
    project.ctl("stop")
    run.wait(None, SLOW)


def test_no_run_passes_without_the_users_robots(lab, project):
    lab.environment["OWN_ROBOTS"] = "2"
    assert "needs OWN_IMAGE" in project.call(*FIVE, status=2).err
    lab.environment.update(OWN_IMAGE="conic-swarm", OWN_ROBOTS="0")
    assert "must be from 1" in project.call(*FIVE, status=2).err

    lab.environment["OWN_ROBOTS"] = "1"
    no_program = project.call("--robots", 1, "--faults", 0, "--goal", "none", "--join-timeout", 1,
                              status=3)
    assert "ROBOTD_PROGRAM: must be set" in no_program.err
    lab.environment["CONIC_USER"] = f"{USER}:{USER}"
    too_many = lab.call("docker-compose", "-f", "deploy/compose.yaml", "run", "--rm", "--no-deps",
                        "-T", "scheduler", status=2, deadline=SLOW)
    assert "add up to the scenario's 11" in too_many.err
