"""One call of the library. The engine gets a thread, and the caller's thread stays in Python: it
hears Ctrl-C, draws the progress, and runs the user's code unless workers do."""
import ctypes
import json
import threading
from collections.abc import Callable, Iterable
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any, NoReturn, Optional

from ._errors import BadInput, check, warn
from ._functions import Failure, Functions
from ._library import MOVE, WHY_IN_MOVE, Job, to_json
from ._progress import TICK, Progress
from ._workers import Worker

Json = dict[str, Any]


class _Stopped(Exception):
    """The caller no longer answers."""


def _throw(error: BaseException) -> NoReturn:
    raise error


def _address(text: bytes) -> int:
    return ctypes.cast(ctypes.c_char_p(text), ctypes.c_void_p).value or 0


class Work:
    def __init__(self, functions: Functions, progress: Progress, *, uses_workers: bool = False,
                 starts: Optional[Iterable[Any]] = None) -> None:
        self._functions = functions
        self._progress = progress
        self._uses_workers = uses_workers
        self._starts = None if starts is None else map(to_json, starts)
        self._workers: list[Worker] = []
        self._idle: SimpleQueue[Worker] = SimpleQueue()
        self._requests: SimpleQueue[Optional[Callable[[], Any]]] = SimpleQueue()
        self._replies: SimpleQueue[Any] = SimpleQueue()
        self._turn = threading.Lock()
        self._stopped = False
        self._lent: dict[object, object] = {}  # text that the engine may still read

    def perform(self, verb: str, settings: Json) -> Json:
        texts = {}
        for name, value in settings.items():
            try:
                texts[name] = to_json(value)
            except (TypeError, ValueError) as error:
                raise BadInput(f"{name}: {error}") from None
        job = Job(**self._hooks())
        for name, text in texts.items():
            job.set(name, text)
        ends = []

        def engine() -> None:
            try:
                ends.append(job.do(verb))
            finally:
                self._requests.put(None)

        thread = threading.Thread(target=engine, name="conic_swarm", daemon=True)
        try:
            thread.start()
            self._serve()
        finally:
            self._stopped = True
            job.cancel()
            self._replies.put(_Stopped)
            for worker in self._workers:
                worker.kill()
            thread.join()
            job.close()
            for worker in self._workers:
                worker.close()
            self._progress.clear()
        status, result, message = ends[0]
        check(status, message)
        return dict(json.loads(result))

    def _serve(self) -> None:
        while True:
            self._progress.draw()
            try:
                request = self._requests.get(timeout=TICK)
            except Empty:
                continue
            if request is None:
                return
            self._replies.put(request())

    def _fork(self) -> Worker:
        self._workers.append(Worker(self._functions))
        return self._workers[-1]

    # The rest runs on the engine's threads.

    def _by_caller(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """If the function raises, it does so in the caller, which then stops the work."""
        with self._turn:
            if not self._stopped:
                self._requests.put(partial(function, *arguments))
                if (reply := self._replies.get()) is not _Stopped:
                    return reply
        raise _Stopped

    def _ask(self, method: str, *question: Any) -> Any:
        if not self._uses_workers:
            return self._by_caller(getattr(self._functions, method), *question)
        try:
            worker = self._idle.get_nowait()
        except Empty:
            worker = self._by_caller(self._fork)
        answer = worker.ask(method, question)
        if isinstance(answer, Failure):
            self._by_caller(answer.raise_again, self._functions)
        self._idle.put(worker)
        return answer

    def _lend(self, hook: str, text: bytes) -> int:
        self._lent[hook, threading.get_ident()] = text
        return _address(text)

    def _decide_many(self, looks: int, count: int, size: int, moves: int) -> int:
        answers, whys = self._ask("decide_many", ctypes.string_at(looks, size), looks, count)
        ctypes.memmove(moves, answers, len(answers))
        if not whys:
            return 0
        texts = {why: why.encode(errors="replace") for why in set(whys.values())}
        self._lent["why", threading.get_ident()] = texts
        for number, why in whys.items():
            field = ctypes.c_char_p.from_address(moves + number * MOVE.size + WHY_IN_MOVE)
            field.value = texts[why]
        return 0

    def _judge(self, state: bytes) -> int:
        return self._lend("judge", self._ask("rule", state))

    def _next_start(self) -> int:
        return self._lend("start", self._by_caller(next, self._starts, "").encode())

    def _count(self, done: int, total: int) -> None:
        self._progress.counts = done, total

    def _warn(self, text: bytes) -> None:
        self._by_caller(self._progress.clear)
        self._by_caller(warn, text.decode(errors="replace"))

    def _guard(self, hook: Callable[..., Any], failed: Any, _: object, *arguments: Any) -> Any:
        """No exception may reach ctypes, which would print it and make an answer up."""
        try:
            return hook(*arguments)
        except BaseException as error:
            self._requests.put(partial(_throw, error))
            return failed

    def _hooks(self) -> dict[str, Any]:
        hooks = {"warn": partial(self._guard, self._warn, None)}
        if self._progress.shown:
            hooks["progress"] = partial(self._guard, self._count, None)
        if self._functions.algorithm is not None:
            hooks["decide_many"] = partial(self._guard, self._decide_many, 1)
        if self._functions.judge is not None:
            hooks["judge"] = partial(self._guard, self._judge, None)
        if self._starts is not None:
            hooks["next_start"] = partial(self._guard, self._next_start, None)
        return hooks
