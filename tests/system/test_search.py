"""`scheduler search`: its verdicts, what it says that it tried, and its counter-examples."""
import signal

import pytest

from harness import EXAMPLES, PYTHON, SCHEDULER, read_trace
from small_rules import pair, program, search

SCHEDULES = ["sequential", "fsync", "ssync", "lc-atomic", "move-atomic", "async"]
# Colours, and where the rule holds, as Défago, Heriban, Tixeuil and Wada found.
PUBLISHED = {"stay": (1, "------"), "to-other": (1, "h-----"), "half-way": (1, "-h----"),
             "viglietta-2": (2, "hhhh--"), "viglietta-3": (3, "hhhhhh"), "heriban-2": (2, "hhhhhh"),
             "flocchini-3": (3, "hhh---"), "okumura-5": (5, "hhhh--"), "okumura-4": (4, "h-----"),
             "okumura-3": (3, "h-----")}
ENDLESS = ["--algorithm", "centroid", "--goal", "converge", "--faults", 0, "--robots", 6,
           "--schedule", "ssync"]


def rule(name):
    return ["--program", f"{PYTHON} -S {EXAMPLES}/programs/two_robots.py {name}"]


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_published_verdicts(lab, name):
    colours, row = PUBLISHED[name]
    for schedule, cell in zip(SCHEDULES, row):
        search(lab, "holds" if cell == "h" else "fails", *rule(name),
               pair(lab, schedule=schedule, lights=colours, start_lights="any"))


def test_processes_play_a_counter_example_and_come_round_its_loop(lab):
    scenario = pair(lab, schedule="async", lights=2, start_lights="any")
    example = search(lab, "fails", scenario, *rule("viglietta-2"), "--counter-example",
                     "c.yaml")["counter_example"]
    lab.run("c.yaml", *rule("viglietta-2"), "--trace", "t.jsonl", status=1)
    start, *rounds, _ = read_trace(lab / "t.jsonl")
    assert start["repeat_from"] == example["lead_in"] + 1
    assert len(start["turns"]) == example["lead_in"] + example["loop"]
    laps = rounds[example["lead_in"]:][::example["loop"]]
    assert len(laps) > 1 and len({tuple(sorted(lap["lights"])) for lap in laps}) == 1
    assert all(lap["positions"][0] != lap["positions"][1] for lap in laps)
    lab.scheduler("render", "t.jsonl", "-o", "c.svg")
    assert "loop" in (lab / "c.svg").read_text()


@pytest.mark.parametrize("answer, keys, verdict", [
    ("z / 2", {"schedule": "sequential"}, "fails"),  # doubles would gather after 53 rounds
    ("z / 2", {"schedule": "sequential", "goal": "converge"}, "holds"),
    ("z * (1 - 1e-9)", {"schedule": "sequential"}, "fails"),
    ("z * (0.5 + 1e-10)", {}, "fails"),
    ("z * 1e-6", {"goal": "converge"}, "holds"),
    ("z * -1e-6", {"goal": "converge"}, "fails"),
    ("z", {"goal": "converge"}, "fails"),
    ("z / 2", {"delta": 0.125}, "holds"),
    ("z", {"schedule": "sequential", "delta": 0.125}, "holds"),
    ("z / 2", {"visibility": 0.5}, "fails"),
    ("z / 2", {"robots": [[1e9, 1e9], [1e9 + 1, 1e9]], "schedule": "ssync"}, "fails"),
    # They step apart, to one side or the other, which no rule can agree on.
    ("z / 2 + z * 1j", {}, "fails"),
    # Only robots that share their axes can tell who is to go.
    ("z if (z.real, z.imag) > (0, 0) else 0", {"schedule": "ssync"}, "fails"),
    ("z if (z.real, z.imag) > (0, 0) else 0", {"schedule": "ssync", "frames": "global"}, "holds"),
    # It is at rest long before epsilon, though at the start it looks the same at every usual scale.
    ("z / 4 if abs(z) > 1e-4 else 0", {"goal": "converge"}, "fails"),
])
def test_rounding_scale_and_frames_earn_no_pass(lab, answer, keys, verdict):
    flags = program(lab, answer)
    search(lab, verdict, pair(lab, **keys), *flags, "--counter-example", "c.yaml")
    if verdict == "fails":
        lab.run("c.yaml", "--in-process", *flags, status=1)
        lab.run("c.yaml", "--in-process", *flags, "--max-rounds", 500, status=1)


def test_states_that_crowd_towards_a_limit_are_no_proof(lab):
    lab.write("s.yaml", {"robots": [[0, 0], [4, 0], [1, 3]], "faults": 1, "crashed": [0],
                         "algorithm": "centroid", "goal": "gather", "schedule": "sequential"})
    assert lab.scheduler("search", "s.yaml", "--max-states", 3000, status=None).status in (1, 4)


@pytest.mark.parametrize("answer", ["z / 2 if random.random() < 0.5 else 0",
                                    "z / 2 if n < 40 else z",
                                    "z / 2 if random.random() < 0.95 else 0"])
def test_a_program_that_answers_one_look_in_two_ways_is_refused(lab, answer):
    done = lab.scheduler("search", pair(lab), *program(lab, answer), status=3)
    assert "one look in two ways" in done.err and '"points"' in done.err and not done.out


def test_late_crashes_cost_the_papers_algorithm_two_more_rounds(lab):
    start = "--robots", 7, "--faults", 3
    assert search(lab, "holds", *start)["worst_rounds"] == 2
    found = search(lab, "holds", *start, "--late-crashes", 3)
    assert found["worst_rounds"] == 4 and "up to 3 later" in found["tried"]["crashes"]


@pytest.mark.parametrize("flags", [["--robots", 5, "--faults", 2, "--late-crashes", 3],
                                   ["--robots", 9, "--faults", 4, "--late-crashes", 4]])
def test_what_the_papers_algorithm_does_not_survive(lab, flags):
    search(lab, "fails", *flags, "--counter-example", "c.yaml")
    lab.run("c.yaml", status=1)


def test_skipped_states_are_counted_and_named(lab):
    flags = "--robots", 9, "--faults", 4, "--crashed", "0,1,2", "--late-crashes", 1
    assert search(lab, "fails", *flags)["cause"] == "unsolvable"
    verdict = lab.scheduler("search", *flags, "--skip-unsolvable").out.splitlines()[0]
    assert verdict.startswith("holds") and "skipped state" in verdict


@pytest.mark.parametrize("flags", [
    [*ENDLESS, "--max-states", 20000], ["--robots", 7, "--faults", 3, "--late-crashes", 4],
    ["--algorithm", "gathering", "--faults", 0, "--robots", 3, "--schedule", "async",
     "--max-states", 3000]])
def test_threads_change_nothing(lab, flags):
    outputs = {(lab.scheduler("search", *flags, "--threads", threads, "--counter-example", "c.yaml",
                              status=None).out, (lab / "c.yaml").read_text())
               for threads in (1, 2, 5)}
    assert len(outputs) == 1


def test_out_of_states_is_undecided_and_saves_an_unfinished_run(lab):
    found = search(lab, "undecided", *ENDLESS, "--max-states", 500, "--counter-example", "c.yaml")
    assert (found["cause"], found["states"]) == ("max_states", 500) and "worst_rounds" not in found
    assert lab.run("c.yaml", status=1)["cause"] == "round_limit"


@pytest.mark.release_only
def test_it_keeps_to_its_memory(lab):
    done = lab.call(PYTHON, "-c", "import resource as r, subprocess as s, sys; s.run(sys.argv[1:]);"
                    "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)",
                    SCHEDULER, "search", *ENDLESS, "--max-memory", 100, "--threads", 2)
    assert "--max-memory ran out" in done.out
    assert "100 of 100 MB" in done.out and 50 << 10 < int(done.out.split()[-1]) < 100 << 10


def test_it_shows_progress_and_ctrl_c_is_undecided(lab):
    running = lab.start(SCHEDULER, "search", "--robots", 13, "--faults", 5, "--late-crashes", 5,
                        "--skip-unsolvable", "--json", "--counter-example", "c.yaml")
    found = running.says("of them waiting").signal(signal.SIGINT).wait(4).json
    assert (found["verdict"], found["cause"]) == ("undecided", "interrupted")
    assert found["states"] > 1 and (lab / "c.yaml").exists()


def test_what_cannot_be_searched_is_refused(lab):
    lab.write("s.yaml", "robots: 7\nfaults: 3\nscript: [{round: 1, robot: 0, action: crash}]")
    assert "s.yaml:3" in lab.refuses("search", "s.yaml")
    assert "at most 64 robots" in lab.refuses("search", "--robots", 65, "--faults", 1)
    assert "--max-states" in lab.refuses("search", "--robots", 7, "--faults", 3, "--max-states", 0)
    lab.refuses("search", pair(lab), "--counter-example", "pair.yaml")
