"""A trace says what ran, and those who read it believe no more than it says."""
import json
import os
import signal

import pytest

from harness import EXAMPLES, FIXTURES, PYTHON, ROBOTD, read_trace

START = "--robots", 7, "--faults", 3, "--crashed", "0,1,3", "--goal", "none", "--max-rounds", 4


@pytest.fixture
def outside(lab, python_protocol):
    """The flags that start a robot which goes to the centre of gravity, and does not say so."""
    source = (EXAMPLES / "robot.py").read_text()
    assert '"robot.py", 2' in source
    lab.write("robot.py", source.replace('"robot.py", 2', '"", 0'))
    return "--robot-command", f"PYTHONPATH={python_protocol} {PYTHON} robot.py"


def cut(lab, trace, rounds):
    return lab.write("cut", "".join(json.dumps(record) + "\n" for record in trace[:1 + rounds]))


def test_the_trace_names_what_the_robots_ran(lab):
    run = lab.listen(*START, "--trace", "t")
    lab.robots(run.address, 7, "--algorithm", "centroid")
    run.wait(1)
    assert read_trace(lab / "t")[0]["algorithm"] == "centroid"
    assert lab.scheduler("replay", "t", "--exact", "--json").json == {
        "same": True, "round": 4, "followed": False}


def test_an_outside_robot_is_followed_and_not_explained(lab, outside):
    run = lab.scheduler("run", *START, *outside, "--trace", "t", "--render", "t.html", status=1)
    trace = read_trace(lab / "t")
    assert trace[0]["algorithm"] == "external"
    assert "Type O" not in run.out + (lab / "t.html").read_text()
    told = lab.scheduler("explain", "t", "--json").json
    assert told["type"] is None and told["suspects"] == [] and "not built in" in told["why"]
    assert lab.scheduler("replay", "t", "--json").json["followed"]
    assert not lab.scheduler("replay", "t", *outside, "--json").json["followed"]
    live = min(set(range(7)) - set(trace[0]["crashed"]))
    trace[2]["destinations"][live][0] += 1
    assert "positions" in lab.scheduler("replay", cut(lab, trace, 4), status=1).out


def test_a_mixed_swarm_names_each_robot(lab):
    flags = "--robot-command", f"{ROBOTD} --algorithm centroid", "--command-for", "2,5"
    trace = read_trace(lab.trace_of(*START, *flags, status=1))
    assert trace[0]["algorithm"] == "mixed"
    assert [i for i, name in enumerate(trace[0]["algorithms"]) if name == "centroid"] == [2, 5]
    assert lab.scheduler("replay", "reference.jsonl", "--exact", "--json").json["same"]
    for wrong in [], ["--in-process"]:
        assert "other algorithms" in lab.refuses("run", "--resume", cut(lab, trace, 1), *wrong)
        assert read_trace(lab / "cut") == trace[:2]
    lab.run("--resume", "cut", *flags, status=1)
    assert read_trace(lab / "cut") == trace


def test_a_replacement_that_runs_something_else_is_recorded(lab):
    run = lab.listen(*START, "--trace", "t", "--paused", "--on-loss", "wait", "--timeout", 1)
    victim = lab.robots(run.address)
    lab.robots(run.address, 6)
    lab.ctl("step")
    victim.signal(signal.SIGKILL).wait(None)
    lab.robots(run.address, 1, "--algorithm", "centroid")
    lab.ctl("resume")
    run.wait(None)
    start, first, second, *_ = read_trace(lab / "t")
    assert start["algorithm"] == "conic" and "algorithms" not in first
    assert second["algorithms"].count("centroid") == 1
    assert lab.scheduler("replay", "t", "--json").json["same"]


def test_resuming_needs_the_outside_robots_again(lab, outside):
    trace = read_trace(lab.trace_of(*START, *outside, status=1))
    assert "--robot-command" in lab.refuses("run", "--resume", cut(lab, trace, 2))
    lab.run("--resume", "cut", *outside, status=1)
    assert len(read_trace(lab / "cut")) == len(trace)


def test_a_trace_that_names_the_wrong_algorithm_is_not_believed(lab):
    trace = read_trace(lab.trace_of(*START, "--algorithm", "centroid", "--in-process", status=1))
    trace[0]["algorithm"] = "conic"
    assert "not those of conic" in lab.refuses("run", "--resume", cut(lab, trace, 2))
    assert "another program" in lab.scheduler("explain", "cut").out
    lab.scheduler("render", "cut", "-o", "t.svg")
    assert "Type O" not in (lab / "t.svg").read_text()


@pytest.mark.parametrize("flags", [[], ["--in-process"]], ids=["spawned", "in-process"])
def test_robots_that_were_lost_stay_lost_when_a_run_resumes(lab, flags):
    run = lab.paused("--robots", 9, "--faults", 3, "--crashed", 0, "--trace", "t")
    os.kill(lab.ctl("status")["processes"][4], signal.SIGKILL)
    lab.ctl("resume")
    run.wait()
    trace = read_trace(lab / "t")
    lab.run("--resume", cut(lab, trace, 1), *flags)
    assert read_trace(lab / "cut") == trace and trace[2]["lost"] == [4]


@pytest.mark.parametrize("path", sorted((FIXTURES / "format-1").glob("*.jsonl")),
                         ids=lambda path: path.name)
def test_stored_traces_replay(lab, path):
    assert lab.scheduler("replay", path, "--json").json["same"]


def test_a_trace_from_another_processor_replays(lab):
    for seed in range(8):
        path = lab.trace_of("--robots", 100, "--seed", seed, "--in-process",
                            env={"GLIBC_TUNABLES": "glibc.cpu.hwcaps=-FMA,-AVX2"})
        assert lab.scheduler("replay", path, "--json").json["same"]


@pytest.mark.parametrize("field, change", [
    ("rounds", lambda value: value + 1), ("shape", lambda value: "line"),
    ("equation", lambda value: [value[0] + 0.01, *value[1:]]),
    ("parameters", lambda value: value | {"radius": value["radius"] * 1.001})])
def test_replay_holds_the_end_record_to_account(lab, field, change):
    trace = read_trace(lab.trace_of(*START, "--in-process"))
    trace[-1][field] = change(trace[-1][field])
    assert lab.scheduler("replay", cut(lab, trace, 9), "--json", status=1).json["field"] == field


@pytest.mark.release_only
def test_the_trace_is_synced_while_the_run_waits_and_at_its_end(lab):
    lab.write("spy.c", '#include <stdio.h>\n'
              'int fdatasync(int file) { return fputs("synced\\n", stderr) < 0; }\n')
    lab.call("cc", "-shared", "-fPIC", "spy.c", "-o", "spy.so")
    run = lab.start_run("--paused", "--in-process", "--trace", "t",
                        env={"LD_PRELOAD": str(lab / "spy.so")}).says("synced")
    lab.ctl("resume")
    assert run.wait().err.count("synced") >= 2
