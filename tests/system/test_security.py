"""Keys: who is admitted, and on which socket."""
import signal
import stat

import pytest
import zmq

from harness import DEADLINE, EXAMPLES, free_port
from puppet import endpoint, read_keys

ELEVEN = EXAMPLES / "f5-ellipse.yaml"
SOCKETS = {"replies": (0, zmq.PUSH), "calls": (1, zmq.SUB), "control": (2, zmq.DEALER)}


@pytest.fixture
def guarded(lab):
    lab.scheduler("keygen")
    return lab.listen(ELEVEN, "--key", "keys/scheduler.key", "--trace", "t")


def is_admitted(run, socket_name, server_key, pair):
    """Whether the handshake succeeds. `pair` is None for a client without CURVE."""
    offset, kind = SOCKETS[socket_name]
    with zmq.Context() as context, context.socket(kind) as socket:
        socket.linger = 0
        if pair:
            socket.curve_serverkey = server_key.encode()
            socket.curve_publickey, socket.curve_secretkey = pair
        watched = zmq.EVENT_HANDSHAKE_SUCCEEDED | zmq.EVENT_DISCONNECTED
        with socket.get_monitor_socket(watched) as monitor:
            socket.connect(endpoint(run.address, offset))
            assert monitor.poll(1000 * DEADLINE)
            event = int.from_bytes(monitor.recv_multipart()[0][:2], "little")
            socket.disable_monitor()
    return event == zmq.EVENT_HANDSHAKE_SUCCEEDED


@pytest.mark.parametrize("socket_name", SOCKETS)
def test_each_socket_admits_only_its_own_role(lab, guarded, socket_name):
    keys = {role: read_keys(lab / f"keys/{role}.key") for role in ("robot", "control", "scheduler")}
    pairs = {role: (key["public"].encode(), key["secret"].encode()) for role, key in keys.items()}
    pairs.update(stranger=zmq.curve_keypair(), plain=None)
    admitted = [name for name, pair in pairs.items()
                if is_admitted(guarded, socket_name, keys["scheduler"]["public"], pair)]
    assert admitted == ["control" if socket_name == "control" else "robot"]


def test_a_run_with_keys_gives_the_same_trace(lab, guarded):
    control = "--connect", guarded.address, "--key", "keys/control.key"
    assert lab.ctl("status", *control)["state"] == "starting"
    lab.robots(guarded.address, 11, "--key", "keys/robot.key").wait()
    guarded.wait()
    assert (lab / "t").read_bytes() == lab.trace_of(ELEVEN, "--in-process").read_bytes()
    assert (lab / "t").read_bytes() == lab.trace_of(ELEVEN, "--key=keys/scheduler.key").read_bytes()


def test_a_key_that_is_not_listed_is_told_so(lab, guarded):
    lab.scheduler("keygen", "--add-robot", "late", "--add-control", "boss")
    assert "refused this key" in lab.robots(guarded.address, 1, "--key=keys/late.key").wait(3).err
    ctl = lab.scheduler("ctl", "stop", "--connect", guarded.address, "--key=keys/boss.key",
                        status=3)
    assert "refused this key" in ctl.err
    guarded.says("not listed as a control key")
    # A scheduler that starts now reads the longer list.
    lab.run("--key", "keys/scheduler.key", "--robot-key", "keys/late.key")


def test_a_robot_key_cannot_control(lab, guarded):
    assert "robot key" in lab.refuses("ctl", "stop", "--connect", guarded.address,
                                      "--key", "keys/robot.key")


def test_listening_beyond_loopback_needs_a_choice(lab):
    flags = "run", "--no-spawn", "--listen", f"0.0.0.0:{free_port()}", "--count-robots"
    assert "--insecure" in lab.refuses(*flags)
    lab.scheduler(*flags, "--insecure")


def test_keys_are_private_and_never_overwritten(lab):
    lab.scheduler("keygen")
    before = {path: path.read_bytes() for path in (lab / "keys").iterdir()}
    assert [stat.S_IMODE(path.stat().st_mode) for path in before] == [0o600] * 3
    assert "never overwritten" in lab.refuses("keygen")
    assert before == {path: path.read_bytes() for path in before}


def test_a_damaged_key_is_reported_without_being_shown(lab):
    lab.scheduler("keygen")
    secret = read_keys(lab / "keys/scheduler.key")["secret"]
    lab.write("bad.key", (lab / "keys/scheduler.key").read_text().replace(secret, secret[:-1]))
    message = lab.refuses("run", "--key", "bad.key")
    assert "bad.key:3" in message and secret[:10] not in message


@pytest.mark.parametrize("scheduler_key, client_keys, client_says, scheduler_says", [
    ("keys", None, "needs a key", "that has no key"),
    (None, "keys", "has no keys", "this scheduler has no --key"),
    ("keys", "other/keys", "made for another scheduler", "made for another scheduler"),
], ids=["missing", "unwanted", "foreign"])
@pytest.mark.parametrize("client", ["robot", "control"])
def test_both_ends_say_what_is_wrong_with_a_key(lab, client, scheduler_key, client_keys,
                                                client_says, scheduler_says):
    (lab / "other").mkdir()
    lab.scheduler("keygen")
    lab.scheduler("keygen", cwd=lab / "other")
    path = lab.environment["XDG_RUNTIME_DIR"] + "/control"
    run = lab.listen("--control", path, *["--key", "keys/scheduler.key"] * bool(scheduler_key))
    key = ["--key", f"{client_keys}/{client}.key"] * bool(client_keys)
    refused = lab.robots(run.address, 1, *key) if client == "robot" else \
        lab.start("scheduler", "ctl", "status", "--control", path, "--timeout", 500, *key)
    assert client_says in refused.wait(3).err
    run.says(scheduler_says)


def test_a_robot_that_stays_waits_for_a_scheduler_that_suits_its_key(lab, guarded):
    robots = lab.robots(guarded.address, 3, "--stay").says("needs a key")
    guarded.signal(signal.SIGKILL).wait(None)
    lab.run("--robots", 3, "--no-spawn", "--listen", guarded.address)
    assert robots.popen.poll() is None
