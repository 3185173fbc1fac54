#!/usr/bin/env bash
# Installs what is missing, builds, and runs a swarm. Arguments go to `scheduler run`.
set -euo pipefail
# shellcheck source=deploy/setup.sh
source "$(dirname "$0")/setup.sh"

install_packages build || exit 3
CI=false build build # a warning must not stop a user, even in a CI of their own
[ $# -gt 0 ] || set -- "$root/examples/f5-ellipse.yaml"
exec "$root/build/bin/scheduler" run "$@"
