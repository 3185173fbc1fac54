"""The main job, in every mode."""
import math
import os
import pty
import signal
import socket

import pytest

from harness import (EXAMPLES, ROBOTD, SCHEDULER, free_port, process_state, read_trace, wait_for)

ELEVEN = EXAMPLES / "f5-ellipse.yaml"
SHAPES = {1: ["point"], 2: ["line"], 3: ["circle"], 4: ["parabola"], 5: ["ellipse", "hyperbola"]}


def distance_from(equation, x, y):
    a, b, c, d, e, f = equation
    value = a * x * x + b * x * y + c * y * y + d * x + e * y + f
    return abs(value) / math.hypot(2 * a * x + b * y + d, b * x + 2 * c * y + e)


@pytest.mark.parametrize("faults", SHAPES)
def test_processes_form_the_pattern_through_the_crashed(lab, faults):
    summary = lab.run("--robots", 2 * faults + 4, "--faults", faults, "--trace", "t")
    start, *rounds, end = read_trace(lab / "t")
    assert end["shape"] in SHAPES[faults] and end["rounds"] <= 2
    assert summary.items() >= end.items() and len(summary["round_ms"]) == len(rounds)
    final = rounds[-1]["positions"]
    assert len(start["crashed"]) == faults
    assert all(final[i] == start["positions"][i] for i in start["crashed"])
    assert len(set(map(tuple, final))) == (1 if faults == 1 else len(final))
    if faults > 1:
        assert max(distance_from(end["equation"], *point) for point in final) < 1e-7


def test_crashed_robots_answer_and_are_suppressed(lab):
    start, first, *_ = read_trace(lab.trace_of(ELEVEN))
    assert first["suppressed"] == start["crashed"]
    for robot in start["crashed"]:
        assert first["destinations"][robot] != first["positions"][robot]


def test_the_parameters_are_those_of_the_crashed_robots_circle(lab):
    lab.write("s.yaml", {"faults": 3, "crashed": [0, 1, 2], "robots": [
        [6, 2], [1, 7], [-2, -2], [0, 0.3], [2, 1], [3.1, 4], [-1, 2.2]]})
    parameters = lab.run("s.yaml")["parameters"]
    assert parameters == {"centre": pytest.approx([1, 2]), "radius": pytest.approx(5)}


@pytest.mark.parametrize("frames", ["fresh", "fixed", "global"])
def test_every_mode_writes_the_same_bytes(lab, frames):
    scenario = ELEVEN, "--frames", frames
    expected = lab.trace_of(*scenario, "--in-process").read_bytes()
    lab.run(*scenario, "--trace", "spawned")
    lab.run(*scenario, "--trace", "fresh", "--fresh-robots")
    run = lab.listen(*scenario, "--trace", "by-hand")
    for robots in [lab.robots(run.address, count) for count in (1, 10)]:
        robots.wait()
    assert "11 of 11 robots have joined" in run.wait().err
    for name in "spawned", "fresh", "by-hand":
        assert (lab / name).read_bytes() == expected, name


def test_robots_may_start_first_and_stay_for_the_next_run(lab):
    port = free_port()
    robots = lab.robots(f"localhost:{port}", 11, "--stay")
    for _ in range(2):
        assert lab.listen(ELEVEN, port=port).wait().json["outcome"] == "formed"
    robots.signal(signal.SIGTERM).wait(128 + signal.SIGTERM)
    assert not lab.survivors()


def test_robotd_takes_ipv6_and_its_environment(lab):
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this machine has no IPv6 loopback")
    address = f"[::1]:{free_port()}"
    run = lab.start_run(ELEVEN, "--no-spawn", "--listen", address)
    lab.call(ROBOTD, "--count", 11, env={"ROBOTD_CONNECT": address, "ROBOTD_COUNT": "overridden"})
    run.wait()


def test_runs_at_once_do_not_disturb_each_other(lab):
    for seed, run in [(s, lab.start_run("--seed", s, "--trace", f"t{s}")) for s in range(4)]:
        run.wait()
        alone = lab.trace_of("--seed", seed, "--in-process")
        assert (lab / f"t{seed}").read_bytes() == alone.read_bytes()


def test_a_timeout_names_the_missing_robots(lab):
    port = free_port()
    lab.robots(f"127.0.0.1:{port}", 3)
    run = lab.listen("--robots", 5, "--join-timeout", 3, port=port).wait(3)
    assert "3 of 5 robots joined" in run.err and "robots 3 and 4" in run.err


def test_robotd_gives_up_on_a_scheduler_that_never_comes(lab):
    robot = lab.robots(f"127.0.0.1:{free_port()}", 1, "--timeout", 0.2).wait(3)
    assert "no scheduler answered" in robot.err


def test_a_taken_port_leaves_the_old_trace(lab):
    first = lab.listen()
    lab.write("t", "precious")
    second = lab.start_run("--no-spawn", "--listen", first.address, "--trace", "t").wait(3)
    assert "cannot listen" in second.err and (lab / "t").read_text() == "precious"


@pytest.mark.parametrize("flags", [[], ["--robot-command", "robotd; true"]])
def test_no_child_outlives_a_killed_scheduler(lab, flags):
    run = lab.paused(ELEVEN, *flags)
    lab.ctl("freeze", 3)
    pids = lab.ctl("step")["processes"]
    assert len(set(pids)) == 11
    wait_for(lambda: process_state(pids[3]) == "T", "the freeze")
    run.signal(signal.SIGKILL).wait(-signal.SIGKILL)
    wait_for(lambda: not lab.survivors(), "the robots to end")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_closes_the_trace_and_prints_the_summary(lab, number):
    run = lab.paused(ELEVEN, "--trace", "t")
    lab.ctl("step")
    assert run.signal(number).wait(128 + number).json["outcome"] == "interrupted"
    assert [record["type"] for record in read_trace(lab / "t")] == ["start", "round", "end"]
    assert not lab.survivors()


def test_a_full_disk_is_an_error(lab):
    assert "No space left" in lab.scheduler("run", "--trace", "/dev/full", status=3).err
    run = lab.call("prlimit", "--fsize=2000", SCHEDULER, "run", ELEVEN, "--trace", "t", status=3)
    assert "cannot write the trace" in run.err


def test_too_few_descriptors_says_what_to_raise(lab):
    run = lab.call("prlimit", "--nofile=100", SCHEDULER, "run", "--robots", 60, status=3)
    assert "ulimit -Hn" in run.err


def on_a_terminal(lab, *arguments, **env):
    ours, theirs = pty.openpty()
    run = lab.start(SCHEDULER, *arguments, stdout=theirs, stderr=theirs,
                    env={"TERM": "xterm", "NO_COLOR": "", **env})
    os.close(theirs)
    seen = b""
    try:
        while chunk := os.read(ours, 4096):
            seen += chunk
    except OSError:  # how a terminal says that the other end has closed
        os.close(ours)
    run.wait()
    return seen.decode()


def test_a_terminal_gets_a_plot_and_a_pipe_plain_lines(lab):
    arguments = "run", ELEVEN, "--in-process"
    assert "\033[1;31mX" in on_a_terminal(lab, *arguments)
    plain = on_a_terminal(lab, *arguments, NO_COLOR="1")
    assert "\033" not in plain and plain.count("X") == 5 + 1
    piped = lab.scheduler(*arguments).out
    assert "X" not in piped and "\033" not in piped
    assert "round 1: Type O" in piped and "formed an ellipse in 2 rounds" in piped


def test_a_sweep_on_a_terminal_shows_a_bar(lab):
    assert "####] 50 of 50" in on_a_terminal(lab, "sweep", "--runs", 50)


@pytest.mark.parametrize("program", [SCHEDULER, ROBOTD], ids=lambda path: path.name)
def test_help_and_version(lab, program):
    assert "Usage:" in lab.call(program, "--help").out
    assert lab.call(program, "--version").out.startswith(f"{program.name} 1.")
