"""`scheduler test`, and how a missed expectation is told."""
import json
import os
import re
import signal
from xml.etree import ElementTree

import pytest

from harness import EXAMPLES, SCHEDULER, free_port, read_trace, unavailable, wait_for
from live_view import LiveView

GOOD = {"robots": 7, "faults": 3, "seed": 2}
WRONG = GOOD | {"expect": {"shape": "line", "rounds": 1}}
MISSES = ["expected the shape line, got circle", "expected at most 1 round, got 2"]
KILL = GOOD | {"crashed": [0], "script": [{"round": [2, 3], "robot": 4, "action": "kill"}]}
ONE = {"robots": 1, "faults": 0, "goal": "none", "algorithm": "program"}


def results(lab):
    """The report's result for each test, once its totals are seen to agree with them."""
    suite = ElementTree.parse(lab / "r.xml").find("testsuite")
    tags = "failure", "error", "skipped"
    found = [(case.get("name"), next((tag for tag in tags if case.find(tag) is not None), "passed"))
             for case in suite]
    counts = [sum(result == tag for _, result in found) for tag in tags]
    assert [int(suite.get(key)) for key in ("tests", "failures", "errors", "skipped")] == [
        len(found), *counts]
    return found


def suite(lab, *arguments, status=0):
    return lab.scheduler("test", "--junit", "r.xml", *arguments, status=status)


def test_a_folder_gives_a_line_and_a_case_for_each_file(lab):
    for folder in "s/deep", "s/.hidden":
        (lab / folder).mkdir(parents=True)
    lab.write("s/a-typo.yaml", "robts: 7\n")
    lab.write("s/deep/wrong.yml", WRONG)
    lab.write("s/kill.yaml", KILL)
    lab.write("s/open.yaml", GOOD | {"max_rounds": 1})
    lab.write("s/placed.yaml", {"robots": "places.yaml", "faults": 1})
    lab.write("s/places.yaml", "- [0, 0]\n- [4, 1]\n- [1, 5]\n")
    lab.write("s/.hidden/wrong.yaml", WRONG)
    lab.write("s/notes.txt", "no test")
    (lab / "s/deep/loop").symlink_to("..")
    (lab / "s/gone.yaml").symlink_to("nowhere")
    os.mkfifo(lab / "s/pipe.yaml")
    out = suite(lab, "s", "./s/kill.yaml", "absent", status=1).out
    assert results(lab) == [
        ("s/a-typo.yaml", "error"), ("s/deep/wrong.yml", "failure"), ("s/gone.yaml", "error"),
        ("s/kill.yaml", "passed"), ("s/open.yaml", "failure"), ("s/pipe.yaml", "error"),
        ("s/placed.yaml", "passed"), ("absent", "error")]
    assert "ERROR    s/a-typo.yaml:1: " in out
    assert f"FAILED   s/deep/wrong.yml: {'; '.join(MISSES)}; formed a circle" in out
    assert out.splitlines()[-1].startswith("2 passed, 2 failed, 4 errors, 0 skipped")


def test_nothing_that_ran_is_no_pass_and_leaves_no_older_report(lab):
    (lab / "empty").mkdir()
    suite(lab, lab.write("good.yaml", GOOD), "--in-process")
    assert "found no tests" in suite(lab, "empty", status=2).err and results(lab) == []
    assert "no test could be run" in suite(lab, lab.write("one.yaml", ONE), status=2).err


def test_a_file_that_needs_a_flag_is_skipped_and_starts_no_command(lab):
    lab.write("coin.yaml", "# --program 'touch started'\n" + json.dumps(ONE))
    lab.write("good.yaml", GOOD)
    lab.write("kill.yaml", KILL)
    assert "give --program" in suite(lab, ".", "--in-process").out
    assert [result for _, result in results(lab)] == ["skipped", "passed", "skipped"]
    assert not (lab / "started").exists()

    # A mistake must not hide behind a skip.
    lab.write("coin.yaml", ONE | {"max_rounds": -1})
    lab.write("kill.yaml", GOOD | {"algorithm": "conik"})
    lab.write("many.yaml", {"robots": 15, "faults": 7})
    suite(lab, ".", "--in-process", status=1)
    assert [result for _, result in results(lab)] == ["error", "passed", "error", "error"]


def test_the_flags_of_run_reach_every_run(lab):
    suite(lab, EXAMPLES / "models/coin.yaml", "--program", EXAMPLES / "programs/coin.py")
    out = suite(lab, lab.write("-good.yaml", GOOD), "--max-rounds", 1, status=1).out
    assert "not formed" in out
    assert suite(lab, ".", "--in-process", "--fresh-robots", status=2).out.count("no effect") == 1


def test_it_has_every_flag_of_run_but_those_for_output_and_control(lab):
    def flags_of(text):
        return set(re.findall(r"^ {2,6}(--[a-z-]+)", text, re.MULTILINE))

    groups = lab.scheduler("run", "--help").out.split("\n\n")
    wanted = flags_of("\n".join(group for group in groups
                                if not group.startswith((" Output:", " Live control:"))))
    assert "--program" in wanted and wanted <= flags_of(lab.scheduler("test", "--help").out)


def test_a_file_of_flags_pairs_one_scenario_with_its_program(lab):
    folder = lab / "it's $(here)"
    folder.mkdir()
    (folder / "mine.py").symlink_to(EXAMPLES / "programs/coin.py")
    for name in "a.yaml", "b.yaml":
        (folder / name).write_text((EXAMPLES / "models/coin.yaml").read_text())
    (folder / "a.flags").write_bytes(b"# mine\r\n\r\n--program touch ran; ./mine.py\r\n")
    lab.refuses("run", folder / "a.yaml")
    suite(lab, folder / "a.yaml", "--algorithm", "centroid", "--schedule", "fsync")
    assert "status 7" in suite(lab, folder / "a.yaml", "--program", "exit 7", status=1).out
    assert not (folder / "ran").exists()
    suite(lab, ".")
    assert [result for _, result in results(lab)] == ["passed", "skipped"]
    assert (folder / "ran").exists()


@pytest.mark.parametrize("line", ["--progam x", "--program", "--seed 3", "--junit x", "./x"])
def test_a_bad_file_of_flags_is_an_error(lab, line):
    lab.write("good.flags", f"# first\n{line}\n")
    assert "good.flags:2: expected" in suite(lab, lab.write("good.yaml", GOOD), status=2).out


def test_a_strangers_file_of_flags_starts_nothing(lab):
    if os.geteuid() != 0:
        unavailable("giving a file away needs root")
    lab.write("one.flags", "--program touch ran\n")
    os.chown(lab / "one.flags", 4321, 4321)
    assert "belongs neither" in suite(lab, lab.write("one.yaml", ONE), status=2).out
    assert not (lab / "ran").exists()


@pytest.mark.release_only
def test_every_example_passes_with_no_flag(lab):
    suite(lab, EXAMPLES)
    assert [result for _, result in results(lab)] == ["passed" for _ in EXAMPLES.rglob("*.yaml")]


def test_a_run_that_breaks_is_an_error_with_its_own_words(lab):
    lab.write("one.yaml", ONE | {"expect": "not_formed"})
    out = suite(lab, "one.yaml", "--program", r"printf 'oh \033<no>\377\n' >&2; exit 7",
                status=1).out
    assert results(lab) == [("one.yaml", "error")]
    assert "status 7" in out.splitlines()[0] and "<no>" in out and "\033" not in out
    assert "<no>" in ElementTree.parse(lab / "r.xml").findtext(".//system-err")


def test_a_name_stays_text(lab):
    lab.write("a\033<&\udcff.yaml", WRONG | {"name": "a <b> & \"c\" ]]> \x01 é"})
    assert "\033" not in suite(lab, ".", "--in-process", "--artifacts", "kept", status=1).out
    assert results(lab) == [('a <b> & "c" ]]>   é', "failure")]


def test_each_seed_is_a_test_and_each_failure_keeps_its_own_trace(lab):
    (lab / "a").mkdir()
    for name in "a/b.yaml", "a-b.yaml":
        lab.write(name, WRONG)
    flags = "--seeds", "3-4,9", "--artifacts", "out/kept", "--in-process"
    suite(lab, ".", *flags, status=1)
    assert [name for name, _ in results(lab)][:3] == [f"./a/b.yaml, seed {k}" for k in (3, 4, 9)]
    kept = lab / "out/kept"
    assert len(list(kept.glob("*.failed.html"))) == 6 and len(list(kept.iterdir())) == 12
    assert (kept / "a-b.seed-9.failed.jsonl").read_bytes() == lab.trace_of(
        "a/b.yaml", "--seed", 9, status=1).read_bytes()

    lab.write("a/b.yaml", GOOD)
    suite(lab, ".", *flags, status=1)
    assert {path.name.split(".")[0] for path in kept.iterdir()} == {"a-b-2"}


@pytest.mark.parametrize("flags, words", [
    (["--seeds", "5-1"], "expected a list"), (["--seeds", ""], "expected a list"),
    (["--seeds", "1-3,2"], "2 is listed twice"), (["--seeds", "0-9223372036854775807"], "limit"),
    (["--seeds", "1", "--seed", "1"], "not both"), (["--jobs", "0"], "--jobs"),
    (["--jobs", "2", "--no-spawn"], "one test at a time"), (["--junit", "good.yaml"], "report"),
    (["--junit", "no/r.xml"], "cannot write"), (["--artifacts", "good.yaml"], "cannot write")])
def test_bad_usage_runs_nothing(lab, flags, words):
    done = lab.scheduler("test", lab.write("good.yaml", GOOD), *flags, status=2)
    assert words in done.err and not done.out
    assert json.loads((lab / "good.yaml").read_text()) == GOOD


def test_standing_robots_serve_one_test_after_another(lab):
    address = f"127.0.0.1:{free_port()}"
    lab.robots(address, 7, "--stay")
    lab.write("a.yaml", {"robots": 3, "faults": 1})
    lab.write("b.yaml", GOOD)
    suite(lab, ".", "--no-spawn", "--listen", address, "--seeds", "1-2")
    assert [result for _, result in results(lab)] == 4 * ["passed"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_tests_run_side_by_side_and_a_signal_leaves_no_process(lab, number):
    lab.write("one.yaml", ONE)
    running = lab.start(SCHEDULER, "test", "one.yaml", "--seeds", "1-5", "--jobs", 3, "--junit",
                        "r.xml", "--artifacts", "kept", "--timeout", 1000,
                        "--program", "read -r look; touch $$.busy; sleep 1000")
    wait_for(lambda: len(list(lab.folder.glob("*.busy"))) == 3, "three tests at once")
    running.signal(number).wait(130 if number == signal.SIGINT else -number)
    wait_for(lambda: not lab.survivors(), "the runs to end")
    if number == signal.SIGINT:
        assert [result for _, result in results(lab)] == 3 * ["error"] + 2 * ["skipped"]
        assert not list((lab / "kept").iterdir())


@pytest.mark.parametrize("expect, unmet", [
    ({"outcome": "not_formed", "cause": "round_limit"}, []), ({"cause": "round_limit"}, []),
    ({"cause": "stalled"}, ["expected the cause stalled, got round_limit"]),
    ({"cause": "no_pattern"}, ["expected the outcome unsolvable, got not_formed",
                               "expected the cause no_pattern, got round_limit"]),
    ({"shape": "circle", "rounds": 0}, ["expected the outcome formed, got not_formed",
                                        "expected the shape circle, got none",
                                        "expected at most 0 rounds, got 1"])])
def test_every_miss_is_listed(lab, expect, unmet):
    path = lab.write("s.yaml", GOOD | {"max_rounds": 1, "expect": expect})
    out = lab.scheduler("run", path, "--in-process", "--trace", "t.jsonl",
                        status=1 if unmet else 0).out
    assert read_trace(lab / "t.jsonl")[-1].get("unmet") == (unmet or None)
    assert [line.split("failed: ")[1] for line in out.splitlines() if "failed: " in line] == unmet
    lab.scheduler("replay", "t.jsonl", "--exact")


@pytest.mark.parametrize("expect, words", [
    ({"cause": "staled"}, "stalled"), ({"outcome": "formed", "cause": "stalled"}, "not_formed"),
    ({"outcome": "not_formed", "cause": "no_pattern"}, "unsolvable"),
    ({"cause": "stalled", "shape": "line"}, "only a formed run")])
def test_an_expectation_that_no_run_can_meet_is_refused(lab, expect, words):
    message = lab.refuses("check", lab.write("s.yaml", GOOD | {"expect": expect}))
    assert "s.yaml:1" in message and words in message


def test_a_figure_says_why_it_failed_and_an_older_trace_that_it_did(lab):
    summary = lab.run(lab.write("s.yaml", WRONG), "--trace", "t.jsonl", "--render", "a.svg",
                      status=1)
    assert summary["unmet"] == MISSES
    assert f"Failed: {MISSES[0]}" in (lab / "a.svg").read_text()

    *rounds, end = read_trace(lab / "t.jsonl")
    del end["unmet"]
    lab.write("old.jsonl", "".join(json.dumps(record) + "\n" for record in [*rounds, end]))
    lab.scheduler("replay", "old.jsonl", "--exact")
    lab.scheduler("render", "old.jsonl", "-o", "old.svg")
    assert "Failed: " in (lab / "old.svg").read_text()


def test_the_live_page_of_a_failed_test_is_not_green(lab):
    view = LiveView(lab, "run", lab.write("s.yaml", WRONG), "--in-process", "--view")
    status = view.follow(lambda update: "verdict" in update["status"])[1]["status"]
    assert status["verdict"] == f"failed: {'; '.join(MISSES)}" and not status["isGood"]
    assert status["detail"].startswith("formed a circle")
