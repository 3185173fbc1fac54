"""Benchmarks of the scheduler alone."""
import json
import os
import shlex
import statistics
import subprocess
import sys
from functools import partial
from pathlib import Path

from measure import (REPEATS, ROOT, Json, at_least, at_most, in_turn, inspect, kilobytes, output,
                     report, restless, seconds, words)


def round_times(*flags: object) -> list[float]:
    """In ms. The runs are cut short, so their status is of no interest."""
    command = words("scheduler", "run", "--in-process", "--json", "--quiet", *flags)
    summary = json.loads(subprocess.run(command, capture_output=True).stdout)
    return list(summary["round_ms"])


def round_ms(*flags: object) -> float:
    return statistics.median(round_times(*flags))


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
    core = min(os.sched_getaffinity(0))
    for robots, count, target in (11, 1000000, 550000), (100, 30000, 13000), (1000, 300, 140):
        scenario = restless(robots, count, 1, algorithm="centroid", goal="none", crashed=[0, 1],
                            max_rounds=count, expect="not_formed")
        command = ["taskset", "-c", str(core),
                   *words("scheduler", "run", scenario, "--in-process", "--quiet")]
        at_least(f"in-process rounds/s, centroid, n = {robots:,}",
                 statistics.median(count / seconds(command) for _ in range(REPEATS)), target)


def threads() -> None:
    on = partial(round_ms, restless(4000, 5, displaced=5), "--threads")
    ratio, detail = in_turn(partial(on, 1), partial(on, 2), "ms")
    at_least("round, n = 4,000, two threads / one", ratio, 1.7, detail)


def lasting() -> None:
    """Plain rounds are Type I, and as many."""
    sleep = {"action": "sleep", "random": 2, "redraw": True}
    noise = {"action": "noise", "robots": "all"}
    cases: dict[str, tuple[Json, str]] = {
        "sleep": (sleep, "convex"), "noise": (noise, "convex"),
        "sleep, none crashed": (sleep, "none"), "faint noise": ({**noise, "sigma": 1e-6}, "convex")}
    for name, (step, crashed) in cases.items():
        Path("lasting.json").write_text(json.dumps(
            {"crashed": crashed, "script": [{"round": 1, "until": "end", **step}]}))
        for robots, count in (11, 12), (11, 100), (100, 12), (100, 100):
            flags = "--robots", robots, "--faults", 5, "--threads", 1, "--max-rounds", count
            plain = restless(robots, count, displaced=5)
            ratio, detail = in_turn(lambda: statistics.mean(round_times("lasting.json", *flags)),
                                    lambda: statistics.mean(round_times(plain, *flags)), "ms")
            at_most(f"{name} / plain, n = {robots}, {count} rounds", ratio, 1.5, detail)


def sight() -> None:
    """In a start's square of side 20, each robot sees about 30 others."""
    def cost(robots: int) -> float:
        return round_ms("--algorithm", "go-to-centre", "--faults", 0, "--max-rounds", 10,
                        "--robots", robots, "--visibility", 61.8 / robots ** 0.5)

    at_least("go-to-centre rounds/s, n = 10,000",
             statistics.median(1000 / cost(10000) for _ in range(REPEATS)), 60)
    ratio, detail = in_turn(partial(cost, 100000), partial(cost, 10000), "ms")
    at_most("limited sight, n = 100,000 / 10,000", ratio, 14, detail)


def invariants() -> None:
    """What each adds to 10,000 robots that see about 30 others, and stop before they can meet."""
    Path("near.json").write_text(json.dumps(
        {"algorithm": "go-to-centre", "faults": 0, "robots": 10000, "visibility": 0.618,
         "max_rounds": 20, "script": [{"round": [1, 20], "robots": "all", "action": "shorten"}],
         "expect": {"cause": "round_limit"}}))
    command = words("scheduler", "run", "near.json", "--in-process", "--threads", 1)
    for name in "apart", "paths", "links", "connected":
        ratio, detail = in_turn(partial(seconds, [*command, "--always", name]),
                                partial(seconds, command), "s")
        at_most(f"`{name}` / the round, n = 10,000", ratio - 1, 1, detail)


def few_awake() -> None:
    """With 1 robot in 100 awake, and a look in 1 step of 4, a round has 1/400 of the looks."""
    flags = "--algorithm", "centroid", "--goal", "converge", "--faults", 0, "--robots", 4000
    few = "--schedule", "async", "--activation", 0.01, "--max-rounds", 2000
    ratio, detail = in_turn(
        lambda: statistics.mean(round_times(*flags, *few, "--threads", 1)[1000:]),
        lambda: round_times(*flags, "--threads", 1)[0] / 400, "ms")
    report("async round / its looks, n = 4,000", ratio, detail)


def sweep() -> None:
    command = words("scheduler", "sweep", "--robots", 11, "--faults", 5, "--runs", 20000, "--json")
    pairs = [[output([*command, f"--threads={count}"])["runs_per_s"] for count in (1, 2)]
             for _ in range(REPEATS)]
    at_least("sweep runs/s, two threads", statistics.median(two for _, two in pairs), 10000,
             f"{statistics.median(one for one, _ in pairs):,.0f} on one")
    at_least("sweep, two threads / one", statistics.median(two / one for one, two in pairs), 1.8)


def program() -> None:
    """A sweep runs a copy of the program on each of its threads."""
    python = [sys.executable, str(ROOT / "examples/programs/centroid.py")]
    command = words("scheduler", "sweep", "--goal", "gather", "--faults", 0, "--robots", 11,
                    "--runs", 2000, "--program")
    seconds([*command, f"tee looks | {shlex.join(python)}", "--threads=1"])
    ways: dict[str, list[str]] = {"sweep": [], "one-thread sweep": ["--threads=1"]}
    for what, flags in ways.items():
        ratio, detail = in_turn(partial(seconds, [*command, shlex.join(python), *flags]),
                                partial(seconds, python, "looks"), "s", repeats=3)
        at_most(f"{what} of a program / it alone", ratio, 1.5, detail)


def search() -> None:
    command = words("scheduler", "search", "--robots", 11, "--faults", 5, "--late-crashes", 4)
    ratio, detail = in_turn(partial(seconds, [*command, "--threads=1"]),
                            partial(seconds, [*command, "--threads=2"]), "s", repeats=3)
    at_least("search, two threads / one", ratio, 1.6, detail)


def linear() -> None:
    """Equal steps in n must cost equal steps in memory; a quadratic would double the second."""
    peaks: list[int] = []
    for robots in 2000, 6000, 10000:
        inspect(robots, lambda pid, _: peaks.append(kilobytes(pid, "status", "VmHWM")),
                "--in-process")
    at_most("in-process memory, second step / first", (peaks[2] - peaks[1]) / (peaks[1] - peaks[0]),
            1.25, ", ".join(f"{peak / 1e3:.1f}" for peak in peaks) + " MB at 2, 6 and 10 thousand")
