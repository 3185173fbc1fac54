#!/bin/sh
# assemble-image.sh PROGRAMS FOLDER: gathers the two programs and all that they load into FOLDER,
# which becomes the whole of the container image.
set -eu
programs=$1
image=$2

mkdir -p "$image/usr/bin" "$image/bin"
install -s "$programs/scheduler" "$programs/robotd" "$image/usr/bin"
install "$(dirname "$0")/first-keys.sh" "$image/usr/bin/first-keys"
install /bin/busybox "$image/bin/sh"

# iconv loads its tables at run time, where ldd does not see them.
{
    ldd "$programs/scheduler" "$programs/robotd" | grep -o '/[^ ]*\.so[^ ]*'
    ls -d /usr/lib/*/gconv
} | sort -u | xargs cp -RL --parents -t "$image"

# A new volume takes its mode from here, and the containers run as whoever started them.
mkdir "$image/keys"
mkdir -m 1777 "$image/keys/scheduler" "$image/keys/robot" "$image/keys/control"
