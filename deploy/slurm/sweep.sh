#!/usr/bin/env bash
# A sweep as a Slurm job array: sbatch --array 1-8 deploy/slurm/sweep.sh [ARGUMENT...]
#
# Arguments go to `scheduler sweep`, or to `scheduler search` if the first is `search`.
# Task I writes shards-JOB/I.json, for `scheduler merge`.
# To make up for a lost shard: CONIC_SHARDS=8 CONIC_JOB=JOB sbatch --array 3 deploy/slurm/sweep.sh ...
#SBATCH --job-name=conic-sweep
set -euo pipefail

if [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
    echo "This is a job array: start it with sbatch --array 1-N." >&2
    exit 2
fi
first=${SLURM_ARRAY_TASK_MIN:?} step=${SLURM_ARRAY_TASK_STEP:-1} shards=${SLURM_ARRAY_TASK_COUNT:?}
last=${SLURM_ARRAY_TASK_MAX:-$((first + (shards - 1) * step))}
if [ -n "${CONIC_SHARDS:-}" ]; then
    shard=$SLURM_ARRAY_TASK_ID shards=$CONIC_SHARDS
elif [ -z "${CONIC_JOB:-}" ] && ((first <= 1 && last == first + (shards - 1) * step)); then
    shard=$(((SLURM_ARRAY_TASK_ID - first) / step + 1))
else
    echo "A whole sweep is --array 1-N. For some shards of N, set CONIC_SHARDS=N." >&2
    exit 2
fi
if ! [[ $shards =~ ^[1-9][0-9]*$ ]] || ((shard < 1 || shard > shards)); then
    echo "There is no shard $shard of CONIC_SHARDS=$shards; they count from 1." >&2
    exit 2
fi
folder=shards-${CONIC_JOB:-$SLURM_ARRAY_JOB_ID}
mkdir -p "$folder"

command=sweep
if [ "${1:-}" = search ]; then
    command=search
    shift
fi

# Shards would write over each other's files, so each keeps its own.
own='^--(csv|counter-example|failing-starts)$'
arguments=()
previous=
for argument in "$@"; do
    if [[ $previous =~ $own ]]; then
        arguments+=("$folder/$shard-${argument##*/}")
    elif [[ $argument = *=* && ${argument%%=*} =~ $own ]]; then
        arguments+=("${argument%%=*}=$folder/$shard-${argument##*[=/]}")
    else
        arguments+=("$argument")
    fi
    previous=$argument
done
exec scheduler "$command" --shard "$shard/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --json "${arguments[@]}" >"$folder/$shard.json"
