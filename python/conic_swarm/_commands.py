"""The `scheduler` and `robotd` that the package brings."""
import json
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, NoReturn

from ._errors import BROKEN, FAILED, OK, check, warn
from ._library import HOME, to_json
from ._progress import TICK
from ._workers import die_with

SECONDS_TO_STOP = 2


def flags_for(settings: dict[str, Any]) -> list[str]:
    """True is a flag alone, and a list is its values with commas between."""
    flags = []
    for name, value in json.loads(to_json(settings)).items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            flags.append(flag)
        elif value is not None and value is not False:
            flags.append(f"{flag}={','.join(map(str, value)) if type(value) is list else value}")
    return flags


def call_scheduler(words: list[str], tick: Callable[[], None] = lambda: None) -> str:
    """Gives what it printed."""
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        process = subprocess.Popen([str(HOME / "bin/scheduler"), *words], stdin=subprocess.DEVNULL,
                                   stdout=out, stderr=err,
                                   preexec_fn=partial(die_with, os.getpid()))
        try:
            while process.returncode is None:
                tick()
                with suppress(subprocess.TimeoutExpired):
                    process.wait(TICK)
        finally:
            process.terminate()
            with suppress(subprocess.TimeoutExpired):
                process.wait(SECONDS_TO_STOP)
            process.kill()
            process.wait()
        out.seek(0)
        err.seek(0)
        printed, said = (file.read().decode(errors="replace").strip() for file in (out, err))
    status = process.returncode
    if status not in (OK, FAILED) or (status == FAILED and not printed):
        check(BROKEN if status == FAILED else status,
              said.removeprefix("scheduler: ") or f"the scheduler ended with status {status}")
    for line in said.splitlines():
        if line.startswith("scheduler: warning: "):
            warn(line.split(": ", 2)[2])
        else:
            print(line, file=sys.stderr)
    return printed


def _become(name: str) -> NoReturn:
    for number in signal.SIGPIPE, signal.SIGXFSZ:  # which Python ignores
        signal.signal(number, signal.SIG_DFL)
    os.execv(HOME / "bin" / name, [name, *sys.argv[1:]])


def scheduler() -> NoReturn:
    _become("scheduler")


def robotd() -> NoReturn:
    _become("robotd")
