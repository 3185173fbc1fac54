"""The faults of tests/mutants still fit the code. Planting them takes too long to do here."""
import shutil

from harness import PYTHON, ROOT


def test_every_planted_fault_applies_and_names_real_tests(lab):
    assert len(lab.call(PYTHON, ROOT / "tests/mutants/run.py", "--list").out.splitlines()) >= 30


def test_a_fault_that_no_longer_applies_is_an_error(lab):
    shutil.copytree(ROOT / "tests/mutants", lab / "tests/mutants")
    assert "does not apply" in lab.call(PYTHON, "tests/mutants/run.py", "--list", status=2).err
