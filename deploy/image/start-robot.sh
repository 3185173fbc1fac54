#!/bin/sh
# Under Compose: waits for the scheduler to make the robots' key, then becomes robotd.
set -eu
trap 'exit 143' TERM
tries=300
while [ -n "${ROBOTD_KEY:-}" ] && [ ! -e "$ROBOTD_KEY" ] && [ $((tries -= 1)) -gt 0 ]; do
    sleep 0.2
done

# The loader and libraries are our own, whatever system the image holds. The user's program
# inherits none of them.
lib=${0%/*}/lib
exec "$lib"/ld*.so* --library-path "$lib" "$lib/robotd" "$@"
