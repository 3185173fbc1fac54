#!/usr/bin/python3
"""Measures every figure of docs/performance.md. Run it alone on a quiet machine.

    tests/bench/run.py [PART...]    parts: rounds memory crowd compute loop sweep linear
"""
import json
import os
import statistics
import subprocess
import sys
import tempfile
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


def report(what: str, figure: float, target: str, met: bool, detail: str = "") -> None:
    print(f"{what:<44}{figure:>12,.2f}  {target:<12}{'met' if met else 'MISSED':<8}{detail}",
          flush=True)


def at_most(what: str, figure: float, limit: float, detail: str = "") -> None:
    report(what, figure, f"<= {limit:,}", figure <= limit, detail)


def at_least(what: str, figure: float, limit: float, detail: str = "") -> None:
    report(what, figure, f">= {limit:,}", figure >= limit, detail)


def restless(robots: int, rounds: int, displaced: int, **more: object) -> str:
    """A scenario that never settles: crashed robots are put somewhere new before every look."""
    step = {"round": [1, rounds], "robots": list(range(displaced)), "action": "displace"}
    Path("restless.json").write_text(json.dumps(
        {"robots": robots, "faults": 5, "crashed": [0, 1, 2, 3, 4], "script": [step], **more}))
    return "restless.json"


def ratios(ours: list[float], floor: list[float]) -> list[float]:
    return [a / b for a, b in zip(ours, floor)]


def compare(what: str, times: list[list[float]], limit: float, unit: str) -> None:
    """`times` has ours, then the bare wire's on TCP, which the target is about, then on Unix."""
    ours, tcp, unix = times
    median = statistics.median
    at_most(what, median(ratios(ours, tcp)), limit,
            f"{median(ours):.3g} against {median(tcp):.3g} {unit}, ratios from "
            f"{min(ratios(ours, tcp)):.2f} to {max(ratios(ours, tcp)):.2f}; on Unix sockets "
            f"{median(unix):.3g} {unit}, ratio {median(ratios(ours, unix)):.2f}")


def race(what: str, robots: int, count: int, displaced: int, repeats: int,
         limit: float) -> list[tuple[Json, ...]]:
    """Runs the three in turn, again and again. Gives the runs of each."""
    commands = (words("scheduler", "run", restless(robots, count, displaced), "--json"),
                words("bench_wire", "tcp", robots, count),
                words("bench_wire", "unix", robots, count))
    sides = list(zip(*([output(command) for command in commands] for _ in range(repeats))))
    assert not any(run.get("lost") for run in sides[0])
    compare(f"{what} / bare TCP, n = {robots:,}",
            [[statistics.median(run["round_ms"][1:count]) for run in side] for side in sides],
            limit, "ms")
    return sides


def rounds() -> None:
    """With five robots off the pattern, each round is Type I: the dearest of an ordinary run.
    With one, robots must also search the pattern for the other four, as after a late fault."""
    race("round", 100, 100, displaced=5, repeats=11, limit=1.1)
    sides = race("round", 1000, 12, displaced=5, repeats=REPEATS, limit=1.1)
    compare("start-up / bare TCP, n = 1,000", [[run["start_s"] for run in side] for side in sides],
            0.75, "s")
    race("searching round", 100, 50, displaced=1, repeats=REPEATS, limit=1.3)
    race("searching round", 1000, 6, displaced=1, repeats=3, limit=1.3)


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


def memory() -> None:
    inspect(1000, lambda _, status: at_most("MB (PSS) of a robot, n = 1,000", statistics.mean(
        kilobytes(pid, "smaps_rollup", "Pss") for pid in status["processes"]) / 1e3, 1))


def crowd() -> None:
    peaks: list[int] = []
    summary = inspect(4000, lambda pid, _: peaks.append(kilobytes(pid, "status", "VmHWM")))
    at_most("peak MB of the scheduler, 4,000 processes", peaks[0] / 1e3, 400,
            f"start {summary['start_s']:.3g} s, "
            f"round {statistics.median(summary['round_ms']):.4g} ms")


def compute() -> None:
    lines = subprocess.run(words("bench_compute"), check=True, stdout=subprocess.PIPE).stdout
    results = [json.loads(line) for line in lines.splitlines()]
    for kind in dict.fromkeys(result["kind"] for result in results):
        worst = max((result for result in results if result["kind"] == kind),
                    key=lambda result: float(result["large_us"] / result["small_us"]))
        at_most(f"compute, n = 10,000 / 1,000, {kind}", worst["large_us"] / worst["small_us"], 13,
                f"worst f = {worst['faults']}: {worst['small_us']:.0f} to "
                f"{worst['large_us']:.0f} us")


def loop() -> None:
    """By the wall clock of the whole command, on one core."""
    core = min(os.sched_getaffinity(0))
    for robots, count, target in (11, 1000000, 550000), (100, 30000, 13000), (1000, 300, 140):
        scenario = restless(robots, count, 1, algorithm="centroid", goal="none", crashed=[0, 1],
                            max_rounds=count, expect="not_formed")
        command = ["taskset", "-c", str(core),
                   *words("scheduler", "run", scenario, "--in-process", "--quiet")]
        rates = []
        for _ in range(REPEATS):
            began = time.monotonic()
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            rates.append(count / (time.monotonic() - began))
        at_least(f"in-process rounds/s, centroid, n = {robots:,}", statistics.median(rates), target)


def sweep() -> None:
    command = words("scheduler", "sweep", "--robots", 11, "--faults", 5, "--runs", 20000, "--json")
    pairs = [[output([*command, f"--threads={threads}"])["runs_per_s"] for threads in (1, 2)]
             for _ in range(REPEATS)]
    at_least("sweep runs/s, two threads", statistics.median(two for _, two in pairs), 5000,
             f"{statistics.median(one for one, _ in pairs):,.0f} on one")
    at_least("sweep, two threads / one", statistics.median(two / one for one, two in pairs), 1.8)


def linear() -> None:
    """Equal steps in n must cost equal steps in memory; a quadratic would double the second."""
    peaks: list[int] = []
    for robots in 2000, 6000, 10000:
        inspect(robots, lambda pid, _: peaks.append(kilobytes(pid, "status", "VmHWM")),
                "--in-process")
    at_most("in-process memory, second step / first", (peaks[2] - peaks[1]) / (peaks[1] - peaks[0]),
            1.25, ", ".join(f"{peak / 1e3:.1f}" for peak in peaks) + " MB at 2, 6 and 10 thousand")


def main() -> None:
    parts = {part.__name__: part for part in (rounds, memory, crowd, compute, loop, sweep, linear)}
    if not set(sys.argv[1:]) <= parts.keys():
        sys.exit(__doc__)
    subprocess.run(["bash", "-ec", "source deploy/setup.sh; install_packages build test; "
                    "build build -DCONIC_TESTS=ON"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in sys.argv[1:] or parts:
            parts[name]()


if __name__ == "__main__":
    main()
