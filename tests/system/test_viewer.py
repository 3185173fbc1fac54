"""The HTML player, in headless Chromium."""
import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By

from browser import Page
from harness import EXAMPLES
from test_render import NASTY


class RenderedPage(Page):
    def __init__(self, browser, lab):
        super().__init__(browser)
        self.lab = lab
        self.url = (lab / "o.html").as_uri()

    def open(self, *arguments, width=1200, height=800, status=0):
        self.lab.run(*arguments, "--in-process", "--render", "o.html", status=status)
        self.visit(self.url, width, height)
        self.shows("round", "Round 1")


@pytest.fixture
def page(browser, lab):
    page = RenderedPage(browser, lab)
    yield page
    assert browser.get_log("browser") == []
    assert {url.split("#")[0] for url in page.requested()} == {page.url}


def test_step_scrub_and_play(page):
    page.open(EXAMPLES / "f5-ellipse.yaml")
    page.shows("setting", "algorithm conic, goal conic, schedule fsync")
    page.press(Keys.ARROW_RIGHT)
    page.shows("round", "Round 2: Type I")
    page["back"].click()
    page.shows("round", "Round 1: Type O")
    ActionChains(page.browser).drag_and_drop_by_offset(page["scrub"], 20, 0).perform()
    page.shows("round", "Round 2")
    assert "Formed" not in page["verdict"].text and not page["detail"].text
    page["play"].click()
    page.shows("round", "Round 3: terminal")
    page.shows("verdict", "Formed an ellipse")
    page.shows("play", "Play")


def test_a_click_shows_a_robots_private_view(page):
    # Robot 0 is at the middle of the enclosing circle, and so of the stage.
    page.open(page.lab.write("s.yaml", {"faults": 1, "crashed": [1], "robots": [
        [0, 0], [5, 0], [-5, 0], [0, 5], [0, -5]]}))
    page["stage"].click()
    page.shows("place", "Live, at (0, 0)")
    page.shows("frame", "private frame")
    first = page.picture("private")
    page.press("n")
    page.shows("why", "suppressed")
    assert page.picture("private") != first


def test_pan_zoom_and_theme(page):
    page.open(EXAMPLES / "two-branches.yaml")
    page.redraws_after(page["zoom-in"].click)
    drag = ActionChains(page.browser).drag_and_drop_by_offset(page["stage"], 80, 30)
    page.redraws_after(drag.perform)
    assert page["follow"].get_attribute("aria-pressed") == "false"
    page.redraws_after(lambda: page.press("f"))
    page.redraws_after(lambda: page.press("t"))


@pytest.mark.parametrize("width, height, label", [(1920, 1080, 24), (360, 700, 12)])
def test_labels_and_the_final_pattern_suit_the_screen(page, width, height, label):
    page.open(EXAMPLES / "f5-ellipse.yaml", width=width, height=height)
    page.press(Keys.END)
    page.next_frame()
    pixels = page.script("return arguments[0].getContext('2d').getTransform().a", page["stage"])
    spans = [pixels * (max(axis) - min(axis))
             for axis in zip(*page.script("return Player.state.places"))]
    assert 12 * pixels >= label
    assert max(spans[0] / width, spans[1] / height) > 0.6


def test_hidden_crashes_leave_no_trace_on_the_page(page):
    page.open(EXAMPLES / "faults/late-crash.yaml")
    page.script("Player.seek(1)")
    page.press("n", "h")
    page.next_frame()
    hidden = page.picture()
    words = page.browser.find_element(By.TAG_NAME, "aside").text.replace("hides crashes", "")
    assert "rash" not in words and "\u25bc" not in page["timeline"].text
    page.script("""for (const robot of Player.given.scenes[1].robots) {
        Object.assign(robot, {marks: 0, to: [1, 2], aim: [3, 4]}); }""")
    page.next_frame()
    assert page.picture() == hidden
    page.browser.refresh()
    assert page["guess"].get_attribute("aria-pressed") == "true"
    page.redraws_after(page["guess"].click)
    page.shows("legend", "crashed robot")


def test_the_keys_come_back_after_a_button_or_the_robot_field(page):
    page.open(EXAMPLES / "f5-ellipse.yaml")
    page["robot"].send_keys("3", Keys.ENTER)
    page.press("n")
    assert page.script("return Player.state.selected") == 4
    page["guess"].click()
    page.press(" ")
    assert page.script("return [Player.state.guessing, Player.state.time > 0 || "
                       "Player.state.playing]") == [True, True]
    page["guess"].send_keys(" ")  # as after Tab
    assert not page.script("return Player.state.guessing")


def test_a_target_pattern_and_a_byzantine_robot_are_drawn(page):
    page.open("--algorithm", "centroid", "--goal", "pattern", "--pattern", "[[0,0],[3,0],[0,4]]",
              "--robots", 4, "--byzantine", 3, "--max-rounds", 2, status=1)
    page.shows("legend", "point of the target pattern")
    page.shows("legend", "Byzantine")
    assert len(page.script("return Player.given.scenes[0].targets")) == 3
    assert "3 !" in page.drawn()["texts"]


def test_faults_are_on_the_timeline(page):
    page.open(EXAMPLES / "faults/late-crash.yaml")
    marks = page["timeline"].find_elements(By.CLASS_NAME, "fault")
    assert [mark.get_attribute("title") for mark in marks] == [
        "Round 2: crash 1", "Round 3: recover 0"]
    marks[1].click()
    page.shows("faults", "recover 0")


def test_a_failed_run_with_a_hostile_name_on_a_phone(page):
    page.open(EXAMPLES / "unsolvable.yaml", "--name", NASTY, width=360)
    assert page["title"].get_attribute("textContent") == NASTY
    page.script("Player.seek(Player.length())")
    page.shows("verdict", "Unsolvable")
    assert page.browser.execute_script("return document.documentElement.scrollWidth") <= 360


def test_a_missed_expectation_is_the_verdict(page):
    page.open(page.lab.write("s.yaml", {"robots": 7, "expect": {"shape": "line"}}), status=1)
    page.shows("verdict", "Failed: expected the shape line, got circle")
    page.shows("detail", "formed a circle")
    assert page["verdict"].get_attribute("class") == "failed"


def test_numbers_stacks_sleepers_lights_and_sight_are_drawn(page):
    page.open(page.lab.write("s.yaml", {
        "algorithm": "centroid", "goal": "none", "faults": 0, "max_rounds": 1, "visibility": 5,
        "lights": 2, "start_lights": [0, 0, 1, 0], "robots": [[0, 0], [0, 0], [4, 0], [20, 9]],
        "script": [{"round": 1, "robot": 3, "action": "sleep"}]}), status=1)
    drawn = page.drawn()
    assert {"0\u25cf, 1\u25cf", "2", "3 z"} <= set(drawn["texts"]) and "#e69f00" in drawn["fills"]
    page.shows("legend", "line of sight")
    assert page.script("return Draw.seenBy(Player.given, Player.given.scenes[0], 2)") == [
        True, True, True, False]


@pytest.mark.parametrize("model, seen", [
    ({"visibility": 5}, [0, 1, 2, 3, 4]), ({"opaque": True}, [0, 1, 3, 4, 5]),
    ({"opaque": True, "visibility": 5}, [0, 1, 3, 4])], ids=["range", "opaque", "both"])
def test_a_robot_is_shown_to_see_just_those_in_its_look(page, model, seen):
    """Robot 3 is a hair from hiding behind robot 1, and robots 4 and 5 from the range's end."""
    robots = [[0, 0], [1, 0], [2, 0], [3, 3e-10], [0, 5 + 5e-11], [0, -5 - 5e-10]]
    scenario = page.lab.write("s.yaml", {"algorithm": "centroid", "goal": "none", "faults": 0,
                                         "max_rounds": 1, "robots": robots, **model})
    page.open(scenario, status=1)
    shown = page.script("return Draw.seenBy(Player.given, Player.given.scenes[0], 0)")
    trace = page.lab.trace_of(scenario, "--in-process", status=1)
    assert [robot for robot, is_seen in enumerate(shown) if is_seen] == seen
    assert len(page.lab.scheduler("explain", trace, "--json").json["look"]) == len(seen)


def test_pending_moves_and_a_loop_are_shown(page):
    page.open(page.lab.write("s.yaml", {
        "algorithm": "centroid", "goal": "gather", "faults": 0, "robots": [[0, 0], [4, 0]],
        "schedule": "async", "turns": [[0], [1], [0]], "repeat_from": 2, "max_rounds": 6}),
        status=1)
    page.shows("steps", "look: 0")
    assert [2, 3] in page.drawn()["dashes"] and not page["lap"].is_displayed()
    page.script("Player.seek(3)")
    page.shows("lap", "Lap 2 of the loop: the turns of rounds 2 to 3")


@pytest.mark.release_only
def test_a_thousand_robots(page):
    page.open(EXAMPLES / "thousand.yaml")
    page.press(Keys.ARROW_RIGHT, "p")
    page.shows("why", "Type I")


def test_discs_and_a_breach_are_drawn_and_named(page):
    crossing = {"robots": [[0, 0], [4, 0]], "faults": 0, "algorithm": "centroid", "goal": "gather"}
    page.open(page.lab.write("s.yaml", crossing), "--always", "paths", "--radius", 0.5,
              "--render", "o.svg", status=1)
    page.shows("setting", "always paths")
    for words in "robot's disc", "where an invariant broke":
        page.shows("legend", words)
    figure = (page.lab / "o.svg").read_text()
    # One of each is the legend's.
    assert figure.count("class='discs'") > 1 and figure.count("class='breach'") > 1
    page.open("s.yaml")
    assert "disc" not in page["legend"].text and "invariant" not in page["legend"].text


def test_a_robots_own_words_stay_words(page):
    words = "</script><img src=x>"
    page.open("--robots", 2, "--faults", 0, "--goal", "none", "--program",
              f"jq -c --unbuffered '{{to: [0, 0], why: \"{words}\"}}'")
    page.press("n")
    page.shows("why", f'It says "{words}".')
