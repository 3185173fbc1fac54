"""conic_swarm.h, for ctypes."""
import ctypes
import json
import struct
from ctypes import CFUNCTYPE, c_char_p, c_int, c_size_t, c_uint64, c_void_p
from functools import lru_cache
from pathlib import Path
from typing import Any

HOME = Path(__file__).parent

POINT = struct.Struct("dd")
LOOK = struct.Struct("NNNPPNddd")
MOVE = struct.Struct("ddiP")
WHY_IN_MOVE = MOVE.size - struct.calcsize("P")

HOOKS: dict[str, Any] = {
    "context": c_void_p,
    "decide": c_void_p,
    "progress": CFUNCTYPE(None, c_void_p, c_uint64, c_uint64),
    "warn": CFUNCTYPE(None, c_void_p, c_char_p),
    "decide_many": CFUNCTYPE(c_int, c_void_p, c_void_p, c_size_t, c_size_t, c_void_p),
    "judge": CFUNCTYPE(c_void_p, c_void_p, c_char_p),
    "next_start": CFUNCTYPE(c_void_p, c_void_p)}


class Hooks(ctypes.Structure):
    _fields_ = [("size", c_size_t), *HOOKS.items()]


@lru_cache(maxsize=None)
def library() -> ctypes.CDLL:
    loaded = ctypes.CDLL(str(HOME / "lib/libconicswarm.so"))
    loaded.cs_new.restype = c_void_p
    loaded.cs_result.restype = loaded.cs_error.restype = c_char_p
    loaded.cs_free.restype = loaded.cs_cancel.restype = None
    return loaded


def _plain(value: Any) -> Any:
    if hasattr(value, "__fspath__"):
        return value.__fspath__()
    if hasattr(value, "__array__"):
        return value.__array__().tolist()
    if isinstance(value, (set, frozenset, range)):
        return list(value) if isinstance(value, range) else sorted(value)
    raise TypeError(f"expected a number, text, a path, a list or a dict, not {value!r}")


def to_json(value: object) -> str:
    return json.dumps(value, default=_plain, allow_nan=False)


class Job:
    """A cs_job. `hooks` are functions, by the names of cs_hooks."""

    def __init__(self, **hooks: Any) -> None:
        self._library = library()
        self._hooks = Hooks(ctypes.sizeof(Hooks),
                            **{name: HOOKS[name](hook) for name, hook in hooks.items()})
        self._job = c_void_p(self._library.cs_new(ctypes.byref(self._hooks)))
        if not self._job:
            raise MemoryError

    def set(self, name: str, text: str) -> None:
        if self._library.cs_set(self._job, name.encode(), text.encode()):
            raise MemoryError

    def do(self, verb: str) -> tuple[int, str, str]:
        """The status, the result and the error. Other threads go on meanwhile."""
        status = getattr(self._library, f"cs_{verb}")(self._job)
        return (status, self._library.cs_result(self._job).decode(errors="replace"),
                self._library.cs_error(self._job).decode(errors="replace"))

    def cancel(self) -> None:
        self._library.cs_cancel(self._job)

    def close(self) -> None:
        self._library.cs_free(self._job)
        self._job = c_void_p()


def describe(what: str) -> dict[str, str]:
    """The help for each of the "keys", or for each flag of a "run", "sweep" or "search"."""
    job = Job()
    names = json.loads(job.do("describe")[1])[what]
    job.close()
    return {name.replace("-", "_"): text for name, text in names.items()}
