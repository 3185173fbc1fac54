"""What a figure shows is what the trace says."""
import itertools

import pytest
from drawing import Drawing, discs, groups, strokes

from harness import EXAMPLES, positions_by_round, read_trace

SQUARE = [[0, 0], [8, 0], [8, 6], [0, 6]]
CENTROID = {"algorithm": "centroid", "goal": "gather", "faults": 0, "robots": SQUARE}
HALVING = EXAMPLES / "models/never-gathers.yaml"


def draw(lab, scenario, *flags, run=()):
    path = lab.write("s.yaml", scenario) if isinstance(scenario, dict) else scenario
    trace = lab.trace_of(path, "--in-process", *run, status=None)
    lab.scheduler("render", trace, "-o", "o.svg", *flags)
    return Drawing(lab / "o.svg")


def test_each_number_stands_by_its_robot_and_the_scale_bar_is_true(lab):
    figure = draw(lab, {"faults": 2, "crashed": [1, 3],
                        "robots": [[0, 0], [9, 1], [8, 7], [1, 6], [4, 3]]})
    places = [complex(*point) for point in positions_by_round(lab / "reference.jsonl")[0]]
    panel = figure.panels[0]
    for robot, place in enumerate(places):
        assert panel.near(panel.way(panel.marker("0"), panel.marker(str(robot))), place - places[0])
    crosses = panel.markers()[:len(strokes(panel.node, "crashed")) // 2]
    assert set(crosses) == {panel.marker("1"), panel.marker("3")}


def test_a_move_points_from_the_robot_to_where_it_went(lab):
    panel = draw(lab, CENTROID | {"delta": 2, "stop": "earliest"}).panels[0]
    shafts = [line for line in strokes(panel.node, "moves") if len(line) == 2]
    assert [line[0] for line in shafts] == [panel.marker(str(robot)) for robot in range(4)]
    for line, place in zip(shafts, SQUARE):  # it stops short by a marker's radius
        assert panel.near(panel.way(*line), (4 + 3j - complex(*place)) * 2 / 5, pixels=5)
    assert len(strokes(panel.node, "unfinished")) == 4


def test_a_stack_is_counted_and_is_told_from_robots_that_are_only_close(lab):
    gathered = draw(lab, CENTROID).panels[-1]
    assert list(gathered.labels) == ["×4: 0–3"]
    assert groups(gathered.node, "stack") and not groups(gathered.node, "huddle")
    close = draw(lab, HALVING, "--same-scale").panels[-1]
    assert groups(close.node, "huddle") and not groups(close.node, "stack")


@pytest.mark.parametrize("step, label, legend", [
    ({"action": "sleep"}, "2 zz", "asleep"),
    ({"action": "drop", "message": "move"}, "2 ?", "gave no answer"),
    ({"action": "byzantine"}, "2 !", "Byzantine"),
    ({"action": "crash"}, "2", "suppressed move")])
def test_a_fault_shows_on_its_robot_and_in_the_legend(lab, step, label, legend):
    scenario = CENTROID | {"script": [{"round": 1, "robot": 2, **step}], "max_rounds": 3}
    figure = draw(lab, scenario, "--numbers", "faulty", "--rounds", 1)
    assert list(figure.panels[0].labels) == [label]
    assert legend in figure.legend and legend not in draw(lab, CENTROID).legend


def test_who_steps_and_a_pending_move(lab):
    figure = draw(lab, CENTROID | {"schedule": "async", "turns": [[1], [1], [1], [1]]})
    assert "robot 1 looks" in figure.texts and "robot 1 ends its move" in figure.texts
    first = figure.panels[0]
    assert [at for at, _ in discs(first.node, "live")] == [first.marker("1")]
    assert len(discs(first.node, "idle")) == 3
    (line,) = strokes(first.node, "pending")
    assert first.near(first.way(*line), -4 + 3j, pixels=5)
    assert [bool(groups(panel.node, "pending")) for panel in figure.panels[:4]] == [1, 1, 1, 0]


def test_lights_differ_in_shape_and_a_change_shows(lab):
    scenario = {"algorithm": "program", "goal": "gather", "faults": 0, "lights": 2,
                "robots": [[0, 0], [1, 0]], "start_lights": [0, 1], "max_rounds": 1}
    figure = draw(lab, scenario, run=["--program", f"{EXAMPLES}/programs/two_robots.py 's1 s1'"])
    first, last = figure.panels[0], figure.panels[-1]
    assert {"light 0", "light 1", "new light"} <= set(figure.legend)
    assert set(first.labels) == {"0→", "1"} and set(last.labels) == {"0", "1"}
    assert len(discs(first.node, "live")) == 1
    assert not discs(last.node, "live") and len(strokes(last.node, "live")) == 2


def test_lines_of_sight_join_those_in_range(lab):
    panel = draw(lab, CENTROID | {"visibility": 7, "robots": SQUARE + [[4, 8]]}, "--sight", 4,
                 "--rounds", 1).panels[0]
    marker = [panel.marker(str(robot)) for robot in range(5)]
    assert {frozenset(marker.index(end) for end in line) for line in strokes(panel.node, "links")} \
        == set(map(frozenset, [(0, 3), (1, 2), (2, 4), (3, 4)]))
    ((centre, radius),) = discs(panel.node, "range")
    assert centre == marker[4] and panel.near(radius * panel.unit, 7)


def test_a_hidden_robot_has_no_line_of_sight(lab):
    scenario = CENTROID | {"opaque": True, "robots": [[0, 0], [4, 0], [8, 0], [3, 5]]}
    panel = draw(lab, scenario).panels[0]
    assert {line[1] for line in strokes(panel.node, "seen")} == set(map(panel.marker, "13"))


def test_the_loop_of_a_counter_example_is_framed(lab):
    figure = draw(lab, CENTROID | {"schedule": "ssync", "robots": SQUARE[:2],
                                   "turns": [[0], [0], [1], [0]], "repeat_from": 3})
    assert figure.headings == [f"Round {r}" for r in range(1, 6)]
    assert [bool(groups(panel.node, "loop")) for panel in figure.panels] == [0, 0, 1, 1, 0]
    assert {"loop, 1 of 2", "loop, 2 of 2", "turn 3 again"} <= set(figure.texts)


def test_panels_have_one_scale_or_say_how_they_differ(lab):
    same = draw(lab, HALVING, "--rounds", "1,3,5", "--same-scale")
    gaps = [abs(panel.marker("0") - panel.marker("1")) for panel in same.panels]
    assert [gaps[0] / gap for gap in gaps] == pytest.approx([1, 4, 16], rel=0.02)
    assert len({panel.unit for panel in same.panels}) == 1 and "zoom" not in same.words
    own = draw(lab, HALVING, "--rounds", "1,3,5")
    assert [text for text in own.texts if "zoom" in text] == ["zoom 4", "zoom 16"]
    assert own.panels[0].unit / own.panels[2].unit == pytest.approx(16, rel=0.02)


def test_rounds_are_chosen_and_what_is_left_out_is_said(lab):
    assert draw(lab, HALVING, "--rounds", "30,1,5-6,end").headings == [
        "Round 1", "Round 5", "Round 6", "Round 30", "At the end"]
    rounds = len(read_trace(lab / "reference.jsonl")) - 2
    summed = draw(lab, HALVING)
    assert len(summed.panels) == 9 and f"8 of the {rounds} rounds are shown" in summed.words
    assert f"its last is {rounds}" in lab.refuses("render", "reference.jsonl", "-o", "o.svg",
                                                  "--rounds", "1,200")


def test_a_late_fault_gets_a_panel(lab):
    step = {"round": 23, "robot": 0, "action": "shorten"}
    scenario = CENTROID | {"schedule": "sequential", "robots": SQUARE[:2], "script": [step]}
    assert "Round 23" in draw(lab, scenario).headings


def test_a_trajectory_passes_through_every_place_of_its_robot(lab):
    (panel,) = draw(lab, EXAMPLES / "f5-ellipse.yaml", "--trajectories").panels
    history = zip(*positions_by_round(lab / "reference.jsonl"))
    paths = [[complex(*place) for place, _ in itertools.groupby(own)] for own in history]
    paths = [path for path in paths if len(path) > 1]
    lines = strokes(panel.node, "trails")
    assert [len(line) for line in lines] == [len(path) for path in paths] == [3] * 6
    for corner, place in zip(sum(lines, []), sum(paths, [])):
        assert panel.near(panel.way(lines[0][0], corner), place - paths[0][0], pixels=2)


def test_a_displacement_is_no_part_of_a_path(lab):
    step = {"round": 2, "robot": 0, "action": "displace", "to": [0, 3]}
    (panel,) = draw(lab, CENTROID | {"script": [step]}, "--trajectories").panels
    (jump,) = strokes(panel.node, "jumps")
    assert panel.near(panel.way(*jump), -4, pixels=5)


def test_a_large_swarm_numbers_the_crashed_and_admits_thinning(lab):
    figure = draw(lab, {"robots": 300, "faults": 2, "crashed": [17, 230]})
    assert set(figure.panels[0].labels) == {"17", "230"}
    assert "Only some of the moves" in figure.words
    paths = draw(lab, lab / "s.yaml", "--trajectories", "--bare")
    assert "one robot in 2" in paths.words and "Formed" not in paths.words


def test_in_a_crowd_of_stacks_the_tallest_and_the_crashed_have_labels(lab):
    pairs = [[x, y] for x in range(8) for y in range(8)] * 2
    scenario = CENTROID | {"robots": pairs + [[3, 3]] * 5 + [[9, 9]], "faults": 1, "crashed": [133]}
    assert set(draw(lab, scenario).panels[0].labels) == {"×7", "133"}


@pytest.mark.parametrize("schedule", ["fsync", "ssync", "sequential", "lc-atomic", "move-atomic",
                                      "async"])
@pytest.mark.parametrize("goal", ["conic", "gather", "converge", "none"])
def test_every_schedule_and_goal_is_drawn_under_faults(lab, schedule, goal):
    steps = [{"round": [1 + i % 3, 4], "robot": i, "action": action} for i, action in
             enumerate(["crash", "sleep", "shorten", "noise", "byzantine", "cut", "halt"])]
    scenario = {"algorithm": "conic" if goal == "conic" else "centroid", "goal": goal, "robots": 9,
                "faults": 2, "crashed": [8], "schedule": schedule, "delta": 1, "max_rounds": 14,
                "script": steps + [{"round": 2, "robot": 7, "action": "displace"}]}
    figure = draw(lab, scenario)
    assert "crash 0" in figure.words and f"goal {goal}, schedule {schedule}" in figure.words
    lab.scheduler("render", "reference.jsonl", "-o", "paths.svg", "--trajectories")
    assert "put elsewhere by a fault" in Drawing(lab / "paths.svg").legend
