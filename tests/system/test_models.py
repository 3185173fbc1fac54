"""Each model is what docs/models.md says, judged from traces alone."""
import csv
import itertools
import math
from random import Random

import pytest

from harness import read_trace

CYCLES = {"fsync": ["LCM"], "ssync": ["LCM"], "sequential": ["LCM"],
          "lc-atomic": ["LC", "m", "M"], "move-atomic": ["L", "C", "M"],
          "async": ["L", "C", "m", "M"]}
every_schedule = pytest.mark.parametrize("schedule", CYCLES)


def swarm(**keys):
    return {"robots": 6, "faults": 0, "algorithm": "centroid", "goal": "converge"} | keys


def play(lab, scenario, *flags):
    return read_trace(lab.trace_of(lab.write("s.yaml", scenario), *(flags or ["--in-process"]),
                                   status=None))


def places(record, key="positions"):
    return [point and complex(*point) for point in record[key]]


def mean(points):
    return sum(points) / len(points)


def follow_cycles(trace):
    """Checks each step against the schedule's cycle, and gives the epoch of the last move."""
    start = trace[0]
    count, cycle = len(start["positions"]), CYCLES[start["schedule"]]
    phase, aim, began, idle = [0] * count, {}, {}, [0] * count
    live = set(range(count)) - set(start["crashed"])
    epoch, finished, last_moving = 1, set(), 0
    for before, record in zip(trace, trace[1:-1]):
        old, new, wishes = places(before), places(record), places(record, "destinations")
        stepped = record.get("stepped", range(count))
        assert len(stepped) == 1 if start["schedule"] == "sequential" else stepped
        for i in range(count):
            step = cycle[phase[i]] if i in stepped else ""
            phase[i] = (phase[i] + bool(step)) % len(cycle)
            idle[i] = 0 if step else idle[i] + 1
            assert idle[i] <= start.get("max_idle", 0)
            assert (wishes[i] is not None) == ("L" in step)
            if "L" in step:
                assert wishes[i] == pytest.approx(mean(old), abs=1e-9)
                aim[i], began[i] = wishes[i], epoch
            if i not in live or "M" not in step.upper():
                assert new[i] == old[i]
            elif "M" in step:
                assert new[i] == pytest.approx(aim[i], abs=1e-9)
                finished |= {i} if began[i] == epoch else set()
            else:
                detour = abs(new[i] - old[i]) + abs(aim[i] - new[i]) - abs(aim[i] - old[i])
                assert detour < 1e-9
        last_moving = epoch if new != old else last_moving
        if finished == live:
            epoch, finished = epoch + 1, set()
    return last_moving


@every_schedule
def test_steps_follow_the_cycle_and_nobody_waits_too_long(lab, schedule):
    rng = Random(schedule)
    for seed in range(12):
        count = rng.randint(2, 9)
        scenario = swarm(robots=count, faults=rng.randint(0, count // 3), seed=seed,
                         schedule=schedule, max_rounds=120)
        if schedule != "fsync":
            scenario["max_idle"] = count - 1 + rng.choice([0, 0, 1, 5])
        if schedule not in ("fsync", "sequential"):
            scenario["activation"] = rng.choice([0, 0.1, 0.5, 0.9])
        trace = play(lab, scenario)
        assert trace[-1]["epochs"] == follow_cycles(trace)


@pytest.mark.parametrize("schedule, keys, share", [
    ("ssync", {"activation": 0.3}, 0.3), ("async", {}, 0.5), ("sequential", {}, 0.1)])
def test_every_robot_gets_its_share_of_steps(lab, schedule, keys, share):
    script = [{"round": 1, "until": "end", "robots": "all", "action": "byzantine"}]
    rounds = play(lab, swarm(robots=10, schedule=schedule, max_rounds=1000, script=script,
                             **keys))[1:-1]
    for robot in range(10):
        assert mean([robot in r["stepped"] for r in rounds]) == pytest.approx(share, abs=0.05)


def test_turns_are_played_as_written_with_moves_in_halves(lab):
    trace = play(lab, swarm(robots=[[0, 0], [16, 0]], schedule="lc-atomic", max_rounds=6),
                 "--in-process", "--turns", "[[0], [0, 1], [1], [0]]", "--repeat-from", 3)
    assert [[round(z.real, 9) for z in places(record)] for record in trace[1:-1]] == [
        [0, 16], [4, 16], [4, 12], [8, 12], [8, 8]]
    assert trace[-1]["outcome"] == "formed"


def test_turns_that_repeat_can_prove_a_cycle(lab):
    scenario = {"robots": 2, "faults": 1, "crashed": [], "goal": "gather", "schedule": "ssync"}
    assert play(lab, scenario | {"turns": [[0, 1]], "repeat_from": 1})[-1]["cause"] == "cycles"
    assert play(lab, scenario | {"turns": [[0, 1]] * 9})[-1]["cause"] == "round_limit"
    assert play(lab, scenario | {"turns": [[0, 1]] * 9, "max_rounds": 99})[-1]["shape"] == "point"


def test_wake_and_halt_take_over_from_the_schedule(lab):
    script = [{"round": 1, "robots": [0, 1], "action": "wake"},
              {"round": 1, "robot": 1, "action": "halt"}]
    first = play(lab, swarm(robots=[[0, 0], [9, 0], [3, 0]], schedule="ssync", activation=1,
                            delta=1, stop="never", script=script))[1]
    assert first["stepped"] == [0, 1] and places(first) == pytest.approx([4, 8, 3])


@pytest.mark.parametrize("stop", ["random", "earliest"])
def test_a_move_goes_at_least_delta(lab, stop):
    trace = play(lab, swarm(robots=30, delta=1.5, stop=stop, max_rounds=1))
    ways = [(abs(new - old), abs(aim - old)) for old, new, aim in
            zip(places(trace[0]), places(trace[1]), places(trace[1], "destinations"))]
    assert all(min(1.5, whole) - 1e-9 < gone < whole + 1e-9 for gone, whole in ways)
    assert any(1.6 < gone < whole - 0.1 for gone, whole in ways) == (stop == "random")


def sees(eye, other, points, visibility, opaque):
    """Exact, for whole coordinates."""
    way = other - eye
    return way.real**2 + way.imag**2 <= visibility**2 and not (opaque and any(
        ((p - eye) * way.conjugate()).imag == 0 and
        0 < ((p - eye) * way.conjugate()).real < way.real**2 + way.imag**2 for p in points))


@pytest.mark.parametrize("visibility, opaque, multiplicity", itertools.product(
    [2, 5, "unlimited"], [False, True], ["strong", "weak", "none"]))
def test_a_look_holds_exactly_those_in_sight(lab, visibility, opaque, multiplicity):
    rng = Random(f"{visibility} {opaque} {multiplicity}")
    points = [complex(rng.randint(-3, 3), rng.randint(-4, 4)) for _ in range(60)]
    first = play(lab, swarm(robots=[[z.real, z.imag] for z in points], visibility=visibility,
                            opaque=opaque, multiplicity=multiplicity, max_rounds=1))[1]
    most = {"strong": 60, "weak": 2, "none": 1}[multiplicity]
    reach = math.inf if visibility == "unlimited" else visibility
    for eye, wish in zip(points, places(first, "destinations")):
        seen = [z for z in set(points) if sees(eye, z, points, reach, opaque)
                for _ in range(min(most, points.count(z)))]
        assert wish == pytest.approx(mean(seen), abs=1e-9)


@pytest.mark.parametrize("whose, own, others", [
    ("all", 2, [0, 1]), ("others", None, [0, 1]), ("own", 2, [None, None])])
def test_a_robot_sees_the_lights_that_it_may(lab, whose, own, others):
    play(lab, swarm(robots=3, lights=3, sees_lights=whose), "--in-process", "--start-lights=1,2,0")
    lights = lab.scheduler("explain", "reference.jsonl", "--robot", 1, "--json").json["lights"]
    assert lights[0] == own and sorted(lights[1:], key=str) == others


FAULTS = [{"round": [2, 9], "robot": 1, "action": "crash"},
          {"round": [1, 6], "random": 2, "redraw": True, "action": "sleep"},
          {"round": [3, 8], "robot": 2, "action": "shorten"},
          {"round": [1, 8], "robot": 3, "action": "noise"},
          {"round": [4, 5], "robot": 4, "action": "byzantine", "by": [1, 1]},
          {"round": 6, "robot": 5, "action": "displace", "by": [2, 0]},
          {"round": [5, 8], "robot": 0, "action": "drop"},
          {"round": [9, 11], "robot": 3, "action": "cut"}]


@every_schedule
@pytest.mark.parametrize("offset", [0, 3e6], ids=["near", "map coordinates"])
def test_every_mode_and_tool_agrees_under_every_schedule(lab, schedule, offset):
    rng = Random(schedule)
    scenario = swarm(robots=[[offset + rng.uniform(0, 9), rng.uniform(0, 9)] for _ in range(6)],
                     schedule=schedule, delta=1, visibility=8, opaque=True, multiplicity="weak",
                     lights=3, start_lights="any", script=FAULTS, max_rounds=16)
    play(lab, scenario)
    whole = (lab / "reference.jsonl").read_bytes()
    lab.run("s.yaml", "--trace", "spawned", status=None)
    assert (lab / "spawned").read_bytes() == whole
    assert lab.scheduler("replay", "spawned", "--exact", "--json").json["same"]
    for lines in 3, 6, 11:
        cut = lab.write("cut", b"".join(whole.splitlines(keepends=True)[:lines]))
        lab.run("--resume", cut, "--in-process", status=None)
        assert cut.read_bytes() == whole
    for robot in range(3):
        assert lab.scheduler("explain", "spawned", "--round", 4, "--robot", robot, "--json").json
    lab.scheduler("render", "spawned", "-o", "o.svg", "-o", "o.html", "-o", "o.csv")


@pytest.mark.parametrize("keys", [
    {"robots": 600, "faults": 5, "algorithm": "conic", "goal": "conic"},
    {"robots": 2000, "algorithm": "go-to-centre", "visibility": 1, "schedule": "async"}], ids=str)
def test_threads_change_no_byte(lab, keys):
    traces = [play(lab, swarm(max_rounds=5, **keys), "--in-process", "--threads", threads)
              for threads in (1, 3)]
    assert traces[0] == traces[1]


@pytest.mark.parametrize("schedule", ["ssync", "async"])
def test_live_and_process_faults_work_under_a_schedule(lab, schedule):
    run = lab.paused(lab.write("s.yaml", swarm(schedule=schedule)), "--trace", "t")
    lab.ctl("step", 2)
    for fault in ["kill", 1, "--until", 6], ["freeze", 2, "--until", 7], ["wake", "0,3"]:
        lab.ctl(*fault)
    lab.ctl("resume")
    assert "lost" not in run.wait().json
    trace = read_trace(lab / "t")
    assert trace[3]["stepped"] == [0, 3] and trace[3]["crashed"] == [1, 2]
    assert trace[6]["positions"][1:3] == trace[2]["positions"][1:3]
    assert lab.scheduler("replay", "t", "--exact", "--json").json["same"]


@pytest.mark.parametrize("keys", [
    {"robots": [[0, 0], [1, 0]], "schedule": "sequential"},
    {"robots": [[5e6, 3], [5e6 + 1, 4]], "schedule": "sequential", "goal": "none"},
    {"robots": [[0, 0], [1, 0], [0, 1]], "faults": 1, "crashed": [0]},
    {"robots": 3, "faults": 1, "goal": "conic", "max_rounds": 999},
    {"robots": 6, "faults": 2, "schedule": "ssync"}], ids=str)
def test_doubles_do_not_fake_a_gathering(lab, keys):
    assert play(lab, swarm(goal="gather") | keys)[-1]["cause"] == "converges"


def test_converging_counts_pending_destinations(lab):
    script = [{"round": 1, "robot": 1, "action": "byzantine", "to": [50, 0]}]
    scenario = swarm(robots=[[0, 0], [1, 0]], schedule="async", turns=[[1]], epsilon=1)
    assert play(lab, scenario)[-1]["outcome"] == "formed"
    end = play(lab, scenario | {"script": script})[-1]
    assert (end["outcome"], end["miss"]) == ("not_formed", pytest.approx(50))


@pytest.mark.parametrize("keys, message", [
    ({"activation": 0.3}, "activation makes no sense under fsync"),
    ({"turns": [[0]]}, "under fsync every robot"),
    ({"schedule": "sequential", "turns": [[0, 1]]}, "exactly one"),
    ({"schedule": "sequential", "max_idle": 4}, "max_idle of 5 or more"),
    ({"schedule": "ssync", "turns": [[0], []]}, "some robot must step"),
    ({"schedule": "ssync", "turns": [[0]], "repeat_from": 2}, "from 1 to 1"),
    ({"schedule": "ssync", "repeat_from": 1}, "without turns"),
    ({"stop": "earliest"}, "without delta"),
    ({"sees_lights": "own"}, "without lights"),
    ({"lights": 2, "start_lights": [0, 1, 2, 0, 0, 0]}, "from 0 to 1"),
    ({"goal": "gather", "epsilon": 0.1}, "epsilon makes no sense"),
    ({"goal": "conic"}, "from 1 to 5"),
    ({"algorithm": "conic"}, "needs f from 1 to 5"),
    ({"algorithm": "program"}, "give --program"),
    ({"program": "true"}, "unknown key"),
    ({"goal": "conic", "faults": 1, "robots": [[0, 0], [0, 0], [1, 1]]}, "a place of its own"),
    ({"script": [{"round": 1, "robot": 0, "action": "halt"}]}, "moves are rigid")])
def test_nonsense_is_refused_with_its_reason(lab, keys, message):
    refusal = lab.refuses("check", lab.write("s.yaml", swarm(**keys)))
    assert "s.yaml:1" in refusal and message in refusal


def test_check_says_what_an_algorithm_needs(lab):
    flags = "--algorithm", "gathering", "--faults", 0, "--json", "--schedule"
    assert lab.scheduler("check", *flags, "sequential").json["broken_assumptions"] == []
    found = lab.scheduler("check", *flags, "async", "--opaque", "--delta", 1).json
    assert len(found["broken_assumptions"]) == 3 and found["goal"] == "gather"
    listed = lab.scheduler("check", "--list", "--json").json
    assert [row["name"] for row in listed["schedules"]] == list(CYCLES)
    assert "ssync" in next(row for row in listed["algorithms"]
                           if row["name"] == "gathering")["needs"]


def test_a_sweep_varies_the_model_and_reports_epochs(lab):
    flags = [lab.write("s.yaml", swarm()), "--schedule", "fsync,lc-atomic", "--delta", "rigid,0.5",
             "--opaque", "true,false", "--activation", 0.3, "--runs", 4]
    totals = lab.scheduler("sweep", *flags, "--json", "--csv", "runs.csv").json
    assert len({str(cell["varied"]) for cell in totals["cells"]}) == 8 and totals["formed"] == 32
    with open(lab / "runs.csv") as file:
        row = list(csv.DictReader(file))[-1]
    again = lab.run("s.yaml", "--in-process", "--activation", 0.3, *[
        word for key in ("seed", "schedule", "delta", "opaque") for word in (f"--{key}", row[key])])
    assert (again["rounds"], again["epochs"]) == (int(row["rounds"]), int(row["epochs"]))
    for i in 1, 2:
        lab.write(f"{i}.json", lab.scheduler("sweep", *flags, "--json", "--shard", f"{i}/2").out)
    assert lab.scheduler("merge", "1.json", "2.json", "--json").json["cells"] == totals["cells"]
    assert max(map(len, lab.scheduler("merge", "1.json", "2.json").out.splitlines())) <= 80
