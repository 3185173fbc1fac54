"""Clean containers, which show a missing package or file that this machine happens to have."""
import json

import pytest

from harness import need_tools
from machine import SLOW, Machine
from manual import shown

pytestmark = pytest.mark.xdist_group("install")


@pytest.fixture(scope="module")
def booted(equipped, tmp_path_factory):
    with Machine(equipped, tmp_path_factory.mktemp("booted"), *Machine.BOOTABLE,
                 "--sysctl=net.ipv6.conf.lo.disable_ipv6=0",
                 "--add-host=lab:127.0.0.1", "--add-host=lab-server:127.0.0.1") as machine:
        if not machine.has_own_cgroup():
            pytest.skip("this engine gives a container no control group to run systemd in")
        machine.boot()
        yield machine


def test_the_readmes_first_command_works_in_a_fresh_clone(built):
    first, _ = built
    assert "Installing with apt-get" in first.stderr
    assert "ellipse in 2 rounds" in first.stdout


def test_lintian_finds_no_error_or_warning(lab, built):
    need_tools("lintian")
    (package,) = built[1].glob("build/*.deb")
    lab.call("lintian", "--fail-on", "error,warning", package, deadline=SLOW)


def test_the_package_runs_the_main_job(installed):
    machine, said = installed
    assert "ellipse in 2 rounds" in said
    assert "completed to --in-process." in machine.run("""
        cd /usr; ls share/conic-swarm/{swarm.proto,slurm/run.sh} \\
            share/man/man1/{scheduler,robotd}.1.gz share/bash-completion/completions/robotd
        source share/bash-completion/completions/scheduler
        COMP_WORDS=(scheduler run --in-p) COMP_CWORD=2; _conic_swarm scheduler --in-p run
        echo "completed to ${COMPREPLY[*]}." """).stdout


def test_the_package_brings_the_library_and_all_that_it_needs(installed):
    assert installed[0].run("/given/search").stdout.startswith('status 1: {"verdict":"fails"')


def outcome(machine, flags):
    run = machine.run(f"cd; scheduler run --no-spawn --json {flags} || (journalctl >&2; false)")
    return json.loads(run.stdout)["outcome"]


@pytest.mark.parametrize("address, unit", [
    ("lab-server:7410", "robotd@lab-server:7410"),
    ("[::1]:7420", "robotd@$(systemd-escape '[::1]:7420')")], ids=["name", "IPv6"])
def test_the_unit_serves_one_run_after_another_and_stops_cleanly(booted, address, unit):
    booted.run(f"echo ROBOTD_COUNT=3 > /etc/default/robotd; systemctl start {unit}")
    booted.run("""cd; echo '{robots: 3, crashed: [], goal: none, max_rounds: 2, expect: not_formed,
        script: [{round: 1, robot: 1, action: kill},
                 {round: 1, robot: 2, action: freeze}]}' > s.yaml""")
    booted.run(f"cd; scheduler run s.yaml --no-spawn --listen '{address}' --trace there\n"
               "scheduler run s.yaml --trace here; cmp here there")
    assert outcome(booted, f"--robots 3 --listen '{address}'") == "formed"
    facts = booted.run(f"""cat /proc/$(systemctl show --value -p MainPID {unit})/status
                           systemctl stop {unit}; systemctl show {unit}""").stdout
    assert "Name:\trobotd" in facts and "Uid:\t0\t" not in facts
    assert "CapBnd:\t0000000000000000" in facts and "\nResult=success" in facts


def test_the_unit_takes_a_key_that_only_root_can_read_and_survives_a_kill(booted):
    booted.run("cd; scheduler keygen\n" + shown("systemd"))
    flags = "--listen lab:7400 --key keys/scheduler.key"
    assert outcome(booted, flags) == "formed"
    booted.run("kill -9 $(systemctl show --value -p MainPID robotd@lab:7400)")
    assert outcome(booted, flags) == "formed"
    assert booted.run("systemctl show --value -p NRestarts robotd@lab:7400").stdout == "1\n"
    booted.run("systemctl disable --now robotd@lab:7400; rm -r /etc/systemd/system/robotd@*.d")
