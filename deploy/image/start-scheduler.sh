#!/bin/sh
# Under Compose: makes the keys at the first start, then becomes `scheduler run ARGUMENT...`.
set -eu

if [ ! -e /keys/scheduler/scheduler.key ]; then
    scheduler keygen /tmp/keys >/dev/null
    # A key appears whole, since robots are watching for theirs. The scheduler's marks the set done.
    for role in robot control scheduler; do
        mv "/tmp/keys/$role.key" "/keys/$role/new"
        mv "/keys/$role/new" "/keys/$role/$role.key"
    done
fi
set -- --no-spawn --listen 0.0.0.0:7400 --key /keys/scheduler/scheduler.key \
    --control /keys/control/socket "$@"

# The first n robots to join are taken, so with too many a run could pass without the user's own.
if [ -n "${OWN_IMAGE:-}" ] && [ -z "${CONIC_WRAPPED:-}" ]; then
    wanted=$(scheduler run "$@" --count-robots)
    if [ "$OWN_ROBOTS" -lt 1 ] || [ $((OWN_ROBOTS + ROBOTS)) != "$wanted" ]; then
        echo "OWN_ROBOTS is $OWN_ROBOTS and ROBOTS is $ROBOTS. With OWN_IMAGE, the first must be" \
            "at least 1, and they must add up to the scenario's $wanted." >&2
        exit 2
    fi
fi
[ -n "${CONIC_WRAPPED:-}" ] ||
    echo "For the trace, afterwards: docker-compose -f deploy/compose.yaml run --rm -T trace > run.jsonl" >&2
exec scheduler run "$@"
