#!/bin/sh
# In the image: makes a set of keys at the first start, and gives each role's volume its own.
set -eu
[ ! -e /keys/scheduler/scheduler.key ] || exit 0
scheduler keygen /tmp/keys >/dev/null
# The scheduler's goes last, since it marks the set as whole.
for role in robot control scheduler; do
    mv "/tmp/keys/$role.key" "/keys/$role/"
done
