"""--plugin: an algorithm in a shared object, wherever --program works."""
import subprocess

import pytest

from harness import EXAMPLES, PYTHON, ROBOTD, ROOT, read_trace

SWARM = ["--robots", 4, "--faults", 0, "--goal", "converge", "--schedule", "ssync"]

# It uses every field of a look and of a move. So does the program.
RULE = """
static int rule(void *context, const cs_look *look, cs_move *move) {
    size_t last = look->count - 1;
    double share = look->random < 0.5 ? 0.5 : 1 / (2 + look->visibility + look->error);
    move->to = (cs_point){look->points[last].x * share, look->points[last].y * share};
    move->light = (look->lights[last] + 1 + (int)look->faults) % (int)look->colours;
    move->why = look->lights[0] ? "lit" : NULL;
    return 0;
}
CS_PLUGIN(rule);"""
PROGRAM = """import json, sys
for look in map(json.loads, sys.stdin):
    share = 0.5 if look["random"] < 0.5 else 1 / (2 + look["visibility"] + look["error"])
    print(json.dumps({"to": [x * share for x in look["points"][-1]],
                      "light": (look["lights"][-1] + 1 + look["faults"]) % 3,
                      "why": "lit" if look["lights"][0] else None}))
"""


def build(source, target):
    subprocess.run(["cc", "-shared", "-fPIC", "-ffp-contract=off", "-I", ROOT / "common", source,
                    "-o", target], check=True)
    return target


def plugin(lab, text):
    return build(lab.write("mine.c", f"#include <conic_swarm.h>\n{text}"), lab / "mine.so").name


def doing(lab, body):
    return plugin(lab, f"int f(void *c, const cs_look *look, cs_move *move) {{ {body} }}\n"
                       "CS_PLUGIN(f);")


@pytest.fixture(scope="module")
def centroid(tmp_path_factory):
    return build(EXAMPLES / "library/centroid.c", tmp_path_factory.mktemp("so") / "centroid.so")


def test_it_gives_the_trace_of_the_same_program_however_it_is_run(lab):
    model = ["--robots", 4, "--faults", 1, "--goal", "none", "--lights", 3, "--visibility", 30,
             "--error", 0.01, "--max-rounds", 6]
    lab.write("rule.py", PROGRAM)
    wanted = lab.trace_of(*model, "--program", f"{PYTHON} rule.py", "--in-process", status=None)
    assert '"lit"' in wanted.read_text()
    mine = plugin(lab, RULE)
    for way in [], ["--in-process"]:
        lab.run(*model, *way, "--plugin", mine, "--trace", "own.jsonl", status=None)
        assert (lab / "own.jsonl").read_text() == wanted.read_text()
    run = lab.listen(*model, "--trace", "far.jsonl")
    lab.robots(run.address, 4, "--plugin", mine)
    run.wait(None)
    assert read_trace(lab / "far.jsonl")[1:] == read_trace(wanted)[1:]


def test_it_sweeps_and_searches_as_the_built_in_rule_does(lab, centroid):
    for verb, flags, fields in [("sweep", ["--runs", 50], ["runs", "formed"]),
                                ("search", ["--robots", 2], ["verdict", "reason"])]:
        own, built_in = (lab.scheduler(verb, *SWARM, *flags, *who, "--json", status=None).json
                         for who in (["--plugin", centroid], ["--algorithm", "centroid"]))
        assert [own[field] for field in fields] == [built_in[field] for field in fields]


def test_a_replay_and_a_resumed_run_ask_it_again(lab, centroid):
    whole = lab.trace_of(*SWARM, "--plugin", centroid, "--in-process")
    other = doing(lab, "return 0;")
    lab.write("cut.jsonl", "".join(whole.read_text().splitlines(True)[:3]))
    for way in [], ["--spawn"]:
        said = lab.scheduler("replay", whole, "--plugin", centroid, "--json", *way).json
        assert said["same"] and not said["followed"]
        lab.scheduler("replay", whole, "--plugin", other, *way, status=1)
    lab.refuses("run", "--resume", "cut.jsonl", "--plugin", other)
    lab.run("--resume", "cut.jsonl", "--plugin", centroid)
    assert (lab / "cut.jsonl").read_text() == whole.read_text()


def test_a_suite_takes_it_from_a_flag_or_a_file_and_never_from_a_scenario(lab, centroid):
    keys = {"robots": 3, "faults": 0, "goal": "gather", "max_rounds": 5}
    lab.write("a.yaml", keys)
    lab.write("a.flags", f"--plugin {doing(lab, 'return 0;')}")
    lab.scheduler("test", "a.yaml", status=1)
    lab.scheduler("test", "a.yaml", "--plugin", centroid)
    assert "plugin" in lab.refuses("run", lab.write("b.yaml", {**keys, "plugin": "mine.so"}))


@pytest.mark.parametrize("text, said", [
    ("int other;", "no symbol cs_this_plugin"),
    ("const cs_plugin cs_this_plugin = {99};", "a plug-in of version 99"),
    ("const cs_plugin cs_this_plugin = {1, 9999};", "built for a later release"),
    ("CS_PLUGIN(0);", "names no function"),
    ("cs_decide absent; CS_PLUGIN(absent);", "undefined symbol: absent")])
def test_a_wrong_file_is_refused(lab, text, said):
    mine = plugin(lab, text)
    assert said in lab.refuses("run", *SWARM, "--plugin", mine)
    assert said in lab.call(ROBOTD, "--plugin", mine, status=2).err


@pytest.mark.parametrize("flags", [["--program", "cat"], ["--algorithm", "centroid"]])
def test_it_has_no_rival(lab, centroid, flags):
    assert "not both" in lab.refuses("run", *SWARM, "--plugin", centroid, *flags)
    assert "not both" in lab.call(ROBOTD, "--plugin", centroid, *flags, status=2).err


@pytest.mark.parametrize("body, said", [
    ("return 1;", "the function failed"), ("move->to.x = 0.0 / 0.0; return 0;", "not finite"),
    ("move->light = 1; return 0;", "sets light 1")])
def test_a_wrong_answer_gives_no_verdict(lab, body, said):
    mine = doing(lab, body)
    for words in ["run"], ["run", "--in-process"], ["sweep"], ["search"]:
        assert said in lab.scheduler(*words, *SWARM, "--plugin", mine, status=3).err


@pytest.mark.parametrize("body, said", [
    ("return *(volatile int *)c;", "crashed: Segmentation fault"),
    ("return f(c, look, move) + 1;", "crashed: Segmentation fault"),
    ("for (;;);", "no answer for 0.5 s")])
def test_a_crash_or_a_hang_does_not_pass_for_a_robots_fault(lab, body, said):
    flags = ["--timeout", 0.5] if "answer" in said else []
    assert said in lab.scheduler("run", *SWARM, "--plugin", doing(lab, body), *flags, status=3).err
