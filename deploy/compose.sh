#!/usr/bin/env bash
# Runs a swarm with one container for each robot.
#
#   deploy/compose.sh [ARGUMENT...]      build, then `scheduler run ARGUMENT...`; gives its status
#   deploy/compose.sh ctl ARGUMENT...    `scheduler ctl`, for the swarm that is running
#   deploy/compose.sh control-key        print the control key, for a `scheduler ctl` of your own
#   deploy/compose.sh compose ARGUMENT...  any other Compose command, such as `down --volumes`
#
# Files are named relative to the current folder. Only its out/ can be written to.
set -euo pipefail

export CONIC_HERE=$PWD
export CONIC_USER=${CONIC_USER:-$(id -u):$(id -g)}
[ "$CONIC_USER" != 0:0 ] || CONIC_USER=${SUDO_UID:-65534}:${SUDO_GID:-65534}
# Keys belong to one user, so each has a project, and volumes, of their own.
export COMPOSE_PROJECT_NAME=${COMPOSE_PROJECT_NAME:-conic-swarm-${CONIC_USER%:*}}

if docker compose version >/dev/null 2>&1; then
    compose=(docker compose)
else
    compose=(docker-compose)
fi
compose+=(--file "$(dirname "$(readlink -f "$0")")/compose.yaml")
run=("${compose[@]}" run --rm)
[ -t 0 ] && [ -t 1 ] || run+=(-T)

# Compose narrates every container that it touches. That is worth seeing only when it fails.
quietly() {
    local output
    if ! output=$("$@" 2>&1 </dev/null); then
        echo "$output" >&2
        return 3
    fi
}

# containers_of SERVICE [FLAG...]
containers_of() {
    docker ps -q --filter "label=com.docker.compose.project=$COMPOSE_PROJECT_NAME" \
        --filter "label=com.docker.compose.service=$1" "${@:2}"
}

# The `ctl` that ended the run may still be reading its answer, and would fail if `down` took it.
take_down() {
    local give_up=$((SECONDS + 15))
    while [ -n "$(containers_of ctl --all)" ] && [ $SECONDS -lt $give_up ]; do
        sleep 0.1
    done
    quietly "${compose[@]}" down
}

refuse_a_second_swarm() {
    if [ -n "$(containers_of scheduler)" ]; then
        echo "A swarm is running as $COMPOSE_PROJECT_NAME; set COMPOSE_PROJECT_NAME for another." >&2
        return 3
    fi
}

run_swarm() {
    local argument robots trace=(--trace out/trace.jsonl)
    for argument in "$@"; do
        case $argument in --trace* | --resume*) trace=() ;; esac
    done
    refuse_a_second_swarm
    if [ ! -d out ]; then
        mkdir out
        [ "$(id -u)" != 0 ] || chown "$CONIC_USER" out
    fi

    echo "Building the image" >&2
    quietly "${compose[@]}" build keys
    trap take_down EXIT
    quietly "${compose[@]}" run --rm -T keys
    robots=$("${compose[@]}" run --rm -T scheduler "${trace[@]}" "$@" --count-robots </dev/null)
    if [[ ! $robots =~ ^[0-9]+$ ]]; then # the answer to --help
        echo "$robots"
        return
    fi
    echo "Starting $robots robot containers" >&2
    quietly "${compose[@]}" up --detach --scale "robot=$robots" robot
    "${run[@]}" --use-aliases scheduler "${trace[@]}" "$@"
}

case ${1:-} in
    ctl) "${run[@]}" "$@" ;;
    control-key) "${compose[@]}" run --rm -T --entrypoint /bin/sh ctl -c 'cat /keys/control/control.key' ;;
    compose) "${compose[@]}" "${@:2}" ;;
    *) run_swarm "$@" ;;
esac
