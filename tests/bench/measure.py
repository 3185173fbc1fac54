"""What the benchmarks share: running commands in turn, and reporting a figure and its target."""
import json
import statistics
import subprocess
import time
from pathlib import Path
from typing import Any, Callable

ROOT = Path(__file__).resolve().parents[2]
BIN = ROOT / "build/bin"
REPEATS = 5
Json = dict[str, Any]


def words(program: str, *arguments: object) -> list[str]:
    return [str(BIN / program), *map(str, arguments)]


def output(command: list[str]) -> Json:
    result: Json = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return result


def report(what: str, figure: float, detail: str, target: str = "", met: bool = True) -> None:
    verdict = target and ("met" if met else "MISSED")
    print(f"{what:<46}{figure:>12,.2f}  {target:<12}{verdict:<8}{detail}", flush=True)


def at_most(what: str, figure: float, limit: float, detail: str = "") -> None:
    report(what, figure, detail, f"<= {limit:,}", figure <= limit)


def at_least(what: str, figure: float, limit: float, detail: str = "") -> None:
    report(what, figure, detail, f">= {limit:,}", figure >= limit)


def restless(robots: int, rounds: int, displaced: int, **more: object) -> str:
    """A scenario that never settles: crashed robots are put somewhere new before every look."""
    step = {"round": [1, rounds], "robots": list(range(displaced)), "action": "displace"}
    Path("restless.json").write_text(json.dumps(
        {"robots": robots, "faults": 5, "crashed": [0, 1, 2, 3, 4], "script": [step], **more}))
    return "restless.json"


def ratios(ours: list[float], floor: list[float]) -> list[float]:
    return [a / b for a, b in zip(ours, floor)]


def seconds(command: list[str], given: str = "/dev/null") -> float:
    """By the wall clock of the whole command, which reads the file `given`."""
    with open(given, "rb") as source:
        began = time.monotonic()
        subprocess.run(command, check=True, stdin=source, stdout=subprocess.DEVNULL)
        return time.monotonic() - began


def in_turn(first: Callable[[], float], second: Callable[[], float], unit: str,
            repeats: int = REPEATS) -> tuple[float, str]:
    """The median of first over second, measured alternately, and the medians of both."""
    pairs = [(first(), second()) for _ in range(repeats)]
    above, below = (statistics.median(side) for side in zip(*pairs))
    return statistics.median(a / b for a, b in pairs), f"{above:,.5g} against {below:,.5g} {unit}"


def kilobytes(pid: int, file: str, field: str) -> int:
    lines = Path(f"/proc/{pid}/{file}").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field + ":"))


def inspect(robots: int, look: Callable[[int, Json], None], *flags: str) -> Json:
    """Calls `look` with the scheduler's pid and status, once a real run has formed."""
    command = words("scheduler", "run", "--robots", robots, "--faults", 5, "--json", "--quiet",
                    "--stay", "--control", "socket", *flags)
    ctl = words("scheduler", "ctl", "--control", "socket", "--json", "--timeout", 120)
    with subprocess.Popen(command, stdout=subprocess.PIPE) as run:
        try:
            while (status := output([*ctl, "status"]))["state"] != "finished":
                time.sleep(1)
            assert status["outcome"] == "formed" and "lost" not in status, status["outcome"]
            look(run.pid, status)
        finally:
            run.terminate()
        summary: Json = json.loads(run.communicate()[0])
    return summary
