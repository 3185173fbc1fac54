"""A run of real robotd processes. A function becomes a program, of which each robot has a copy."""
import json
import os
import pickle
import shlex
import sys
from pathlib import Path

from ._commands import call_scheduler, flags_for
from ._errors import BadInput, Broken
from ._functions import Failure, Functions
from ._library import describe
from ._progress import Progress
from ._work import Json, Work

TIMEOUT = 60  # the first answer waits for every robot's imports

SCRIPT = """import sys
sys.path[:] = {path!a}
from conic_swarm._processes import serve
serve(__file__, {method!a})
"""


def serve(script: str, method: str) -> None:
    """The program. What the function prints goes to standard error."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    answer = getattr(pickle.loads(Path(script).with_suffix(".pickle").read_bytes()), method)
    for line in sys.stdin.buffer:
        try:
            answers.write(answer(line) + b"\n")
        except BaseException as error:
            draft = Path(script).with_name(str(os.getpid()))
            draft.write_bytes(pickle.dumps(Failure(error, method, (line,))))
            draft.replace(draft.with_name("failure"))
            raise
        answers.flush()


def _as_program(functions: Functions, method: str, folder: Path) -> str:
    import cloudpickle
    script = folder / f"_{method}.py"
    try:
        script.with_suffix(".pickle").write_bytes(cloudpickle.dumps(functions))
    except Exception as error:
        raise BadInput(f"the function cannot be sent to another process: {error}") from error
    script.write_text(SCRIPT.format(path=[os.path.abspath(at) for at in sys.path], method=method))
    return shlex.join(["exec", sys.executable, str(script)])


def run_processes(functions: Functions, settings: Json, folder: Path, progress: Progress) -> Json:
    """The library makes one file of the keys, and the command gets that and the flags."""
    keys, shared = describe("keys"), describe("run")
    flags, words = settings, ["run", "--json", "--quiet"]
    if "resume" not in settings:
        flags = {name: value for name, value in settings.items() if name not in keys}
        scenario = Work(functions, progress).perform("check", {
            name: value for name, value in settings.items() if name in keys or name in shared})
        (folder / "scenario.json").write_text(json.dumps(scenario))
        words.append(str(folder / "scenario.json"))
    if functions.algorithm is not None or functions.judge is not None:
        flags = {"timeout": TIMEOUT, **flags}
    words += flags_for(flags)
    if functions.algorithm is not None:
        words.append("--program=" + _as_program(Functions(functions.algorithm, None), "decide",
                                                folder))
    if functions.judge is not None:
        words.append("--judge=" + _as_program(Functions(None, functions.judge), "rule", folder))
    trace = Path(settings.get("resume") or settings["trace"])
    read = lines = 0

    def count_rounds() -> None:
        nonlocal read, lines
        if progress.shown and trace.is_file():
            with trace.open("rb") as file:
                file.seek(read)
                lines += file.read().count(b"\n")
                read = file.tell()
            progress.counts = max(lines - 1, 0), 0
            progress.draw()

    try:
        return dict(json.loads(call_scheduler(words, count_rounds)))
    except Broken:
        if not (folder / "failure").exists():
            raise
    finally:
        progress.clear()
    failure: Failure = pickle.loads((folder / "failure").read_bytes())
    failure.raise_again(functions)
