#!/usr/bin/env bash
# One run as a Slurm job: sbatch --nodes 2 deploy/slurm/run.sh [ARGUMENT...]
#
# Arguments go to `scheduler run`, on the job's first node, and its status is the job's. The robots
# are shared out among the job's tasks. Every node needs the current folder, and robotd on its PATH.
#SBATCH --job-name=conic-run
# A node that fails is a fault for the run to meet. Without this, Slurm would end the whole job.
#SBATCH --no-kill
set -euo pipefail

if [ -z "${SLURM_JOB_ID:-}" ]; then
    echo "This is a job: start it with sbatch, or inside salloc." >&2
    exit 2
fi
# Jobs can share a node, and each takes three ports.
port=${CONIC_PORT:-$((10000 + SLURM_JOB_ID % 3000 * 3))}
host=${CONIC_HOST:-$(hostname)}

# shellcheck disable=SC2317  # the trap calls it
clean_up() {
    # shellcheck disable=SC2046  # a list of numbers
    kill $(jobs -p) 2>/dev/null || true
    rm -rf "$keys"
}

keys=$(mktemp -d "$PWD/.keys-$SLURM_JOB_ID-XXXXXX")
trap clean_up EXIT
scheduler keygen "$keys" >/dev/null
run=(scheduler run --no-spawn --listen "0.0.0.0:$port" --key "$keys/scheduler.key" "$@")
robots=$("${run[@]}" --count-robots)

tasks=${SLURM_NTASKS:-$SLURM_JOB_NUM_NODES}
tasks=$((tasks < robots ? tasks : robots))
nodes=$((tasks < SLURM_JOB_NUM_NODES ? tasks : SLURM_JOB_NUM_NODES))
# A task that dies is a fault for the run to meet, and no reason to end the others.
# shellcheck disable=SC2016  # each task works out its own share
srun --nodes "$nodes" --ntasks "$tasks" --input none --kill-on-bad-exit=0 --wait 0 --no-kill \
    ${SLURM_CPUS_PER_TASK:+"--cpus-per-task=$SLURM_CPUS_PER_TASK"} \
    sh -c 'exec robotd --count $((($0 + SLURM_NTASKS - 1 - SLURM_PROCID) / SLURM_NTASKS)) "$@"' \
    "$robots" --connect "$host:$port" --key "$keys/robot.key" &
srun=$!

status=0
"${run[@]}" || status=$?
# After a whole run the robots leave by themselves, and srun would complain of being hurried.
if [ $status -le 1 ]; then
    timeout 10 tail --sleep-interval 0.1 --pid $srun -f /dev/null || true
fi
exit $status
