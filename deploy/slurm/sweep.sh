#!/usr/bin/env bash
# A sweep as a Slurm job array: sbatch --array 1-8 deploy/slurm/sweep.sh [ARGUMENT...]
#
# Arguments go to `scheduler sweep`. Task I writes shards-JOB/I.json, for `scheduler merge`.
#SBATCH --job-name=conic-sweep
set -euo pipefail

if [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
    echo "This is a job array: start it with sbatch --array 1-N." >&2
    exit 2
fi
shard=$((SLURM_ARRAY_TASK_ID - ${SLURM_ARRAY_TASK_MIN:?} + 1))
folder=shards-$SLURM_ARRAY_JOB_ID
mkdir -p "$folder"

# Shards would write over each other's table, so each keeps its own.
arguments=()
previous=
for argument in "$@"; do
    if [[ $previous = --csv ]]; then
        arguments+=("$folder/$shard-${argument##*/}")
    elif [[ $argument = --csv=* ]]; then
        arguments+=("--csv=$folder/$shard-${argument##*[=/]}")
    else
        arguments+=("$argument")
    fi
    previous=$argument
done
exec scheduler sweep --shard "$shard/$SLURM_ARRAY_TASK_COUNT" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --json "${arguments[@]}" >"$folder/$shard.json"
