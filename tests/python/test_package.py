"""The installed package, held against the command. `deploy/test.sh python` installs it."""
import itertools
import json
import math
import os
import signal
import sys
from pathlib import Path

import conic_swarm as cs
import numpy
import pandas
import pytest

from harness import EXAMPLES, FIXTURES, PYTHON, positions_by_round, wait_for

PAIR = {"robots": 2, "faults": 0, "goal": "gather", "schedule": "ssync"}
CALLS = {"run": (cs.run, {}), "processes": (cs.run, {"processes": True}),
         "sweep": (cs.sweep, {"runs": 50}), "one thread": (cs.sweep, {"runs": 50, "threads": 1}),
         "search": (cs.search, {})}
every_call = pytest.mark.parametrize("call, more", CALLS.values(), ids=CALLS)
pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")


@pytest.fixture(autouse=True)
def in_lab(lab, monkeypatch):
    monkeypatch.chdir(lab.folder)


def flags(keys):
    return [f"--{name.replace('_', '-')}={value}" for name, value in keys.items()]


# As if typed in a notebook: robots could not import it.
chase = eval("lambda look: look.points[1]", {})


@pytest.mark.parametrize("processes", [False, True])
def test_a_run_is_the_commands(lab, processes):
    keys = {"robots": numpy.array([[0, 0], [3, 1], [1, 4.5]]), "faults": numpy.int64(1),
            "crashed": (), "name": "é [1]", "script": [{"round": 1, "robot": 2, "action": "crash"}]}
    file = lab.write("s.yaml", {**keys, "robots": keys["robots"].tolist(), "faults": 1})
    example = EXAMPLES / "f5-ellipse.yaml"
    for given, path in (keys, file), ({"scenario": example, "seed": None}, example):
        wanted = lab.trace_of(path)
        run = cs.run(**given, processes=processes)
        run.save("own.jsonl")
        assert (lab / "own.jsonl").read_text() == wanted.read_text()
        assert run.positions.tolist() == positions_by_round(wanted) and run.outcome == "formed"


def test_a_function_sees_and_says_what_a_program_does(lab):
    keys = {"robots": 4, "faults": 1, "goal": "none", "lights": 3, "sees_lights": "others",
            "visibility": 30, "error": 0.01, "max_rounds": 5}
    rule = """{"to": [x * look.random / (1 + look.visibility * look.error) for x in look.points[1]],
               "light": (look.lights[1] + look.faults) % 3, "why": str(look.lights)}"""
    lab.write("rule.py", "import json, sys, types\nfor line in sys.stdin:\n"
              f" look = types.SimpleNamespace(**json.loads(line))\n print(json.dumps({rule}))")
    wanted = lab.trace_of(*flags(keys), "--program", f"{PYTHON} rule.py", status=None).read_text()
    assert "[None, 1," in wanted
    for processes in False, True:
        cs.run(eval(f"lambda look: print('noise') or {rule}", {}), **keys, processes=processes,
               trace="own.jsonl")
        assert (lab / "own.jsonl").read_text() == wanted


def test_each_robot_has_an_interpreter_under_a_robotd():
    def tell(look):
        pid = os.getpid()
        while Path(f"/proc/{pid}/comm").read_text() != "robotd\n":
            pid = int(Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[1])
        return {"to": (0, 0), "why": str(os.getpid())}

    run = cs.run(tell, robots=3, faults=0, goal="none", max_rounds=1, processes=True)
    assert len({*run.records[1]["why"], str(os.getpid())}) == 4


@pytest.mark.parametrize("threads", [1, 3])
def test_a_sweep_is_the_commands(lab, threads):
    lab.write("chase.py", "import json, sys\nfor line in sys.stdin: print(json.loads(line)"
                          "['points'][1])")
    lab.scheduler("sweep", *flags(PAIR), "--activation=0.3,0.6", "--runs=300", "--csv=runs.csv",
                  "--program", f"{PYTHON} chase.py")
    swept = cs.sweep(chase, **PAIR, activation=[0.3, 0.6], runs=300, threads=threads)
    assert swept.to_pandas().equals(pandas.read_csv("runs.csv"))
    assert list(swept.to_pandas(cells=True).runs) == [300, 300] and swept.failures == 0


def test_each_thread_has_a_process():
    swept = cs.sweep(lambda look: {"to": look.points[1], "why": f"pid {os.getpid()}"}, **PAIR,
                     runs=3000, threads=2, csv=False)
    assert len(swept.why) == 2 and f"pid {os.getpid()}" not in json.dumps(swept.why)
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


def test_a_counter_example_is_a_run_with_the_same_function_and_judge():
    def together(state):
        return {"met": numpy.equal(*state.points).all(), "measures": {"f": state.faults}}

    for keys in PAIR, {**PAIR, "goal": None, "judge": together, "symmetric": "all"}:
        found = cs.search(chase, **keys)
        assert (found.verdict, found.counter_example.outcome) == ("fails", "not_formed")
        start, after = found.counter_example.positions[:2]
        assert numpy.allclose(after, start[::-1])
        found = cs.search(chase, **{**keys, "schedule": "sequential"})
        assert (found.verdict, found.counter_example) == ("holds", None)


@pytest.mark.parametrize("processes", [False, True])
def test_a_judge_ends_a_run(processes):
    run = cs.run("centroid", robots=3, faults=0, processes=processes,
                 judge=lambda state: {"broken": math.dist(*state.points[:2]) < 1e-9 and "met"})
    assert (run.outcome, run.cause, run.rounds) == ("not_formed", "broken", 1)


def test_starts_are_any_iterable():
    def starts():
        yield numpy.array([[0, 0], [2, 0]])
        yield [(0, 0), (4, 0)]
        yield {"robots": [[0, 0], [6, 0]]}

    keys = {"algorithm": "centroid", "faults": 0, "goal": "gather"}
    assert list(cs.sweep(**keys, starts=starts()).to_pandas().travelled) == pytest.approx([2, 4, 6])
    with pytest.raises(ZeroDivisionError):
        cs.sweep(**keys, starts=itertools.chain(starts(), (1 / 0 for _ in "x")))


def test_a_search_takes_starts_and_plays_the_one_that_fails():
    def shy(look):
        return look.points[-1] if math.hypot(*look.points[-1]) < 5 else (0, 0)

    keys = {**PAIR, "schedule": "sequential", "frames": "global"}
    starts = [[(0, 0), (gap, 0)] for gap in (1, 2, 7)]
    assert cs.search(shy, **keys, starts=iter(starts[:2])).verdict == "holds"
    found = cs.search(shy, **keys, starts=iter(starts))
    assert found.counter_example.positions[0].tolist() == [[0, 0], [7, 0]]
    assert cs.search(chase, **PAIR, lattice=2).verdict == "fails"


@every_call
def test_an_exception_comes_back_with_its_frames_and_what_caused_it(call, more):
    class Mine(Exception):
        def __init__(self, *, code):
            self.code = code

    def wrong(given):
        given.points.clear()
        raise Mine(code=7)

    for keys, name in ({"algorithm": wrong}, "look"), ({"algorithm": chase, "judge": wrong},
                                                       "state"):
        with pytest.raises(Mine) as caught:
            call(**keys, **PAIR, **more)
        assert caught.value.code == 7 and len(getattr(caught.value, name).points) == 2
        assert caught.traceback[-1].name == "wrong"


@pytest.mark.parametrize("call, more", [CALLS["processes"], CALLS["sweep"]])
def test_a_failure_of_another_process_alone_gives_no_verdict(call, more):
    here = os.getpid()
    with pytest.raises(KeyError) as caught:
        call(lambda look: {here: (0, 0)}[os.getpid()], **PAIR, **more)
    assert "<lambda>" in str(caught.value.__cause__) and caught.value.look
    with pytest.raises(cs.Broken):
        call(lambda look: os._exit(0), **PAIR, **more)


@every_call
def test_a_wrong_answer_gives_no_verdict(call, more):
    for answer, error in [(None, TypeError), ({"to": (0, 0), "lihgt": 1}, TypeError),
                          ((math.nan, 0), cs.Broken), ({"to": (0, 0), "light": 1}, cs.Broken)]:
        with pytest.raises(error):
            call(lambda look: answer, **PAIR, **more)


@every_call
def test_the_library_checks_the_keywords_and_warns(call, more):
    with pytest.raises(cs.BadInput, match="robts"):
        call(robts=3, **more)
    with pytest.raises(cs.BadInput, match="seed"):
        call(seed=object(), **more)
    with pytest.warns(cs.SwarmWarning) as said:
        call(robots=4, faults=2, max_rounds=1, **more)
    assert [warning.filename for warning in said] == [__file__]
    assert {"robots", "max_rounds", "plugin"} <= cs.keywords(call.__name__).keys()


@pytest.mark.parametrize("name", CALLS)
def test_ctrl_c_stops_a_function_that_never_returns_and_leaves_nothing(lab, name):
    call, more = CALLS[name]
    lab.write("long.py", f"""import conic_swarm as cs, time
def stuck(look):
    open("stuck", "w")
    time.sleep(1000)
try:
    cs.{call.__name__}(stuck, **{PAIR}, **{more}, timeout=1000, progress=True)
except KeyboardInterrupt:
    print(cs.run().outcome)""")
    script = lab.start(sys.executable, "long.py")
    wait_for((lab / "stuck").exists, "the function")
    assert script.signal(signal.SIGINT).wait().out == "formed\n"
    wait_for(lambda: not lab.survivors(), "the workers to end")


def test_long_work_shows_a_bar_and_ctrl_c_stops_the_engine(lab):
    script = lab.start(sys.executable, "-c", "import conic_swarm as cs\n"
                       "cs.sweep(runs=10**8, threads=1, csv=False, progress=True)")
    script.says(" of 100,000,000 runs").signal(signal.SIGINT).wait(-signal.SIGINT)


def test_any_trace_is_loaded_and_drawn(lab):
    for path in (FIXTURES / "format-1").glob("*.jsonl"):
        assert cs.load(path).positions.tolist() == positions_by_round(path)
    whole = lab.trace_of().read_text()
    cut = cs.load(lab.write("cut.jsonl", whole[:whole.rindex("\n", 0, -1) - 9]))
    assert cut.outcome == "interrupted" and len(cut.positions) == whole.count("\n") - 2
    run = cs.load("reference.jsonl")
    run.save("own.svg", rounds=[1, 3], bare=True)
    lab.scheduler("render", "reference.jsonl", "-o", "theirs.svg", "--rounds=1,3", "--bare")
    assert run.shape and (lab / "own.svg").read_text() == (lab / "theirs.svg").read_text()
    with pytest.raises(cs.BadInput, match="not a trace"):
        cs.load(lab.write("other.jsonl", "{}\n"))
    assert cs.run(resume="cut.jsonl").records == run.records
