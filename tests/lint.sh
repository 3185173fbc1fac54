#!/usr/bin/env bash
# Every linter, on every file of its kind. Needs a build with CONIC_TESTS in build/.
set -euo pipefail
# shellcheck source=deploy/setup.sh
source "$(dirname "$0")/../deploy/setup.sh"
cd "$root"

# each PATTERN COMMAND...: runs the command on the source files of that name, on every core.
each() {
    find .ci cmake common deploy docs examples proto python robotd scheduler tests -type f -name "$1" \
        -not -path 'docs/gallery/*' -not -path 'tests/fixtures/*' -print0 |
        xargs -0 -n 12 -P "$(nproc)" "${@:2}"
}

each '*.*sh' shellcheck -x
shellcheck .ci/run
each '*.py' /usr/bin/python3 -m flake8
/usr/bin/python3 -m mypy python/conic_swarm examples/*.py examples/programs/*.py tests/bench/*.py
/usr/bin/python3 -m mypy tests/mutants/*.py

each '*.html' tidy -q -e --drop-empty-elements no
if has_tool eslint; then
    export NODE_PATH=/usr/share/nodejs:/usr/lib/nodejs
    each '*.js' eslint --config scheduler/render/*/.eslintrc.yaml --no-eslintrc
    each '*.css' -n 1 node tests/lint-css.js
fi

if has_tool clang-format-14; then
    each '*.[ch]' clang-format-14 --dry-run -Werror
fi
# A newer compiler, and a machine whose size_t has 32 bits.
if has_tool clang-19; then
    clang=(clang-19 -fsyntax-only -Wno-unused-command-line-argument -Wno-enum-float-conversion)
    /usr/bin/python3 tests/recompile.py "${clang[@]}"
    [ "$(uname -m)" != x86_64 ] || /usr/bin/python3 tests/recompile.py "${clang[@]}" -m32
fi
# As far as optimised code, since a compiler can fail in its back end.
if has_tool aarch64-linux-gnu-gcc; then
    /usr/bin/python3 tests/recompile.py aarch64-linux-gnu-gcc -S
fi
if has_tool clang-tidy-14; then
    each '*.c' clang-tidy-14 -p build --quiet 2>&1 | { grep -v 'warnings\? generated' || true; }
fi
