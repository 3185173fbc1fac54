#!/usr/bin/env bash
# wheel.sh [SOURCE]: builds a wheel that needs only Python, in build/wheel/dist/.
# SOURCE is what pip is given: this checkout, or else a git URL.
set -euo pipefail
# shellcheck source=deploy/setup.sh
source "$(dirname "$0")/../deploy/setup.sh"
install_packages build python
folder=$root/build/wheel

[ -x "$folder/venv/bin/pip" ] || /usr/bin/python3 -m venv "$folder/venv"
PATH=$folder/venv/bin:$PATH
pip install --quiet --no-compile auditwheel patchelf wheel
rm -rf "${folder:?}"/{plain,bundled,unpacked,dist}
pip wheel --quiet --no-deps --wheel-dir "$folder/plain" "${1:-$root}"
auditwheel repair --wheel-dir "$folder/bundled" "$folder"/plain/*.whl 2>"$folder/repair.log" ||
    { cat "$folder/repair.log" >&2 && exit 1; }

# The libraries that it now bundles come with their licences.
wheel unpack --dest "$folder/unpacked" "$folder"/bundled/*.whl >/dev/null
cd "$folder"/unpacked/*
licences=$(echo ./*.dist-info)/licenses
cp -rL /usr/share/common-licenses "$licences"
for library in ./*.libs/*; do
    name=$(basename "$library" | sed -E 's/-[0-9a-f]{8}\././')
    package=$(dpkg --search "*/$name" | sed -n '1s/:.*//p')
    cp "/usr/share/doc/$package/copyright" "$licences/$package"
done
mkdir "$folder/dist"
wheel pack --dest-dir "$folder/dist" . >/dev/null
ls "$folder"/dist/*.whl
