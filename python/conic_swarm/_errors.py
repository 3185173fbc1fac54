"""The engine's statuses and warnings, as Python has them."""
import os
import traceback
import warnings

OK, FAILED, BAD_INPUT, BROKEN, UNDECIDED = range(5)


class BadInput(ValueError):
    """A keyword, a value or a file was refused."""
    __module__ = "conic_swarm"


class Broken(RuntimeError):
    """The work could not be finished, so there is no verdict."""
    __module__ = "conic_swarm"


class SwarmWarning(UserWarning):
    """What the command would print as a warning."""
    __module__ = "conic_swarm"


def check(status: int, message: str) -> None:
    """A verdict is no error, whichever way it goes."""
    if status not in (OK, FAILED, UNDECIDED):
        raise (BadInput if status == BAD_INPUT else Broken)(message)


def warn(text: str) -> None:
    """It points at the user's line."""
    folders = [os.path.dirname(frame.filename) for frame in reversed(traceback.extract_stack())]
    ours = next((at for at, folder in enumerate(folders) if folder != folders[0]), 0)
    warnings.warn(text, SwarmWarning, stacklevel=ours + 1)
