"""Bash completion offers what the programs take."""
import pytest

from harness import ROOT


def offers(lab, line):
    words = line.split(" ")
    return lab.call("bash", "-c", """
        source "$0"; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        _conic_swarm "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"
        """, ROOT / "deploy/share/completion.bash", *words).out.split()


@pytest.mark.parametrize("line, expected", [
    ("scheduler s", {"search", "sweep"}),
    ("scheduler vi", {"view"}),
    ("scheduler run --in-", {"--in-process"}),
    ("scheduler sweep --schedule s", {"ssync", "sequential"}),
    ("scheduler run --goal con", {"conic", "converge"}),
    ("scheduler ctl re", {"resume", "recover", "restart"}),
    ("robotd --pro", {"--program"}),
    ("robotd --algorithm go", {"go-to-centre"})])
def test_completes(lab, line, expected):
    assert set(offers(lab, line)) == expected


@pytest.mark.parametrize("flag", ["--frames", "--layout", "--multiplicity", "--sees-lights",
                                  "--stop"])
def test_every_listed_value_is_taken(lab, flag):
    values = offers(lab, f"scheduler check {flag} ")
    assert values
    for value in values:
        lab.scheduler("check", "--delta", 1, "--lights", 2, "--visibility", 1, "--goal", "gather",
                      flag, value)
