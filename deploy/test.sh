#!/usr/bin/env bash
# Installs what is missing, and runs every test. Or only some stages: deploy/test.sh lint unit
# `deploy/test.sh quick` is for everyday work: it needs no browser, linter or container.
# A check whose tool this machine lacks is reported as skipped; with CI=true it fails instead.
set -euo pipefail
# shellcheck source=deploy/setup.sh
source "$(dirname "$0")/setup.sh"
cd "$root"

# Debian's Python, because that is the one that sees Debian's modules. Many tests wait more than
# they compute, so there is a worker to spare.
pytest() {
    /usr/bin/python3 -m pytest --numprocesses "$(($(nproc) < 8 ? $(nproc) + 1 : 8))" "$@"
}

# A short list, so that it stays quick as the suite grows.
stage_quick() {
    stage_unit
    pytest tests/system/test_{layers,run,script,verdicts,models,files,traces,programs,sweep}.py \
        tests/system/test_{keeping,invariants,search_symmetry}.py \
        -m 'not release_only'
}

stage_lint() {
    tests/lint.sh
}

stage_unit() {
    build/bin/unit_tests
}

stage_system() {
    pytest tests/system
}

stage_sanitize() {
    build build-sanitize -DCONIC_TESTS=ON -DCONIC_SANITIZE=ON
    build-sanitize/bin/unit_tests
    CONIC_BUILD=build-sanitize pytest tests/system -m 'not release_only'
}

stage_fuzz() {
    tests/fuzz/run.sh 10
}

stage_hosts() {
    pytest tests/hosts --dist loadgroup
}

# A wheel takes a whole build, so there is one: from a git URL, unless that would miss changes.
stage_python() {
    local source=$root changes wheel python=build/wheel/venv/bin/python
    if changes=$(git status --porcelain 2>/dev/null) && [ -z "$changes" ]; then
        source=git+file://$root
    fi
    wheel=$(python/wheel.sh "$source")
    $python -m pip install --quiet --no-compile "$wheel" pandas pytest nbclient ipykernel
    $python -m pip install --quiet --force-reinstall --no-deps "$wheel"
    $python -m pytest tests/python
}

run_stage() {
    local began=$SECONDS
    echo "== $1"
    "stage_$1"
    echo "== $1 took $((SECONDS - began)) s"
}

# Lint has no deadlines to miss, so it can live on the time that the other stages leave idle.
start_lint() {
    set -m # a process group of its own, to end it by
    nice -n 19 tests/lint.sh >build/lint.log 2>&1 </dev/null &
    linter=$!
    set +m
    trap 'kill -- "-$linter" 2>/dev/null || true' EXIT
}

finish_lint() {
    local status=0
    echo "== lint, which ran beside the other stages"
    wait "$linter" || status=$?
    trap - EXIT
    linter=
    cat build/lint.log
    return $status
}

every=(lint unit hosts system python sanitize fuzz)
[ $# -gt 0 ] || set -- "${every[@]}"
lists=(build test)
for stage in "$@"; do
    if ! declare -F "stage_$stage" >/dev/null; then
        echo "There is no stage '$stage'; choose from: quick ${every[*]}" >&2
        exit 2
    fi
    [[ $stage = quick || $stage = unit ]] || lists=(build test full full-if-offered)
done
install_packages "${lists[@]}"
build build -DCONIC_TESTS=ON

linter=
for stage in "$@"; do
    if [[ $stage = lint && $# -gt 1 ]]; then
        [ -n "$linter" ] || start_lint
    else
        run_stage "$stage"
    fi
    if [ -n "$linter" ] && ! kill -0 "$linter" 2>/dev/null; then finish_lint; fi
done
[ -z "$linter" ] || finish_lint
echo "Passed in $SECONDS s: $*"
