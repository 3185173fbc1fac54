"""Reads the code blocks of the README and docs/, so that tests run what the manual shows.

A `console` block holds commands after `$ `, each followed by nothing or by what it prints.
There, `...` stands for what is left out: any lines if it is alone, or else part of its line.
A block that needs more than this machine has a name after its language, and a test asks for it.
"""
import re
from collections import namedtuple

from harness import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
Block = namedtuple("Block", "language name text")


def blocks_of(page):
    return [Block(*match) for match in
            re.findall(r"^```(\w+) ?(.*)\n((?:.*\n)*?)```$", page.read_text(), re.MULTILINE)]


def shown(name):
    """The text of the one block of that name."""
    (text,) = [block.text for page in PAGES for block in blocks_of(page) if block.name == name]
    return text


def is_excerpt(lines, out, err):
    """Lines that begin with the program's name are looked for on standard error."""
    def pattern(line):
        parts = map(re.escape, line.split("..."))
        return r"(?:.*\n)*" if line == "..." else ".*".join(parts) + r"\n"

    warnings = [line for line in lines if line.startswith("scheduler: ")]
    rest = "".join(pattern(line) for line in lines if line not in warnings)
    return all([re.fullmatch(rest, out), *(re.search(pattern(line), err) for line in warnings)])


def furnish(lab):
    """Makes the lab's folder look like the project's root, where the manual's commands run."""
    for name in "common", "deploy", "examples", "proto", "tests":
        (lab / name).symlink_to(ROOT / name)
