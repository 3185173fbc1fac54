"""A Slurm cluster of three containers that have the package, and a user who is not root."""
import contextlib
import re
import shutil

import pytest

from harness import EXAMPLES, read_trace, wait_for
from machine import Machine, docker
from manual import shown
from project import USER

pytestmark = pytest.mark.xdist_group("install")

# No plugin here touches a control group.
SETTINGS = """
ClusterName=conic
SlurmctldHost=lab
SlurmUser=root
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
MessageTimeout=60
StateSaveLocation=/var/lib/slurm/slurmctld
SlurmdSpoolDir=/var/lib/slurm/slurmd
NodeName=east,west CPUs=2
PartitionName=all Nodes=ALL Default=YES
"""


class Cluster:
    def __init__(self, folder, machines):
        self.folder, self.machines = folder, machines

    def call(self, script):
        """Runs on the controller's host, in the folder that all share."""
        return self.machines["lab"].run(f"cd /given\n{script}", user="student").stdout

    def robots_on(self, node):
        """Each robotd that has no children."""
        return len(self.machines[node].run("""
            for pid in $(pgrep -x robotd); do pgrep -P $pid >/dev/null || echo $pid; done
            """).stdout.split())


@pytest.fixture(scope="module")
def slurm(equipped, tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")
    shutil.copytree(EXAMPLES, folder / "examples")
    name = equipped
    with contextlib.ExitStack() as stack:
        docker("network", "create", "--internal", name)
        stack.callback(docker, "network", "rm", name)
        machines = {
            host: stack.enter_context(Machine(name, folder, "--init", f"--hostname={host}",
                                              f"--network={name}", f"--network-alias={host}"))
            for host in ("lab", "east", "west")}
        for host, machine in machines.items():
            machine.run(f"""useradd --uid {USER} student; chown student /given
                            echo '{SETTINGS}' > /etc/slurm/slurm.conf
                            echo CgroupPlugin=cgroup/v1 > /etc/slurm/cgroup.conf
                            install -d -o munge /run/munge; runuser -u munge munged
                            {"slurmctld" if host == "lab" else "slurmd"}""")
        cluster = Cluster(folder, machines)
        cluster.call("ln -s /usr/share/conic-swarm deploy")
        wait_for(lambda: cluster.call("sinfo -h -t idle -o %D || true").strip() == "2", "the nodes")
        yield cluster


def test_a_job_on_two_nodes_writes_the_trace_of_a_local_run(lab, slurm):
    slurm.call(shown("slurm-run"))
    reference = lab.trace_of(EXAMPLES / "f5-ellipse.yaml")
    assert (slurm.folder / "run.jsonl").read_bytes() == reference.read_bytes()
    log = min(slurm.folder.glob("slurm-*.out")).read_text()
    assert "formed an ellipse" in log and "srun:" not in log
    assert not list(slurm.folder.glob(".keys*"))


def test_process_faults_reach_every_node(lab, slurm):
    slurm.call("salloc --quiet --nodes 2 deploy/slurm/run.sh examples/faults/processes.yaml "
               "--trace faults.jsonl")
    reference = lab.trace_of(EXAMPLES / "faults/processes.yaml")
    assert (slurm.folder / "faults.jsonl").read_bytes() == reference.read_bytes()


@pytest.mark.parametrize("arguments, status", [("--robots 3 --faults 2", 1), ("--faults 9", 2)])
def test_the_status_is_the_runs(slurm, arguments, status):
    script = f"salloc --quiet --nodes 2 deploy/slurm/run.sh {arguments} >&2 || echo $?"
    assert slurm.call(script) == f"{status}\n"


def test_robots_are_shared_among_the_nodes_and_end_with_the_job(slurm):
    log = slurm.folder / "log"
    job = slurm.call("sbatch --parsable --nodes 2 --cpus-per-task 2 -o log deploy/slurm/run.sh "
                     "--paused --trace t")
    wait_for(lambda: log.exists() and "11 of 11" in log.read_text(), "robots")
    assert (slurm.robots_on("east"), slurm.robots_on("west")) == (6, 5)
    assert "CPUs=4" in slurm.call(f"scontrol show step {job.strip()}.0")
    slurm.call(f"scancel {job}")
    wait_for(lambda: not slurm.call("squeue -h"), "the job to end")
    assert slurm.robots_on("east") == slurm.robots_on("west") == 0
    assert not list(slurm.folder.glob(".keys*"))
    assert read_trace(slurm.folder / "t")[-1]["outcome"] == "interrupted"


def test_a_job_array_searches_every_start(lab, slurm):
    flags = "--robots 5 --faults 2 --crashed any --lattice 3"
    merged = slurm.call(f"""job=$(sbatch --wait --parsable --array 1-3 deploy/slurm/sweep.sh \\
                                  search {flags})
                            scheduler merge shards-$job/*.json""")
    assert merged.splitlines()[:3] == lab.scheduler("search", *flags.split()).out.splitlines()[:3]


def test_a_job_array_gives_the_results_of_one_sweep(lab, slurm):
    first, merge = shown("slurm-sweep").splitlines()
    merged = slurm.call(f"""{first}; rm shards-$job/3*
                            {shown("slurm-again")}{merge}""")
    arguments = re.search(r"sweep\.sh (.*)\)", shown("slurm-sweep"))[1].split()
    whole = lab.scheduler("sweep", *arguments).out

    def table(text):
        return [line for line in text.splitlines() if line.startswith("uniform")]

    assert table(merged) == table(whole) != []
    shards = list(slurm.folder.glob("shards-*/*-runs.csv"))
    rows = {row for shard in shards for row in shard.read_text().splitlines()}
    assert len(shards) == 4 and rows == set((lab / "runs.csv").read_text().splitlines())
