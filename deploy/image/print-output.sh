#!/bin/sh
# Under Compose: prints a file that the last run wrote to /out.
set -eu
if [ ! -e "/out/$1" ] && [ -e "/out/$1.old" ]; then
    echo "The last run wrote no $1. An earlier run's is $1.old." >&2
    exit 1
fi
cat "/out/$1"
