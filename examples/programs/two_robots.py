#!/usr/bin/env python3
"""Rules by which two robots with lights try to meet.

Usage: two_robots.py NAME, or two_robots.py ROW... with a rule of your own.

A row such as 'h1 o0' has an action for each colour that the other robot may show. An action is a
move (s to stay, h for half way, o to the other) and the colour to show next. A rule has one row,
or one for each colour of the robot's own light.
"""
import json
import re
import sys
from typing import Any

RULES = {
    "stay": ["s0"],
    "to-other": ["o0"],
    "half-way": ["h0"],
    "viglietta-2": ["h1 o0", "s1 s0"],
    "viglietta-3": ["h1 o0 s0", "s1 s2 o1", "o2 s2 s0"],
    "heriban-2": ["h1 o0", "s1 s0"],  # but see rests_when_met
    "flocchini-3": ["h1 s2 o0"],
    "okumura-3": ["h1 s2 o1"],
    "okumura-4": ["h1 s2 o3 s0"],
    "okumura-5": ["h1 s2 o3 s4 s0"],
}
PART_OF_THE_WAY = {"s": 0.0, "h": 0.5, "o": 1.0}


def read_table(rows: list[str]) -> list[list[str]]:
    table = [row.split() for row in rows]
    colours = len(table[0]) if table else 0
    actions = [action for row in table for action in row]
    if not (colours and len(table) in (1, colours) and all(len(row) == colours for row in table)
            and all(re.fullmatch(r"[sho]\d+", a) and int(a[1:]) < colours for a in actions)):
        sys.exit(f"{__doc__}\nNames: {', '.join(RULES)}")
    return table


def pick(choices: list[Any], colour: Any) -> Any:
    if len(choices) == 1:
        return choices[0]
    if colour is None or colour >= len(choices):
        sys.exit(f"this rule needs --lights {len(choices)}, and to see the lights that it reads")
    return choices[colour]


def decide(table: list[list[str]], rests_when_met: bool, look: dict[str, Any]) -> object:
    if len(look["points"]) != 2:
        sys.exit("these rules are for two robots that see each other")
    x, y = look["points"][1]
    own, others = look.get("lights", [None, None])
    action = pick(pick(table, own), others)
    if rests_when_met and own == 0 and x == y == 0:
        action = "s0"
    part = PART_OF_THE_WAY[action[0]]
    to = [part * x, part * y]
    return {"to": to, "light": int(action[1:])} if "lights" in look else to


def main(words: list[str]) -> None:
    name = " ".join(words)
    table = read_table(RULES.get(name, words))
    for line in sys.stdin:
        print(json.dumps(decide(table, name == "heriban-2", json.loads(line))))


if __name__ == "__main__":
    main(sys.argv[1:])
