"""Programs of one expression, for the tests of verdicts on two or three robots."""
from harness import PYTHON

STATUSES = {"holds": 0, "fails": 1, "undecided": 4}
PAIR = {"robots": [[0, 0], [1, 0]], "faults": 0, "goal": "gather"}
SOURCE = """import cmath, json, random, sys
for n, line in enumerate(sys.stdin):
    look = json.loads(line)
    others = [complex(*point) for point in look['points'][1:]] or [0j]
    z, near, far = others[-1], min(others, key=abs), max(others, key=abs)
    coin, light = look.get('random'), look.get('lights', [0])[0]
    answer = {answer}
    to, *colour = answer if isinstance(answer, tuple) else [answer]
    to = [complex(to).real, complex(to).imag]
    print(json.dumps({{'to': to, 'light': int(colour[0])}} if colour else to))
"""


def pair(lab, **keys):
    return lab.write("pair.yaml", {**PAIR, **keys})


def program(lab, answer):
    """`z` is the last other robot, and `n` counts the looks. A tuple is a place and a colour."""
    lab.write("p.py", SOURCE.format(answer=answer))
    return ["--program", f"{PYTHON} -S p.py"]


def search(lab, verdict, *arguments):
    found = lab.scheduler("search", "--json", *arguments, status=STATUSES[verdict]).json
    assert found["verdict"] == verdict
    return found
