#!/usr/bin/env bash
# Runs a swarm with one container for each robot.
#
#   deploy/compose.sh [ARGUMENT...]      build, then `scheduler run ARGUMENT...`; gives its status
#   deploy/compose.sh ctl ARGUMENT...    `scheduler ctl`, for the swarm that is running
#   deploy/compose.sh view [FLAG...]     `scheduler view`, likewise
#   deploy/compose.sh control-key        print the control key, for a `scheduler ctl` of your own
#   deploy/compose.sh compose ARGUMENT...  any other Compose command, such as `down --volumes`
#
# Each may begin with `-f FILE`, once for each override file of Compose's.
# Files are named relative to the current folder. Only its out/ can be written to.
set -euo pipefail
shopt -s extglob nullglob

deploy=$(dirname "$(readlink -f "$0")")
export CONIC_HERE=$PWD
export CONIC_USER=${CONIC_USER:-$(id -u):$(id -g)}
[ "$CONIC_USER" != 0:0 ] || CONIC_USER=${SUDO_UID:-65534}:${SUDO_GID:-65534}
# Keys belong to one user, so each has a project, and volumes, of their own.
export COMPOSE_PROJECT_NAME=${COMPOSE_PROJECT_NAME:-conic-swarm-${CONIC_USER%:*}}
# Here the robots start first, and a large swarm takes minutes to.
export ROBOTD_TIMEOUT=${ROBOTD_TIMEOUT:-300}
export CONIC_CTL="$0 ctl"

if docker compose version >/dev/null 2>&1; then
    compose=(docker compose)
else
    compose=(docker-compose)
fi
compose+=(--file "$deploy/compose.yaml" --file "$deploy/compose.out.yaml")

# Compose finds no override by itself once it is given a file.
overrides=()
IFS=${COMPOSE_PATH_SEPARATOR:-:} read -ra found <<<"${COMPOSE_FILE:-}"
if [ ${#found[@]} = 0 ]; then
    found=("$deploy"/?(docker-)compose.override.y?(a)ml)
    # Beside a Compose file of its own, an override belongs to that.
    other_project=(?(docker-)compose.y?(a)ml)
    [ ${#other_project[@]} -gt 0 ] || found+=(?(docker-)compose.override.y?(a)ml)
fi
while [[ ${1:-} = @(-f|--file) && $# -gt 1 ]]; do
    found+=("$2")
    shift 2
done
for file in "${found[@]}"; do
    if [ ! -f "$file" ]; then
        echo "There is no Compose file $file." >&2
        exit 2
    elif [[ ! $file -ef $deploy/compose.yaml && ! $file -ef $deploy/compose.out.yaml ]]; then
        overrides+=("$file")
        compose+=(--file "$file")
    fi
done

# Compose must know the page's port before the scheduler does, to publish it.
port=${CONIC_VIEW_PORT:-0}
before=
for argument in "$@"; do
    [ "$before" != --view-port ] || port=$argument
    case $argument in
        --view-port=*) port=${argument#*=} ;;
        --view) compose+=(--file "$deploy/compose.view.yaml") ;;
    esac
    before=$argument
done
if [[ ! $port =~ ^(0|[1-9][0-9]{0,4})$ ]] || [ "$port" -gt 65535 ]; then
    echo "The view's port is $port, and must be from 0 to 65535." >&2
    exit 2
fi
export CONIC_VIEW_PORT=$((port ? port : 20000 + RANDOM % 10000))

run=("${compose[@]}" run --rm --no-deps)
terminal=()
[ -t 0 ] && [ -t 1 ] || terminal=(-T)

# Compose narrates every container that it touches. That is worth seeing only when it fails.
quietly() {
    local output
    if ! output=$("$@" 2>&1 </dev/null); then
        echo "$output" >&2
        return 3
    fi
}

# labelled LABEL [FLAG...]: this project's containers that have that label.
labelled() {
    docker ps -q --filter "label=com.docker.compose.project=$COMPOSE_PROJECT_NAME" \
        --filter "label=$1" "${@:2}"
}

# The `ctl` that ended the run may still be reading its answer, and would fail if `down` took it.
take_down() {
    local status=$? give_up=$((SECONDS + 15))
    while [ -n "$(labelled com.docker.compose.service=ctl --all)" ] && [ $SECONDS -lt $give_up ]; do
        sleep 0.1
    done
    # A robot that could not start has said why only to its log.
    [ "$status" != 3 ] || "${compose[@]}" logs --tail 2 robot own >&2 || true
    quietly "${compose[@]}" down --remove-orphans
}

refuse_a_second_swarm() {
    if [ -n "$(labelled com.docker.compose.service=scheduler)" ]; then
        echo "A swarm is running as $COMPOSE_PROJECT_NAME; set COMPOSE_PROJECT_NAME for another." >&2
        return 3
    fi
}

# An image that the user named is run as it is. Only a name that is still free gets our build.
build_image() {
    local named=${CONIC_IMAGE:-}${CONIC_SUFFIX:-}
    if [ -n "${CONIC_IMAGE:-}" ]; then
        [ -z "$(docker image inspect --format '{{.Id}}' "$named" 2>/dev/null)" ] || return 0
        echo "No image is named $named, so this checkout's will be" >&2
    fi
    echo "Building the image" >&2
    quietly "${compose[@]}" build image
    [ -z "${CONIC_IMAGE:-}" ] || docker tag "conic-swarm${CONIC_SUFFIX:-}" "$named"
}

# start_robots N: those of OWN_IMAGE, built-in ones to make up N, and any services that overrides add.
start_robots() {
    local own=0 services='' service starting=()
    if [ -n "${OWN_IMAGE:-}" ]; then
        own=${OWN_ROBOTS:-$1}
        if [[ $own != [1-9]*([0-9]) ]] || [ "$own" -gt "$1" ]; then
            echo "OWN_ROBOTS is $own, and must be from 1 to the scenario's $1." >&2
            return 2
        fi
        starting+=(--scale "own=$own" own)
    elif [ "${OWN_ROBOTS:-0}" != 0 ]; then
        echo "OWN_ROBOTS needs OWN_IMAGE." >&2
        return 2
    fi
    [ "$own" = "$1" ] || starting=(--scale "robot=$(($1 - own))" "${starting[@]}" robot)
    [ ${#overrides[@]} = 0 ] || services=$("${compose[@]}" config --services)
    for service in $services; do
        [[ $service = @(image|scheduler|robot|own|ctl|view|trace) ]] || starting+=("$service")
    done
    echo "Starting $1 robot containers${OWN_IMAGE:+, $own of them from $OWN_IMAGE}" >&2
    quietly "${compose[@]}" up --detach --no-deps "${starting[@]}"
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

    [ ${#overrides[@]} = 0 ] || echo "Overrides: ${overrides[*]}" >&2
    build_image
    trap take_down EXIT
    robots=$("${run[@]}" -T scheduler "${trace[@]}" "$@" --count-robots </dev/null)
    if [[ ! $robots =~ ^[0-9]+$ ]]; then # the answer to --help
        echo "$robots"
        return
    fi
    start_robots "$robots"
    "${run[@]}" "${terminal[@]}" --use-aliases --service-ports scheduler "${trace[@]}" "$@"
}

case ${1:-} in
    ctl) "${run[@]}" "${terminal[@]}" "$@" ;;
    view) "${run[@]}" "${terminal[@]}" --service-ports "$@" ;;
    control-key) "${run[@]}" -T --entrypoint /bin/sh ctl -c 'cat /keys/control/control.key' ;;
    compose)
        [[ ${2:-} != build || -z ${CONIC_IMAGE:-} ]] || build_image
        "${compose[@]}" "${@:2}"
        ;;
    *) run_swarm "$@" ;;
esac
