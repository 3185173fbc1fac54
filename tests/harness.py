"""Starts the product's programs for a test, and ends whatever the test leaves running."""
import itertools
import json
import os
import shutil
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / os.environ.get("CONIC_BUILD", "build")
SCHEDULER = BUILD / "bin/scheduler"
ROBOTD = BUILD / "bin/robotd"
EXAMPLES = ROOT / "examples"
FIXTURES = ROOT / "tests/fixtures"
PYTHON = "/usr/bin/python3"

# Only so that a hang fails; no test measures speed.
DEADLINE = 120
SANITIZER_STATUS = 99

# Below the ephemeral range, where a retrying robot could connect to itself. Workers that run side
# by side share none.
_worker = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0")[2:])
_first = 20000 + (_worker + os.getppid()) % 8 * 1500
_ports = itertools.islice(itertools.cycle(range(_first, _first + 1500, 3)), os.getpid() % 500, None)


def wait_for(condition, what, deadline=DEADLINE):
    end = time.monotonic() + deadline
    while not (value := condition()):
        assert time.monotonic() < end, f"gave up waiting for {what}"
        time.sleep(0.005)
    return value


def free_port():
    """The first of three free loopback ports."""
    for port in itertools.islice(_ports, 500):
        try:
            for offset in range(3):
                socket.create_server(("127.0.0.1", port + offset)).close()
            return port
        except OSError:
            continue
    raise AssertionError("no free port")


def unavailable(reason):
    if os.environ.get("CI") == "true":
        pytest.fail(reason)
    pytest.skip(reason)


def need_tools(*names):
    for name in names:
        if not shutil.which(name):
            unavailable(f"{name} is not installed")


def read_trace(path):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def positions_by_round(path):
    return [record["positions"] for record in read_trace(path)[:-1]]


def process_state(pid):
    """R, S, T and so on; None once it has ended."""
    try:
        state = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0]
    except OSError:
        return None
    return None if state in "ZX" else state


def child_states(pid):
    """The state of each child of its main thread, by process id."""
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    return {int(child): process_state(child) for child in children}


def proc_kilobytes(pid, file, field):
    lines = Path(f"/proc/{pid}/{file}").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field + ":"))


class Process:
    """A program whose output goes to files, so that it can be read while the program runs."""

    def __init__(self, command, stem, **options):
        self.command = [str(word) for word in command]
        self.paths = stem.with_suffix(".out"), stem.with_suffix(".err")
        with open(self.paths[0], "wb") as out, open(self.paths[1], "wb") as err:
            options = {"stdin": subprocess.DEVNULL, "stdout": out, "stderr": err, **options}
            self.popen = subprocess.Popen(self.command, **options)
        self.pid = self.popen.pid

    @property
    def out(self):
        return self.paths[0].read_text(errors="replace")

    @property
    def err(self):
        return self.paths[1].read_text(errors="replace")

    @property
    def json(self):
        return json.loads(self.out)

    def wait(self, status=0, deadline=DEADLINE):
        """Checks the exit status, unless `status` is None."""
        wait_for(lambda: self.popen.poll() is not None, self.command, deadline)
        self.status = self.popen.returncode
        report = f"{self.command} gave {self.status}\n{self.out[-2000:]}\n{self.err[-4000:]}"
        assert self.status != SANITIZER_STATUS and status in (None, self.status), report
        return self

    def says(self, text, deadline=DEADLINE):
        wait_for(lambda: text in self.err + self.out or self.popen.poll() is not None, repr(text),
                 deadline)
        assert text in self.err + self.out, self.err
        return self

    def signal(self, number):
        self.popen.send_signal(number)
        return self


class Lab:
    """A folder to work in. Every process started from it carries its name in the environment."""

    def __init__(self, folder, runtime):
        self.folder = folder
        self.logs = folder / ".logs"
        self.logs.mkdir()
        self.processes = []
        self.environment = {
            **os.environ,
            "PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}",
            "XDG_RUNTIME_DIR": runtime,
            "CONIC_TEST": str(folder),
            "ASAN_OPTIONS": f"exitcode={SANITIZER_STATUS}",
            "UBSAN_OPTIONS": f"exitcode={SANITIZER_STATUS}",
        }

    def __truediv__(self, name):
        return self.folder / name

    def write(self, name, content):
        """Bytes, text, or anything else as JSON."""
        if not isinstance(content, (str, bytes)):
            content = json.dumps(content)
        (self / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return self / name

    def start(self, *command, env=None, **options):
        options = {"cwd": self.folder, "env": {**self.environment, **(env or {})}, **options}
        self.processes.append(Process(command, self.logs / str(len(self.processes)), **options))
        return self.processes[-1]

    def call(self, *command, status=0, deadline=DEADLINE, **options):
        return self.start(*command, **options).wait(status, deadline)

    def scheduler(self, *arguments, **options):
        return self.call(SCHEDULER, *arguments, **options)

    def run(self, *arguments, **options):
        """A whole run; gives its summary."""
        return self.scheduler("run", "--json", *arguments, **options).json

    def trace_of(self, *arguments, **options):
        self.run("--trace", "reference.jsonl", *arguments, **options)
        return self / "reference.jsonl"

    def start_run(self, *arguments, **options):
        return self.start(SCHEDULER, "run", "--json", *arguments, **options)

    def listen(self, *arguments, port=None):
        """A run that waits for robots; `address` says where."""
        address = f"127.0.0.1:{port or free_port()}"
        run = self.start_run("--no-spawn", "--listen", address, *arguments)
        run.address = address
        return run.says("waiting for")

    def robots(self, address, count=1, *arguments):
        return self.start(ROBOTD, "--connect", address, "--count", count, *arguments)

    def paused(self, *arguments):
        """A run that has all its robots, and has played no round."""
        run = self.start_run("--paused", *arguments).says("control it with")
        self.await_state("paused")
        return run

    def ctl(self, *arguments, **options):
        return self.scheduler("ctl", "--json", *arguments, **options).json

    def await_state(self, state):
        return wait_for(lambda: (now := self.ctl("status"))["state"] == state and now, state)

    def refuses(self, *arguments, **options):
        """The message of a command that must fail as bad input."""
        return self.scheduler(*arguments, status=2, **options).err

    def survivors(self):
        mark = f"CONIC_TEST={self.folder}\0".encode()
        found = []
        for entry in Path("/proc").glob("[0-9]*"):
            try:
                if mark in (entry / "environ").read_bytes():
                    found.append(int(entry.name))
            except OSError:
                continue
        return found

    def close(self):
        for process in self.processes:
            process.signal(signal.SIGKILL).popen.wait()
        wait_for(lambda: not self.survivors(), "the children of killed programs to end", 20)
