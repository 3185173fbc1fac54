"""The live view's server: whom it serves, what it obeys, what it shows and what it saves."""
import json
import signal
import socket
from pathlib import Path

import pytest

from harness import EXAMPLES, free_port, process_state, read_trace, wait_for
from live_view import LiveView, rounds_of

LONG = {"robots": 7, "crashed": [0], "script": [{"round": 10**8, "robot": 1, "action": "sleep"}]}
SQUARE = {"robots": [[0, 0], [4, 0], [4, 4], [0, 5]], "algorithm": "centroid", "goal": "gather",
          "faults": 0}


def paused_run(lab, *arguments):
    view = LiveView(lab, "run", "--view", "--paused", "--quiet", "--trace", "t", *arguments)
    view.reaches("paused")
    return view


def places_in(scene):
    return [robot.get("to", robot["from"]) for robot in scene["robots"]]


def test_a_viewed_run_stays_up_and_has_the_usual_trace(lab):
    scenario = EXAMPLES / "faults/late-crash.yaml"
    view = LiveView(lab, "run", scenario, "--view", "--json", "--trace", "t")
    scenes, update = view.reaches("finished")
    assert update["status"]["verdict"] == "formed a circle in 3 rounds"
    view.process.signal(signal.SIGINT).wait()
    assert view.process.json["outcome"] == "formed"
    assert (lab / "t").read_bytes() == lab.trace_of(scenario).read_bytes()
    assert [places_in(scene) for scene in scenes] == [
        record["positions"] for record in read_trace(lab / "t")[1:-1]]


def test_nothing_is_served_or_obeyed_without_token_host_and_origin(lab):
    view = paused_run(lab, "--in-process")
    other = LiveView(lab, "view", "--new")
    here = f"127.0.0.1:{view.port}"
    wrong = [{"token": token} for token in (None, "", view.token[:-1], view.token + "0",
                                            other.token)]
    wrong += [{"headers": {"Host": host}} for host in (
        "", "127.0.0.1", f"other.test:{view.port}", f"{here}.other.test")]
    wrong += [{"headers": {"Origin": origin}} for origin in (
        "null", "http://other.test", f"http://127.0.0.1:{other.port}", f"https://{here}")]
    for options in wrong:
        for path, body in ("/", None), ("/updates", None), ("/scenario", None), ("/none", None), (
                "/command", {"command": "step"}):
            status, text = view.ask(path, body, **options)
            assert status == 403 and view.token not in text, (path, options)
    assert lab.ctl("status")["round"] == 0
    assert view.ask("/command", {"command": "step"}, {"Origin": f"http://{here}"})[0] == 200
    assert view.ask("/", headers={"Host": f"localhost:{view.port}"})[0] == 200
    assert lab.ctl("status")["round"] == 1
    listeners = [line.split()[1] for line in Path("/proc/net/tcp").read_text().splitlines()
                 if line.split()[3] == "0A" and line.split()[1].endswith(f":{view.port:04X}")]
    assert listeners == [f"0100007F:{view.port:04X}"]


def test_the_page_starts_no_command_and_reads_no_file(lab):
    view = paused_run(lab)
    lab.write("places.csv", "0,0\n1,0\n0,1\n")
    starts = [{"robots": "places.csv"}, {"robots": {"file": "places.csv"}}, {"program": "true"},
              {"positions": "places.csv"}, {"algorithm": "program"}, {"algorithm": "external"},
              {"script": [{"round": 1, "robot": 0, "action": "restart"}]}]
    for keys in starts:
        request = {"command": "start", "scenario": {**SQUARE, **keys}}
        assert view.ask("/command", request, of="canvas")[0] == 400, keys
    for text in "robots: places.csv", "{robots: 3, goal: pattern, pattern: places.csv}":
        assert view.ask("/read", text)[0] == 400
    assert view.ask("/write", {**SQUARE, "robots": "places.csv"})[0] == 400
    for step in {"action": "byzantine"}, {"action": "kill", "until": 1}:
        status, text = view.ask("/command", {"command": "fault", "step": {"robots": [1], **step}})
        assert status == 400 and "a page may not send" in text
    for body in '{"command": "stop"}', "[]", "", '{"command": "pause", "command": "stop"}':
        assert view.ask("/command", body)[0] == 400
    assert view.ask("/command", " " * 600000)[0] == 413
    assert view.ask("/command")[0] == 405
    for path in "/places.csv", "/../places.csv", str(lab / "places.csv"):
        assert view.ask(path)[0] == 404
    assert lab.ctl("status")["pending"] == []
    assert view.ask("/command", {"command": "start", "scenario": SQUARE}, of="canvas")[0] == 200


@pytest.mark.parametrize("model, faults", [
    ([], [("kill", 1), ("freeze", 2), ("sleep", 3), ("thaw", 2), ("recover", 0)]),
    (["--in-process", "--algorithm", "centroid", "--goal", "converge", "--schedule", "async",
      "--delta", 0.5], [("wake", 1, 2), ("crash", 2), ("halt", 3), ("sleep", 4), ("wake", 5)]),
])
def test_what_was_done_is_saved_as_a_scenario_with_the_same_trace(lab, model, faults):
    view = paused_run(lab, "--robots", 9, "--faults", 3, "--crashed", 0, *model)
    for fault in faults:
        view.fault(*fault)
        view.command("step")
    view.command("resume")
    view.reaches("finished")
    view.fault("displace", 6, to=[0.1, -7.3])
    view.reaches("finished")
    saved = view.save()
    lab.ctl("stop")
    view.process.wait(None)
    assert saved.read_text().count('"action"') == len(faults) + 1
    assert rounds_of(lab.trace_of(saved, status=None)) == rounds_of(lab / "t")


def test_a_canvas_run_is_saved_too(lab):
    view = LiveView(lab, "view", "--new")
    assert view.ask("/scenario")[0] == 400
    view.command("start", scenario={**SQUARE, "schedule": "ssync", "max_rounds": 9})
    view.fault("wake", 2)
    view.command("step")
    view.fault("crash", 1)
    for _ in range(12):
        view.command("step")
    scenes, _ = view.reaches("finished")
    assert [robot["does"] > 0 for robot in scenes[0]["robots"]] == [False, False, True, False]
    assert [places_in(scene) for scene in scenes] == [
        record["positions"] for record in rounds_of(lab.trace_of(view.save(), status=1))[:-1]]


@pytest.mark.parametrize("model", [
    [], ["--algorithm", "centroid", "--goal", "converge", "--schedule", "async", "--delta", 0.1]])
def test_a_view_that_attaches_late_shows_what_a_rendered_page_does(lab, model):
    script = [{"round": [2, 7], "action": "crash", "random": 1}, *LONG["script"],
              {"round": [3, 9], "action": "sleep", "random": 2}]
    run = lab.paused(lab.write("s.yaml", {**LONG, "script": script}), "--in-process",
                     "--render", "o.html", *model)
    lab.ctl("crash", 3, "--round", 3)
    lab.ctl("step", 5)
    view = LiveView(lab, "view")
    view.reaches("paused")
    lab.ctl("step", 8)
    lab.ctl("stop")
    run.wait(1)
    scenes, _ = view.reaches("ended")
    page = (lab / "o.html").read_text()
    film = json.loads(page.split('type="application/json">')[1].split("</script>")[0])
    assert scenes == film["scenes"][5:13]
    assert "crash" in view.save().read_text()
    assert view.ask("/command", {"command": "step"}) == (400, "the run is over\n")
    view.process.signal(signal.SIGINT).wait()


def test_a_view_attaches_with_a_control_key_only(lab):
    lab.scheduler("keygen")
    address = f"127.0.0.1:{free_port()}"
    lab.start_run("--paused", "--listen", address, "--key", "keys/scheduler.key").says("control it")
    lab.scheduler("keygen", "others")
    assert "another scheduler" in lab.scheduler("view", "--connect", address, "--key",
                                                "others/control.key", status=3).err
    assert "robot" in lab.refuses("view", "--connect", address, "--key", "keys/robot.key")
    view = LiveView(lab, "view", "--connect", address, "--key", "keys/control.key")
    view.reaches("paused")
    view.command("step")
    assert view.follow(lambda update: update["still"]["after"] == 1)[0][0]["round"] == 1


def test_a_run_with_keys_views_itself(lab):
    lab.scheduler("keygen")
    paused_run(lab, "--key", "keys/scheduler.key").command("step")
    assert len(read_trace(lab / "t")) == 2


def test_a_stuck_page_or_view_never_holds_up_a_run(lab):
    own = LiveView(lab, "run", lab.write("s.yaml", LONG), "--view", "--in-process", "--paused",
                   "--quiet")
    attached = LiveView(lab, "view")
    attached.reaches("paused")
    attached.process.signal(signal.SIGSTOP)
    wait_for(lambda: process_state(attached.process.pid) == "T", "the view to freeze")
    head = f"?token={own.token} HTTP/1.1\r\nHost: 127.0.0.1:{own.port}\r\n"
    with socket.create_connection(("127.0.0.1", own.port)) as deaf, \
            socket.create_connection(("127.0.0.1", own.port)) as mute:
        deaf.sendall(f"GET /updates{head}\r\n".encode() * 100)
        mute.sendall(f"POST /command{head}Content-Length: 50\r\n\r\n{{".encode())
        assert lab.ctl("step", 12000)["round"] == 12000
        attached.process.signal(signal.SIGCONT)
        attached.follow(lambda update: update["still"]["after"] == 12000)
        lab.ctl("stop")
        own.process.wait(1)


def test_a_view_says_when_its_scheduler_has_gone(lab):
    run = lab.paused("--in-process")
    view = LiveView(lab, "view")
    view.reaches("paused")
    run.signal(signal.SIGKILL)
    status = view.reaches("ended")[1]["status"]
    assert "has gone away" in status["warnings"][0] and "verdict" not in status


def test_the_address_is_opened_only_on_a_desktop(lab):
    lab.write("xdg-open", '#!/bin/sh\necho "$1" >> opened\n').chmod(0o755)
    path = {"PATH": f"{lab.folder}:{lab.environment['PATH']}"}
    LiveView(lab, "view", "--new", env=path).ask("/")
    LiveView(lab, "view", "--new", "--no-open", env={**path, "DISPLAY": ":99"}).ask("/")
    view = LiveView(lab, "view", "--new", env={**path, "DISPLAY": ":99"})
    wait_for(lambda: (lab / "opened").exists() and (lab / "opened").read_text(), "the browser")
    assert (lab / "opened").read_text() == view.url + "\n"


def test_bad_usage(lab):
    assert "needs --view" in lab.refuses("run", "--no-open")
    assert "--view-port" in lab.refuses("view", "--new", "--view-port", 70000)
    assert "cannot go with it" in lab.refuses("view", "--new", "--control", "x")
    assert "give --new" in lab.scheduler("view", status=3).err
    port = LiveView(lab, "view", "--new").port
    lab.write("t", "older")
    assert "in use" in lab.scheduler("run", "--view", "--view-port", port, "--trace", "t",
                                     status=3).err
    assert (lab / "t").read_text() == "older"
