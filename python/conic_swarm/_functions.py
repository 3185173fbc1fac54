"""The user's algorithm and judge: what they are given, and what they may answer."""
import json
import operator
import pickle
import struct
import traceback
from collections.abc import Callable
from contextlib import suppress
from math import ldexp
from typing import Any, NamedTuple, NoReturn, Optional

from ._errors import Broken
from ._library import LOOK, MOVE, POINT, to_json

Point = tuple[float, float]
Move = tuple[float, float, int, Optional[str]]
SAME_LIGHT = -1


class Look(NamedTuple):
    """All that a robot knows, in its private frame. None stands for what the model lacks."""
    points: list[Point]  # the first is the robot itself, at (0, 0)
    faults: int = 0
    lights: Optional[list[Optional[int]]] = None
    visibility: Optional[float] = None
    error: Optional[float] = None
    random: Optional[float] = None


class State(NamedTuple):
    """What a judge is shown, in global coordinates and in the robots' order."""
    points: list[Point]
    lights: list[int]
    crashed: list[int]
    byzantine: list[int]
    faults: int


Algorithm = Callable[[Look], Any]
Judge = Callable[[State], Any]


def _fields(line: bytes, kind: Any) -> Any:
    """From the line that a program reads."""
    fields = json.loads(line)
    fields["points"] = [(float(x), float(y)) for x, y in fields["points"]]
    return kind(**{name: fields[name] for name in kind._fields if name in fields})


def _read_move(answer: Any) -> Move:
    """ldexp() makes a float of any real number, and unlike float() of no text."""
    light, why = SAME_LIGHT, None
    try:
        if not isinstance(answer, dict):
            x, y = answer
            return ldexp(x, 0), ldexp(y, 0), light, why
        rest = dict(answer)
        x, y = rest.pop("to")
        colour, why = rest.pop("light", None), rest.pop("why", None)
        if colour is not None:
            light = operator.index(colour)
        if rest or (colour is not None and not 0 <= light < 2**31) or (
                why is not None and not isinstance(why, str)):
            raise ValueError
        return ldexp(x, 0), ldexp(y, 0), light, why
    except (TypeError, ValueError, KeyError):
        raise TypeError(f'the function returned {answer!r}; expected (x, y), or a dict with "to" '
                        'and perhaps a colour as "light" and text as "why"') from None


def _mark(error: Exception, name: str, given: object) -> None:
    vars(error)[name] = given
    vars(error).setdefault("__notes__", []).append(f"The {name} was {str(given)[:2000]}")


class Functions:
    """Each method takes the engine's question and gives its answer, in any process."""

    def __init__(self, algorithm: Optional[Algorithm], judge: Optional[Judge]) -> None:
        self.algorithm = algorithm
        self.judge = judge

    def decide_many(self, block: bytes, address: int, count: int) -> tuple[bytes, dict[int, str]]:
        """For the block that lay at `address`: the moves, and each why by its move's number."""
        function, make, pack = self.algorithm, tuple.__new__, MOVE.pack
        assert function
        start = count * LOOK.size
        all_points: list[Any] = list(POINT.iter_unpack(block[start:]))
        origin, width = address + start, POINT.size
        moves: list[bytes] = []
        whys = {}
        for _, faults, seen, at, lit, _, sight, coin, blur in LOOK.iter_unpack(block[:start]):
            first = (at - origin) // width
            lights = [None if light < 0 else light for light in
                      struct.unpack_from(f"{seen}i", block, lit - address)] if lit else None
            look = make(Look, (all_points[first:first + seen], faults, lights, sight or None,
                               blur or None, coin if coin >= 0 else None))
            try:
                x, y, light, why = _read_move(function(look))
                moves.append(pack(x, y, light, 0))
            except Exception as error:
                _mark(error, "look", look._replace(points=all_points[first:first + seen]))
                raise
            if why:
                whys[len(moves) - 1] = why
        return b"".join(moves), whys

    def decide(self, line: bytes) -> bytes:
        assert self.algorithm
        try:
            x, y, light, why = _read_move(self.algorithm(_fields(line, Look)))
            return json.dumps({"to": [x, y], "why": why,
                               "light": None if light == SAME_LIGHT else light}).encode()
        except Exception as error:
            _mark(error, "look", _fields(line, Look))
            raise

    def rule(self, line: bytes) -> bytes:
        assert self.judge
        try:
            return to_json(self.judge(_fields(line, State))).encode()
        except Exception as error:
            _mark(error, "state", _fields(line, State))
            raise


class Failure:
    """An exception of another process, with the question that led to it."""

    def __init__(self, error: BaseException, method: str, question: tuple[Any, ...]) -> None:
        self.method, self.question = method, question
        self.kind = type(error).__name__
        self.text = "".join(traceback.format_exception(type(error), error, error.__traceback__))
        self.pickled = b""
        with suppress(Exception):
            self.pickled = pickle.dumps(error)

    def raise_again(self, functions: Functions) -> NoReturn:
        """A function keeps nothing, so it should fail here too, with frames for a debugger."""
        try:
            getattr(functions, self.method)(*self.question)
        except BaseException as again:
            if type(again).__name__ == self.kind or isinstance(again, KeyboardInterrupt):
                raise
        cause = Broken(f"the function failed in another process:\n{self.text}")
        try:
            error = pickle.loads(self.pickled)
        except Exception:
            raise cause from None
        raise error from cause
