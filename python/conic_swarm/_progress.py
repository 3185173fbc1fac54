"""A progress bar on standard error, for work that has lasted a second."""
import sys
import time
from typing import Optional

DELAY = 1
TICK = 0.1
WIDTH = 30


class Progress:
    """Any thread may count, and one draws."""

    def __init__(self, unit: str, wanted: Optional[bool]) -> None:
        watched = "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
        self.shown = watched if wanted is None else wanted
        self.counts = 0, 0  # done, and the total or 0
        self._unit = unit
        self._began = time.monotonic()
        self._next = self._began + DELAY
        self._width = 0

    def draw(self) -> None:
        now = time.monotonic()
        if not self.shown or now < self._next:
            return
        self._next = now + 2 * TICK
        done, total = self.counts
        seconds = now - self._began
        line = f"{done:,} {self._unit}, {seconds:.0f} s"
        if total and done:
            line = (f"[{'#' * (WIDTH * done // total):<{WIDTH}}] {done:,} of {total:,} "
                    f"{self._unit}, {seconds * (total - done) / done:.0f} s to go")
        self._write(line)

    def clear(self) -> None:
        if self._width:
            self._write("", end="\r")

    def _write(self, line: str, end: str = "") -> None:
        print(f"\r{line:<{self._width}}", end=end, file=sys.stderr, flush=True)
        self._width = len(line)
