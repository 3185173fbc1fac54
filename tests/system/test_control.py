"""scheduler ctl."""
import json
import os
import signal
import stat

import zmq

from harness import DEADLINE, EXAMPLES, SCHEDULER, process_state, read_trace, wait_for

LONG = {"robots": 7, "crashed": [0], "script": [{"round": 10**8, "robot": 1, "action": "sleep"}]}


def test_step_plays_exactly_that_many_rounds(lab):
    run = lab.paused(lab.write("s.yaml", LONG), "--trace", "t")
    assert lab.ctl("status")["round"] == 0
    assert [lab.ctl("step", *count)["round"] for count in ([], [7])] == [1, 8]
    assert len(read_trace(lab / "t")) == 1 + 8
    lab.ctl("resume")
    wait_for(lambda: lab.ctl("status")["round"] > 8, "more rounds")
    paused = lab.ctl("pause")
    assert paused["state"] == "paused" and lab.ctl("stop")["round"] == paused["round"]
    assert run.wait(1).json["outcome"] == "interrupted"


def test_a_run_that_stays_takes_faults_which_replay(lab):
    run = lab.paused("--robots", 9, "--faults", 3, "--crashed", 0, "--stay", "--trace", "t")
    lab.ctl("resume")
    formed = lab.await_state("finished")
    lab.ctl("displace", 0, "--to", "1.5,-2")
    again = lab.await_state("finished")
    assert again["outcome"] == "formed" and again["positions"][0] == [1.5, -2]
    lab.ctl("stop")
    run.wait()
    assert read_trace(lab / "t")[formed["round"] + 1]["live"][0]["action"] == "displace"
    assert lab.scheduler("replay", "t", "--json").json["same"]


def test_faults_on_processes_are_real(lab):
    lab.paused(lab.write("s.yaml", LONG))
    before = lab.ctl("status")["processes"]
    for fault in ("kill", 1), ("freeze", 2), ("restart", 3):
        lab.ctl(*fault)
    after = lab.ctl("step")["processes"]
    assert after[1] is None and process_state(before[1]) is None
    wait_for(lambda: process_state(before[2]) == "T", "the freeze")
    assert after[3] != before[3] and process_state(before[3]) is None
    lab.ctl("thaw", 2)
    lab.ctl("restart", 1)
    assert lab.ctl("step")["crashed"] == [0] and process_state(before[2]) in "RS"


def test_fresh_robots_are_new_processes_each_round(lab):
    lab.paused(lab.write("s.yaml", LONG), "--fresh-robots")
    assert len({pid for _ in range(3) for pid in lab.ctl("step")["processes"]}) == 3 * 7


def test_a_command_that_cannot_take_effect_is_refused(lab):
    lab.paused(lab.write("s.yaml", LONG), "--in-process")
    lab.ctl("step", 2)
    for command, cause in [("crash 7", "no robot '7'"), ("crash 0", "change nothing"),
                           ("kill 1", "in-process"), ("crash 1 --round 1", "round must be"),
                           ("step 0", "rounds must be")]:
        assert cause in lab.ctl(*command.split(), status=2)["error"]


def test_events_are_the_trace_as_it_is_written(lab):
    run = lab.paused("--trace", "t")
    listener = lab.start(SCHEDULER, "ctl", "events", "--json").says('"paused"')
    lab.ctl("resume")
    run.wait()
    events = [json.loads(line) for line in listener.wait().out.splitlines()]
    assert [e for e in events if e.get("type") in ("round", "end")] == read_trace(lab / "t")[1:]


def test_the_socket_is_the_owners_and_answers_any_client(lab):
    path = lab.environment["XDG_RUNTIME_DIR"] + "/control"
    lab.start_run("--paused", "--control", path).says("control it with")
    assert stat.S_IMODE(os.stat(path).st_mode) == 0o600
    with zmq.Context() as context, context.socket(zmq.REQ) as client:
        client.rcvtimeo, client.linger = 1000 * DEADLINE, 0
        client.connect(f"ipc://{path}")
        for request, ok in [(b"\xff", False), (b"[]", False), (b'{"command": "fault"}', False),
                            (b'{"command": "status"}', True)]:
            client.send(request)
            assert client.recv_json()["ok"] == ok


def test_ctl_never_guesses_between_schedulers(lab):
    assert "no scheduler" in lab.scheduler("ctl", "status", status=3).err
    for _ in range(2):
        lab.start_run("--paused", "--in-process").says("control it with")
    assert "2 schedulers" in lab.refuses("ctl", "status")


def test_the_adversary_holds_the_swarm_back(lab):
    summary = lab.call(EXAMPLES / "adversary.sh", "--json", "--trace", "t").json
    assert summary["outcome"] == "formed" and summary["rounds"] == 6
    assert [len(record["crashed"]) for record in read_trace(lab / "t")[1:6]] == [1, 2, 3, 4, 5]


def test_step_plays_no_round_after_the_run_has_finished(lab):
    rounds = len(read_trace(lab.trace_of("--in-process"))) - 2
    lab.paused("--in-process", "--stay")
    for count in 100, 1:
        status = lab.ctl("step", count)
        assert (status["state"], status["round"]) == ("finished", rounds)
    lab.ctl("sleep", 1)
    assert lab.ctl("status")["round"] == rounds and lab.ctl("step")["round"] == rounds + 1


def test_a_command_over_the_limit_is_refused(lab):
    lab.paused("--in-process")
    assert "64 KiB" in lab.refuses("ctl", "crash", "1," * 40000 + "1", "--timeout", 500)


def test_events_end_with_their_scheduler_although_another_takes_its_place(lab):
    path = lab.environment["XDG_RUNTIME_DIR"] + "/control"
    run = lab.start_run("--paused", "--in-process", "--control", path, "--trace", "t")
    listener = lab.start(SCHEDULER, "ctl", "events", "--control", path, "--timeout", 500)
    listener.says("after round 0").signal(signal.SIGSTOP)
    run.signal(signal.SIGKILL).wait(None)
    lab.start_run("--resume", "t", "--paused", "--in-process", "--control", path).says("control it")
    assert "has gone away" in listener.signal(signal.SIGCONT).wait(3).err
