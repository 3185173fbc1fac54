"""An algorithm as a program: the same run in every mode, and a clear end when it breaks."""
import csv
import re
import signal

import pytest

from harness import EXAMPLES, PYTHON, SCHEDULER, read_trace, wait_for

PROGRAMS = EXAMPLES / "programs"
CENTROID = f"{PYTHON} {PROGRAMS / 'centroid.py'}"
START = "--robots", 4, "--faults", 0, "--goal", "converge"
MODEL = "--schedule", "async", "--max-rounds", 30
every_mode = pytest.mark.parametrize("mode", [["run"], ["run", "--in-process"], ["sweep"]], ids=str)


def python(lab, body):
    lab.write("mine.py", f"import json, sys, time\nfor line in sys.stdin:\n    {body}\n")
    return f"{PYTHON} mine.py"


def test_programs_in_python_and_c_move_as_the_built_in_algorithm_does(lab):
    lab.call("cc", PROGRAMS / "centroid.c", "-o", "centroid", "-ljansson")
    built_in = read_trace(lab.trace_of(*START, *MODEL, "--algorithm", "centroid", status=1))
    for program in CENTROID, "./centroid":
        own = read_trace(lab.trace_of(*START, *MODEL, "--program", program, status=1))
        assert own[0]["algorithm"] == "program"
        for mine, theirs in zip(own[-2]["positions"], built_in[-2]["positions"]):
            assert mine == pytest.approx(theirs, abs=1e-9)


def test_every_mode_gives_a_program_the_same_looks(lab):
    program = python(lab, 'look = json.loads(line); print(json.dumps({"to": [look["random"] * '
                     'look["visibility"] / 9, look["points"][-1][1] / 2], '
                     '"light": (sum(look["lights"]) + 1) % 3}))')
    flags = *START, *MODEL, "--lights", 3, "--visibility", 15
    whole = lab.trace_of(*flags, "--program", program, "--in-process", status=1).read_bytes()
    assert len({tuple(r["lights"]) for r in read_trace(lab / "reference.jsonl")[1:-1]}) > 2
    lab.run(*flags, "--program", program, "--trace", "spawned", status=1)
    lab.scheduler("keygen")
    run = lab.listen(*flags, "--key", "keys/scheduler.key", "--trace", "by-hand")
    lab.robots(run.address, 4, "--program", program, "--key", "keys/robot.key").wait()
    run.wait(1)
    assert (lab / "spawned").read_bytes() == whole == (lab / "by-hand").read_bytes()
    for again in [], ["--program", program]:
        replay = lab.scheduler("replay", "spawned", "--exact", "--json", *again).json
        assert replay["followed"] == (not again)
    lab.scheduler("replay", "spawned", "--program", CENTROID, status=1)
    cut = lab.write("cut", b"".join(whole.splitlines(keepends=True)[:8]))
    assert "--program" in lab.refuses("run", "--resume", cut, "--in-process")
    lab.run("--resume", cut, "--program", program, "--in-process", status=1)
    assert cut.read_bytes() == whole


@every_mode
@pytest.mark.parametrize("body, words", [
    ("1 / 0", ["ZeroDivisionError", '"points"']), ("print('hello')", ["hello", '"points"']),
    ("time.sleep(99)", ['"points"']), ("print([0, 0]); print([0, 0])", ["[0, 0]"]),
    ("while True: print('x' * 999, end='')", ["xxx"])],
    ids=["dies", "nonsense", "hangs", "extra line", "floods"])
def test_a_broken_program_ends_the_run_and_is_ended(lab, mode, body, words):
    flags = ["--timeout", 2] if "sleep" in body else []
    failed = lab.scheduler(*mode, *START, "--goal", "none", "--program", python(lab, body), *flags,
                           status=3)
    assert all(word in failed.err for word in words), failed.err
    assert "came to rest" not in failed.out
    wait_for(lambda: not lab.survivors(), "the program to end")


@every_mode
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL], ids=["Ctrl-C", "kill"])
def test_no_program_outlives_its_scheduler(lab, mode, number):
    program = python(lab, "open('thinking', 'w'); time.sleep(99)")
    run = lab.start(SCHEDULER, *mode, *START, "--program", program, "--timeout", 99)
    wait_for((lab / "thinking").exists, "a look")
    run.signal(number).wait(-number if number == signal.SIGKILL else 128 + number, deadline=30)
    wait_for(lambda: not lab.survivors(), "the program to end", 30)


def test_runs_that_share_a_program_end_as_each_does_alone(lab):
    """Within a sweep, the looks of many runs are in the pipe at once."""
    flags = "--faults", 0, "--goal", "converge", "--schedule", "async", "--program", CENTROID
    lab.scheduler("sweep", *flags, "--robots", "2,4", "--runs", 30, "--threads=1", "--csv", "r.csv")
    with open(lab / "r.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len({row["rounds"] for row in rows}) > 10
    for row in rows[26:34] + rows[-2:]:
        run = lab.run(*flags, "--robots", row["robots"], "--seed", row["seed"], "--in-process")
        assert (run["travelled"], run["rounds"]) == (float(row["travelled"]), int(row["rounds"]))


@pytest.mark.parametrize("fault", ["1 / 0", "print('hello')"], ids=["dies", "nonsense"])
def test_a_sweep_names_the_very_run_that_broke_the_program(lab, fault):
    program = python(lab, f"{fault} if json.loads(line)['random'] < 0.001 else print([0, 0])")
    flags = *START, "--goal", "none", "--program", program
    failed = lab.scheduler("sweep", *flags, "--runs", 9999, "--threads", 1, status=3)
    seed, cause = re.search(r"--seed (\d+): (round.*?) The look", failed.err).groups()
    assert cause in lab.scheduler("run", *flags, "--seed", seed, "--in-process", status=3).err


def test_a_stray_answer_late_in_a_sweep_is_no_pass(lab):
    program = python(lab, "print('[0, 0]\\n' * (1 + (json.loads(line)['random'] < 0.001)), end='')")
    failed = lab.scheduler("sweep", *START, "--goal", "none", "--program", program, "--runs", 2000,
                           status=3)
    assert "more than one line" in failed.err


def test_a_programs_failures_are_shrunk_and_need_the_program_again(lab):
    flags = "--program", python(lab, "assert len(json.loads(line)['points']) > 2; print([0, 0])")
    totals = lab.scheduler("sweep", *START, "--robots", 9, "--max-rounds", 2, "--runs", 2, *flags,
                           "--json", status=1).json
    assert totals["failures"] == 2
    for path in (lab / "sweep-failures").iterdir():
        assert "--program" in lab.refuses("run", path)
        summary = lab.run(path, *flags, status=1)
        assert (summary["robots"], summary["cause"]) == (3, "round_limit")


def resume(lab, mode, program, status):
    if mode != "outside":
        return lab.scheduler("run", "--resume", "cut", "--program", program, *mode, status=status)
    run = lab.listen("--resume", "cut")
    lab.robots(run.address, 2, "--program", program)
    return run.wait(status)


@pytest.mark.parametrize("mode", [[], ["--in-process"], "outside"], ids=str)
def test_a_run_resumes_only_with_a_program_that_gives_its_answers(lab, mode):
    def halving(near="0", light="0"):
        return python(lab, "x = json.loads(line)['points'][1][0]; print(json.dumps({'to': "
                      f"[x / 4 if abs(x) > 1e-3 else {near}, 0], 'light': {light}}}))")
    lab.write("s.yaml", {"robots": [[0, 0], [1, 0]], "faults": 0, "goal": "gather", "lights": 2,
                         "frames": "global", "schedule": "sequential", "max_rounds": 60,
                         "script": [{"round": 50, "robot": 0, "action": "sleep"}]})
    whole = lab.trace_of("s.yaml", "--program", halving(), "--in-process", status=1).read_bytes()
    part = b"".join(whole.splitlines(keepends=True)[:40]) + b'{"type": "rou'
    cut = lab.write("cut", part)
    for other in {"near": "x / 99"}, {"light": "int(abs(x) < 0.01)"}, {"near": "1 / 0"}:
        assert "the program that made this trace" in resume(lab, mode, halving(**other), 2).err
        assert cut.read_bytes() == part
    resume(lab, mode, halving(), 1)
    assert cut.read_bytes() == whole


def test_a_program_resumes_in_any_round_of_its_faults(lab):
    lab.write("s.yaml", {"max_rounds": 6, "script": [
        {"round": 2, "until": 3, "robot": 0, "action": "kill"},
        {"round": 3, "until": 4, "robot": 1, "action": "freeze"},
        {"round": 1, "robot": 2, "action": "drop", "message": "move"},
        {"round": 2, "robot": 3, "action": "byzantine", "to": [1, 1]}]})
    program = python(lab, "print([v / 3 for v in json.loads(line)['points'][1]])")
    whole = lab.trace_of("s.yaml", *START, "--program", program, status=1).read_bytes()
    for rounds in range(1, 6):
        cut = lab.write("cut", b"".join(whole.splitlines(keepends=True)[:1 + rounds]))
        resume(lab, [], program, 1)
        assert cut.read_bytes() == whole
