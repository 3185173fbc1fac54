#!/usr/bin/env bash
# fetch-compose-v2.sh FILE: unpacks Debian 13's Compose v2 there, from this machine's own mirror.
# Debian 12 packages only v1. Nothing is installed, and apt's own lists stay as they are.
set -euo pipefail
target=$(realpath -m "$1")
# Tests run side by side, and one of them fetches it.
exec 9<"$0"
flock 9
[ ! -x "$target" ] || exit 0

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir -p lists/partial
# shellcheck disable=SC2016  # apt expands it
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
if [ -z "$mirror" ]; then
    echo "apt knows no mirror of Debian" >&2
    exit 1
fi
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" >sources.list
apt=(apt-get -qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work" -o Dir::State::Status=/dev/null
    -o "APT::Sandbox::User=$(id -un)" -o Acquire::Languages=none)
timeout 300 "${apt[@]}" update
timeout 300 "${apt[@]}" download docker-compose
dpkg-deb --extract docker-compose_*.deb unpacked
install -D unpacked/usr/libexec/docker/cli-plugins/docker-compose "$target"
