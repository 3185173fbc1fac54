"""What a machine may do to a command: limit its files, take its folders, or start it from Slurm."""
import json
import os
import resource
import subprocess

import pytest

from harness import DEADLINE, ROOT, SCHEDULER, read_trace

NEVER_GATHERS = ["--algorithm", "centroid", "--goal", "gather", "--faults", 0, "--robots", 2,
                 "--schedule", "sequential"]


def limited(lab, size, *arguments, stdout=subprocess.PIPE):
    """No file may grow beyond that many bytes. Output goes to pipes, which have no size."""
    return subprocess.run(
        [SCHEDULER, *map(str, arguments)], cwd=lab.folder, env=lab.environment, timeout=DEADLINE,
        stdout=stdout, stderr=subprocess.PIPE, text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))


def files_of(lab):
    return {path: path.read_bytes() for path in lab.folder.rglob("*")
            if path.is_file() and lab.logs not in path.parents}


@pytest.mark.parametrize("arguments", [
    *(["render", "t", "-o", f"old.{kind}"] for kind in ("html", "svg", "pdf", "png", "csv")),
    ["run", "--in-process", "--render", "old.svg"], ["merge", "shard", "--plot", "old.svg"],
    ["sweep", "--runs", 200, "--csv", "old.csv"], ["sweep", "--runs", 2, "--plot", "old.png"],
    ["sweep", "--runs", 1, *NEVER_GATHERS], ["keygen"],
    ["search", *NEVER_GATHERS, "--counter-example", "old.yaml"],
], ids=lambda arguments: " ".join(map(str, arguments[:5])))
def test_a_file_that_cannot_be_whole_is_an_error_and_changes_nothing(lab, arguments):
    lab.run("--in-process", "--trace", "t")
    lab.write("shard", lab.scheduler("sweep", "--runs", 2, "--json").out)
    for kind in "html", "svg", "pdf", "png", "csv", "yaml":
        lab.write(f"old.{kind}", "older")
    before = files_of(lab)
    done = limited(lab, 100, *arguments)
    assert done.returncode == 3 and "File too large" in done.stderr, done.stderr
    assert files_of(lab) == before


def test_keys_are_made_or_added_whole_or_not_at_all(lab):
    lab.scheduler("keygen", "first")
    size = (lab / "first/scheduler.key").stat().st_size
    before = files_of(lab)
    assert limited(lab, size - 1, "keygen", "second").returncode == 3
    assert limited(lab, size + 30, "keygen", "first", "--add-robot", "more").returncode == 3
    assert files_of(lab) == before


def test_a_trace_that_met_the_limit_resumes(lab):
    whole = lab.trace_of("--in-process")
    assert limited(lab, whole.stat().st_size // 2, "run", "--trace", "t").returncode == 3
    lab.run("--resume", "t")
    assert read_trace(lab / "t") == read_trace(whole)


@pytest.mark.parametrize("size", [0, 10000, 10**9])
def test_a_summary_times_every_round_whatever_the_disk_takes(lab, size):
    lab.write("s.yaml", {"script": [{"round": 3000, "robot": 0, "action": "sleep"}]})
    played = len(read_trace(lab.trace_of("s.yaml", "--in-process", status=None))) - 2
    done = limited(lab, size, "run", "s.yaml", "--in-process", "--json")
    assert len(json.loads(done.stdout)["round_ms"]) == played >= 3000


@pytest.mark.parametrize("arguments", [["manual"], ["check"], ["run", "--in-process"],
                                       ["explain", "t"], ["sweep", "--runs", 2]],
                         ids=lambda arguments: arguments[0])
def test_standard_output_that_is_cut_short_is_an_error(lab, arguments):
    lab.run("--in-process", "--trace", "t")
    for path, cause in (lab / "out", "File too large"), ("/dev/full", "No space left"):
        with open(path, "w") as out:
            done = limited(lab, 20, *arguments, stdout=out)
        assert done.returncode == 3 and cause in done.stderr, done.stderr


@pytest.mark.parametrize("name", ["gone", "file", "long" * 30])
def test_a_runtime_folder_that_cannot_be_used_is_passed_over(lab, name):
    lab.write("file", "")
    (lab / ("long" * 30)).mkdir()
    lab.environment["XDG_RUNTIME_DIR"] = str(lab / name)
    run = lab.start_run("--paused", "--in-process").says("control it with")
    lab.ctl("resume", "--control", f"/tmp/conic-swarm-{os.geteuid()}/{run.pid}.sock")
    assert run.wait().json["outcome"] == "formed"


def array_task(lab, tasks, task, step=1, status=0, **variables):
    """With the variables that Slurm gives one task of an array."""
    array = {"JOB_ID": 7, "TASK_ID": task, "TASK_MIN": min(tasks), "TASK_MAX": max(tasks),
             "TASK_COUNT": len(tasks), "TASK_STEP": step}
    variables |= {f"SLURM_ARRAY_{name}": value for name, value in array.items()}
    return lab.call(ROOT / "deploy/slurm/sweep.sh", "--runs", 10, status=status,
                    env={name: str(value) for name, value in variables.items()})


@pytest.mark.parametrize("tasks", [range(1, 4), range(3), range(1, 7, 2), range(0, 9, 3)], ids=str)
def test_a_job_array_is_a_whole_sweep_and_a_lost_shard_can_be_run_again(lab, tasks):
    for task in tasks:
        array_task(lab, tasks, task, tasks.step)
    (lab / "shards-7/3.json").unlink()
    array_task(lab, [3], 3, CONIC_SHARDS=3, CONIC_JOB=7)
    assert lab.scheduler("merge", "--json", *(lab / "shards-7").iterdir()).json["runs"] == 10


@pytest.mark.parametrize("tasks, variables", [
    ([3], {}), ([3, 4], {}), ([1, 2, 5], {}), ([1], {"CONIC_JOB": 6}), ([5], {"CONIC_SHARDS": 4}),
    ([0], {"CONIC_SHARDS": 4}), ([1], {"CONIC_SHARDS": "four"})], ids=str)
def test_part_of_a_job_array_is_not_taken_for_a_whole_sweep(lab, tasks, variables):
    assert "CONIC_SHARDS" in array_task(lab, tasks, tasks[0], status=2, **variables).err
    assert not files_of(lab)
