#!/bin/sh
# Under Compose: waits for the scheduler to make the robots' key, then runs robotd.
set -eu
trap 'exit 143' TERM
trap 'exit 130' INT
tries=300
while [ -n "${ROBOTD_KEY:-}" ] && [ ! -e "$ROBOTD_KEY" ] && [ $((tries -= 1)) -gt 0 ]; do
    sleep 0.2
done

# The loader and libraries are our own, whatever system the image holds. The user's program
# inherits none of them.
lib=${0%/*}/lib
set -- "$lib"/ld*.so* --library-path "$lib" "$lib/robotd" "$@"
[ -n "${CONIC_LIFELINE:-}" ] || exec "$@"

# With --exit-code-from, the first container to end stops the others, and hides what they still
# had to say. So this one outlasts the scheduler, even if its robot was not needed.
outlast_the_scheduler() {
    # Only the scheduler keeps this pipe open for writing. We do for an instant, or opening it
    # would wait for a scheduler that has gone.
    # shellcheck disable=SC2094
    exec 8<>"$CONIC_LIFELINE" 9<"$CONIC_LIFELINE" 8>&-
    read -r _ <&9 || true
    sleep 5
}

# In the background, where a signal need not wait for them.
status=0
"$@" &
wait $! || status=$?
if [ "$status" != 2 ] && [ -p "$CONIC_LIFELINE" ]; then # after bad usage, no run is worth the wait
    outlast_the_scheduler &
    wait $!
fi
exit "$status"
