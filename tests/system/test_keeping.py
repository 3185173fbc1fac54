"""A run passes only if the goal is kept, and never through rounding."""
import pytest

from harness import read_trace
from small_rules import pair, program

TRIO = [[0, 0], [1, 0], [6, 2]]
# The two that are nearest close in, and the third waits until they are a tower.
CLOSE_IN = "far if others[0] == others[1] else {} * near if abs(near) < abs(far) / 3 else 0"


def play(lab, answer, *flags, status, **keys):
    end = lab.run(pair(lab, **keys), *program(lab, answer), "--trace", "t.jsonl", *flags,
                  status=status)
    lab.scheduler("replay", "t.jsonl", "--exact", *program(lab, answer))
    lab.scheduler("replay", "t.jsonl")
    return end, read_trace(lab / "t.jsonl")[1:-1]


@pytest.mark.parametrize("schedule, share", [
    ("sequential", 0.5), ("sequential", 0.1), ("sequential", 0.9999), ("sequential", 1 - 1e-8),
    ("fsync", 0.3), ("fsync", 0.499999), ("ssync", 0.4), ("async", 0.3)])
@pytest.mark.parametrize("origin", [0, 4e6])
def test_a_pair_that_only_narrows_its_gap_makes_no_tower(lab, schedule, share, origin):
    robots = [[x + origin, y - origin] for x, y in TRIO]
    end, rounds = play(lab, CLOSE_IN.format(share), "--in-process", status=1, robots=robots,
                       schedule=schedule, max_rounds=1500)
    assert all(len({*map(tuple, r.get("relative", r["positions"]))}) == 3 for r in rounds)
    assert end["cause"] in ("converges", "round_limit")


def test_nor_does_a_pair_that_drifts_while_it_narrows(lab):
    drift = f"(1 if any(others) else 0) + ({CLOSE_IN.format(0.25)})"
    _, rounds = play(lab, drift, "--in-process", status=1, robots=TRIO, frames="global",
                     max_rounds=90)
    assert all(r["positions"][0] != r["positions"][1] for r in rounds)


@pytest.mark.parametrize("gap", [1e-3, 1e-7, 1e-11])
def test_a_near_pair_that_really_leaps_does_meet(lab, gap):
    play(lab, CLOSE_IN.format(1), "--in-process", status=0, schedule="sequential",
         robots=[[1, 1], [1 + gap, 1], [6, 2]])


def test_a_leap_that_nearly_gets_there_is_no_gathering(lab):
    end, _ = play(lab, "z * (1 - 1e-8)", "--in-process", status=1, schedule="sequential",
                  robots=[[1, 1], [2, 3]])
    assert end["cause"] == "converges"


@pytest.mark.parametrize("limit", [1, 2, 7])
@pytest.mark.parametrize("mode", [[], ["--in-process"]])
def test_robots_that_touch_and_flee_have_not_converged(lab, limit, mode):
    end, rounds = play(lab, "z / 2 if z else 1", *mode, status=1, goal="converge", max_rounds=limit)
    assert len(rounds) == limit and rounds[0]["unconfirmed"]
    assert ("would not keep it" in end["reason"]) == (limit % 2 == 1)


def test_a_goal_that_is_met_in_the_last_round_passes_with_no_more_in_the_trace(lab):
    end, rounds = play(lab, "z / 4", status=0, goal="converge", max_rounds=20)
    assert end["rounds"] == len(rounds) == 20


@pytest.mark.parametrize("toss", ["coin < 0.5", "coin < 1e-4", "coin > 0.9999",
                                  "0.3 < coin < 0.35"])
def test_a_quiet_round_is_no_rest_while_a_coin_is_tossed(lab, toss):
    for goal in "none", "gather":
        scenario = pair(lab, robots=[[0, 0], [0, 0]], goal=goal, max_rounds=5)
        totals = lab.scheduler("sweep", scenario, *program(lab, f"1 if not z and {toss} else 0"),
                               "--runs", 40, "--failures", "", "--csv", "r.csv", "--json",
                               status=None).json
        assert totals["by_rounds"][0] == 0 and (goal == "none" or totals["formed"] == 0)


def test_robots_that_count_down_with_their_lights_and_part_have_not_gathered(lab):
    play(lab, "(z / 2, 0) if z else (light == 9, (light + 1) % 10)", "--in-process", status=1,
         lights=10, max_rounds=60)


def test_a_run_that_was_not_confirmed_resumes_to_the_same_trace(lab):
    flags = *program(lab, "1 if not z and coin < 0.1 else 0"), "--in-process"
    lab.run(pair(lab, robots=[[0, 0], [0, 0]], goal="none", seed=3), *flags, "--trace", "t.jsonl")
    whole = (lab / "t.jsonl").read_text()
    assert "unconfirmed" in whole.splitlines()[1]
    lab.write("t.jsonl", "".join(whole.splitlines(keepends=True)[:2]))
    lab.run("--resume", "t.jsonl", *flags)
    assert (lab / "t.jsonl").read_text() == whole


def test_a_step_can_act_in_every_third_round(lab):
    step = {"round": 2, "until": "end", "every": 3, "robot": 0, "action": "displace", "by": [1, 0]}
    lab.run(pair(lab, algorithm="centroid", visibility=0.5, max_rounds=9, script=[step],
                 robots=[[0, 0], [0, 9]]), "--in-process", "--trace", "t.jsonl", status=1)
    rounds = read_trace(lab / "t.jsonl")[1:-1]
    assert [r["positions"][0][0] for r in rounds] == [0, 1, 1, 1, 2, 2, 2, 3, 3]
    del step["until"]
    assert "every needs a range" in lab.refuses("run", pair(lab, faults=1, script=[step]))
