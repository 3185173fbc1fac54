"""What a run, a sweep and a search give back."""
from __future__ import annotations

import html
import io
import json
import os
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, Optional, Union

from ._commands import call_scheduler, flags_for
from ._work import Json

if TYPE_CHECKING:
    import numpy
    import pandas
    from numpy.typing import NDArray

File = Union[str, "os.PathLike[str]"]


class Result:
    """`json` is what the command prints under --json, and each of its fields is an attribute."""
    _shown: tuple[str, ...] = ()

    def __init__(self, fields: Json) -> None:
        self.json = fields

    def __getattr__(self, name: str) -> Any:
        fields = vars(self).get("json", {})
        if name not in fields:
            raise AttributeError(f"this {type(self).__name__.lower()} has no {name!r}; "
                                 f"its fields are {', '.join(fields)}")
        return fields[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.json]

    def __repr__(self) -> str:
        shown = (f"{name}={self.json[name]!r}" for name in self._shown if name in self.json)
        return f"<{type(self).__name__} {' '.join(shown)}>"


class Run(Result):
    """One run and its trace. In Jupyter it shows as a player."""
    outcome: str
    rounds: int
    _shown = "outcome", "rounds", "shape", "reason"

    def __init__(self, trace: bytes, fields: Optional[Json] = None) -> None:
        self._trace = trace
        super().__init__(self._ending() if fields is None else fields)

    def _ending(self) -> Json:
        start, last = self.records[0], self.records[-1]
        unfinished = {"outcome": "interrupted", "reason": "the trace has no end record",
                      "rounds": len(self.records) - 1}
        return {**(last if last["type"] == "end" else unfinished),
                "robots": len(start["positions"])}

    @cached_property
    def records(self) -> list[Json]:
        """The trace: the start, each round, and the end."""
        *lines, last = self._trace.split(b"\n")
        records = [json.loads(line) for line in lines]
        try:
            return [*records, json.loads(last)]
        except ValueError:  # it is empty, or a crash cut it short
            return records

    @cached_property
    def positions(self) -> NDArray[numpy.float64]:
        """The start and each round, by n, by 2."""
        import numpy
        return numpy.array([record["positions"] for record in self.records
                            if record["type"] != "end"], dtype=numpy.float64)

    def save(self, path: File, **flags: Any) -> None:
        """The trace as .jsonl, or else what `scheduler render` makes of it with these flags."""
        if Path(path).suffix == ".jsonl" and not flags:
            Path(path).write_bytes(self._trace)
            return
        with TemporaryDirectory() as folder:
            trace = Path(folder, "run.jsonl")
            trace.write_bytes(self._trace)
            call_scheduler(["render", str(trace), *flags_for({**flags, "output": path})])

    def _repr_html_(self) -> str:
        with TemporaryDirectory() as folder:
            self.save(Path(folder, "player.html"))
            page = Path(folder, "player.html").read_text(encoding="utf-8")
        return (f'<iframe title="{html.escape(repr(self))}" sandbox="allow-scripts" '
                f'style="width: 100%; height: 640px; border: 0" srcdoc="{html.escape(page)}">'
                "</iframe>")


class Sweep(Result):
    """The totals of many runs, and a table of them."""
    runs: int
    formed: int
    failures: int
    _shown = "runs", "formed", "failures"

    def __init__(self, fields: Json, csv: Optional[bytes], table: bytes) -> None:
        super().__init__(fields)
        self._csv, self._table = csv, table

    def to_pandas(self, cells: bool = False) -> pandas.DataFrame:
        """A row for each run, as --csv has them; or for each cell, as --table has them."""
        import pandas
        rows = self._table if cells else self._csv
        if rows is None:
            raise ValueError("csv=False kept no row for each run; give cells=True")
        return pandas.read_csv(io.BytesIO(rows))


class Search(Result):
    """A verdict on every schedule. `counter_example` is None unless that is "fails"."""
    verdict: str
    reason: str
    _shown = "verdict", "reason"

    def __init__(self, fields: Json, counter_example: Optional[Run]) -> None:
        super().__init__(fields)
        self.counter_example = counter_example
