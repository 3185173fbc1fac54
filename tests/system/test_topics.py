"""A call reaches the connection that subscribed to its whole topic, and no other."""
import os
import random
import signal
import socket

import pytest
import zmq

from harness import DEADLINE, EXAMPLES, wait_for
from puppet import Peer, endpoint

pytestmark = pytest.mark.usefixtures("python_protocol")


def test_a_subscriber_to_prefixes_hears_nothing_of_a_run(lab):
    scenario = EXAMPLES / "f5-ellipse.yaml"
    run = lab.listen(scenario, "--trace", "t")
    with Peer() as peer:
        spy = peer.context.socket(zmq.XSUB)
        spy.connect(endpoint(run.address, 1))
        for prefix in b"", *(bytes([first]) for first in range(256)):
            spy.send(b"\x01" + prefix)
        topic = os.urandom(16)
        spy.send(b"\x01" + topic)
        assert spy.recv()[:16] == topic
        lab.robots(run.address, 11).wait()
        assert run.wait().json["refused"] == {"malformed": 257}
        while not peer.protocol.Call.FromString((frame := spy.recv())[16:]).HasField("goodbye"):
            assert frame[:16] == topic
        assert frame[:16] == topic
    assert (lab / "t").read_bytes() == lab.trace_of(scenario, "--in-process").read_bytes()


class Subscriber:
    """Speaks ZMTP 3.0 by hand, to subscribe and hang up while the scheduler is stopped."""

    GREETING = b"\xff" + bytes(8) + b"\x7f\x03\x00" + b"NULL".ljust(52, b"\0")
    READY = b"\x04\x1a\x05READY\x0bSocket-Type\0\0\0\x04XSUB"

    def __init__(self, address):
        host, port = address.split(":")
        self.address, self.received = address, b""
        self.socket = socket.create_connection((host, int(port) + 1), DEADLINE)
        self.socket.sendall(self.GREETING + self.READY)
        while not self.received.endswith(b"XPUB"):
            self.received += (more := self.socket.recv(100))
            assert more
        self.received = b""
        self.socket.setblocking(False)

    def subscribe(self, topic, *first):
        self.topic = topic
        self.socket.sendall(b"".join(bytes([0, len(m)]) + m for m in (*first, b"\x01" + topic)))

    def calls(self):
        """All so far, or None if the scheduler has hung up."""
        try:
            while more := self.socket.recv(65536):
                self.received += more
            return None
        except ConnectionError:
            return None
        except BlockingIOError:
            rest, found = self.received, []
        while len(rest) > 1 and len(rest) >= 2 + rest[1]:
            found += [rest[2:2 + rest[1]]]
            rest = rest[2 + rest[1]:]
        assert all(call[:16] == self.topic for call in found), "another's call"
        return found

    def is_called(self):
        if (calls := self.calls()) is None:  # libzmq too would connect again
            self.socket.close()
            self.__init__(self.address)
            self.subscribe(self.topic)
        return calls


@pytest.mark.parametrize("noise", [[], [b"no subscription", b"\x01"]], ids=["quiet", "noisy"])
def test_joins_deaths_and_reconnections_at_once_misdeliver_nothing(lab, noise):
    dice = random.Random(1)
    run = lab.listen("--robots", 200, "--join-timeout", 500)
    living, half_open = [], []
    for _ in range(8):
        wave, arrivals = [Subscriber(run.address) for _ in range(100)], []
        run.signal(signal.SIGSTOP)
        for new in wave:
            topic = dice.randbytes(16)
            if living and dice.random() < 0.5:
                old = living.pop(dice.randrange(len(living)))
                topic = old.topic
                half_open.append(old) if dice.random() < 0.3 else old.socket.close()
            new.subscribe(topic, *noise * (dice.random() < 0.05))
            if dice.random() < 0.3:
                new.socket.close()
            else:
                arrivals.append(new)
        living += arrivals
        run.signal(signal.SIGCONT)
        wait_for(lambda: all([peer.is_called() for peer in living]), "calls")
    run.signal(signal.SIGTERM).wait(128 + signal.SIGTERM)
    for peer in living + half_open:
        peer.socket.close()
