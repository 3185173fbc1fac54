#!/usr/bin/python3
"""Measures every figure of docs/performance.md, or those of the parts that you name.

Run it alone on a quiet machine.
"""
import os
import subprocess
import sys
import tempfile

import depth
import fronts
import in_process
import processes
from measure import ROOT

PARTS = {part.__name__: part for part in (
    processes.rounds, processes.memory, processes.crowd, in_process.compute, in_process.loop,
    in_process.threads, in_process.lasting, in_process.sight, in_process.few_awake,
    in_process.sweep, in_process.program, in_process.search, in_process.linear, depth.depth,
    in_process.invariants, fronts.fronts)}


def main() -> None:
    if not set(sys.argv[1:]) <= PARTS.keys():
        sys.exit(f"{__doc__}Parts: {' '.join(PARTS)}")
    subprocess.run(["bash", "-ec", "source deploy/setup.sh; install_packages build test; "
                    "build build -DCONIC_TESTS=ON"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in sys.argv[1:] or PARTS:
            PARTS[name]()


if __name__ == "__main__":
    main()
