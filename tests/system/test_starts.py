"""Layouts, files of starts and lattices in a sweep, and comparing keys and programs."""
import itertools
import json
import math
import os
import statistics
from fractions import Fraction

import pytest
from drawing import Drawing, groups, strokes
from test_plots import reader_of
from test_sweep import rows, sweep

from harness import EXAMPLES, PYTHON, SCHEDULER, proc_kilobytes, read_trace

ANY_START = "--algorithm", "centroid", "--goal", "none", "--faults", 0, "--max-rounds", 1
CENTROID = f"{PYTHON} {EXAMPLES}/programs/centroid.py"
TRIANGLE = [[0, 0], [4, 1], [2, 5]]


def is_connected(points, reach):
    joined = {tuple(points[0])}
    for _ in points:
        joined |= {tuple(p) for p in points if any(math.dist(p, q) <= reach for q in joined)}
    return joined == set(map(tuple, points))


def kept_starts(lab, *flags):
    sweep(lab, *flags, "--failures", "", "--traces", "kept", status=None)
    return [read_trace(path)[0] for path in sorted((lab / "kept").iterdir())]


def lines(*starts):
    return "".join(json.dumps(start) + "\n" for start in starts)


def test_each_layout_is_what_it_says(lab):
    starts = [start["positions"] for start in kept_starts(
        lab, *ANY_START, "--layout", "line,towers,connected", "--robots", "3,9", "--visibility", 2,
        "--runs", 20)]
    for points in starts[:40]:
        (a, b), (c, d), *rest = [map(Fraction, point) for point in points]
        assert all((x - a) * (d - b) == (y - b) * (c - a) for x, y in rest)
        assert len(set(map(tuple, points))) == len(points)
    assert all(1 < len(set(map(tuple, points))) < len(points) for points in starts[40:80])
    for points in starts[80:]:
        assert is_connected(points, 2) and max(math.dist(p, q) for p in points for q in points) > 2
    assert len(set(map(str, starts))) == 120


@pytest.mark.parametrize("flags, cause", [
    ("--layout connected", "without visibility"), ("--layout towers", "start apart"),
    ("--lattice 3", "11 robots do not fit"), ("--lattice 4 --layout ring", "not with ring"),
    ("--lattice 4 --starts -", "not both"), ("--starts -", "no starts"),
    ("--starts none.jsonl", "cannot read none.jsonl"), ("--vary delta", "KEY=A,B,C"),
    ("--vary delts=1,2", "did you mean 'delta'"), ("--vary script.0.sigma=1,2", "no such place"),
    ("--delta 1 --vary delta=1,2", "twice"), ("--vary delta=1,far", "--vary delta"),
    ("--vary algorithm=conic,centroid --program cat", "--versus")])
def test_nonsense_is_refused(lab, flags, cause):
    assert cause in lab.refuses("sweep", *flags.split())


def test_a_lattice_has_every_connected_placing_with_every_crash_set(lab):
    starts = kept_starts(lab, *ANY_START, "--faults", 2, "--robots", 4, "--lattice", 3,
                         "--layout", "connected", "--visibility", 1, "--crashed", "any")
    found = [(sorted(map(tuple, start["positions"])),
              sorted(tuple(start["positions"][i]) for i in start["crashed"])) for start in starts]
    assert sorted(found) == [
        (list(points), list(crashed))
        for points in itertools.combinations(itertools.product(range(3), repeat=2), 4)
        if is_connected(points, 1) for crashed in itertools.combinations(points, 2)]


def test_a_lattice_crashes_no_byzantine_robot(lab):
    starts = kept_starts(lab, *ANY_START, "--faults", 2, "--robots", 4, "--lattice", 2,
                         "--byzantine", 1, "--crashed", "any")
    assert [start["crashed"] for start in starts] == [[0], [2], [3]]


def test_a_line_is_laid_over_the_scenario_and_its_trace_is_the_runs(lab):
    part = {"robots": 7, "faults": 2, "seed": 5, "algorithm": "centroid", "goal": "none"}
    lab.write("s.jsonl", "\ufeff" + lines(TRIANGLE) + " \r\n" + json.dumps(part))
    first, second = kept_starts(lab, "--faults", 1, "--starts", "s.jsonl", "--csv", "r.csv")
    assert (first["positions"], first["faults"], second["faults"]) == (TRIANGLE, 1, 2)
    assert [(r["start"], r["robots"]) for r in rows(lab / "r.csv")] == [("1", "3"), ("3", "7")]
    alone = lab.trace_of(lab.write("s.yaml", part), "--in-process", status=None)
    assert alone.read_text() == (lab / "kept/run-000002.jsonl").read_text()


@pytest.mark.parametrize("line, cause", [
    ("[[0, 0], [1, 1]", "JSON"), ("7", "a start is"), ("[[0, 0], [0, 0], [1, 1]]", "place"),
    ('{"robots": 3, "crashd": [1]}', "crashed"), ("[1, \0]", "UTF-8"),
    ("[[0, 0], [1, 1]]", "no robot '2'"), ('{"robots": 3, "delta": 3}', "being varied"),
    ('{"robots": 3, "script": [{"round": 1, "robot": 0, "action": "kill"}]}', "kill")])
def test_the_first_bad_line_is_named(lab, line, cause):
    lab.write("s.jsonl", lines(*[TRIANGLE] * 300) + line + "\n" + "bad\n" * 50)
    said = lab.refuses("sweep", "--starts", "s.jsonl", "--crashed", 2, "--delta", "8,9",
                       "--threads", 4, "--csv", "r.csv")
    assert "s.jsonl:301:" in said and cause in said and not (lab / "r.csv").exists()


@pytest.mark.release_only
def test_starts_stream_through(lab):
    reader, writer = os.pipe()
    process = lab.start(SCHEDULER, "sweep", "--starts", "-", "--json", "--threads", "2",
                        stdin=reader)
    os.close(reader)
    with open(writer, "w") as starts:
        for _ in range(8000):
            print(json.dumps(TRIANGLE) + " " * 20000, file=starts)
        assert proc_kilobytes(process.pid, "status", "VmHWM") < 80_000  # they are 160,000
    process.wait()
    assert process.json["formed"] == 8000


@pytest.mark.parametrize("starts", [("--starts", "s.jsonl"), ("--lattice", 3, "--robots", "3,4")])
def test_shards_of_starts_merge_to_the_whole(lab, starts):
    lab.write("s.jsonl", lines(TRIANGLE, {"robots": 5}, {"robots": 3}))
    flags = *starts, "--frames", "fresh,fixed", "--runs", 2
    whole = sweep(lab, *flags, "--threads", 3, status=None)
    shards = [lab.write(f"{i}.json", lab.scheduler("sweep", *flags, "--json", "--shard", f"{i}/5",
                                                   status=None).out) for i in range(5)]
    assert lab.scheduler("merge", *shards, "--json", status=None).json.items() >= whole.items()
    assert whole["runs"] == (12 if "s.jsonl" in starts else 4 * (84 + 126))
    if "s.jsonl" in starts:
        assert whole["cells"][0]["robots"] is None
        lab.write("s.jsonl", lines(TRIANGLE, {"robots": 5}, {"robots": 4}))
        lab.write("0.json", lab.scheduler("sweep", *flags, "--json", "--shard", "0/5").out)
        assert "another sweep" in lab.refuses("merge", *shards)


def test_a_disconnected_start_is_named_and_counted_apart(lab):
    flags = "--algorithm", "go-to-centre", "--faults", 0, "--robots", 3, "--visibility", 1.1
    totals = sweep(lab, *flags, "--lattice", 3)
    apart = sum(not is_connected(points, 1.1)
                for points in itertools.combinations(itertools.product(range(3), repeat=2), 3))
    assert totals["not_formed"] == 0 and 0 < totals["unfit"] == 84 - totals["formed"] <= apart
    assert sweep(lab, *flags, "--lattice", 3, "--max-rounds", 1, "--failures", "",
                 status=1)["unfit"] == apart
    assert "connected by sight" in lab.scheduler("check", *flags).out
    assert "keeps all" in lab.scheduler("check", *flags, "--layout", "connected").out


def test_a_step_of_the_script_can_be_varied(lab):
    scenario = {"robots": 5, "max_rounds": 2, "script": [
        {"round": 1, "robot": 0, "action": "noise", "sigma": 0.5}]}
    starts = kept_starts(lab, lab.write("s.yaml", scenario), "--vary", "script.0.sigma=0.25,1",
                         "--vary", "algorithm=conic,centroid", "--runs", 1, "--csv", "r.csv")
    assert [(start["script"][0]["sigma"], start["algorithm"]) for start in starts] == [
        (float(row["script.0.sigma"]), row["algorithm"]) for row in rows(lab / "r.csv")] == [
        (0.25, "conic"), (1, "conic"), (0.25, "centroid"), (1, "centroid")]
    assert all(start["positions"] == starts[0]["positions"] for start in starts)


def test_programs_are_compared_with_intervals(lab):
    lab.write("stay.py", "import sys\nfor _ in sys.stdin: print('[0, 0]', flush=True)")
    still = f'{PYTHON} stay.py "a,b"'
    lab.write("s.jsonl", lines(*({"robots": 3 + i % 3} for i in range(10))))
    sweep(lab, "--algorithm", "centroid", "--versus", CENTROID, "--versus", still, "--faults", 0,
          "--goal", "converge", "--starts", "s.jsonl", "--schedule", "ssync",
          "--vary", "epsilon=0.1,0.01", "--csv", "r.csv", "--table", "t.csv",
          "--plot", "p.svg", "--measure", "rounds", status=1)
    runs, table = rows(lab / "r.csv"), rows(lab / "t.csv")
    assert len({run["seed"] for run in runs}) == 10 and len(runs) == 60
    assert [row["formed"] for row in table] == ["10", "10", "0"] * 2
    assert (table[2]["program"], table[2]["mean_rounds"]) == (still, "")
    rounds = [int(run["rounds"]) for run in runs[::6]]
    half = 2.262157 * statistics.stdev(rounds) / math.sqrt(10)
    ends = [statistics.mean(rounds) - half, statistics.mean(rounds) + half]
    assert [float(table[0][f"mean_rounds_{end}"]) for end in ("low", "high")] == pytest.approx(
        ends, rel=1e-4)
    plot = Drawing(lab / "p.svg")
    [chart] = groups(plot.root, "chart")
    assert {"epsilon", "program centroid", f"program {still}"} <= set(plot.texts)
    bar = strokes(groups(chart, "series")[0], "bar")[3]
    assert [reader_of(chart)(end) for end in bar] == pytest.approx(ends, abs=0.05)


def test_a_measure_of_the_runs_can_be_plotted_after_a_merge(lab):
    flags = *ANY_START, "--always", "apart", "--schedule", "sequential", "--runs", 6
    sweep(lab, *flags, "--traces", "kept", "--failures", "", status=None)
    closest = [read_trace(path)[-1]["measures"]["closest"] for path in (lab / "kept").iterdir()]
    shards = [lab.write(f"{i}.json", lab.scheduler("sweep", *flags, "--json", "--shard", f"{i}/2",
                                                   status=None).out) for i in (1, 2)]
    lab.scheduler("merge", *shards, "--table", "t.csv", "--plot", "p.svg", "--measure", "closest",
                  status=None)
    assert float(rows(lab / "t.csv")[0]["mean_closest"]) == pytest.approx(statistics.mean(closest))
    assert "closest" in Drawing(lab / "p.svg").texts
    assert "travel, closest" in lab.refuses("merge", *shards, "--plot", "p.svg", "--measure", "gap")


def test_a_measure_is_not_taken_for_the_sweeps_own(lab):
    lab.write("judge.py", "import sys\nfor _ in sys.stdin:\n"
              "    print('{\"met\": false, \"measures\": {\"rounds\": 7}}', flush=True)")
    sweep(lab, "--algorithm", "centroid", "--goal", "gather", "--faults", 0, "--runs", 10,
          "--judge", f"{PYTHON} judge.py", "--table", "t.csv")
    [row] = rows(lab / "t.csv")
    assert (row["mean_rounds"], row["mean_measure_rounds"]) == ("1", "7")
    assert row["percent_formed_high"] == "100"


def test_positions_come_with_their_lights(lab):
    trace = lab.trace_of("--robots", 3, "--lights", 3, "--start-lights", "2,0,1", "--in-process")
    lab.scheduler("render", trace, "-o", "p.csv")
    assert [row["light"] for row in rows(lab / "p.csv")[:3]] == ["2", "0", "1"]
