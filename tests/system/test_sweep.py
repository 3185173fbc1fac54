"""scheduler sweep and merge."""
import csv
import json
import os

import pytest

from harness import SCHEDULER

WIDE = "--robots", "11,12-16:4", "--faults", "2,5", "--layout", "uniform,grid", "--runs", 25


def sweep(lab, *arguments, **options):
    totals = lab.scheduler("sweep", "--json", *arguments, **options).json
    assert totals.pop("runs_per_s") > 0 and totals.pop("seconds") > 0
    return totals


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("faults", [1, 2, 3, 4, 5])
def test_uniform_starts_form_within_two_rounds(lab, faults):
    totals = sweep(lab, "--robots", 2 * faults + 1, "--faults", faults, "--runs", 2000)
    assert (totals["runs"], totals["formed"], totals["max_rounds_taken"]) == (2000, 2000, 2)


@pytest.mark.parametrize("layout", ["clustered", "mirrored", "grid", "ring"])
def test_other_layouts_form(lab, layout):
    totals = sweep(lab, "--layout", layout, "--robots", "11-25", "--faults", "1-5", "--runs", 10)
    assert totals["formed"] == totals["runs"] == 750


def test_threads_change_nothing(lab):
    one, three = (sweep(lab, *WIDE, "--threads", n, "--csv", f"{n}.csv") for n in (1, 3))
    assert one == three and len(one["cells"]) == 12
    assert rows(lab / "1.csv") == rows(lab / "3.csv") and len(rows(lab / "1.csv")) == 300


def test_shards_merge_to_the_whole(lab):
    whole = sweep(lab, *WIDE, "--csv", "whole.csv")
    for i in 1, 2, 3:
        shard = lab.scheduler("sweep", *WIDE, "--json", "--shard", f"{i}/3", "--csv", f"{i}.csv")
        lab.write(f"{i}.json", shard.out)
    merged = lab.scheduler("merge", "3.json", "1.json", "2.json", "--json").json
    assert merged.items() >= whole.items()
    joined = [row for i in (1, 2, 3) for row in rows(lab / f"{i}.csv")]
    assert sorted(joined, key=lambda row: int(row["run"])) == rows(lab / "whole.csv")
    assert "2 files" in lab.refuses("merge", "1.json", "2.json")
    assert "twice" in lab.refuses("merge", "1.json", "2.json", "2.json")
    lab.write("3.json", lab.scheduler("sweep", *WIDE, "--json", "--shard=3/3", "--seed=2").out)
    assert "another sweep" in lab.refuses("merge", "1.json", "2.json", "3.json")


def test_a_rows_seed_gives_that_run(lab):
    sweep(lab, "--runs", 3, "--csv", "runs.csv")
    row = rows(lab / "runs.csv")[2]
    assert lab.run("--seed", row["seed"])["travelled"] == float(row["travelled"])


def test_a_sweep_plays_late_crashes_and_recoveries_as_a_run_does(lab):
    lab.write("s.yaml", {"robots": 9, "faults": 3, "crashed": [0, 1], "script": [
        {"round": [2, 3], "robot": 2, "action": "crash"},
        {"round": 3, "robot": 0, "action": "recover"}]})
    sweep(lab, "s.yaml", "--runs", 3, "--csv", "runs.csv")
    for row in rows(lab / "runs.csv"):
        run = lab.run("s.yaml", "--seed", row["seed"], "--in-process")
        assert (run["travelled"], run["rounds"]) == (float(row["travelled"]), int(row["rounds"]))


def test_failures_are_saved_shrunk_and_still_fail(lab):
    lab.write("s.yaml", {"robots": 20, "faults": 2, "script": [
        {"round": 1, "robot": 3, "action": "sleep"}, {"round": 1, "robot": 9, "action": "noise"}]})
    assert sweep(lab, "s.yaml", "--runs", 3, "--within", 1, status=1)["failures"] == 3
    saved = list((lab / "sweep-failures").iterdir())
    assert len(saved) == 3
    for path in saved:
        small = lab.scheduler("check", path, "--json").json
        assert small["robots"] == 5 and small["script"] == []
        assert all(float(f"{value:.2g}") == value for xy in small["positions"] for value in xy)
        assert lab.run(path, status=1)["rounds"] > 1


def test_centroid_sweeps_too(lab):
    totals = sweep(lab, "--algorithm", "centroid", "--goal", "none", "--crashed", "", "--runs", 50)
    assert totals["by_rounds"] == [0, 50, 0, 0, 0]


def test_a_saved_failure_is_yaml_for_any_reader(lab):
    name = "é\x85\x92\xa0\u2028\u2212\ufeff\uffff"
    lab.write("s.yaml", {"name": name, "robots": 5, "delta": 1e-5, "max_rounds": 1})
    sweep(lab, "s.yaml", "--runs", 1, status=1)
    [saved] = (lab / "sweep-failures").iterdir()
    text = saved.read_text()
    assert "delta: 1.0e-05\n" in text and text.replace("é", "").isascii()
    with open(lab.trace_of(saved, "--in-process", status=1)) as trace:
        assert json.loads(trace.readline())["name"] == name


def test_cells_share_long_turns_and_a_script(lab):
    lab.write("s.yaml", {"robots": 5, "schedule": "ssync", "turns": [[0], [4]] * 30000,
                         "script": [{"round": 1, "robot": 0, "action": "noise"}] * 50,
                         "crashed": [], "max_rounds": 3})
    flags = "s.yaml", "--runs", 1, "--failures", "", "--threads", 1
    process = lab.start(SCHEDULER, "sweep", *flags, "--delta", "1-300", "--csv", "runs.csv",
                        env={"ASAN_OPTIONS": "quarantine_size_mb=1"})
    assert os.wait4(process.pid, 0)[2].ru_maxrss < 400_000  # kB; a copy for each is over 800,000
    row = rows(lab / "runs.csv")[-1]
    alone = lab.run("s.yaml", "--delta", 300, "--seed", row["seed"], "--in-process", status=1)
    assert alone["travelled"] == float(row["travelled"]) > 0
    assert "no robot '4'" in lab.refuses("sweep", *flags, "--robots", "5,4")


def test_cells_share_positions_from_standard_input(lab):
    with open(lab.write("p", "x,y,crashed\n0,0,1\n9,1,0\n4,7,0\n")) as file:
        totals = sweep(lab, "--robots", "-", "--frames", "fresh,fixed", "--runs", 1, stdin=file)
    assert totals["formed"] == 2
