#!/bin/sh
# Under Compose: makes the keys at the first start, then becomes `scheduler run ARGUMENT...`.
set -eu
compose="docker-compose -f deploy/compose.yaml"

make_keys() {
    scheduler keygen /tmp/keys >/dev/null
    # A key appears whole, since robots are watching for theirs. The scheduler's marks the set done.
    for role in robot control scheduler; do
        mv "/tmp/keys/$role.key" "/keys/$role/new"
        mv "/keys/$role/new" "/keys/$role/$role.key"
    done
}

# A run that is refused writes nothing, and `trace` must not pass an older file off as its own.
set_old_outputs_aside() {
    case " $* " in *" --resume"* | *" --count-robots "* | *" --help "*) return ;; esac
    before=
    for argument; do
        case "$before $argument" in
            "--trace /out/"* | "--render /out/"* | *" --trace=/out/"* | *" --render=/out/"*)
                [ ! -f "/out/${argument#*/out/}" ] ||
                    mv "/out/${argument#*/out/}" "/out/${argument#*/out/}.old"
                ;;
        esac
        before=$argument
    done
}

# compare_robots N: holds the numbers that Compose was given against the scenario's.
compare_robots() {
    robots=${ROBOTS:-11}
    total=$((OWN_ROBOTS + robots))
    # The first n robots to join are taken, so with too many a run could pass without the user's own.
    if [ -n "${OWN_IMAGE:-}" ] && { [ "$OWN_ROBOTS" -lt 1 ] || [ "$total" != "$1" ]; }; then
        echo "OWN_ROBOTS is $OWN_ROBOTS and ROBOTS is $robots. With OWN_IMAGE, the first must be" \
            "at least 1, and they must add up to the scenario's $1." >&2
        exit 2
    elif [ "$total" -gt "$1" ]; then
        echo "The scenario has $1 robots and ROBOTS is $robots. Any extra ones will idle." >&2
    elif [ "$total" -lt "$1" ]; then
        # No refusal, because neither --scale nor the services of an override can be seen from here.
        echo "Too few robots: the scenario has $1 and ROBOTS is $robots. Set ROBOTS=$1," \
            "unless --scale or an override starts the rest." >&2
        [ "${ROBOTS:-0}" = 0 ] || brief_wait=--join-timeout=15
    fi
}

set_old_outputs_aside "$@"
# The robots' containers stay until this pipe is closed, which is when we end, however we end.
[ -p "$CONIC_LIFELINE" ] || mkfifo "$CONIC_LIFELINE"
exec 9<>"$CONIC_LIFELINE"
[ -e /keys/scheduler/scheduler.key ] || make_keys

if [ -n "${CONIC_VIEW_PORT:-}" ]; then
    set -- "$@" --view --no-open --view-in-container --view-port "$CONIC_VIEW_PORT"
else
    case " $* " in *" --view "*)
        echo "No port is published for --view. In its place, add -f deploy/compose.view.yaml" \
            "after -f deploy/compose.yaml." >&2
        exit 2
        ;;
    esac
fi
set -- --no-spawn --listen 0.0.0.0:7400 --key /keys/scheduler/scheduler.key \
    --control /keys/control/socket "$@"

brief_wait=
if [ -z "${CONIC_WRAPPED:-}" ]; then
    # Whatever is wrong with the arguments, the run itself will say.
    wanted=$(scheduler run "$@" --count-robots 2>/dev/null) || wanted=
    case $wanted in
        "" | *[!0-9]*) ;;
        *)
            compare_robots "$wanted"
            echo "For the trace, afterwards: $compose run --rm -T trace > run.jsonl" >&2
            ;;
    esac
fi
export CONIC_CTL="${CONIC_CTL:-$compose run --rm ctl}"
exec scheduler run ${brief_wait:+"$brief_wait"} "$@"
