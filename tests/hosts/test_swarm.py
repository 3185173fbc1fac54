"""Docker Swarm, on two engines of the test's own, so that the machine's engine joins nothing."""
import signal

import pytest

from harness import need_tools, wait_for
from manual import furnish, shown

SLOW = 300


class Engine:
    def __init__(self, lab, network, host):
        self.lab = lab
        folder = f"{lab.environment['XDG_RUNTIME_DIR']}/{host}"
        self.environment = {"DOCKER_HOST": f"unix://{folder}.sock"}
        name = network.namespace(host)
        # Not `ip netns exec`, which hides the control groups.
        self.daemon = lab.start(
            "nsenter", f"--net=/run/netns/{name}", "unshare", "--mount", "dockerd",
            "--config-file", lab.write(f"{host}.json", {}), "--host", f"unix://{folder}.sock",
            "--data-root", lab / host, "--exec-root", folder, "--pidfile", f"{folder}.pid",
            "--containerd-namespace", name, "--containerd-plugins-namespace", f"{name}-plugins",
            "--storage-driver=vfs", "--iptables=false")

    def docker(self, *arguments):
        return self.lab.call("docker", *arguments, env=self.environment, deadline=SLOW).out

    def script(self, text):
        return self.lab.call("bash", "-ec", text, env=self.environment, deadline=SLOW)


@pytest.fixture
def engines(lab, network, image):
    need_tools("dockerd")
    lab.environment.update(image)
    lab.call("docker", "save", "--output", "image.tar", "conic-swarm" + image["CONIC_SUFFIX"])
    engines = [Engine(lab, network, host) for host in ("lab", "east")]
    yield engines
    for engine in reversed(engines):
        engine.daemon.signal(signal.SIGTERM).wait(None)


def test_a_stack_on_two_nodes_writes_the_trace_of_a_local_run(lab, network, engines):
    manager, worker = engines
    for engine in engines:
        engine.daemon.says("API listen on")
        engine.docker("load", "--input", "image.tar")
    address = network.ipv4("lab")
    manager.docker("swarm", "init", "--advertise-addr", address, "--default-addr-pool=10.78.0.0/16")
    token = manager.docker("swarm", "join-token", "--quiet", "worker").strip()
    worker.docker("swarm", "join", "--token", token, address)

    furnish(lab)
    manager.script(shown("swarm"))
    wait_for(lambda: "Complete" in manager.docker("service", "ps", "conic_scheduler"), "the run",
             SLOW)
    assert all("conic_robot" in engine.docker("ps", "--all") for engine in engines)
    assert "/16" in manager.docker("network", "inspect", "--format={{.IPAM.Config}}", "conic_swarm")
    manager.script(shown("swarm-end"))
    reference = lab.trace_of("--robots", 11, "--faults", 5, "--seed", 1)
    assert (lab / "run.jsonl").read_bytes() == reference.read_bytes()
