#!/usr/bin/env bash
# run.sh SECONDS [READER...]: fuzzes each reader for that long, under ASan and UBSan.
# The corpus grows in build-fuzz/corpus/, and an input that fails is left in build-fuzz/.
set -euo pipefail
# shellcheck source=deploy/setup.sh
source "$(dirname "$0")/../../deploy/setup.sh"
cd "$root"
seconds=$1
shift
[ $# -gt 0 ] || set -- scenario starts positions trace message answer ruling page

has_tool clang-14 || exit 0
build build
build build-fuzz -DCMAKE_C_COMPILER=clang-14 -DCONIC_FUZZ=ON

corpus=build-fuzz/corpus
mkdir -p "$corpus"/{scenario,starts,positions,trace,message,answer,ruling,page}
encode() {
    protoc --encode="conicswarm.$1" proto/swarm.proto
}
name='"0123456789abcdef"'
for body in 'move {x: 1 y: 2 why: "a"}' 'done {}' "hello {group: 'west' kin {parent: $name child: 1 life: 2}}"; do
    echo "version: 1 topic: $name secret: $name $body" | encode Reply >"$corpus/message/${body%% *}"
done
for body in 'roll_call {summons: true}' 'orders {orders: [0, 0, 1, 1, 2, 0, 2, 1, 2]}'; do
    echo "version: 1 $body" | encode Call >"$corpus/message/${body%% *}"
done
echo '{robots: 7, groups: {a: [1, 6], b: 0}, script: [{round: 2, group: a, action: kill}]}' \
    >"$corpus/scenario/groups"
echo '{"to": [0.5, -2e3], "light": 1, "why": "rule 3"}' >"$corpus/answer/lit"
echo '{"met": true, "broken": "far \u00e9", "measures": {"gap": 0.5}}' >"$corpus/ruling/whole"
printf '%s\n' '[[0, 0], [4, 1], [2, 5.5]]' '' '{"robots": 5, "seed": 3, "crashed": [1]}' \
    '{"robots": [[0, 0], [1, 0]], "script": [{"round": 1, "robot": 0, "action": "sleep"}]}' \
    >"$corpus/starts/lines"
cp tests/fixtures/page-requests.txt "$corpus/page/"
for scenario in examples/*.yaml examples/*/*.yaml tests/fixtures/everything-drawn.yaml; do
    name=$(basename "$scenario" .yaml)
    [ "$name" != thousand ] || continue
    cp "$scenario" "$corpus/scenario/"
    mapfile -t flags < <(sed -n '/^--/s/ /=/p' "${scenario%.yaml}.flags" 2>/dev/null)
    if ! said=$(env -C "${scenario%/*}" "$root/build/bin/scheduler" run "$name.yaml" "${flags[@]}" \
        --quiet --trace "$root/$corpus/trace/$name" 2>&1); then
        echo "$scenario gave no trace to start from: $said" >&2
        exit 1
    fi
    build/bin/scheduler explain "$corpus/trace/$name" --json |
        jq -r '"version: 1 look {faults: \(.look | length / 2 | [., 5] | min | floor) points: \(.look | flatten)}"' |
        encode Call >"$corpus/message/$name"
done
cp tests/fixtures/format-1/*.jsonl "$corpus/trace/"
cp tests/fixtures/format-1/*.yaml "$corpus/scenario/"
cp examples/*.csv tests/fixtures/positions/* "$corpus/positions/"

fuzz() {
    local log=build-fuzz/$1.log tuning=(-max_len=8192)
    # More rounds reach no more code, and weighing a trace's many features takes a third of the time.
    [ "$1" != trace ] || tuning=(-max_len=4096 -entropic=0)
    if ! "build-fuzz/bin/fuzz_$1" -max_total_time="$seconds" -seed="${SEED:-1}" "${tuning[@]}" \
        -timeout=60 -artifact_prefix=build-fuzz/ "$corpus/$1" >"$log" 2>&1; then
        tail -n 40 "$log"
        return 1
    fi
    echo "$1: $(tail -n 1 "$log")"
}
export -f fuzz
export seconds corpus
# shellcheck disable=SC2016  # the inner shell expands it
printf '%s\n' "$@" | xargs -n 1 -P "$(nproc)" bash -c 'fuzz "$0"'
