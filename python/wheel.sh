#!/usr/bin/env bash
# wheel.sh [SOURCE]: builds a wheel that needs only Python, in build/wheel/dist/.
# SOURCE is what pip is given: this checkout, or else a git URL.
set -euo pipefail
# shellcheck source=deploy/setup.sh
source "$(dirname "$0")/../deploy/setup.sh"
install_packages build python
folder=$root/build/wheel

[ -x "$folder/venv/bin/pip" ] || /usr/bin/python3 -m venv "$folder/venv"
PATH=$folder/venv/bin:$PATH
pip install --quiet --no-compile auditwheel patchelf
rm -rf "$folder/plain" "$folder/dist"
pip wheel --quiet --no-deps --wheel-dir "$folder/plain" "${1:-$root}"
auditwheel repair --wheel-dir "$folder/dist" "$folder"/plain/*.whl 2>"$folder/repair.log" ||
    { cat "$folder/repair.log" >&2 && exit 1; }
ls "$folder"/dist/*.whl
