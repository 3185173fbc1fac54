"""Robot processes: wrappers, nohup, and who outlives whom."""
import os
import signal
import socket
from pathlib import Path

import pytest

from harness import EXAMPLES, PYTHON, ROBOTD, free_port, need_tools, process_state, wait_for

LONG = {"robots": 3, "script": [{"round": 10**8, "robot": 1, "action": "sleep"}]}
WRAPPERS = {
    "timeout": "timeout 500 robotd",
    "setsid": "setsid --fork --wait robotd",
    "no id": "env -u ROBOTD_PROCESS_ID timeout 500 sh -c 'setsid robotd; exit'",
    "python": f"timeout 500 {PYTHON} {EXAMPLES}/robot.py",
    "bystander": "(setsid sleep 500 &); exec robotd",
}


def parent_of(pid):
    try:
        return int(Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[1])
    except OSError:
        return 0


def descendants(lab, root):
    def is_below(pid):
        return pid > 1 and (parent_of(pid) == root or is_below(parent_of(pid)))
    return list(filter(is_below, lab.survivors()))


@pytest.mark.parametrize("wrapper", WRAPPERS)
def test_faults_and_the_schedulers_death_reach_behind_a_wrapper(lab, python_protocol, wrapper):
    need_tools("timeout", "setsid")
    lab.environment["PYTHONPATH"] = str(python_protocol)
    run = lab.paused(lab.write("s.yaml", LONG), "--goal", "none",
                     "--robot-command", WRAPPERS[wrapper])
    killed, frozen, _ = (descendants(lab, pid) for pid in lab.ctl("status")["processes"])
    assert killed and frozen
    lab.ctl("kill", 0)
    lab.ctl("freeze", 1)
    assert lab.ctl("step")["crashed"] == [0, 1] and "warning" not in run.err
    assert not any(map(process_state, killed))
    wait_for(lambda: {process_state(pid) for pid in frozen} == {"T"}, "the freeze")
    run.signal(signal.SIGKILL).wait(None)
    wait_for(lambda: not lab.survivors(), "the robots to end")


def test_a_robot_whose_process_id_means_nothing_here_still_joins(lab):
    assert lab.run("--robots", 3, "--robot-command", "ROBOTD_PROCESS_ID=1 robotd")["outcome"] == \
        "formed"


@pytest.mark.parametrize("count", [1, 3])
def test_robots_under_nohup_outlive_a_hangup(lab, count):
    run = lab.listen("--robots", count + 2, "--paused")
    robots = lab.start("nohup", ROBOTD, "--connect", run.address, "--count", count)
    lab.robots(run.address, 2)
    lab.await_state("paused")
    for pid in robots.pid, *descendants(lab, robots.pid):
        os.kill(pid, signal.SIGHUP)
    lab.ctl("resume")
    assert not run.wait().json.get("lost")
    robots.wait()


@pytest.mark.parametrize("flags", [[], ["--robot-command", "robotd"]], ids=["own", "command"])
def test_a_schedulers_robots_share_its_nohup_and_wait_years_for_it(lab, flags):
    run = lab.start("nohup", "scheduler", "run", "--json", "--paused", "--robots", 3, *flags,
                    env={"ROBOTD_TIMEOUT": "1"}).says("control it with")
    lab.await_state("paused")
    for pid in descendants(lab, run.pid):
        assert b"ROBOTD_TIMEOUT=1000000000\0" in Path(f"/proc/{pid}/environ").read_bytes()
        os.kill(pid, signal.SIGHUP)
    lab.ctl("resume")
    assert not run.wait().json.get("lost")


# With four ports to draw from, a socket that retries meets itself at once.
SELF_CONNECTION = """
ip link set lo up
echo 40000 40003 > /proc/sys/net/ipv4/ip_local_port_range
robotd --connect "$1:40000" --count 3 --timeout 1 2> gave-up
tail -q -n +2 /proc/net/tcp /proc/net/tcp6 | awk '$2 == $3' > itself
echo 40000 41000 > /proc/sys/net/ipv4/ip_local_port_range
robotd --connect "$1:40000" --count 3 &
scheduler run --robots 3 --no-spawn --listen "$1:40000"
"""


@pytest.mark.parametrize("host", ["127.0.0.1", "[::1]"])
def test_a_robot_that_starts_first_does_not_connect_to_itself(lab, host):
    need_tools("unshare", "ip")
    if lab.call("unshare", "-rn", "true", status=None).status:
        pytest.skip("no network namespaces")
    lab.call("unshare", "-rn", "sh", "-c", SELF_CONNECTION, "sh", host)
    assert "no scheduler answered" in (lab / "gave-up").read_text()
    assert (lab / "itself").read_text() == ""


def test_robots_on_an_ephemeral_port_find_the_next_scheduler(lab):
    first = lab.start_run("--robots", 3, "--no-spawn", "--listen", "127.0.0.1:0", "--paused")
    address = first.says("waiting for").err.split("robots on ")[1].split()[0]
    robots = lab.robots(address, 3)
    lab.await_state("paused")
    first.signal(signal.SIGKILL).wait(None)
    lab.run("--robots", 3, "--no-spawn", "--listen", address)
    robots.wait()


def test_a_server_that_only_hangs_up_is_not_blamed_on_the_key(lab):
    lab.scheduler("keygen")
    port = free_port()
    with socket.create_server(("127.0.0.1", port + 1)) as server:
        server.settimeout(60)
        robot = lab.robots(f"127.0.0.1:{port}", 1, "--key", "keys/robot.key")
        for _ in range(10):
            server.accept()[0].close()
    assert robot.popen.poll() is None and not robot.err
