import shutil
import signal
import subprocess
import sys
import tempfile

import pytest

from harness import ROOT, Lab, need_tools, unavailable

BASE = "conic-swarm-base:test"

# A job in the background ignores Ctrl-C, and its children would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def lab(tmp_path):
    # A socket's path must be short, and pytest's folders are not.
    with tempfile.TemporaryDirectory() as runtime:
        lab = Lab(tmp_path, runtime)
        yield lab
        lab.close()


@pytest.fixture(scope="session")
def python_protocol(tmp_path_factory):
    """A folder with swarm_pb2, which tests can import too."""
    folder = tmp_path_factory.mktemp("protocol")
    subprocess.run(["protoc", f"--python_out={folder}", "-I", ROOT / "proto", "swarm.proto"],
                   check=True)
    sys.path.append(str(folder))
    return folder


@pytest.fixture(scope="session")
def browser():
    need_tools("chromium", "chromedriver")
    from browser import start_chromium
    with start_chromium() as driver:
        yield driver


@pytest.fixture(scope="session")
def base_image():
    if not shutil.which("docker") or subprocess.run(["docker", "info"],
                                                    capture_output=True).returncode:
        unavailable("no Docker engine answers, so the tests on containers did not run")
    subprocess.run([ROOT / "tests/hosts/make-base-image.sh", BASE], check=True)
    return BASE
