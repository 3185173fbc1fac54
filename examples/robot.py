#!/usr/bin/python3
"""A robot that goes to the centre of gravity. docs/protocol.md says how to run it."""
from __future__ import annotations

import os
import socket
import sys
import time

import zmq

from swarm_pb2 import Call, Reply  # protoc --python_out=. -I proto swarm.proto

HOST, PORT = os.environ.get("ROBOTD_CONNECT", "127.0.0.1:7400").rsplit(":", 1)
TIMEOUT = float(os.environ.get("ROBOTD_TIMEOUT", 300))
PROCESS_ID = int(os.environ.get("ROBOTD_PROCESS_ID", os.getpid()))
TOPIC, SECRET = os.urandom(16), os.urandom(16)


def destination(xs: list[float], ys: list[float]) -> tuple[float, float]:
    """The whole algorithm. The robot itself is at (0, 0), and that answer means stay."""
    return sum(xs) / len(xs), sum(ys) / len(ys)


def serve(calls: zmq.Socket[bytes], replies: zmq.Socket[bytes]) -> bool:
    """Answers calls until the scheduler falls silent, and says whether there were any."""
    patience_ms, heard = 2000, False
    while calls.poll(patience_ms):
        call = Call.FromString(calls.recv()[len(TOPIC):])
        patience_ms, heard = call.patience_ms, True
        reply = Reply(version=1, token=call.token, topic=TOPIC, secret=SECRET)
        if call.version != 1:
            sys.exit(f"the scheduler speaks protocol {call.version}")
        elif call.HasField("goodbye"):
            sys.exit(call.goodbye.refusal or 0)
        elif call.HasField("roll_call"):
            reply.hello.process_id, reply.hello.host = PROCESS_ID, socket.gethostname()
            reply.hello.algorithm, reply.hello.revision = "robot.py", 2
        elif call.HasField("look"):
            points = call.look.points
            reply.move.x, reply.move.y = destination(points[0::2], points[1::2])
        else:
            continue
        replies.send(reply.SerializeToString())
    return heard


context: zmq.Context[zmq.Socket[bytes]] = zmq.Context()
context.setsockopt(zmq.LINGER, 0)
context.setsockopt(zmq.IPV6, HOST.startswith("["))
heard_at = time.monotonic()
while time.monotonic() - heard_at < TIMEOUT:
    with context.socket(zmq.SUB) as calls, context.socket(zmq.PUSH) as replies:
        calls.setsockopt(zmq.SUBSCRIBE, TOPIC)
        replies.connect(f"tcp://{HOST}:{PORT}")
        calls.connect(f"tcp://{HOST}:{int(PORT) + 1}")
        if serve(calls, replies):
            heard_at = time.monotonic()
sys.exit("no scheduler answered")
