#!/usr/bin/env bash
# Measures the figures of docs/algorithm.md. Results are kept in FOLDER, so a stopped run resumes.
#   tests/bench/conic_ssync.sh FOLDER [SHARD...]     each of the 20 shards has about 100,000 starts
set -euo pipefail
PATH=$PATH:$(cd "$(dirname "$0")/../.." && pwd)/build/bin
mkdir -p "$1"
cd "$1"
shift
(($#)) || set -- {1..20}

# Status 1 only says that some run failed, which the totals show.
keep() {
    local file=$1
    shift
    if [[ ! -s $file ]]; then
        scheduler "$@" --algorithm conic-ssync --threads 1 --json >"$file.part" || (($? == 1))
        mv "$file.part" "$file"
    fi
}

for shard in "$@"; do
    seed=0
    for schedule in ssync sequential; do
        for f in {1..5}; do
            for crashed in $(seq 0 "$f"); do
                # Positions are drawn alike for all robots, so the first ones are as good as any.
                flags=(--schedule "$schedule" --faults "$f" --seed $((++seed)) --shard "$shard/20"
                    --crashed "$(seq -s, 0 $((crashed - 1)))")
                name=$schedule-$f-$crashed-$shard.json
                keep "few-$name" sweep "${flags[@]}" --robots $((f + 4))-$((f + 7)) --runs 6000
                keep "many-$name" sweep "${flags[@]}" --robots $((f + 8))-50 --runs 640
            done
        done
    done
done

jq -rs '["f", "starts", "formed", "unsolvable", "failed", "mean epochs", "most epochs"],
    ([.[].cells[]] | group_by(.faults)[] | def sum(key): map(key) | add;
     [.[0].faults, sum(.runs), sum(.formed), sum(.unsolvable), sum(.not_formed),
      (100 * sum(.total_epochs) / sum(.formed) | round / 100), (map(.max_epochs_taken) | max)])
    | @tsv' ./*.json
