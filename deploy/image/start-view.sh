#!/bin/sh
# Under Compose: becomes `scheduler view`, on the port that is published.
set -eu
if [ ! -S /keys/control/socket ]; then
    echo "No swarm is running. Start one with --paused or --stay." >&2
    exit 3
fi
[ -n "${CONIC_WRAPPED:-}" ] ||
    echo "After Compose's \`run\`, the address below needs its flag --service-ports." >&2
exec scheduler view --control /keys/control/socket --key /keys/control/control.key "$@" \
    --no-open --view-in-container --view-port "$CONIC_VIEW_PORT"
