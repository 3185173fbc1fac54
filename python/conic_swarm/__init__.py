"""Conic Swarm: run, sweep and search swarms of robots. `keywords()` lists what each call takes."""
from ._calls import keywords, load, run, search, sweep
from ._errors import BadInput, Broken, SwarmWarning
from ._functions import Look, State
from ._results import Run, Search, Sweep

__all__ = ["BadInput", "Broken", "Look", "Run", "Search", "State", "SwarmWarning", "Sweep",
           "keywords", "load", "run", "search", "sweep"]
