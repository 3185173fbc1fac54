# shellcheck shell=bash
# What run.sh and test.sh share: installing packages and building. Meant to be sourced.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

is_installed() {
    [ "$(dpkg-query -W -f='${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

is_offered() {
    LC_ALL=C apt-cache policy "$1" | grep 'Candidate: [0-9]' >/dev/null
}

# install_packages LIST...: installs what is missing from the lists of those names in packages/.
# Not every release has the packages of an "-if-offered" list; the checks that need them say so.
install_packages() {
    local list package missing=() optional=()
    if ! command -v apt-get >/dev/null; then
        echo "This is not Debian or Ubuntu: install the equivalents of deploy/packages/ yourself." >&2
        return
    fi
    for list in "$@"; do
        while read -r package; do
            if is_installed "$package"; then
                continue
            elif [[ $list = *-if-offered ]]; then
                optional+=("$package")
            else
                missing+=("$package")
            fi
        done <"$root/deploy/packages/$list.txt"
    done
    [ $((${#missing[@]} + ${#optional[@]})) -gt 0 ] || return 0

    echo "Installing with apt-get: ${missing[*]} ${optional[*]}" >&2
    # One unreachable third-party source fails the update, and need not stop us.
    as_root apt-get update -qq >&2 </dev/null || true
    for package in "${optional[@]}"; do
        if is_offered "$package"; then missing+=("$package"); fi
    done
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" </dev/null >/dev/null
}

# build FOLDER [CMAKE_OPTION...]: shows its output only if it fails.
# A warning is an error only in CI, since a user's compiler may be newer than any that we know.
build() {
    local folder=$root/$1 strict=OFF
    [ "${CI:-}" != true ] || strict=ON
    set -- "${@:2}" "-DCONIC_WERROR=$strict"
    mkdir -p "$folder"
    [ -x "$folder/bin/scheduler" ] || echo "Building in $folder" >&2
    if ! { cmake -S "$root" -B "$folder" "$@" && cmake --build "$folder" -j "$(nproc)"; } \
        >"$folder/build.log" 2>&1 </dev/null; then
        cat "$folder/build.log" >&2
        return 3
    fi
}

# has_tool NAME: whether it is installed. If not, says that its check is skipped, or fails in CI.
has_tool() {
    command -v "$1" >/dev/null && return
    echo "Skipped, because $1 is not installed." >&2
    [ "${CI:-}" != true ] || exit 1
    return 1
}
