#!/usr/bin/env bash
# Runs every example, and writes gallery.md and its pictures beside this script, or into FOLDER.
#   docs/gallery.sh [FOLDER]
set -euo pipefail
export LC_ALL=C
root=$(cd "$(dirname "$0")/.." && pwd)
folder=$(realpath "${1:-$root/docs}")
PATH=$PATH:$root/build/bin
cd "$root"

show() {
    local picture name flags=()
    picture=gallery/$(basename "$1" .yaml).svg
    name=$(sed -n 's/^name: "\(.*\)"$/\1/p' "$1")
    # An example that needs flags has them in a file beside it, one a line.
    [ ! -e "${1%.yaml}.flags" ] || mapfile -t flags < <(sed -n '/^--/s/ /=/p' "${1%.yaml}.flags")
    (cd "${1%/*}" && scheduler run "${1##*/}" --quiet "${flags[@]}" --render "$folder/$picture" >/dev/null)
    printf '\n### %s\n\n[![%s](%s)](../%s)\n' "$name" "$1" "$picture" "$1"
}

section() {
    printf '\n## %s\n' "$1"
    for scenario in "${@:2}"; do
        show "$scenario"
    done
}

mkdir -p "$folder/gallery"
rm -f "$folder"/gallery/*.svg
{
    printf '# Gallery\n\nEvery example but the classics, with its verdict. Click a picture for its scenario.\n[gallery.sh](gallery.sh) writes this page.\n'
    section "One for each f" examples/f[1-5]-*.yaml
    section "The paper's figures" examples/figures/*.yaml
    section "The lower bounds" examples/theorem-*.yaml
    section "Past the paper" examples/{two-branches,needle-parabola,grid,unsolvable,thousand}.yaml
    section "Faults" examples/faults/*.yaml
    section "Other models" examples/models/*.yaml
} >"$folder/gallery.md"

# The other kinds of picture, for pictures.md.
draw() {
    scheduler run "examples/models/$2.yaml" --trace - --quiet | scheduler render - -o "$folder/gallery/$1.svg" "${@:3}"
}
draw chosen-rounds go-to-centre --rounds 1,10,end --same-scale --bare
draw trajectories async-centroid --trajectories
scheduler run examples/f5-ellipse.yaml --trace - --quiet |
    scheduler render - -o "$folder/gallery/job.svg" --animate --theme auto
scheduler sweep --algorithm gathering --faults 0 --robots 4-16:4 --schedule fsync,ssync,sequential \
    --runs 50 --plot "$folder/gallery/sweep.svg" >/dev/null

# The pictures of the walkthroughs, from the files and the commands that they show.
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"
cat "$root"/docs/{walkthrough,research}.md >pages
for file in kill.yaml chase.py; do
    sed -n "/^\`\`\`.* $file\$/,/^\`\`\`\$/{//!p}" pages >"$file"
done
grep -E 'chmod|\.svg|--counter-example' pages | sed -n 's/^\$ //p' | bash >/dev/null 2>&1 ||
    [ -e swap.svg ] # the last command shows a failure
for picture in *.svg; do
    mv "$picture" "$folder/gallery/walk-$picture"
done
