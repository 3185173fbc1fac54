"""The formats of `render`, its themes, and its refusals."""
import csv
import re

import pytest
from drawing import Drawing
from PIL import Image

from harness import EXAMPLES, ROBOTD, SCHEDULER, need_tools, read_trace

ELEVEN = EXAMPLES / "f5-ellipse.yaml"
NASTY = '=1+1,"</text></script><script>alert(1)</script>&amp;'


def test_the_figure_has_a_panel_for_each_round_and_a_legend(lab):
    lab.run(ELEVEN, "--render", "o.svg")
    words = Drawing(lab / "o.svg").words
    for expected in "Round 1", "Round 2", "Type O", "crashed", "uniform point", "enclosing circle":
        assert expected in words
    assert "stroke-dasharray" in (lab / "o.svg").read_text()


def test_run_and_render_write_the_same(lab):
    names = "o.svg", "o.pdf", "o.png", "o.html", "o.csv"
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
    assert NASTY in Drawing(lab / "o.svg").texts
    assert next(csv.DictReader((lab / "o.csv").read_text().splitlines()))["scenario"] == "'" + NASTY


@pytest.mark.parametrize("name", ["o.svg", "o.pdf", "o.html", "o.csv"])
def test_a_failed_render_leaves_the_old_file(lab, name):
    lines = lab.trace_of(ELEVEN, "--in-process").read_text().splitlines(keepends=True)
    lab.write(name, "precious")
    assert "t:3" in lab.refuses("render", lab.write("t", "".join(lines[:2]) + "junk\n"), "-o", name)
    assert (lab / name).read_text() == "precious" and not list(lab.folder.glob("*.part"))


def test_a_pdf_has_the_figures_words_as_text_in_embedded_fonts(lab):
    need_tools("pdftotext", "pdffonts")
    lab.run(ELEVEN, "--in-process", "--name", NASTY + " (\\) é\x01\uffff", "--render", "o.pdf")
    words = lab.call("pdftotext", "o.pdf", "-").out
    assert all(part in words for part in (NASTY, "(\\) é", "Round 2", "Formed an ellipse"))
    embedded = re.findall(r"(yes|no) +\w+ +\w+ +\d+ +\d+$", lab.call("pdffonts", "o.pdf").out, re.M)
    assert set(embedded) == {"yes"}


@pytest.mark.parametrize("theme, light_paper", [("light", True), ("dark", False)])
def test_a_png_has_its_robots_where_the_svg_has_and_they_show_in_grey(lab, theme, light_paper):
    lab.scheduler("render", lab.trace_of(ELEVEN, "--in-process"), "-o", "o.png", "-o", "o.svg",
                  "--theme", theme)
    grey = Image.open(lab / "o.png").convert("L")
    paper = grey.getpixel((1, 1))
    assert (paper > 128) == light_paper
    panel = Drawing(lab / "o.svg").panels[-1]
    corner = complex(*map(float, re.findall(r"[\d.]+", panel.node.get("transform"))))
    assert len(panel.markers()) == 11
    for at in (3 * (corner + marker) for marker in panel.markers()):
        assert abs(grey.getpixel((int(at.real), int(at.imag))) - paper) > 100


def test_the_table_takes_a_list_of_rounds(lab):
    trace = lab.trace_of(EXAMPLES / "models/go-to-centre.yaml", "--in-process")
    lab.scheduler("render", trace, "-o", "o.csv", "--rounds", "1,5,end")
    rows = csv.DictReader((lab / "o.csv").read_text().splitlines())
    assert sorted({int(row["round"]) for row in rows}) == [0, 1, 4, 5, len(read_trace(trace)) - 2]


@pytest.mark.parametrize("flags, cause", [
    ("-o o.svg --rounds 1,,2", "--rounds"), ("-o o.svg --rounds 3-2", "--rounds"),
    ("-o o.svg --theme blue", "dark"), ("-o o.svg --sight 11", "0 to 10"),
    ("-o o.svg --across 0", "--across"), ("-o o.html --trajectories", ".svg, .pdf or .png"),
    ("-o o.svg --trajectories --sight 1", "--sight")])
def test_a_bad_flag_is_refused(lab, flags, cause):
    assert cause in lab.refuses("render", lab.trace_of(ELEVEN, "--in-process"), *flags.split())
    assert not list(lab.folder.glob("o.*"))


def test_cairo_is_loaded_only_for_pdf_and_png(lab):
    assert "cairo" not in lab.call("ldd", SCHEDULER, ROBOTD).out
    # The loader finds this first, as if the package were broken.
    lab.write("libcairo.so.2", "")
    without = {"LD_LIBRARY_PATH": str(lab.folder)}
    lab.run(ELEVEN, "--in-process", "--render", "o.svg", env=without)
    refusal = lab.refuses("run", ELEVEN, "--render", "o.pdf", "--trace", "t", env=without)
    assert "libcairo2" in refusal
    assert not (lab / "t").exists()
