"""Three hosts, with keys, on a bad network."""
import statistics

from harness import need_tools, positions_by_round, read_trace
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
        run.says(f"robot {robot} answers again")
    ctl(lab, "resume")
    assert run.wait().json["lost"] == lost
    assert read_trace(lab / "t")[-2]["crashed"] == [0]
    assert lab.scheduler("replay", "t", "--json").json["same"]


def test_mpiexec_starts_the_robots(lab, network):
    furnish(lab)
    lab.scheduler("keygen")
    robots = network.start("east", shown("mpiexec"))
    network.call("lab", shown("on-lab"))
    robots.wait()
    reference = lab.trace_of("examples/f5-ellipse.yaml")
    assert (lab / "run.jsonl").read_bytes() == reference.read_bytes()
