"""recompile.py COMPILER [FLAG...]: shows what another compiler says of every file in build/.

It stops before code generation, so it needs the libraries' headers and not the libraries.
"""
import json
import os
import shlex
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

COMMANDS = Path(__file__).resolve().parent.parent / "build/compile_commands.json"
# Where Debian keeps the headers that a compiler for another word size would not look for.
NATIVE_HEADERS = f"/usr/include/{sysconfig.get_config_var('MULTIARCH')}"


def is_clean(entry):
    _, *flags = shlex.split(entry["command"])
    command = [*sys.argv[1:], *flags, "-idirafter", NATIVE_HEADERS, "-Werror", "-fsyntax-only",
               "-Wno-unused-command-line-argument", "-Wno-enum-float-conversion"]
    return subprocess.run(command, cwd=entry["directory"]).returncode == 0


with ThreadPoolExecutor(os.cpu_count()) as pool:
    sys.exit(not all(list(pool.map(is_clean, json.loads(COMMANDS.read_text())))))
