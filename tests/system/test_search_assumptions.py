"""A search allows for what the model assumes, and its counter-examples are runs."""
from typing import Any

import pytest

from harness import Lab
from small_rules import pair, program, search

Keys = dict[str, Any]
# The robot that has the other above it goes there.
UPWARDS = "z if z.imag > 0 else 0"
# The one that sees the other within 90 degrees of its x axis goes.
EASTWARDS = "z if z.real > 0 else 0"
SLANT = {"robots": [[0, 0], [1, 1]], "schedule": "ssync"}


def verdict_of(lab: Lab, verdict: str, answer: str, keys: Keys, *flags: object) -> Keys:
    """A counter-example must keep the assumptions, and fail however long it is given."""
    rule = program(lab, answer)
    found: Keys = search(lab, verdict, pair(lab, **keys), *rule, "--counter-example", "c.yaml",
                         *flags)
    for rounds in ([], ["--max-rounds", 200]) if verdict == "fails" else ():
        lab.run("c.yaml", *rule, "--in-process", *rounds, status=1)
    if verdict == "fails":
        saved = lab.scheduler("check", "c.yaml", "--json", *rule).json
        assert all(saved[key] == keys[key] for key in ("bound", "compass", "byzantine", "error")
                   if key in keys)
    return found


@pytest.mark.parametrize("agree, answer, verdict, merged", [
    ("y-axis", UPWARDS, "holds", "translation, scale and renaming"),
    ("y-axis", EASTWARDS, "fails", None), ("chirality", UPWARDS, "fails", None),
    ("axes", EASTWARDS, "holds", "translation, scale and renaming"),
    ("axes", f"({EASTWARDS}) * (abs(z) < 1.5)", "fails", None),
    ("axes+unit", f"({EASTWARDS}) * (abs(z) < 1.5)", "holds", "translation and renaming"),
    ("unit", "z / 2", "fails", None)])
def test_a_rule_may_go_by_what_is_agreed_and_no_more(lab: Lab, agree: str, answer: str,
                                                     verdict: str, merged: str | None) -> None:
    found = verdict_of(lab, verdict, answer, SLANT | {"agree": agree})
    assert not merged or found["tried"]["merged"] == f"states alike but for {merged}"


def test_a_common_handedness_breaks_a_tie(lab: Lab) -> None:
    """The apex goes to the left one of two, and then the one that is alone joins them."""
    answer = ("0 if not near else far if others[0] == others[1] else"
              " max(others, key=lambda p: (p / sum(others)).imag)"
              " if abs(abs(far) / abs(near) - 1) < 1e-9 else 0")
    keys = {"robots": [[0, 0], [2, 0], [1, 5]], "schedule": "ssync"}
    for agree, ties in ("none", True), ("chirality", False):
        found = verdict_of(lab, "holds", answer, keys | {"agree": agree})
        assert ("every side" in found["tried"]["frames"]) == ties


@pytest.mark.parametrize("frames", ["fresh", "fixed", "global"])
def test_both_ends_of_a_compass_are_tried(lab: Lab, frames: str) -> None:
    keys = SLANT | {"agree": "axes", "frames": frames}
    verdict_of(lab, "holds", EASTWARDS, keys | {"compass": 44})
    for up in 1, -1:
        verdict_of(lab, "fails", EASTWARDS, keys | {"robots": [[0, 0], [1, up]], "compass": 46})


def test_a_bound_rules_out_a_schedule_that_starves(lab: Lab) -> None:
    """Each counts its looks until the other has looked, and at three both give up."""
    answer = "0 if not z or 3 in look['lights'] else z if look['lights'][1] else (0, light + 1)"
    keys = {"schedule": "sequential", "lights": 4}
    verdict_of(lab, "holds", answer, keys | {"bound": 2})
    verdict_of(lab, "fails", answer, keys | {"bound": 3})
    assert "lower the bound" in lab.refuses("search", "--robots", 33, "--schedule", "ssync",
                                            "--bound", 2)


def test_a_probe_keeps_the_bound(lab: Lab) -> None:
    """Each counts its looks, so the states go deep. They meet if one is ever three ahead."""
    answer = "(z * (light > look['lights'][1] + 2), min(light + 1, 200))"
    keys = {"schedule": "sequential", "lights": 201, "goal": "none", "always": ["apart"]}
    flags = "--max-states", 200, "--try-frames", 1
    verdict_of(lab, "undecided", answer, keys | {"bound": 1}, *flags)
    assert verdict_of(lab, "fails", answer, keys | {"bound": 2}, *flags)["cause"] == "broken"


def test_an_error_can_fail_a_rule_and_never_passes_one(lab: Lab) -> None:
    verdict_of(lab, "holds", "z / 2", {})
    verdict_of(lab, "fails", "z / 2", {"error": 0.125})
    found = verdict_of(lab, "undecided", "0", {"error": 0.125, "goal": "none"})
    assert found["cause"] == "sampled"


@pytest.mark.parametrize("schedule", ["fsync", "sequential", "async"])
def test_a_byzantine_robot_can_fail_a_rule_and_never_passes_one(lab: Lab, schedule: str) -> None:
    keys = {"robots": [[0, 0], [0, 0], [3, 0]], "byzantine": [2], "faults": 1,
            "schedule": schedule}
    verdict_of(lab, "fails", "far", keys)
    assert verdict_of(lab, "undecided", "near", keys)["cause"] == "sampled"
