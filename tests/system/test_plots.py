"""A sweep's plot has the sweep's numbers."""
import pytest
from drawing import Drawing, discs, groups, strokes, tagged

GATHERING = "sweep", "--algorithm", "gathering", "--faults", 0, "--runs", 20, "--failures", ""
VARIED = *GATHERING, "--robots", "4,8,12", "--schedule", "sequential,ssync"


def reader_of(chart):
    """Turns a height on the paper into a value, by the numbers on the y axis."""
    ticks = [(float(text.get("y")) - 4, float(text.text)) for text in tagged(chart, "text")
             if text.get("text-anchor") == "end"]
    (y0, low), (y1, high) = ticks[0], ticks[-1]
    return lambda point: low + (point.imag - y0) * (high - low) / (y1 - y0)


def test_markers_and_bars_stand_at_the_sweeps_numbers(lab):
    totals = lab.scheduler(*VARIED, "--max-rounds", 40, "--plot", "p.svg", "--json", status=1).json
    cells = totals["cells"][:3]
    assert len({cell["formed"] for cell in cells}) == 3
    plot = Drawing(lab / "p.svg")
    assert {"robots", "schedule sequential", "schedule ssync"} <= set(plot.texts)
    success, rounds, *_ = groups(plot.root, "chart")
    for chart, values in [(success, [100 * cell["formed"] / cell["runs"] for cell in cells]),
                          (rounds, [cell["mean_rounds"] for cell in cells])]:
        markers = discs(groups(chart, "series")[0], "marker")
        assert [reader_of(chart)(at) for at, _ in markers] == pytest.approx(values, abs=0.2)
    longest = [reader_of(rounds)(bar[1]) for bar in strokes(rounds, "bar")[:9:3]]
    assert longest == pytest.approx([cell["max_rounds_taken"] for cell in cells], abs=0.2)


def test_no_failure_in_twenty_runs_is_not_certainty(lab):
    lab.scheduler(*GATHERING, "--robots", 4, "--plot", "p.svg")
    success = groups(Drawing(lab / "p.svg").root, "chart")[0]
    assert [reader_of(success)(end) for end in strokes(success, "bar")[0]] == pytest.approx(
        [100 * 20 / (20 + 1.96 ** 2), 100], abs=0.2)


def test_where_no_run_met_the_goal_there_are_no_rounds(lab):
    lab.scheduler(*GATHERING, "--robots", "8,12", "--schedule", "sequential", "--max-rounds", 2,
                  "--plot", "p.svg", status=1)
    success, rounds = groups(Drawing(lab / "p.svg").root, "chart")
    assert [reader_of(success)(at) for at, _ in discs(success, "marker")] == [0, 0]
    assert not groups(rounds, "marker")


def test_merged_shards_give_the_plot_of_the_whole(lab):
    flags = "--against", "schedule", "--theme", "dark"
    lab.scheduler(*VARIED, "--plot", "whole.svg", *flags)
    shards = [lab.write(f"{i}.json", lab.scheduler(*VARIED, "--shard", f"{i}/2", "--json").out)
              for i in (1, 2)]
    lab.scheduler("merge", *shards, "--plot", "merged.svg", *flags)
    assert (lab / "merged.svg").read_text() == (lab / "whole.svg").read_text()
    assert {"schedule", "ssync", "n = 12"} <= set(Drawing(lab / "whole.svg").texts)


@pytest.mark.parametrize("flags, cause", [
    (["--plot", "p.svg", "--against", "delta"], "robots, faults, layout, schedule"),
    (["--plot", "p.html"], ".svg, .pdf or .png"), (["--plot", "no/p.svg"], "no/p.svg"),
    (["--against", "robots"], "--plot"), (["--plot", "p.svg", "--csv", "p.svg"], "p.svg")])
def test_a_slip_is_refused_before_any_run(lab, flags, cause):
    assert cause in lab.refuses(*VARIED, "--runs", 10 ** 12, *flags)
