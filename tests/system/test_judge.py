"""A judge as a program: the same verdict in every mode, and never a pass when it breaks."""
import csv
import json

import pytest

from harness import PYTHON, read_trace

HALF, CHASE, STAY = "[x / 2, y / 2]", "[x, y]", "[0, 0]"
PAIR = {"robots": [[1000, 4], [1003, 8]]}
GATHERING = {**PAIR, "faults": 0, "algorithm": "centroid", "goal": "gather"}
TOGETHER = "{'met': points[0] == points[1], 'measures': {'gap': math.dist(*points[:2])}}"
every_mode = pytest.mark.parametrize(
    "mode", [["run"], ["run", "--in-process"], ["sweep", "--runs", 2], ["search"]], ids=str)


def script(lab, name, prelude, answer):
    lab.write(name, "import json, math, sys, time\nfor count, line in enumerate(sys.stdin):\n"
              f"    globals().update(json.loads(line))\n    {prelude}\n"
              f"    print(json.dumps({answer}))\n")
    return f"{PYTHON} -S {name}"


def program(lab, answer):
    return "--program", script(lab, "mine.py", "x, y = points[-1]", answer)


def judge(lab, answer, prelude="pass"):
    return "--judge", script(lab, "judge.py", prelude, answer)


def test_it_reads_the_start_and_every_round_of_a_script(lab):
    lab.write("s.yaml", {"robots": [[1000, 0], [1004, 0], [1000, 3]], "faults": 1, "crashed": [],
                         "byzantine": [1],
                         "lights": 2, "start_lights": [0, 1, 0], "algorithm": "centroid",
                         "max_rounds": 3, "script": [{"round": 2, "action": "crash", "robot": 2}]})
    flags = judge(lab, "False", "print(line, end='', file=open('heard', 'a'))")
    start, *rounds, end = read_trace(lab.trace_of("s.yaml", *flags, status=1))
    assert read_trace(lab / "heard") == [
        {"points": record["positions"], "lights": [0, 1, 0], "crashed": record["crashed"],
         "byzantine": [1], "faults": 1} for record in [start, *rounds]]
    assert rounds[-1]["crashed"] == [2] and start["goal"] == "judge" and end["judged"]


def test_a_trace_keeps_the_rulings(lab):
    lab.write("s.yaml", PAIR)
    flags = *program(lab, HALF), *judge(lab, TOGETHER)
    whole = lab.trace_of("s.yaml", *flags).read_bytes()
    assert lab.trace_of("s.yaml", *flags, "--in-process").read_bytes() == whole
    start, *_, end = read_trace(lab / "reference.jsonl")
    assert start["judge"] == {"met": False, "measures": {"gap": 5}}
    assert end["measures"] == {"gap": 0}
    assert lab.scheduler("replay", "reference.jsonl", "--json").json["followed_judge"]
    asked = lab.scheduler("replay", "reference.jsonl", "--json", "--exact", *flags).json
    assert not asked["followed_judge"]
    lab.scheduler("render", "reference.jsonl", "-o", "run.svg")
    cut = lab.write("cut", b"".join(whole.splitlines(keepends=True)[:2]))
    assert "--judge" in lab.refuses("run", "--resume", cut, *flags[:2])
    lab.run("--resume", cut, *flags)
    assert cut.read_bytes() == whole
    judge(lab, "{'met': False, 'measures': {'gap': math.dist(*points)}}")
    assert "another verdict" in lab.refuses("run", "--resume", cut, *flags)
    differs = lab.scheduler("replay", cut, "--json", *flags, status=1).json
    assert (differs["round"], differs["field"]) == (1, "judge")
    assert "--judge" in lab.refuses("run", "s.yaml", "--goal", "judge", *flags[:2])


def test_met_counts_only_for_its_own_goal_and_broken_for_any(lab):
    lab.write("s.yaml", GATHERING)
    lab.run("s.yaml", *judge(lab, "False"))
    lab.run("s.yaml", "--max-rounds", 3, *program(lab, STAY), *judge(lab, "True"), status=1)
    objects = judge(lab, r"{'broken': '<i>\x1b\u2028' + 'é' * 300"
                    " if points[0][0] > 1001 else None}")
    reason = lab.run("s.yaml", *objects, "--render", "run.svg", status=1)["reason"]
    assert reason == "the judge objects in round 1: <i>??" + "é" * 95 + "..."
    assert "<i>" not in (lab / "run.svg").read_text()


def test_a_goal_that_the_lights_go_on_to_lose_is_not_met(lab):
    lab.write("s.yaml", {**PAIR, "lights": 4, "max_rounds": 9})
    counts = program(lab, "{'to': [0, 0], 'light': min(lights[0] + 1, 3)}")
    lab.run("s.yaml", "--in-process", *counts, *judge(lab, "lights[0] < 3"), status=1)
    lab.run("s.yaml", "--in-process", *counts, *judge(lab, "lights[0] > 0"))


@every_mode
@pytest.mark.parametrize("prelude, message", [
    ("count and sys.exit('no more')", "the judge ended with status 1"),
    ("count == 1 and print('true')", "more than one line for each state")])
def test_a_judge_that_breaks_is_no_pass(lab, mode, prelude, message):
    lab.write("s.yaml", {**PAIR, "algorithm": "centroid"})
    assert message in lab.scheduler(*mode, "s.yaml", *judge(lab, "True", prelude), status=3).err


@pytest.mark.parametrize("line, message", [
    ("True", "json.dumps"), ("1", "is not true, false or"), ('{"met": 1}', "not true or false"),
    ('{"met": true, "brokn": "x"}', "a key other than"),
    ('{"met": true, "broken": ""}', "some text"),
    ('{"measures": {"a": NaN}}', "not finite"),
    ('{"measures": {"a": "1"}}', "not a number"),
    ('{"measures": [1]}', "not a map"), ('{"measures": {"a\\nb": 1}}', "plain text"),
    (json.dumps({"measures": dict.fromkeys("abcdefghijklmnop", 1)}), "more than 15")])
def test_nonsense_is_named(lab, line, message):
    lab.write("line", line + "\n")
    error = lab.scheduler("run", "--in-process", "--goal", "conic", "--judge",
                          "while read -r _; do cat line; done", status=3).err
    assert "at the start: the judge wrote" in error and message in error


def test_a_judge_that_hangs(lab):
    error = lab.scheduler("run", "--in-process", "--goal", "conic", "--timeout", 0.2, "--judge",
                          "sleep 60", status=3).err
    assert "the judge did not read its state within 0.2 s" in error


def test_a_sweep_shrinks_what_the_judge_objects_to(lab):
    flags = judge(lab, "{'broken': len({*map(tuple, points)}) < len(points) and 'crowded'}",
                  "points[2]")
    lab.scheduler("sweep", "--robots", 6, "--faults", 0, "--algorithm", "centroid",
                  "--goal", "gather", "--runs", 1, *flags, status=1)
    (saved,) = (lab / "sweep-failures").iterdir()
    start, *_, end = read_trace(lab.trace_of(saved, "--in-process", *flags, status=1))
    assert len(start["positions"]) == 3
    assert end["reason"] == "the judge objects in round 1: crowded"


def test_measures_are_columns_of_a_sweep_and_choices_for_its_plot(lab):
    flags = judge(lab, "{'met': True, 'measures': {'rounds': 7, 'a,<b>': len(points),"
                  " 'late': 1 if len(points) > 2 else None}}")
    lab.scheduler("sweep", "--robots", "2,3", "--faults", 0, *program(lab, STAY), "--runs", 2,
                  *flags, "--csv", "runs.csv", "--traces", "traces", "--plot", "plot.svg",
                  "--measure", "a,<b>")
    assert "<b>" not in (lab / "plot.svg").read_text()
    rows = list(csv.DictReader((lab / "runs.csv").read_text().splitlines()))
    assert [(row["rounds"], row["measure_rounds"], row["a,<b>"], row["late"]) for row in rows] == [
        ("0", "7", "2", "")] * 2 + [("0", "7", "3", "1")] * 2
    lab.scheduler("replay", "traces/run-000001.jsonl", *flags)


def test_a_search_merges_only_what_the_judge_ignores(lab):
    lab.write("s.yaml", {**PAIR, "schedule": "sequential"})
    search = "search", "s.yaml", "--json", *program(lab, CHASE)
    plain = lab.scheduler(*search, *judge(lab, TOGETHER)).json
    merged = lab.scheduler(*search, *judge(lab, TOGETHER), "--symmetric", "all").json
    assert (plain["states"], merged["states"]) == (3, 2)
    fence = judge(lab, "{'met': True, 'broken': points[0][0] > 1002 and 'past the fence'}")
    found = lab.scheduler(*search, *fence, "--counter-example", "c.yaml", status=1).json
    assert found["cause"] == "broken"
    assert "past the fence" in lab.run("c.yaml", *search[3:], *fence, status=1)["reason"]
    assert "--judge" in lab.refuses(*search, "--symmetric", "all")
    assert "rotation" in lab.refuses(*search, *fence, "--symmetric", "rotatoin")


@pytest.mark.parametrize("symmetry, answer", [
    ("translation", "sum(x for x, _ in points) > 0"),
    ("rotation", "max(x for x, _ in points) - min(x for x, _ in points) > 3.9"),
    ("reflection", "(b - a).real * (c - a).imag > (b - a).imag * (c - a).real"),
    ("scale", "abs(a - b) > 1"), ("renaming", "abs(a - b) > abs(a - c)")])
def test_a_false_claim_of_symmetry_is_seen(lab, symmetry, answer):
    lab.write("s.yaml", {"robots": [[0, 0], [4, 0], [0, 1]], "faults": 0})
    flags = judge(lab, answer, "a, b, c = (complex(*p) for p in points)")
    search = "search", "s.yaml", *program(lab, STAY), *flags
    error = lab.scheduler(*search, "--symmetric", symmetry, status=3).err
    assert f"does not ignore {symmetry}" in error
    lab.scheduler(*search, "--symmetric", "scale" if symmetry == "translation" else "translation")


def test_a_search_finds_what_breaks_long_after_the_goal_is_met(lab):
    lab.write("s.yaml", {"robots": [[0, 0], [0, 0]], "faults": 0, "goal": "converge", "lights": 40,
                         "frames": "global"})
    counts = program(lab, "{'to': [0, 0], 'light': min(lights[0] + 1, 39)}")
    flags = *counts, *judge(lab, "{'broken': lights[0] == 39 and 'late'}")
    lab.scheduler("search", "s.yaml", *flags, "--counter-example", "c.yaml", status=1)
    assert "in round 39: late" in lab.run("c.yaml", "--in-process", *flags, status=1)["reason"]


def test_a_search_refuses_a_judge_with_a_memory(lab):
    lab.write("s.yaml", PAIR)
    search = "search", "s.yaml", *program(lab, STAY), *judge(lab, "count == 0")
    assert "in two ways" in lab.scheduler(*search, status=3).err


def test_a_suite_passes_the_judge_on(lab):
    lab.write("s.yaml", {**PAIR, "algorithm": "centroid", "goal": "judge"})
    lab.write("plain.yaml", GATHERING)
    assert "1 skipped" in lab.scheduler("test", ".", "--in-process").out
    assert "2 passed" in lab.scheduler("test", ".", "--in-process", *judge(lab, TOGETHER)).out
    objects = judge(lab, "{'broken': 'no'}")
    assert "2 failed" in lab.scheduler("test", ".", "--in-process", *objects, status=1).out
