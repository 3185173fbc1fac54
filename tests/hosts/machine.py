"""A container that stands in for a clean Debian machine."""
import subprocess
import uuid
from pathlib import Path

from harness import wait_for

SLOW = 1800


def docker(*arguments):
    return subprocess.check_output(["docker", *arguments], text=True, timeout=SLOW).strip()


class Machine:
    """Has `folder` at /given. It becomes a systemd machine at `boot`."""

    # Its systemd sees only the container's own part of the unified hierarchy, and mounts no other.
    # A credential is mounted in a namespace of its own, and reaches its service through /run.
    INIT = """until [ -e /boot/now ]; do sleep 0.2; done
              umount --recursive /sys/fs/cgroup; mount -t cgroup2 none /sys/fs/cgroup
              mount --make-shared /run
              exec /lib/systemd/systemd --unit=basic.target"""
    BOOTABLE = ("--cgroupns=private", "--cap-add=SYS_ADMIN", "--security-opt=apparmor=unconfined",
                "--network=none", "--tmpfs=/run", "--env=container=docker")

    def __init__(self, image, folder, *options):
        self.name = f"conic{uuid.uuid4().hex[:8]}"
        self.id = docker("run", "--detach", "--name", self.name, *options,
                         f"--volume={folder}:/given", "--env=DEBIAN_FRONTEND=noninteractive",
                         image, "bash", "-ec", self.INIT)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        docker("rm", "--force", self.name)

    def run(self, script, user="root"):
        done = subprocess.run(
            ["docker", "exec", "--user", user, self.name, "bash", "-euc",
             f'sudo() {{ "$@"; }}\n{script}'],
            capture_output=True, text=True, timeout=SLOW, stdin=subprocess.DEVNULL)
        assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
        return done

    def has_own_cgroup(self):
        """Without one, its systemd would arrange the host's."""
        pid = docker("inspect", "--format={{.State.Pid}}", self.name)
        groups = Path(f"/proc/{pid}/cgroup").read_text().splitlines()
        return any(line.startswith("0::") and self.id in line for line in groups)

    def boot(self):
        self.run("touch /boot/now")
        wait_for(lambda: self.run("systemctl is-active basic.target || :").stdout == "active\n",
                 "systemd")
