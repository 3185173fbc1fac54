import os
import shutil
import subprocess
import uuid

import pytest

from harness import BUILD, EXAMPLES, ROOT, unavailable
from machine import Machine, docker
from manual import shown
from network import Network
from project import USER, Project

SUFFIX = ":test"


@pytest.fixture
def unique():
    """A name for containers and namespaces that no other run has."""
    return f"conic{uuid.uuid4().hex[:8]}"


@pytest.fixture(scope="session")
def as_root():
    if os.geteuid() != 0:
        unavailable("making network namespaces needs root")


@pytest.fixture(scope="session")
def image(base_image):
    """The environment in which deploy/ uses an image of this checkout."""
    environment = {"CONIC_BASE": base_image, "CONIC_SUFFIX": SUFFIX}
    # One worker builds, and the others then find its layers.
    subprocess.run(["flock", ROOT / "deploy/Dockerfile", ROOT / "deploy/compose.sh", "compose",
                    "build"], check=True, env={**os.environ, **environment})
    return environment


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
    project.remove()


@pytest.fixture(scope="session")
def compose_v2():
    """A folder for DOCKER_CONFIG, in which `docker compose` is found."""
    folder = BUILD / "compose-v2"
    fetch = subprocess.run([ROOT / "tests/hosts/fetch-compose-v2.sh",
                            folder / "cli-plugins/docker-compose"], capture_output=True, text=True)
    if fetch.returncode:
        # Even in CI: a mirror need not carry another release than the machine's own.
        pytest.skip(f"Compose v2 could not be had: {fetch.stderr}")
    return folder


@pytest.fixture(scope="session")
def built(base_image, tmp_path_factory):
    """What the README's first command printed in a fresh clone, and a folder with the package
    made there and a program built against its library."""
    folder = tmp_path_factory.mktemp("given")
    subprocess.run(["git", "clone", "--quiet", f"file://{ROOT}", folder / "project"], check=True)
    (folder / "build").mkdir()
    with Machine(base_image, folder) as machine:
        machine.run("cp -r /given/project /")
        first = machine.run("cd /project; " + shown("start").splitlines()[0])
        machine.run(f"""cd /project; apt-get install -y --no-install-recommends dpkg-dev file
                        {shown("package")}
                        cp build/*.deb /given/build; dpkg -i build/*.deb
                        cc /usr/share/doc/conic-swarm/examples/library/search.c -o /given/search \\
                            $(pkg-config --cflags --libs conic-swarm)""")
    return first, folder


@pytest.fixture(scope="session")
def installed(base_image, built):
    """Another machine, which has the package and no more; and what the manual's commands said."""
    with Machine(base_image, built[1]) as machine:
        yield machine, machine.run("cd /given; apt-get update\n" + shown("install")).stdout


@pytest.fixture(scope="session")
def equipped(installed):
    """An image of that machine, with systemd and Slurm too. Neither is installed on the host."""
    machine, _ = installed
    machine.run("apt-get install -y --no-install-recommends "
                "systemd slurmctld slurmd slurm-client procps")
    docker("commit", machine.name, machine.name)
    yield machine.name
    docker("rmi", machine.name)


@pytest.fixture
def network(lab, as_root, unique):
    network = Network(lab, unique, ["lab", "east", "west"])
    try:
        network.build()
        yield network
    finally:
        network.destroy()
