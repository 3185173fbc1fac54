"""Why a robot moved: the user's words reach every report, and stay words."""
import json
from collections import Counter

import pytest

from harness import read_trace
from test_judge import program, script

PAIR = {"robots": [[1000, 4], [1003, 8]], "faults": 0}
RULES = "{'to': [x / 2, y / 2], 'why': '<b>apart' if x or y else None}"
CHATTY = "{'to': [x / 2, y / 2], 'why': str(int(random * 200))}"


def given(path):
    return Counter(why for record in read_trace(path) for why in record.get("why", []) if why)


def test_a_program_says_why_in_every_mode(lab):
    lab.write("s.yaml", {**PAIR, "goal": "gather", "schedule": "ssync",
                         "turns": [[0], [0, 1], [0, 1]]})
    flags = "s.yaml", *program(lab, RULES)
    whole = lab.trace_of(*flags).read_bytes()
    assert lab.trace_of(*flags, "--in-process").read_bytes() == whole
    assert [record.get("why") for record in read_trace(lab / "reference.jsonl")[1:-1]] == [
        ["<b>apart", None], ["<b>apart"] * 2, None]
    assert 'It says "<b>apart".' in lab.scheduler("explain", "reference.jsonl").out
    assert lab.scheduler("explain", "reference.jsonl", "--json").json["said"] == "<b>apart"
    lab.scheduler("replay", "reference.jsonl", "--exact")


def test_the_text_is_cut_and_disarmed(lab):
    lab.write("s.yaml", {**PAIR, "goal": "gather", "max_rounds": 1})
    nasty = program(lab, r"{'to': [0, 0], 'why': '\x1b[2J\n\u2028\u202e\x85' + '€' * 99}")
    assert given(lab.trace_of("s.yaml", *nasty, status=1)) == {"?[2J????" + "€" * 21 + "...": 2}
    assert "not text" in lab.scheduler(
        "run", "s.yaml", *program(lab, "{'to': [0, 0], 'why': 3}"), status=3).err


@pytest.mark.parametrize("algorithm, flags", [
    ("conic", ["--faults", 2]), ("conic-ssync", ["--faults", 2, "--schedule", "ssync"]),
    ("conic-noisy", ["--faults", 2, "--error", 0.02, "--epsilon", 0.01]),
    ("conic-lights", ["--faults", 2, "--lights", 2, "--schedule", "ssync"]),
    ("gathering", ["--faults", 0, "--schedule", "ssync"]), ("centroid", ["--goal", "converge"]),
    ("go-to-centre", ["--faults", 0, "--visibility", 16])])
def test_a_built_in_algorithm_says_why_on_request_and_moves_the_same(lab, algorithm, flags):
    flags = "--algorithm", algorithm, "--robots", 7, "--max-rounds", 40, *flags
    plain = read_trace(lab.trace_of(*flags, "--in-process", status=None))
    asked = read_trace(lab.trace_of(*flags, "--why", status=None))
    assert read_trace(lab.trace_of(*flags, "--why", "--in-process", status=None)) == asked
    for record in asked[1:-1]:
        assert [*map(bool, record.pop("why"))] == [*map(bool, record["destinations"])]
    assert asked == plain


def test_explain_prints_the_very_line_that_was_sent(lab):
    command = script(lab, "mine.py", "print(line, end='', file=open('heard', 'a'))", "[0.5, 0]")
    trace = lab.trace_of("--program", command, "--robots", 3, "--faults", 0, "--goal", "gather",
                         "--lights", 2, "--visibility", 30, "--max-rounds", 2, "--in-process",
                         status=1)
    assert (lab / "heard").read_text() == "".join(
        lab.scheduler("explain", trace, "--round", number, "--robot", robot, "--line").out
        for number in (1, 2) for robot in range(3))


def test_a_sweep_counts_the_same_on_any_threads_and_shards(lab):
    sweep = "sweep", "--robots", 2, "--faults", 0, "--goal", "gather", "--runs", 30, "--json"
    sweep += program(lab, CHATTY)
    whole = lab.scheduler(*sweep, "--threads", 1).json
    assert len(whole["why"]) == 64 and sum(whole["why"].values()) + whole["why_others"] == 120
    for shard in 1, 2:
        part = lab.scheduler(*sweep, "--shard", f"{shard}/2", "--threads", 2)
        lab.write(f"{shard}.json", part.out)
    merged = lab.scheduler("merge", "1.json", "2.json", "--json").json
    assert (merged["why"], merged["why_others"]) == (whole["why"], whole["why_others"])
    assert "other texts" in lab.scheduler("merge", "1.json", "2.json").out
    lab.write("1.json", {**json.loads((lab / "1.json").read_text()), "why": {"a": -1}})
    lab.refuses("merge", "1.json", "2.json")


def test_a_search_counts_the_rules_and_tells_them_in_its_story(lab):
    lab.write("s.yaml", {**PAIR, "goal": "gather"})
    found = lab.scheduler("search", "s.yaml", *program(lab, RULES), "--json").json
    assert found["why"] == {"<b>apart": 2}
    found = lab.scheduler("search", "s.yaml", *program(lab, RULES), "--schedule", "ssync", "--json",
                          status=1).json
    assert '("<b>apart")' in found["counter_example"]["story"][1]
    built_in = "search", "s.yaml", "--algorithm", "centroid", "--json"
    assert "why" not in lab.scheduler(*built_in).json
    assert lab.scheduler(*built_in, "--why").json["why"] == {
        "go to the centre of gravity": 2, "stay at the centre of gravity": 2}
