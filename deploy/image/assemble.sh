#!/bin/sh
# assemble.sh PROGRAMS FOLDER: gathers the two programs and all that they load into FOLDER, which
# becomes the whole of the container image.
set -eu
programs=$1
image=$(realpath -m "$2")
here=$(dirname "$0")

libraries_of() {
    ldd "$@" | grep -o '/[^ :]*\.so[^ :]*'
}

# Some libraries are loaded on demand, where ldd does not see them. Their names are in the program.
named_in() {
    folder=$(dirname "$(libraries_of "$1" | grep /libzmq)")
    grep -aoE 'lib[a-z0-9-]+\.so\.[0-9]+' "$1" | sed "s,^,$folder/,"
}

install -d "$image/usr/bin" "$image/bin" "$image/robot/lib"
install -s "$programs/scheduler" "$programs/robotd" "$image/usr/bin"
for script in start-scheduler start-view print-output; do
    install "$here/$script.sh" "$image/usr/bin/$script"
done
install /bin/busybox "$image/bin/sh"

# shellcheck disable=SC2046  # a list of paths
{
    named_in "$programs/scheduler"
    libraries_of "$programs/scheduler" "$programs/robotd" $(named_in "$programs/scheduler")
    ls -d /usr/lib/*/gconv /etc/fonts /usr/share/fonts/truetype/liberation*/LiberationSans-*
} | sort -u | xargs cp -RL --parents -t "$image"

# /robot needs nothing outside itself but a shell, so it can be copied into any other image.
install "$here/start-robot.sh" "$image/robot/start"
ln "$image/usr/bin/robotd" "$image/robot/lib"
for library in $(libraries_of "$programs/robotd"); do
    ln -f "$image$library" "$image/robot/lib"
done

# A new volume takes its mode from here, and the containers run as whoever started them.
mkdir "$image/keys"
mkdir -m 1777 "$image/keys/scheduler" "$image/keys/robot" "$image/keys/control" "$image/out"
