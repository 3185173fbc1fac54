"""One end of the wire protocol under a test's control, to say what the product never would."""
import os

import zmq

from harness import DEADLINE


def endpoint(address, offset):
    host, port = address.rsplit(":", 1)
    return f"tcp://{host}:{int(port) + offset}"


def read_keys(path):
    return dict(line.split(" ", 1) for line in path.read_text().splitlines())


class Peer:
    def __init__(self):
        import swarm_pb2
        self.protocol = swarm_pb2
        self.context = zmq.Context()
        self.context.linger, self.context.rcvtimeo = 0, 1000 * DEADLINE

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.context.destroy()


class PuppetRobot(Peer):
    def __init__(self, address, keys=None):
        super().__init__()
        if keys:
            self.context.curve_secretkey = keys["secret"].encode()
            self.context.curve_publickey = keys["public"].encode()
            self.context.curve_serverkey = keys["scheduler"].encode()
        self.topic, self.secret = os.urandom(16), os.urandom(16)
        self.calls, self.replies = self.context.socket(zmq.SUB), self.context.socket(zmq.PUSH)
        self.calls.subscribe(self.topic)
        self.calls.connect(endpoint(address, 1))
        self.replies.connect(endpoint(address, 0))

    def receive(self):
        return self.protocol.Call.FromString(self.calls.recv()[16:])

    def reply(self, call, **fields):
        fields = {"version": 1, "token": call.token, "topic": self.topic, "secret": self.secret,
                  **fields}
        self.replies.send(self.protocol.Reply(**fields).SerializeToString())

    def next_call(self):
        """The next look or goodbye."""
        while (call := self.receive()).HasField("roll_call"):
            self.reply(call, hello={})
        return call


class PuppetScheduler(Peer):
    def __init__(self, address):
        super().__init__()
        self.calls, self.replies = self.context.socket(zmq.XPUB), self.context.socket(zmq.PULL)
        self.calls.bind(endpoint(address, 1))
        self.replies.bind(endpoint(address, 0))

    def await_robot(self):
        self.topic = self.calls.recv()[1:]

    def call(self, **fields):
        fields = {"version": 1, "patience_ms": 1000 * DEADLINE, **fields}
        self.calls.send(self.topic + self.protocol.Call(**fields).SerializeToString())

    def receive(self):
        return self.protocol.Reply.FromString(self.replies.recv())
