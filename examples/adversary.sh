#!/usr/bin/env bash
# An adaptive adversary. It spends one crash a round, each on the live robot that is then nearest
# to a crashed one. With the default seed, that holds the swarm back for f + 1 rounds.
# Needs jq, and `scheduler` on the PATH. Arguments go to `scheduler run`.
set -euo pipefail
folder=$(mktemp -d)
scheduler run --robots 11 --faults 5 --crashed 0 --paused --stay --control "$folder/socket" "$@" &
run=$!
trap 'kill "$run" 2>/dev/null || true; rm -r "$folder"' EXIT

ctl() {
    scheduler ctl --control "$folder/socket" --json "$@"
}

# shellcheck disable=SC2016 # these are jq's variables
nearest='.positions as $at | .crashed as $down | [range(.robots)] - $down
    | min_by(. as $i | [$down[] | hypot($at[.][0] - $at[$i][0]; $at[.][1] - $at[$i][1])] | min)'

status=$(ctl step)
while [ "$(jq -r .state <<<"$status")" != finished ]; do
    if jq -e '(.crashed | length) < .faults' <<<"$status" >/dev/null; then
        ctl crash "$(jq "$nearest" <<<"$status")" >/dev/null
    fi
    status=$(ctl step)
done
ctl stop >/dev/null
wait "$run"
