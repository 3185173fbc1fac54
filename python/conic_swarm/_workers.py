"""Copies of this interpreter, so that a Python function can use every core."""
import ctypes
import os
import pickle
import signal
import sys
import warnings
from contextlib import suppress
from typing import Any

from ._errors import Broken
from ._functions import Failure, Functions

PR_SET_PDEATHSIG = 1
_prctl = ctypes.CDLL(None).prctl


def die_with(parent: int) -> None:
    _prctl(PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    if os.getppid() != parent:
        os._exit(1)


def _flush() -> None:
    for stream in sys.stdout, sys.stderr:
        with suppress(Exception):
            stream.flush()


class _Pipe:
    """Leaner than multiprocessing's, which would slow a sweep down."""

    def __init__(self, reading: int, writing: int) -> None:
        self._reader, self._writer = open(reading, "rb", 1 << 16), open(writing, "wb", 1 << 16)

    def send(self, value: object) -> None:
        self._writer.write(pickle.dumps(value))
        self._writer.flush()

    def receive(self) -> Any:
        return pickle.load(self._reader)

    def close(self) -> None:
        self._reader.close()
        with suppress(OSError):
            self._writer.close()


def _serve(functions: Functions, pipe: _Pipe) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    while True:
        method, question = pipe.receive()
        try:
            answer = getattr(functions, method)(*question)
        except BaseException as error:
            answer = Failure(error, method, question)
        _flush()
        pipe.send(answer)


class Worker:
    """It is forked, so any function will do, and its modules are loaded already."""

    def __init__(self, functions: Functions) -> None:
        questions, answers = os.pipe(), os.pipe()
        self._pipe, theirs = _Pipe(answers[0], questions[1]), _Pipe(questions[0], answers[1])
        parent = os.getpid()
        _flush()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # of the engine's threads
            self._pid = os.fork()
        if self._pid == 0:
            try:
                die_with(parent)
                _serve(functions, theirs)
            finally:
                os._exit(1)
        theirs.close()

    def ask(self, method: str, question: tuple[Any, ...]) -> Any:
        try:
            self._pipe.send((method, question))
            return self._pipe.receive()
        except (EOFError, OSError, pickle.UnpicklingError):
            raise Broken("the function's process died; threads=1 runs it in this one") from None

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.kill(self._pid, signal.SIGKILL)

    def close(self) -> None:
        with suppress(ChildProcessError):
            os.waitpid(self._pid, 0)
        self._pipe.close()
