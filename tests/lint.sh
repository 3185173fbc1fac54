#!/usr/bin/env bash
# Every linter, on every file of its kind. Needs a build with CONIC_TESTS in build/.
set -euo pipefail
# shellcheck source=deploy/setup.sh
source "$(dirname "$0")/../deploy/setup.sh"
cd "$root"

# each PATTERN COMMAND...: runs the command on the source files of that name, on every core.
each() {
    find .ci cmake common deploy docs examples proto robotd scheduler tests -type f -name "$1" -print0 |
        xargs -0 -n 12 -P "$(nproc)" "${@:2}"
}

if has_tool clang-format-14; then
    each '*.[ch]' clang-format-14 --dry-run -Werror
fi
if has_tool clang-tidy-14; then
    each '*.c' clang-tidy-14 -p build --quiet 2>&1 | { grep -v 'warnings\? generated' || true; }
fi
each '*.*sh' shellcheck -x
shellcheck .ci/run
each '*.py' /usr/bin/python3 -m flake8
/usr/bin/python3 -m mypy examples/*.py tests/bench/*.py

player=scheduler/render/player
tidy -q -e --drop-empty-elements no $player/index.html
if has_tool eslint; then
    export NODE_PATH=/usr/share/nodejs:/usr/lib/nodejs
    eslint --config $player/.eslintrc.yaml --no-eslintrc $player/*.js scheduler/view/page/*.js \
        tests/lint-css.js
    node tests/lint-css.js $player/style.css
fi
