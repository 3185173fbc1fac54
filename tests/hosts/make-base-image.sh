#!/usr/bin/env bash
# make-base-image.sh TAG: a minimal image of this machine's own release, from its own apt settings.
# The tests build on it, so that they need no image registry.
set -euo pipefail
shopt -s nullglob
tag=$1
# Tests run side by side, and one of them makes the image.
exec 9<"$0"
flock 9
docker image inspect "$tag" >/dev/null 2>&1 && exit

options=(--dpkgopt=force-unsafe-io)
sources=()
for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
    if [ -s "$file" ]; then sources+=("$file"); fi
done
for file in /etc/apt/apt.conf.d/*; do
    # Settings for reaching the mirror carry over; hooks for programs that the image lacks do not.
    if grep -q '^Acquire::' "$file" && ! grep -q Invoke "$file"; then options+=("--aptopt=$file"); fi
done
if grep -q 'https:' "${sources[@]}"; then options+=(--include=ca-certificates); fi

archive=$(mktemp --suffix=.tar)
trap 'rm -f "$archive"' EXIT
# shellcheck source=/dev/null
release=$(source /etc/os-release && echo "$VERSION_CODENAME")
mmdebstrap --quiet --variant=apt "${options[@]}" "$release" "$archive" "${sources[@]}"
docker import "$archive" "$tag"
