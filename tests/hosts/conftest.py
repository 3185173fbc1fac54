import os
import shutil
import subprocess
import uuid

import pytest

from harness import ROOT, unavailable
from network import Network

BASE = "conic-swarm-base:test"
IMAGE = "conic-swarm:test"


@pytest.fixture
def unique():
    """A name for containers and namespaces that no other run has."""
    return f"conic{uuid.uuid4().hex[:8]}"


@pytest.fixture(scope="session")
def as_root():
    if os.geteuid() != 0:
        unavailable("making network namespaces needs root")


@pytest.fixture(scope="session")
def base_image():
    if not shutil.which("docker") or subprocess.run(["docker", "info"],
                                                    capture_output=True).returncode:
        unavailable("no Docker engine answers, so the tests on containers did not run")
    subprocess.run([ROOT / "tests/hosts/make-base-image.sh", BASE], check=True)
    return BASE


@pytest.fixture(scope="session")
def image(base_image):
    """The environment in which deploy/ uses an image of this checkout."""
    environment = {"CONIC_BASE": base_image, "CONIC_IMAGE": IMAGE}
    subprocess.run([ROOT / "deploy/compose.sh", "compose", "build", "keys"], check=True,
                   env={**os.environ, **environment})
    return environment


@pytest.fixture
def network(lab, as_root, unique):
    network = Network(lab, unique, ["lab", "east", "west"])
    try:
        network.build()
        yield network
    finally:
        network.destroy()
