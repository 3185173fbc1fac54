"""libconicswarm, as it is installed, in programs that are built against it."""
import json
import os
import re
import subprocess
from collections import namedtuple

import pytest

from harness import BUILD, EXAMPLES, ROOT, read_trace

Result = namedtuple("Result", "status json error")
GATHER = ["robots=3", "faults=0", "goal=converge", "schedule=ssync"]
JOBS = {"run": [*GATHER, "robots=9"], "sweep": [*GATHER, "runs=50", "activation=0.3,0.6"],
        "search": [*GATHER, "robots=2"]}


def output(*command, **options):
    return subprocess.check_output(command, text=True, **options)


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    output("cmake", "--install", BUILD, "--prefix", folder)
    return folder


def build(prefix, source):
    (library,) = prefix.rglob("libconicswarm.so")
    flags = output("pkg-config", "--cflags", "--libs", "conic-swarm",
                   env={**os.environ, "PKG_CONFIG_PATH": library.parent / "pkgconfig"}).split()
    if "libasan" in output("readelf", "-d", library):
        flags.append("-fsanitize=address,undefined")
    output("cc", "-Wall", "-Wextra", "-Werror", source, *flags, f"-Wl,-rpath,{library.parent}",
           "-pthread", "-o", prefix / source.stem)
    return prefix / source.stem


@pytest.fixture(scope="module")
def host_program(prefix):
    return build(prefix, ROOT / "tests/system/library_host.c")


@pytest.fixture
def host(lab, host_program):
    def call(*words, **options):
        done = lab.call(host_program, *words, **options)
        call.err = done.err
        rows = [line.split("\t") for line in done.out.splitlines()]
        results = [Result(int(status), text and timeless(json.loads(text)), error)
                   for status, text, error in rows]
        return results if "twice" in words else results[0]
    return call


def timeless(result):
    return {key: value for key, value in result.items()
            if key not in ("seconds", "runs_per_s", "start_s", "round_ms", "refused")}


def flags(settings):
    return [f"--{setting}" for setting in settings]


def test_a_program_of_twenty_lines_runs_a_search(lab, prefix):
    source = EXAMPLES / "library/search.c"
    assert len(source.read_text().splitlines()) <= 20
    done = lab.call(build(prefix, source))
    assert done.out.startswith('status 1: {"verdict":"fails"') and not done.err


def test_it_exports_only_its_header_and_needs_no_sockets_or_pictures(prefix):
    (library,) = prefix.rglob("libconicswarm.so")
    exported = output("nm", "-D", "--defined-only", "--format=just-symbols", library).split()
    declared = re.findall(r"^(?!typedef)\w.*?\b(cs_\w+)\(",
                          (prefix / "include/conic_swarm.h").read_text(), re.M)
    assert sorted(exported) == sorted(declared) and "cs_search" in exported
    needed = set(re.findall(r"NEEDED.*\[lib([a-z]+)", output("readelf", "-d", library)))
    assert needed - {"asan", "ubsan"} == {"c", "m", "yaml", "jansson", "csv"}
    used = set(re.findall(r"U (\w+)", output("nm", "-D", library)))
    assert "fopen" in str(used) and not used & {"stdout", "printf", "puts", "exit", "sigaction"}


@pytest.mark.parametrize("kind", JOBS)
def test_it_gives_what_the_command_gives(lab, host, kind):
    settings = [*JOBS[kind], "algorithm=centroid"]
    extra = {"run": ["--in-process"], "sweep": ["--failures="], "search": []}[kind]
    command = lab.scheduler(kind, "--json", *flags(settings), *extra, status=None)
    assert host(kind, *settings) == (command.status, timeless(command.json), "")


def test_it_searches_many_starts(lab, host):
    settings = ["robots=5", "faults=2", "crashed=any", "lattice=3"]
    found = host("search", *settings)
    assert found == (0, lab.scheduler("search", "--json", *flags(settings)).json, "")
    assert found.json["starts"] == 1260


@pytest.mark.parametrize("kind, fields", [("run", ["outcome", "rounds"]), ("sweep", ["runs"]),
                                          ("search", ["verdict", "reason"])])
def test_a_function_takes_the_place_of_the_algorithm(host, kind, fields):
    own = host(kind, "function", *JOBS[kind])
    built_in = host(kind, "algorithm=centroid", *JOBS[kind])
    assert [own.status, *map(own.json.__getitem__, fields)] == [
        built_in.status, *map(built_in.json.__getitem__, fields)]
    failed = host(kind, "function", "fail", *JOBS[kind])
    assert failed.status == 3 and "the function failed" in failed.error


@pytest.mark.parametrize("kind", JOBS)
def test_two_callers_work_at_once_and_one_is_cancelled_alone(host, kind):
    alone = host(kind, "function", *JOBS[kind])
    assert host(kind, "function", "twice", *JOBS[kind]) == [alone, alone]
    first, second = host(kind, "function", "twice", "cancel", *JOBS[kind])
    assert (first.status, first.error) == (128, "cancelled") and second == alone
    assert first.json.get("outcome") != "formed" and first.json.get("verdict") != "holds"


def test_progress_is_told_and_an_endless_sweep_is_cancelled(host):
    result = host("sweep", "cancel-on-progress", "runs=100000000", "threads=2")
    assert result.status == 128 and host.err == f"{result.json['runs']} of 100000000\n"


def test_values_may_be_json_and_a_trace_is_the_commands(lab, host):
    scenario = {"robots": [[0, 0], [3, 1], [1, 4.5]], "faults": 1, "crashed": [], "name": "[1]",
                "script": [{"round": 1, "robot": 2, "action": "crash"}], "expect": {"rounds": 9}}
    settings = [f"{key}={json.dumps(value)}" for key, value in scenario.items()]
    wanted = lab.trace_of(lab.write("s.yaml", scenario), "--in-process").read_bytes()
    for given in settings, ["scenario=s.yaml"]:
        assert host("run", *given, "trace=own.jsonl").status == 0
        assert (lab / "own.jsonl").read_bytes() == wanted
    assert host("sweep", *JOBS["sweep"], "algorithm=centroid", "activation=[0.3, 0.6]") == host(
        "sweep", *JOBS["sweep"], "algorithm=centroid")


def test_a_cancelled_run_is_resumed_by_its_own_function_alone(lab, host):
    host("run", "function", *JOBS["run"], "trace=whole.jsonl")
    host("run", "function", "cancel", *JOBS["run"], "trace=cut.jsonl")
    assert read_trace(lab / "cut.jsonl")[-1]["outcome"] == "interrupted"
    assert host("run", "resume=cut.jsonl").status == 2
    assert host("run", "function", "resume=cut.jsonl").status == 0
    assert (lab / "cut.jsonl").read_bytes() == (lab / "whole.jsonl").read_bytes()


@pytest.mark.parametrize("words, said", [
    (["run", "robts=3"], "no key or flag 'robts'; did you mean 'robots'?"),
    (["run", "runs=3"], "a run has no key or flag 'runs'"),
    (["sweep", "runs=[1]"], "runs: expected one value"),
    (["run", "seed=[1]"], "seed: "), (["run", "scenario=none.yaml"], "none.yaml"),
    (["run", "trace=-"], "no pipe"), (["sweep", "csv=pipe"], "no pipe"),
    (["run", "function", "algorithm=centroid"], "not both"),
    (["search", "function", "program=cat"], "not both")])
def test_bad_input_is_an_error_and_nothing_is_printed(lab, host, words, said):
    os.mkfifo(lab / "pipe")
    result = host(*words)
    assert result[:2] == (2, "") and said in result.error and not host.err


def test_warnings_go_to_the_hook_if_the_callers_struct_has_one(host):
    host("sweep", "robots=9", "faults=5", "runs=2")
    assert host.err.startswith("warned: ")
    host("sweep", "old", "robots=9", "faults=5", "runs=2")
    assert not host.err


def test_the_hosts_locale_reaches_its_hooks_and_no_number(lab, host):
    lab.write("source", 'LC_NUMERIC\ndecimal_point ","\nthousands_sep ""\ngrouping -1\n'
                        "END LC_NUMERIC\n")
    lab.write("letters", "CHARMAP\n" + "".join(f"<U{code:04X}> \\x{code:02x}\n"
                                               for code in range(128)) + "END CHARMAP\n")
    lab.call("localedef", "-c", "-i", "./source", "-f", "./letters", "./comma", status=None)
    lab.write("leaks", "leak:argz_add_sep\n")  # glibc keeps its copy of LOCPATH
    job = ["sweep", "function", *JOBS["sweep"], "max_rounds=2", "threads=3"]
    assert host(*job, "failures=plain") == host(
        *job, "failures=odd", "comma", env={"LOCPATH": str(lab.folder),
                                            "LSAN_OPTIONS": "suppressions=leaks"})
    plain, odd = ({path.name: path.read_text() for path in (lab / name).iterdir()}
                  for name in ("plain", "odd"))
    assert plain and plain == odd


@pytest.mark.release_only
@pytest.mark.parametrize("kind", ["run", "sweep"])
def test_running_out_of_memory_is_an_error(host, kind):
    threads = {"run": ["robots=200000"], "sweep": ["robots=100000", "threads=4"]}[kind]
    assert host(kind, "starve", *threads, "faults=0", "algorithm=centroid", "goal=none",
                "visibility=0.001", "max_rounds=1") == (3, "", "out of memory")
    assert all(line.startswith("warned: ") for line in host.err.splitlines())
