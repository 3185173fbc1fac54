"""Includes and calls run one way."""
import graphlib
import re
import subprocess

import pytest

from harness import BUILD, ROOT


def declared_layers():
    """Each layer's folders, and the layers that it links, from the CMakeLists files."""
    folders, links = {}, {}
    for top in "common", "robotd", "scheduler":
        for name, rest in re.findall(r"^add_layer\((\w+)(.*?)\)$",
                                     (ROOT / top / "CMakeLists.txt").read_text(), re.M | re.S):
            parts = re.split(r"\b(IN|LINKS|FOLDERS)\b", rest)
            words = {key: value.split() for key, value in zip(parts[1::2], parts[2::2])}
            for folder in words.get("IN", [name]) + words.get("FOLDERS", []):
                folders[ROOT / top / folder] = name
            links[name] = words["LINKS"]
    folders |= {ROOT / "robotd": "robotd", ROOT / "scheduler/cli": "cli",
                ROOT / "scheduler/library": "library"}
    return folders, links | {"robotd": ["decider", "wire"], "cli": list(links), "library": ["job"]}


FOLDERS, LINKS = declared_layers()


def reachable(layer):
    return {layer}.union(*(reachable(other) for other in LINKS.get(layer, [])))


def wrong_includes(path, text):
    allowed = reachable(FOLDERS[path.parent])
    return [header for header in re.findall(r'^#include "(.*/.*)"', text, re.M)
            if FOLDERS[(ROOT / header).parent] not in allowed]


def test_a_file_includes_only_the_layers_that_its_own_links():
    sources = [path for top in ("common", "robotd", "scheduler")
               for path in (ROOT / top).rglob("*.[ch]")]
    assert len(sources) > 100
    assert not {path: wrong for path in sources
                if (wrong := wrong_includes(path, path.read_text()))}


@pytest.mark.parametrize("folder", ["common", "scheduler/trace", "scheduler/job"])
def test_no_modules_include_each_other_in_a_circle(folder):
    """A module is a header with the source of its name."""
    includes = {}
    for path in (ROOT / folder).rglob("*.[ch]"):
        module = str(path.relative_to(ROOT).with_suffix(""))
        headers = re.findall(r'^#include "(.*)\.h"', path.read_text(), re.M)
        includes.setdefault(module, set()).update(set(headers) - {module})
    assert len(includes) > 5
    graphlib.TopologicalSorter(includes).prepare()


@pytest.mark.parametrize("source, header", [
    ("scheduler/world", "scheduler/judge/goal.h"), ("scheduler/world", "robotd/algorithm/x.h"),
    ("scheduler/judge", "robotd/algorithm/x.h"), ("scheduler/judge", "scheduler/input/x.h"),
    ("robotd/algorithm", "scheduler/world/x.h"), ("robotd/algorithm", "common/wire/x.h"),
    ("scheduler/scenario", "scheduler/net/x.h"), ("scheduler/run", "scheduler/report/x.h"),
    ("scheduler/trace", "scheduler/render/x.h"), ("robotd", "scheduler/swarm/x.h"),
    *[(f"scheduler/{layer}", header) for layer in ("run", "trace", "sweep", "search")
      for header in ("scheduler/net/x.h", "common/wire/x.h")]])
def test_an_include_that_runs_the_wrong_way_is_caught(source, header):
    assert wrong_includes(ROOT / source / "x.c", f'#include "{header}"\n') == [header]


def borrowed_fitting(text):
    """What the text uses of the code with which robots choose, fit and test their curves."""
    code = re.sub(r"//.*", "", text)
    theirs = "".join((ROOT / f"common/geometry/{name}.h").read_text()
                     for name in ("conic", "crossings", "curve", "fit", "pattern", "spread"))
    names = {*re.findall(r"^\w[\w ]* \*?(\w+)\(", theirs, re.M),
             "crowd_find_last_off", "crowd_select_on"}
    names.remove("conic_out")  # only moves the judge's own curve to the world's coordinates
    return sorted(names & set(re.findall(r"\w+", code)))


def test_the_judge_shares_no_fitting_code_or_tolerance_with_the_robots():
    judge = {path: path.read_text() for path in (ROOT / "scheduler/judge").rglob("*.[ch]")}
    assert not {path: names for path, text in judge.items() if (names := borrowed_fitting(text))}
    conic = [text for path, text in judge.items() if path.parent.name == "conic"]
    assert len(conic) > 5 and "common/geometry/tolerance.h" not in "".join(conic)
    assert borrowed_fitting("pattern_through(p); f = conic_within; // fit_conic") == [
        "conic_within", "pattern_through"]


@pytest.mark.release_only
def test_no_files_share_a_name_or_call_each_other_in_a_circle():
    objects = [path for top in ("common", "robotd", "scheduler")
               for path in (BUILD / top).rglob("*.c.o")
               if (ROOT / top / str(path).split(".dir/")[1][:-2]).exists()]
    listing = subprocess.run(["nm", "-gAP", *objects], capture_output=True, text=True, check=True)
    rows = [line.split()[:3] for line in listing.stdout.splitlines()]
    owner = {symbol: file for file, symbol, kind in rows if kind in "Ti"}
    # From a static library, the linker would take one of two without a word.
    assert {symbol for file, symbol, kind in rows
            if kind == "T" and owner[symbol] != file} == {"main"}
    calls = {}
    for file, symbol, kind in rows:
        if kind == "U" and symbol in owner:
            calls.setdefault(file, set()).add(owner[symbol])
    assert len(calls) > 50
    graphlib.TopologicalSorter(calls).prepare()
