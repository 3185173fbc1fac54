"""SVG and CSV output."""
import csv
from xml.etree import ElementTree

import pytest

from harness import EXAMPLES, read_trace

ELEVEN = EXAMPLES / "f5-ellipse.yaml"
NASTY = '=1+1,"</text></script><script>alert(1)</script>&amp;'


def texts(path):
    return ["".join(node.itertext()) for node in ElementTree.parse(path).iter()
            if node.tag.endswith("}text")]


def test_the_figure_has_a_panel_for_each_round_and_a_legend(lab):
    lab.run(ELEVEN, "--render", "o.svg")
    words = " | ".join(texts(lab / "o.svg"))
    for expected in "Round 1", "Round 2", "Type O", "crashed", "uniform point", "enclosing circle":
        assert expected in words
    assert "stroke-dasharray" in (lab / "o.svg").read_text()


def test_run_and_render_write_the_same(lab):
    names = "o.svg", "o.html", "o.csv"
    lab.run(ELEVEN, *[f"--render=run-{name}" for name in names])
    lab.scheduler("render", lab.trace_of(ELEVEN), *[f"--output={name}" for name in names])
    assert all((lab / name).read_bytes() == (lab / f"run-{name}").read_bytes() for name in names)


def test_the_table_has_the_traces_doubles(lab):
    trace = read_trace(lab.trace_of(ELEVEN, "--render", "o.csv"))
    rows = list(csv.DictReader((lab / "o.csv").read_text().splitlines()))
    assert len(rows) == 11 * (len(trace) - 1)
    for row in rows:
        record, robot = trace[int(row["round"])], int(row["robot"])
        assert [float(row["x"]), float(row["y"])] == record["positions"][robot]
        assert row["crashed"] == str(int(robot in record["crashed"]))


def test_a_name_stays_text(lab):
    lab.run("--in-process", "--name", NASTY, "--render", "o.svg", "--render", "o.csv")
    assert NASTY in texts(lab / "o.svg")
    assert next(csv.DictReader((lab / "o.csv").read_text().splitlines()))["scenario"] == "'" + NASTY


@pytest.mark.parametrize("name", ["o.svg", "o.html", "o.csv"])
def test_a_failed_render_leaves_the_old_file(lab, name):
    lines = lab.trace_of(ELEVEN, "--in-process").read_text().splitlines(keepends=True)
    lab.write(name, "precious")
    assert "t:3" in lab.refuses("render", lab.write("t", "".join(lines[:2]) + "junk\n"), "-o", name)
    assert (lab / name).read_text() == "precious" and not list(lab.folder.glob("*.part"))
