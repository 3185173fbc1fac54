"""Reads the code blocks of the README and docs/, so that tests run what the manual shows.

A `console` block holds commands after `$ `, each followed by lines that it must print.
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


def furnish(lab):
    """Makes the lab's folder look like the project's root, where the manual's commands run."""
    for name in "deploy", "examples", "proto", "tests":
        (lab / name).symlink_to(ROOT / name)
