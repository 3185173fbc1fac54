#!/usr/bin/python3
"""A robot that goes to the centre of gravity. docs/own-robot.md says how to run it."""
import os
import sys

import zmq

from swarm_pb2 import Call, Reply  # protoc --python_out=. -I proto swarm.proto

HOST, PORT = os.environ.get("ROBOTD_CONNECT", "127.0.0.1:7400").rsplit(":", 1)
TOPIC, SECRET = os.urandom(16), os.urandom(16)


def destination(xs: list[float], ys: list[float]) -> tuple[float, float]:
    """The whole algorithm. The robot itself is at (0, 0), and that answer means stay."""
    return sum(xs) / len(xs), sum(ys) / len(ys)


def serve(calls: zmq.Socket[bytes], replies: zmq.Socket[bytes]) -> None:
    """Answers calls until the scheduler falls silent."""
    patience_ms = 2000
    while calls.poll(patience_ms):
        call = Call.FromString(calls.recv()[len(TOPIC):])
        patience_ms = call.patience_ms
        reply = Reply(version=1, token=call.token, topic=TOPIC, secret=SECRET)
        if call.version != 1:
            sys.exit(f"the scheduler speaks protocol {call.version}")
        elif call.HasField("goodbye"):
            sys.exit(call.goodbye.refusal or 0)
        elif call.HasField("roll_call"):
            reply.hello.process_id = os.getpid()
        elif call.HasField("look"):
            points = call.look.points
            reply.move.x, reply.move.y = destination(points[0::2], points[1::2])
        else:
            continue
        replies.send(reply.SerializeToString())


context: zmq.Context[zmq.Socket[bytes]] = zmq.Context()
context.setsockopt(zmq.LINGER, 0)
context.setsockopt(zmq.IPV6, HOST.startswith("["))
for _ in range(150):
    with context.socket(zmq.SUB) as calls, context.socket(zmq.PUSH) as replies:
        calls.setsockopt(zmq.SUBSCRIBE, TOPIC)
        replies.connect(f"tcp://{HOST}:{PORT}")
        calls.connect(f"tcp://{HOST}:{int(PORT) + 1}")
        serve(calls, replies)
sys.exit("no scheduler answered")
