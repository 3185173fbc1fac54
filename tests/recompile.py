"""recompile.py COMPILER [FLAG...]: shows what another compiler says of every file in build/.

It links nothing, so it needs the libraries' headers and not the libraries.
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
# Where Debian keeps the headers that a compiler for another machine would not look for.
NATIVE_HEADERS = ["-idirafter", "/usr/include",
                  "-idirafter", f"/usr/include/{sysconfig.get_config_var('MULTIARCH')}"]


def is_clean(entry):
    _, *flags = shlex.split(entry["command"])
    flags[flags.index("-o") + 1] = os.devnull
    command = [sys.argv[1], *flags, *NATIVE_HEADERS, "-Werror", *sys.argv[2:]]
    return subprocess.run(command, cwd=entry["directory"]).returncode == 0


with ThreadPoolExecutor(os.cpu_count()) as pool:
    sys.exit(not all(list(pool.map(is_clean, json.loads(COMMANDS.read_text())))))
