#!/usr/bin/python3
"""Plants faults one at a time in a copy of the tree, and says whether the tests catch each.

Exit status: 0 all were caught; 1 some were missed; 2 the check itself is broken.
"""
import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from catalogue import MUTANTS, Mutant

ROOT = Path(__file__).resolve().parents[2]


class Broken(Exception):
    """Nothing can be concluded."""


def mutated(tree: Path, mutant: Mutant) -> str:
    """The file with its fault. Any white space matches any other, so formatting may change."""
    path = tree / mutant.path
    pattern = r"\s+".join(map(re.escape, mutant.old.split()))
    text, count = re.subn(pattern, lambda _: mutant.new, path.read_text() if path.exists() else "")
    if count != 1:
        raise Broken(f"{mutant.name} does not apply: {mutant.path} has `{mutant.old}` {count} "
                     "times. Mend it in tests/mutants/catalogue.py.")
    return text


def check_applies(mutant: Mutant) -> None:
    mutated(ROOT, mutant)
    for test in mutant.tests:
        file, _, name = test.partition("::")
        path, wanted = ((ROOT / "tests/unit/main.c", f'"{name}"') if file == "unit" else
                        (ROOT / "tests/system" / file, f"def {name}("))
        if not path.exists() or wanted not in path.read_text():
            raise Broken(f"{mutant.name} names {test}, which does not exist")


class Copy:
    """A scratch copy of the tree, with a build of its own."""

    def __init__(self, tree: Path) -> None:
        self.tree = tree
        shutil.copytree(ROOT, tree, ignore=lambda folder, names: [
            name for name in names if Path(folder) == ROOT and name.startswith(("build", ".git"))])
        self.environment = os.environ | {
            "CONIC_BUILD": "build", "CCACHE_BASEDIR": str(tree), "CCACHE_NOHASHDIR": "1"}
        launcher = "ccache" if shutil.which("ccache") else ""
        self.must("the tree does not configure", "cmake", "-S", ".", "-B", "build",
                  "-G", "Ninja" if shutil.which("ninja") else "Unix Makefiles",
                  "-DCONIC_TESTS=ON", f"-DCMAKE_C_COMPILER_LAUNCHER={launcher}")

    def call(self, *command: str, **variables: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(command, cwd=self.tree, env=self.environment | variables, text=True,
                              errors="replace", stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT)

    def must(self, complaint: str, *command: str) -> None:
        done = self.call(*command)
        if done.returncode:
            raise Broken(f"{complaint}:\n{done.stdout[-3000:]}")

    def build(self, what: str) -> None:
        self.must(f"{what} does not compile", "cmake", "--build", "build", "-j",
                  str(os.cpu_count()), "--target", "scheduler", "robotd", "unit_tests")

    def failure_of(self, test: str) -> str | None:
        """The name of a test that fails, if one does."""
        file, _, name = test.partition("::")
        if file == "unit":
            done = self.call("build/bin/unit_tests", CK_RUN_CASE=name)
            failed = re.search(r":[FE]:\w+:(\w+):", done.stdout)
        else:
            done = self.call(sys.executable, "-m", "pytest", "-x", f"tests/system/{test}")
            failed = re.search(r"^FAILED \S+::(\w+)", done.stdout, re.M)
        if done.returncode and not failed:
            raise Broken(f"{test} did not run:\n{done.stdout[-3000:]}")
        return failed[1] if failed else None

    def catcher_of(self, mutant: Mutant) -> str | None:
        path = self.tree / mutant.path
        original = path.read_text()
        path.write_text(mutated(self.tree, mutant))
        self.build(mutant.name)
        catcher = next(filter(None, map(self.failure_of, mutant.tests)), None)
        path.write_text(original)
        return catcher


def count_missed(mutants: list[Mutant], copy: Copy) -> int:
    copy.build("the tree")
    for test in sorted({test for mutant in mutants for test in mutant.tests}):
        if failure := copy.failure_of(test):
            raise Broken(f"{failure} fails with no fault planted")
    missed = 0
    for mutant in mutants:
        catcher = copy.catcher_of(mutant)
        missed += not catcher
        print(f"caught  {mutant.name}: {catcher}" if catcher else f"MISSED  {mutant.name}",
              flush=True)
    print(f"{len(mutants) - missed} of {len(mutants)} caught")
    return missed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME",
                        help="plant only the faults whose names start so")
    parser.add_argument("--list", action="store_true",
                        help="list the faults and check that each applies, but build nothing")
    options = parser.parse_args()
    for name in options.names:
        if not any(mutant.name.startswith(name) for mutant in MUTANTS):
            parser.error(f"no fault's name starts with {name}; see --list")
    mutants = [mutant for mutant in MUTANTS if mutant.name.startswith(tuple(options.names) or "")]
    try:
        for mutant in mutants:
            check_applies(mutant)
        if options.list:
            print("\n".join(f"{mutant.name}: {mutant.path}" for mutant in mutants))
            return 0
        with tempfile.TemporaryDirectory() as folder:
            return 1 if count_missed(mutants, Copy(Path(folder) / "tree")) else 0
    except Broken as error:
        print(error, file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
