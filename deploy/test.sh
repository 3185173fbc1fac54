#!/usr/bin/env bash
# Installs what is missing, and runs every test. Or only some: deploy/test.sh lint unit
# A check whose tool this machine lacks is reported as skipped; with CI=true it fails instead.
set -euo pipefail
# shellcheck source=deploy/setup.sh
source "$(dirname "$0")/setup.sh"
cd "$root"

# Debian's Python, because that is the one that sees Debian's modules.
pytest() {
    /usr/bin/python3 -m pytest "$@"
}

build_release() {
    build build -DCONIC_TESTS=ON -DCONIC_WERROR=ON
}

stage_lint() {
    build_release
    tests/lint.sh
}

stage_unit() {
    build_release
    build/bin/unit_tests
}

stage_system() {
    build_release
    pytest tests/system
}

stage_sanitize() {
    build build-sanitize -DCONIC_TESTS=ON -DCONIC_WERROR=ON -DCONIC_SANITIZE=ON
    build-sanitize/bin/unit_tests
    CONIC_BUILD=build-sanitize pytest tests/system -m 'not release_only'
}

stage_fuzz() {
    tests/fuzz/run.sh 10
}

stage_hosts() {
    build_release
    pytest tests/hosts
}

[ $# -gt 0 ] || set -- lint unit system sanitize fuzz hosts
for stage in "$@"; do
    if ! declare -F "stage_$stage" >/dev/null; then
        echo "There is no stage '$stage'; choose from lint, unit, system, sanitize, fuzz and hosts." >&2
        exit 2
    fi
done
install_packages build test test-if-offered
for stage in "$@"; do
    echo "== $stage"
    "stage_$stage"
done
echo "Passed: $*"
