"""replay, explain and identify, and files that earlier releases stored."""
import json
import math

import pytest
import zmq

from harness import EXAMPLES, FIXTURES, read_trace

ELEVEN = EXAMPLES / "f5-ellipse.yaml"
STORED = FIXTURES / "format-1"


def rewrite(lab, trace):
    return lab.write("edited", "".join(json.dumps(record) + "\n" for record in trace))


def test_replay_reports_the_first_difference(lab):
    trace = read_trace(lab.trace_of(ELEVEN))
    assert lab.scheduler("replay", rewrite(lab, trace), "--spawn", "--json").json["same"]
    for record in trace[2:4]:
        record["positions"][6][0] = math.nextafter(record["positions"][6][0], math.inf)
    trace[3]["destinations"] = trace[3]["positions"]
    assert lab.scheduler("replay", rewrite(lab, trace), "--json").json["same"]
    found = lab.scheduler("replay", rewrite(lab, trace), "--json", "--exact", status=1).json
    assert (found["round"], found["field"], found["robot"]) == (2, "positions", 6)
    trace[2]["positions"][7][1] += 1e-6
    found = lab.scheduler("replay", rewrite(lab, trace), "--json", status=1).json
    assert (found["round"], found["field"], found["robot"]) == (2, "positions", 7)


def test_a_damaged_or_newer_trace_is_refused(lab):
    trace = read_trace(lab.trace_of(ELEVEN, "--in-process"))
    gapped = rewrite(lab, trace[:2] + trace[3:])
    assert "edited:3: expected round 2" in lab.refuses("replay", gapped)
    trace[0]["format"] = 2
    assert "format 2" in lab.refuses("replay", rewrite(lab, trace))


def test_explain_gives_the_look_and_the_reason(lab):
    path = lab.trace_of(ELEVEN)
    start, first, second, *_ = read_trace(path)
    robot = min(set(range(11)) - set(start["crashed"]))
    told = [lab.scheduler("explain", path, "--round", round, "--robot", robot, "--json").json
            for round in (1, 2, 3)]
    assert [account["type"] for account in told] == ["Type O", "Type I", "terminal"]
    account = told[1]
    assert account["suspects"] == start["crashed"] and account["target"]["shape"] == "ellipse"
    assert account["destination"] == second["positions"][robot]
    unit = math.hypot(*account["frame"]["unit"])
    for point, other in zip(account["look"], account["look_robots"]):
        apart = math.dist(first["positions"][other], first["positions"][robot])
        assert math.hypot(*point) * unit == pytest.approx(apart)
    assert "suppressed" in lab.scheduler("explain", path, "--robot", start["crashed"][0]).out
    assert "no round 9" in lab.refuses("explain", path, "--round", 9)


@pytest.mark.parametrize("faults", [2, 3, 4, 5])
def test_identify_needs_only_the_final_positions(lab, faults):
    trace = read_trace(lab.trace_of("--robots", 15, "--faults", faults, "--in-process"))
    for record, status in (trace[0], 1), (trace[-2], 0):
        lab.write("p.csv", "".join(f"{x!r},{y!r}\n" for x, y in record["positions"]))
        found = lab.scheduler("identify", "p.csv", "--faults", faults, "--json", status=status).json
        assert found.get("crashed") == (None if status else trace[0]["crashed"])


@pytest.mark.parametrize("path", sorted(STORED.glob("*.jsonl")), ids=lambda path: path.name)
def test_a_stored_trace_opens_whole(lab, path):
    trace = read_trace(path)
    lab.scheduler("render", path, "-o", "o.csv", "-o", "o.svg", "-o", "o.html")
    rows = [line.split(",") for line in (lab / "o.csv").read_text().splitlines()[1:]]
    assert [[float(row[2]), float(row[3])] for row in rows] == [
        point for record in trace[:-1] for point in record["positions"]]
    assert lab.run("--resume", lab.write("t", path.read_bytes()))["shape"] == trace[-1]["shape"]


def test_a_stored_scenario_means_what_it_meant(lab):
    found = lab.scheduler("check", STORED / "every-key.yaml", "--json").json
    start = read_trace(STORED / "every-key.jsonl")[0]
    assert all(found[key] == start[key] for key in start.keys() - {"type", "format"})


def test_keys_of_format_1_still_work(lab):
    pairs = {role: [key.decode() for key in zmq.curve_keypair()] for role in ("scheduler", "robot")}
    for role, other in ("scheduler", "robot"), ("robot", "scheduler"):
        lab.write(f"{role}.key", f"conic-swarm-key 1\nrole {role}\nsecret {pairs[role][1]}\n"
                  f"public {pairs[role][0]}\n\n# a comment\n{other} {pairs[other][0]}\n")
    assert lab.run("--key", "scheduler.key")["outcome"] == "formed"
