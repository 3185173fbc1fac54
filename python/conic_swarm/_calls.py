"""run, sweep, search and load. The library knows the keywords, and checks them."""
import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Optional, Union

from ._commands import call_scheduler
from ._errors import BadInput, SwarmWarning
from ._functions import Algorithm, Functions, Judge
from ._library import describe
from ._processes import run_processes
from ._progress import Progress
from ._results import File, Run, Search, Sweep
from ._work import Json, Work

AnyAlgorithm = Union[Algorithm, str, list[str], None]
AnyJudge = Union[Judge, str, None]
Starts = Union[Iterable[Any], File, None]


def _sort_out(algorithm: AnyAlgorithm, judge: AnyJudge, keys: Json) -> tuple[Functions, Json]:
    """Functions stay in Python. All else is a setting, unless it is None."""
    functions = Functions(algorithm if callable(algorithm) else None,
                          judge if callable(judge) else None)
    given = {**keys, "algorithm": None if callable(algorithm) else algorithm,
             "judge": None if callable(judge) else judge}
    return functions, {name.replace("-", "_"): value
                       for name, value in given.items() if value is not None}


def _perform_many(verb: str, functions: Functions, settings: Json, starts: Starts,
                  progress: Progress) -> Json:
    if isinstance(starts, (str, os.PathLike)):
        settings, starts = {**settings, "starts": starts}, None
    work = Work(functions, progress, uses_workers=settings.get("threads") != 1, starts=starts)
    return work.perform(verb, settings)


def run(algorithm: AnyAlgorithm = None, *, judge: AnyJudge = None, processes: bool = False,
        progress: Optional[bool] = None, **keys: Any) -> Run:
    """Plays one run.

    `algorithm` is a function of a Look, or a built-in algorithm's name. `judge` is a function of
    a State, or a command. With `processes`, each robot is a robotd, and any flag of
    `scheduler run` is a keyword.
    """
    functions, settings = _sort_out(algorithm, judge, keys)
    bar = Progress("rounds", progress)
    with TemporaryDirectory() as folder:
        trace = settings.get("resume") or settings.setdefault("trace", Path(folder, "run.jsonl"))
        fields = (run_processes(functions, settings, Path(folder), bar) if processes
                  else Work(functions, bar).perform("run", settings))
        return Run(Path(trace).read_bytes(), fields)


def sweep(algorithm: AnyAlgorithm = None, *, judge: AnyJudge = None, starts: Starts = None,
          progress: Optional[bool] = None, **keys: Any) -> Sweep:
    """Plays many runs, on every core. A list as a key's value is an axis.

    Each of `starts` is a list of points, or a dict of keys. `csv=False` keeps no row for each run.
    """
    functions, settings = _sort_out(algorithm, judge, keys)
    with TemporaryDirectory() as folder:
        table = settings.setdefault("table", Path(folder, "cells.csv"))
        csv = settings.setdefault("csv", Path(folder, "runs.csv"))
        if csv is False:
            del settings["csv"]
        fields = _perform_many("sweep", functions, settings, starts, Progress("runs", progress))
        return Sweep(fields, Path(csv).read_bytes() if csv else None, Path(table).read_bytes())


def search(algorithm: AnyAlgorithm = None, *, judge: AnyJudge = None, starts: Starts = None,
           progress: Optional[bool] = None, **keys: Any) -> Search:
    """Tries every schedule, on every core, and plays the counter-example if there is one."""
    functions, settings = _sort_out(algorithm, judge, keys)
    with TemporaryDirectory() as folder:
        file = settings.setdefault("counter_example", Path(folder, "counter-example.yaml"))
        fields = _perform_many("search", functions, settings, starts, Progress("states", progress))
        if keys.get("counter_example") is None:
            fields.get("counter_example", {}).pop("file", None)
        if fields["verdict"] != "fails":
            return Search(fields, None)
        flags = {name: settings[name] for name in describe("run").keys() & settings.keys()}
        flags.update(judge=judge, scenario=file, progress=progress)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", SwarmWarning)  # the search has given them
            return Search(fields, run(functions.algorithm, **flags))


def load(path: File) -> Run:
    """Opens a trace, even one that was cut short."""
    trace = Path(path).read_bytes()
    with TemporaryDirectory() as folder:  # the engine's reader says what is wrong with a file
        call_scheduler(["render", f"--output={folder}/end.csv", "--rounds=end", "--",
                        os.fspath(path)])
    return Run(trace)


def keywords(call: str = "run") -> dict[str, str]:
    """The keywords that "run", "sweep" or "search" passes to the library, each with its help."""
    try:
        return {**describe("keys"), **describe(call)}
    except (KeyError, AttributeError):
        raise BadInput(f"expected 'run', 'sweep' or 'search', not {call!r}") from None
