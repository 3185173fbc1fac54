"""A search of many starts, against one search for each. CONIC_RULES=N tries N of each kind."""
import itertools
import json
import math
import os
import random
import signal
from collections import Counter

import pytest

from harness import BUILD, ROOT, SCHEDULER
from small_rules import pair, program, search

RULES = int(os.environ.get("CONIC_RULES", 1))
MODELS = {"any": {}, "global": {"frames": "global"}, "fixed": {"frames": "fixed"},
          "delta": {"delta": 1.3}, "visibility": {"visibility": 2.1},
          "apart": {"always": ["apart"]},
          "converge": {"goal": "converge", "frames": "global", "epsilon": 0.3},
          "crash": {"faults": 1}, "lights": {"start_lights": "any"},
          "agree": {"agree": ["axes", "unit"]}, "bound": {"schedule": "ssync", "bound": 2}}
CONIC = ["--robots", 5, "--faults", 2, "--crashed", "any", "--lattice", 3]
FULL = ["--robots", 9, "--faults", 4, "--crashed", "any", "--lattice", 3]
CHAIN = {"robots": 5, "layout": "connected", "faults": 0, "schedule": "async",
         "algorithm": "go-to-centre", "visibility": 1.01, "always": ["links"]}
# A triangle with sides of 2, 3 and the root of 13 never moves. It is too large for a 3 by 3 grid.
SHY = ("0 if sorted(round(13 * (d / max(abs(far), abs(others[0] - z), 1e-99)) ** 2, 6) "
       "for d in (abs(near), abs(far), abs(others[0] - z))) == [4, 9, 13] else sum(others) / 3")
THREE = ["--robots", 3, "--faults", 0, "--goal", "gather"]


def write_starts(lab, starts):
    lab.write("starts.jsonl", "".join(json.dumps(start) + "\n" for start in starts))
    return ["--starts", "starts.jsonl"]


def listed(lab):
    return [json.loads(line) for line in (lab / "failing.jsonl").read_text().splitlines()]


def draw_starts(draw, model):
    """Some of a grid, and copies of them that are moved, turned, mirrored, scaled or renamed."""
    robots = draw.choice([2, 3, 3])
    cells = [complex(x, y) for x in range(4) for y in range(3)]
    starts = []
    for _ in range(3):
        points = draw.sample(cells, robots)
        for turn in 1, draw.choice([1, 1j, -1]), draw.choice([2, 0.6 + 0.8j]):
            shift, mirror = draw.choice([0, 5j]), draw.random() < 0.3
            copy = [(z.conjugate() if mirror else z) * turn + shift for z in points]
            starts.append({"robots": [[z.real, z.imag] for z in draw.sample(copy, robots)],
                           "crashed": draw.sample(range(robots), model.get("faults", 0))})
            if "start_lights" not in model:
                starts[-1]["start_lights"] = [draw.randrange(2)] + [0] * (robots - 1)
    return draw.sample(starts, len(starts))


@pytest.mark.release_only
@pytest.mark.parametrize("seed", range(RULES))
@pytest.mark.parametrize("model", list(MODELS)[:None if "CONIC_RULES" in os.environ else 4])
def test_many_starts_fare_as_each_does_alone(lab, model, seed):
    draw = random.Random(f"{model} {seed}")
    for _ in range(2):  # until the starts differ
        scenario = {"faults": 0, "lights": 2, "goal": draw.choice(["gather", "none"]),
                    "schedule": draw.choice(["fsync", "ssync", "sequential", "async"])}
        scenario |= MODELS[model]
        actions = "".join(draw.choice(moves) + draw.choice("01")
                          for moves in ["sshoo"] * 4 + ["sssso"] * 4)
        flags = ["--program", f"{BUILD}/bin/bench_light_rule 2 {actions}", "--json", "--threads", 1,
                 "--max-states", 100, "--try-frames", 1]
        starts = draw_starts(draw, scenario)
        many = [lab.write("s.yaml", scenario), *flags, *write_starts(lab, starts)]
        whole = lab.scheduler("search", *many, "--failing-starts", "failing.jsonl",
                              status=None).json
        if 0 < sum(whole["failing"].values()) < len(starts):
            break
    alone = [lab.scheduler("search", lab.write("one.yaml", scenario | start), *flags,
                           status=None).json for start in starts]
    verdicts = [found["verdict"] for found in alone]
    failing, undecided = (sum(whole[key].values()) for key in ("failing", "undecided"))
    unknown = verdicts.count("undecided")
    assert whole["starts"] == len(starts)
    assert verdicts.count("fails") - undecided <= failing <= verdicts.count("fails") + unknown
    assert failing + undecided >= verdicts.count("fails")
    for line in listed(lab):
        twin = next(found for start, found in zip(starts, alone) if line | start == line)
        assert (twin["cause"], twin["verdict"] != "holds") == (line["name"], True)
    if not unknown and not undecided and failing:
        first = search(lab, "fails", *many, "--counter-example", "c.yaml")
        assert first["start_number"] == whole["start_number"] == verdicts.index("fails") + 1
        lab.run("c.yaml", *flags[:2], "--in-process", status=1)


def test_every_placing_and_crash_set_is_counted_and_few_are_searched(lab):
    found = search(lab, "holds", *CONIC)
    assert found["starts"] == math.comb(9, 5) * math.comb(5, 2) > 6 * found["starts_searched"]
    assert search(lab, "holds", *CONIC, "--threads", 1) == found
    late = search(lab, "fails", *CONIC, "--late-crashes", 1, "--keep-going")
    assert (late["starts"], late["failing"]) == (math.comb(9, 5) * 5, {"loop": 2})  # + and x
    assert search(lab, "holds", "--robots", 5, "--faults", 2)["starts"] == 1


def test_the_smallest_failing_start_is_found_and_all_are_counted(lab):
    flags = [*THREE, *program(lab, SHY), "--try-frames", 1]
    assert search(lab, "holds", *flags, "--lattice", 3)["starts"] == 84
    shy = [points for points in itertools.combinations(itertools.product(range(4), repeat=2), 3)
           if sorted(round(math.dist(*two) ** 2) for two in itertools.combinations(points, 2))
           == [4, 9, 13]]
    found = search(lab, "fails", *flags, "--lattice", 4, "--keep-going", "--counter-example",
                   "c.yaml")
    assert (found["starts"], found["failing"]) == (560, {"stall": len(shy)})
    assert tuple(sorted(map(tuple, found["start"]["robots"]))) in shy
    lab.run("c.yaml", *flags[6:8], "--in-process", status=1)


@pytest.mark.parametrize("keys, answer, other", [
    ({"frames": "global"}, "z / 2 if z.real else 0", [[0, 0], [0, 1]]),
    ({"agree": ["axes"]}, "z / 2 if abs(z.real) > 1e-9 * abs(z) else 0", [[0, 0], [0, 1]]),
    ({"agree": ["unit"]}, "z / 2 if abs(z) < 1.5 else 0", [[0, 0], [2, 0]]),
    ({"visibility": 1.5}, "z / 2", [[0, 0], [2, 0]]),
    ({"goal": "converge", "epsilon": 0.45, "frames": "global"},
     "z / 4 if abs(z) > 0.49 else 0", [[0, 0], [0.6, 0]]),
    ({}, "z / 2", {"robots": [[0, 0], [1, 0]], "schedule": "ssync"})])
def test_starts_are_one_only_by_a_symmetry_of_the_scenario(lab, keys, answer, other):
    starts = write_starts(lab, [[[0, 0], [1, 0]], [[3, 3], [4, 3]], other])
    found = search(lab, "fails", pair(lab, **keys), *program(lab, answer), *starts, "--keep-going",
                   "--try-frames", 1)
    assert (found["starts"], found["starts_searched"], found["start_number"]) == (3, 2, 3)


def test_a_judge_merges_only_what_it_is_said_to_ignore(lab):
    lab.write("j.py", "import json, sys\nfor line in sys.stdin:\n"
              "    print(json.dumps(json.loads(line)['points'][0] != [2, 1]), flush=True)\n")
    flags = ["--robots", 2, "--faults", 0, "--judge", "python3 -S j.py", *program(lab, 0)]
    found = search(lab, "fails", *flags, "--lattice", 3, "--keep-going", "--try-frames", 1)
    assert (found["starts_searched"], found["failing"]) == (36, {"stall": 3})


def test_each_run_has_its_own_fixed_frames(lab):
    flags = [pair(lab, frames="fixed"), *program(lab, "0 if 5 * abs(z.real) < abs(z) else z / 2")]
    found = search(lab, "fails", *flags, "--runs", 100, "--counter-example", "c.yaml")
    assert found["start_number"] > 1
    search(lab, "fails", *flags, "--seed", found["start"]["seed"])
    lab.run("c.yaml", *flags[1:], "--in-process", status=1)


def test_unsolvable_starts_fail_or_are_left_out(lab):
    every = search(lab, "fails", *FULL, "--failing-starts", "failing.jsonl")
    hopeless = every["failing"]["unsolvable"]
    assert every["starts"] == 126 > hopeless > 8 * 6  # three in a row, and more
    causes = Counter(line["name"] for line in listed(lab))
    again = search(lab, "fails", "--faults", 4, "--starts", "failing.jsonl", "--keep-going")
    assert again["failing"] == causes
    some = lab.scheduler("search", *FULL, "--keep-going", "--skip-unsolvable", "--json",
                         status=None).json
    assert (some["starts"], some["starts_skipped"]) == (126 - hopeless, hopeless)
    assert "unsolvable" not in some["failing"]
    starts = write_starts(lab, [line for line in listed(lab) if line["name"] == "unsolvable"])
    assert "every start is unsolvable" in lab.scheduler(
        "search", "--faults", 4, *starts, "--skip-unsolvable", status=2).err


def test_a_start_of_many_states_hides_no_failure_and_is_hidden_by_none(lab):
    """Robots count down to the colour 1 and rest there, or to 0, where they swap for ever."""
    flags = [pair(lab, lights=5000, goal="none"), "--try-frames", 1,
             *program(lab, "(0, light - 2) if light > 1 else 0 if light else z")]
    short, long, bad, hidden = ({"robots": [[0, 0], [1, 0]], "start_lights": [light, light]}
                                for light in (1, 4999, 0, 4998))
    found = search(lab, "undecided", *flags, "--max-states", 100,
                   *write_starts(lab, [short, long, short]))
    assert (found["starts"], found["undecided"]) == (3, {"max_states": 1})
    found = search(lab, "fails", *flags, "--max-states", 100, *write_starts(lab, [long, bad]))
    assert (found["start_number"], found["undecided"]) == (2, {"max_states": 1})
    found = search(lab, "fails", *flags, *write_starts(lab, [long, hidden, bad]))
    assert (found["start_number"], found["undecided"]) == (2, {})


def test_a_lost_link_is_found_from_a_lattice(lab):
    found = search(lab, "fails", lab.write("s.yaml", CHAIN), "--lattice", 4, "--counter-example",
                   "c.yaml")
    assert found["cause"] == lab.run("c.yaml", status=1)["cause"] == "broken"


def test_robots_agree_on_a_parabola_whose_axis_is_that_of_the_last(lab):
    robots = [[0, 0], [1, 0], [0, 1], [2, 0], [2, 1], [0, 2], [1, 2], [2, 2], [3, 0]]
    search(lab, "holds", lab.write("s.yaml", {"robots": robots, "faults": 4,
                                              "crashed": [2, 3, 5, 6]}))


def shards(lab, count, *flags):
    return [lab.write(f"{i}.json", lab.scheduler("search", *flags, "--shard", f"{i}/{count}",
                                                 "--json", status=None).out)
            for i in range(1, count + 1)]


@pytest.mark.parametrize("flags, status", [
    (CONIC, 0), (["--robots", 3, "--faults", 1], 0),
    ([*FULL, "--keep-going"], 1)])
def test_shards_merge_into_the_whole(lab, flags, status):
    whole = lab.scheduler("search", *flags, "--runs", 1, "--json", status=status).json
    files = shards(lab, 3, *flags)
    merged = lab.scheduler("merge", *reversed(files), "--json", status=status).json
    for key in "verdict", "starts", "starts_searched", "failing", "start", "worst_rounds":
        assert merged.get(key) == whole.get(key)
    assert lab.scheduler("merge", *files, status=status).out.startswith(whole["verdict"])


def test_merge_refuses_what_is_not_the_whole(lab):
    one, two = shards(lab, 2, *CONIC)
    second = json.loads((lab / two).read_text())

    def refused(text):
        return lab.scheduler("merge", one, lab.write("other.json", text), status=2).err

    assert "one of 2 shards" in lab.scheduler("merge", one, status=2).err
    assert "given twice" in refused((lab / one).read_text())
    assert "shards cover" in refused(json.dumps(second | {"starts": 1}))
    assert "finished search" in refused(json.dumps(second | {"failing": {"stall": 1}}))
    assert "finished search" in refused(lab.scheduler("sweep", "--runs", 2, "--json").out)
    for more in ["--lattice", 4], ["--max-states", 99], ["--frames", "global"]:
        assert "another search" in refused(lab.scheduler(
            "search", *CONIC, *more, "--shard", "2/2", "--json", status=None).out)


def test_a_slurm_task_keeps_its_own_files(lab):
    for task in "1", "2":
        lab.call(ROOT / "deploy/slurm/sweep.sh", "search", *THREE, "--algorithm", "centroid",
                 "--schedule", "ssync", "--robots", 2, "--lattice", 2, "--counter-example=c.yaml",
                 status=1, env={"PATH": f"{SCHEDULER.parent}:{os.environ['PATH']}",
                                "SLURM_ARRAY_TASK_ID": task, "SLURM_ARRAY_TASK_MIN": "1",
                                "SLURM_ARRAY_TASK_COUNT": "2", "SLURM_ARRAY_JOB_ID": "7"})
    merged = lab.scheduler("merge", "shards-7/2.json", "shards-7/1.json", "--json", status=1).json
    assert merged["counter_example"]["file"] == "shards-7/1-c.yaml"
    lab.run("shards-7/1-c.yaml", status=1)


def test_a_bad_start_or_an_interrupt_is_no_pass(lab):
    good = [[0, 0], [1, 0], [0, 2]]
    for bad, words in ([[0, 0], [1]], "starts.jsonl:2"), ({"robots": 65}, "at most 64 robots"):
        done = lab.scheduler("search", "--faults", 1, *write_starts(lab, [good, bad]), "--json",
                             status=2)
        assert words in done.err and not done.out
    process = lab.start(SCHEDULER, "search", "--robots", 5, "--faults", 2, "--runs", 10 ** 9,
                        "--json", "--threads", 1)
    process.says("starts done")
    process.signal(signal.SIGINT)
    process.wait(4)
    assert process.json["cause"] == "interrupted" and "shard" not in process.json
