"""Named sets of robots, and the hosts that they are tied to."""
import pytest

from harness import read_trace

SEVEN = {"robots": 7, "faults": 3, "crashed": [0], "max_rounds": 3}
GROUPS = {**SEVEN, "groups": {"west": [1, 6], "east": [0, 2, 3]},
          "script": [{"round": 2, "group": "west", "action": "kill"}]}
HOSTS = [(2, "--group", "west", "--algorithm", "centroid"), (3, "--group", "east"),
         (2, "--algorithm", "go-to-centre")]


@pytest.mark.parametrize("order", [1, -1], ids=["groups first", "groups last"])
def test_a_mixed_swarm_is_numbered_alike_in_any_order_of_joining(lab, order):
    run = lab.listen(lab.write("s.yaml", GROUPS), "--trace", "t")
    for index, flags in enumerate(HOSTS[::order]):
        lab.robots(run.address, *flags)
        run.says("2 of 7" if index == 0 else "")
    run.wait(None)
    start, _, second, *_ = read_trace(lab / "t")
    assert start["algorithms"] == ["conic", "centroid", "conic", "conic", "go-to-centre",
                                   "go-to-centre", "centroid"]
    assert start["groups"] == GROUPS["groups"] and second["crashed"] == [0, 1, 6]
    assert lab.scheduler("replay", "t", "--json").json["same"]


def test_one_robotd_without_a_group_serves_the_same_file(lab):
    run = lab.listen(lab.write("s.yaml", {**GROUPS, "max_rounds": 9}), "--trace", "t")
    lab.robots(run.address, 7).wait()
    assert "not tied to hosts" in run.wait().err
    assert (lab / "t").read_bytes() == lab.trace_of("s.yaml").read_bytes()


def test_a_robotd_with_a_group_serves_a_file_without_any(lab):
    run = lab.listen("--robots", 3)
    lab.robots(run.address, 3, "--group", "west").wait()
    assert "warning" not in run.wait().err


def test_a_groups_places_are_kept_for_it(lab):
    run = lab.listen(lab.write("s.yaml", GROUPS), "--paused")
    early = lab.robots(run.address, 3)
    run.says("3 of 7")
    lab.robots(run.address, 4, "--group", "east").says("the group east has all the robots")
    early.says("this one has no --group")
    assert "has no group wset" in lab.robots(run.address, 1, "--group", "wset").wait(3).err
    assert lab.ctl("status")["waiting_for"] == [1, 6]


def test_a_missing_group_is_named(lab):
    run = lab.listen(lab.write("s.yaml", GROUPS), "--join-timeout", 3)
    lab.robots(run.address, *HOSTS[1])
    lab.robots(run.address, *HOSTS[2])
    assert "missing: robots 1 and 6 of group west" in run.wait(3).err


def test_a_shrunk_failure_keeps_a_file_that_opens(lab):
    lab.write("s.yaml", {"robots": 9, "faults": 1, "groups": {"a": [8], "b": [0, 7], "c": [3]},
                         "script": [{"round": 1, "until": "end", "group": "b", "action": "noise"}]})
    lab.scheduler("sweep", "s.yaml", "--runs", 1, "--failures", "out", status=1)
    saved = list((lab / "out").glob("*.yaml"))
    assert min(len(lab.scheduler("check", file, "--json").json["positions"]) for file in saved) < 9


@pytest.mark.parametrize("keys, words", [
    ("groups: [1, 2]", "s.yaml:2: groups must"),
    ("groups: {a: [7]}", "there is no robot '7'"),
    ("groups: {a: [1], b: [2, 1]}", "robot 1 is in two groups, a and b"),
    ("groups: {a: [1], a: [2]}", "twice"),
    ("groups: {a: []}", "has no robot"),
    ("groups: {'a b': [1]}", "letters, digits"),
    ("groups: {west: 1}\nscript: [{round: 1, group: wesst, action: crash}]", "mean 'west'"),
    ("script: [{round: 1, group: [a], action: crash}]", "one name"),
    ("groups: {a: 1}\nscript: [{round: 1, group: a, robot: 1, action: crash}]", "needs one of"),
])
def test_bad_groups_are_refused(lab, keys, words):
    assert words in lab.refuses("check", lab.write("s.yaml", f"robots: 7\n{keys}\n").name)
