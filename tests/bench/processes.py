"""Benchmarks with a real process for each robot."""
import statistics

from measure import REPEATS, Json, at_most, inspect, kilobytes, output, ratios, restless, words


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
    sides = race("round", 1000, 12, displaced=5, repeats=REPEATS, limit=1.15)
    compare("start-up / bare TCP, n = 1,000", [[run["start_s"] for run in side] for side in sides],
            0.75, "s")
    race("searching round", 100, 50, displaced=1, repeats=REPEATS, limit=1.3)
    race("searching round", 1000, 6, displaced=1, repeats=3, limit=1.3)


def memory() -> None:
    inspect(1000, lambda _, status: at_most("MB (PSS) of a robot, n = 1,000", statistics.mean(
        kilobytes(pid, "smaps_rollup", "Pss") for pid in status["processes"]) / 1e3, 1))


def crowd() -> None:
    peaks: list[int] = []
    summary = inspect(4000, lambda pid, _: peaks.append(kilobytes(pid, "status", "VmHWM")))
    at_most("peak MB of the scheduler, 4,000 processes", peaks[0] / 1e3, 400,
            f"start {summary['start_s']:.3g} s, "
            f"round {statistics.median(summary['round_ms']):.4g} ms")
