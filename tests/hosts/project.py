"""A Compose project of one test's own."""
import json
import os
import re

from harness import ROOT, wait_for

SLOW = 900
BUILT = "conic-swarm:test"
USER = os.getuid() or 4321
SEVEN = "--robots", 7, "--faults", 3, "--crashed", ""
FOUR = "--robots", 4, "--faults", 1, "--crashed", ""  # containers are slow to make and remove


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
        run = self.start(*FOUR, "--paused", "--json", *arguments).says("control it with", SLOW)
        wait_for(lambda: re.search(r"\b(\d+) of \1 robots have joined", run.err), "robots", SLOW)
        return run

    def assert_confined(self, container):
        facts = self.inspect(container)
        status = self.lab.call("cat", f"/proc/{facts['State']['Pid']}/status").out
        assert "Uid:\t0\t" not in status and "Gid:\t0\t" not in status
        assert "CapBnd:\t0000000000000000" in status and "NoNewPrivs:\t1" in status
        assert facts["HostConfig"]["ReadonlyRootfs"] and not facts["HostConfig"]["PortBindings"]
        assert list(facts["NetworkSettings"]["Networks"]) == [self.network]
        assert self.inspect(self.network)["Internal"]
        writable = {mount["Destination"] for mount in facts["Mounts"]
                    if mount["RW"] and mount["Type"] == "bind"}
        assert writable <= {"/here/out"}

    def image_id(self, name):
        return self.docker("image", "inspect", "--format={{.Id}}", name).strip()

    def remove(self):
        """Everything that bears the project's name."""
        label = f"--filter=label=com.docker.compose.project={self.name}"
        if containers := self.containers():
            self.docker("rm", "--force", *containers, status=None)
        for kind in "network", "volume":
            if found := self.docker(kind, "ls", "--quiet", label).split():
                self.docker(kind, "rm", *found)
        images = self.docker("images", "--format={{.Repository}}:{{.Tag}}").split()
        if ours := [image for image in images if self.name in image]:
            self.docker("rmi", *ours)
