"""Three hosts, with keys, on a bad network."""
import socket
import statistics
from pathlib import Path

from harness import child_states, need_tools, positions_by_round, read_trace, wait_for
from manual import furnish, shown

RESTLESS = {"robots": 11, "faults": 5, "crashed": [0], "script": [
    {"round": [1, 12], "robot": 0, "action": "displace"}]}


def test_the_manuals_three_hosts(lab, network):
    furnish(lab)
    lab.scheduler("keygen")
    robots = [network.start("east", shown("on-east")), network.start("west", shown("on-west"))]
    assert "11 of 11 robots have joined" in network.call("lab", shown("on-lab")).err
    for family in robots:
        family.wait()
    reference = lab.trace_of("examples/f5-ellipse.yaml")
    assert (lab / "run.jsonl").read_bytes() == reference.read_bytes()


def start_swarm(lab, network, flags):
    lab.scheduler("keygen")
    lab.write("s.yaml", RESTLESS)
    run = network.start("lab", "exec scheduler run s.yaml --no-spawn --listen '[::]:7400' --json "
                               f"--key keys/scheduler.key --control ctl --trace t {flags}"
                               " --paused")
    for host, address, count in ("east", "lab", 8), ("west", f"[{network.ipv6('lab')}]", 3):
        network.start(host, f"exec robotd --connect {address}:7400 --count {count} "
                            "--key keys/robot.key")
    return run.says("control it with")


def ctl(lab, *arguments):
    return lab.ctl("--control", "ctl", "--key", "keys/control.key", *arguments)


def test_loss_delay_and_a_partition_change_no_position(lab, network):
    need_tools("vde_switch", "wirefilter")
    network.delay("east", 20, 10)
    for host in network.hosts:
        network.drop(host, 10)
    run = start_swarm(lab, network, "--on-loss wait --timeout 2 --join-timeout 100")
    ctl(lab, "step", 6)
    assert all(network.dropped(host) for host in network.hosts)

    network.drop("west", 100)
    ctl(lab, "resume")
    run.says("round 7 waits for it")
    network.drop("west", 10)
    summary = run.wait(deadline=300).json
    assert "lost" not in summary and statistics.median(summary["round_ms"]) > 20
    assert positions_by_round(lab / "t") == positions_by_round(lab.trace_of("s.yaml"))


def test_a_host_that_is_cut_off_counts_as_crashed_until_it_is_back(lab, network):
    run = start_swarm(lab, network, "--timeout 3")
    ctl(lab, "step", 2)
    network.drop("west", 100)
    ctl(lab, "step", 2)
    lost = read_trace(lab / "t")[4]["lost"]
    assert len(lost) == 3

    network.drop("west", 0)
    for robot in lost:
        run.says(f"robot {robot} on {socket.gethostname()} answers again")
    ctl(lab, "resume")
    assert run.wait().json["lost"] == lost
    assert read_trace(lab / "t")[-2]["crashed"] == [0]
    assert lab.scheduler("replay", "t", "--json").json["same"]


def test_a_script_fails_a_host_and_a_partition_leaves_no_robot_frozen(lab, network):
    lab.scheduler("keygen")
    lab.write("s.yaml", {"robots": 7, "faults": 3, "crashed": [0],
                         "groups": {"west": [1, 6], "east": [0, 2, 3, 4, 5]}, "script": [
                             {"round": [1, 2], "group": "west", "action": "freeze"},
                             {"round": [3, 4], "group": "west", "action": "kill"},
                             {"round": 4, "robot": 2, "action": "restart"},
                             {"round": 4, "robot": 3, "action": "freeze"}]})
    run = network.start("lab", "exec scheduler run s.yaml --no-spawn --listen '[::]:7400' --paused "
                               "--key keys/scheduler.key --control ctl --trace t --timeout 60")
    east, west = (network.start(host, f"exec robotd --connect {address}:7400 --count {count} "
                                      f"--group {host} --key keys/robot.key")
                  for host, address, count in [("east", "lab", 5),
                                               ("west", f"[{network.ipv6('lab')}]", 2)])

    def await_frozen(count):
        wait_for(lambda: list(child_states(west.pid).values()).count("T") == count, "the signals")

    run.says("control it with")
    ctl(lab, "step")
    await_frozen(2)
    network.drop("west", 100)
    await_frozen(0)
    network.drop("west", 0)
    await_frozen(2)
    ctl(lab, "step", 2)
    assert child_states(west.pid) == {} and len(child_states(east.pid)) == 5
    ctl(lab, "step")
    wait_for(lambda: "T" in child_states(east.pid).values(), "robot 3 to freeze")
    robots = child_states(east.pid)
    ctl(lab, "resume")
    for process in run, east, west:
        process.wait()
    assert len(robots) == 5 and not any(Path(f"/proc/{pid}").exists() for pid in robots)
    assert (lab / "t").read_bytes() == lab.trace_of("s.yaml").read_bytes()


def test_mpiexec_starts_the_robots(lab, network):
    furnish(lab)
    lab.scheduler("keygen")
    robots = network.start("east", shown("mpiexec"))
    network.call("lab", shown("on-lab"))
    robots.wait()
    reference = lab.trace_of("examples/f5-ellipse.yaml")
    assert (lab / "run.jsonl").read_bytes() == reference.read_bytes()
