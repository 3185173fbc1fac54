"""How deep and how far a search goes. CONIC_BESIDE=FOLDER also measures the programs there."""
import json
import os
import random
import statistics
import subprocess
import time
from pathlib import Path

from measure import BIN, Json, at_most, report

CHAIN = {"robots": [[0, 2], [2, 2], [3, 1], [2, 1], [1, 2]], "faults": 0, "schedule": "async",
         "algorithm": "go-to-centre", "visibility": 1.01}
BESIDE = os.environ.get("CONIC_BESIDE")
SCHEDULES = ["fsync", "ssync", "sequential", "lc-atomic", "move-atomic", "async"]


def searched(scenario: Json, *flags: object, folder: Path | str = BIN) -> Json:
    """The summary, with its seconds and the most bytes that it had in memory."""
    Path("s.json").write_text(json.dumps(scenario))
    command = [f"{folder}/scheduler", "search", "s.json", "--json", *map(str, flags)]
    began = time.monotonic()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        found: Json = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    return found | {"seconds": time.monotonic() - began, "bytes": 1024 * usage.ru_maxrss}


def draw_rule(draw: random.Random, colours: int, moves: str) -> list[str]:
    actions = "".join(draw.choice(moves) + str(draw.randrange(colours))
                      for _ in range(2 * colours ** 2))
    return ["--program", f"{BIN}/bench_light_rule {colours} {actions}"]


def lost_link() -> None:
    links = CHAIN | {"always": ["links"]}
    for what, limit, found in (
            ("from one start", 10, searched(links)),
            ("from a 4 by 4 lattice", 60,
             searched(links | {"robots": 5, "layout": "connected"}, "--lattice", 4))):
        assert found["cause"] == "broken"
        at_most(f"the lost link {what}, s", found["seconds"], limit, f"{found['states']} states")


def state_bytes() -> None:
    cases: list[tuple[str, Json, list[object]]] = [
        ("5 robots, async", {"robots": 5, "faults": 0, "algorithm": "centroid", "goal": "converge",
                             "schedule": "async"}, []),
        ("11 robots, late crashes", {"robots": 11, "faults": 5}, ["--late-crashes", 5])]
    for what, scenario, flags in cases:
        for folder in filter(None, [BIN, BESIDE]):
            few, many = (searched(scenario, *flags, "--max-states", states, folder=str(folder))
                         for states in (30000, 300000))
            each = (many["bytes"] - few["bytes"]) / (many["states"] - few["states"])
            report(f"bytes a state, {what}", each, str(folder))


def reduction() -> None:
    """Of 40 random rules that hold: they bring three robots to rest under async."""
    draw = random.Random(1)
    three = {"robots": [[0, 0], [1, 0], [0.3, 2]], "faults": 0, "goal": "none",
             "schedule": "async", "lights": 2, "start_lights": "any"}
    pairs: list[tuple[int, int]] = []
    while len(pairs) < 40:
        flags = [*draw_rule(draw, 2, "ssso"), "--try-frames", 1]
        some = searched(three, *flags, "--max-states", 5000)
        if some["verdict"] == "holds":
            every = (searched(three, *flags, folder=BESIDE) if BESIDE else
                     searched(three, *flags, "--all-orders"))
            assert every["verdict"] == "holds", flags
            pairs.append((some["states"], every["states"]))
    shares = sorted(some / every for some, every in pairs)
    at_most("share of states, three robots under async", statistics.median(shares), 0.2,
            f"{shares[0]:.2f} to {shares[-1]:.2f}; {sum(p[0] for p in pairs)} against "
            f"{sum(p[1] for p in pairs)} in all")


def short_moves() -> None:
    draw = random.Random(1)
    pair = {"robots": [[0, 0], [1, 0]], "faults": 0, "goal": "gather", "delta": 0.3, "lights": 2,
            "start_lights": "any"}
    rules = [draw_rule(draw, 2, "sho") for _ in range(50)]
    for folder in filter(None, [BIN, BESIDE]):
        found = [searched(pair | {"schedule": schedule}, *rule, "--max-states", 200000,
                          folder=str(folder)) for rule in rules for schedule in SCHEDULES]
        undecided = sum(one["verdict"] == "undecided" for one in found)
        report("slowest search with short moves, s", max(one["seconds"] for one in found),
               f"{undecided} of {len(found)} undecided; {folder}")


def depth() -> None:
    lost_link()
    state_bytes()
    reduction()
    short_moves()
