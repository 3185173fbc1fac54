"""The live page, in headless Chromium, used with the mouse as a person would."""
import signal

import pytest
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select

from browser import Page
from harness import process_state, read_trace, wait_for
from live_view import LiveView, rounds_of
from test_render import NASTY

PLACES = [[0, 0], [9, 1], [7, 8], [1, 6], [4, 3], [-3, 4], [5, -4], [11, 5], [-2, -3]]


class LivePage(Page):
    def __init__(self, browser, lab):
        super().__init__(browser)
        self.lab = lab

    def open(self, *arguments):
        self.view = LiveView(self.lab, *arguments)
        self.visit(self.view.url)

    def open_run(self, scenario, *arguments):
        self.open("run", self.lab.write("s.yaml", {"robots": PLACES, **scenario}), "--view",
                  "--paused", "--trace", "t", *arguments)
        self.shows("verdict", "Paused")

    def save(self):
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior", {
            "behavior": "allow", "downloadPath": str(self.lab.folder)})
        self.click("save")
        file = self.lab / "scenario.yaml"
        wait_for(lambda: file.exists() and file.stat().st_size, "the download")
        return file


@pytest.fixture
def page(browser, lab):
    page = LivePage(browser, lab)
    yield page
    requested = page.requested()
    browser.get("about:blank")
    assert [entry for entry in browser.get_log("browser") if entry["source"] != "network"] == []
    assert all(url.startswith(f"http://127.0.0.1:{page.view.port}/") for url in requested)


def test_a_person_is_the_adversary_and_saves_what_they_did(page, lab):
    page.open_run({"faults": 4, "crashed": [0], "name": NASTY})
    assert page["title"].get_attribute("textContent") == NASTY
    processes = lab.ctl("status")["processes"]
    for robot, action in enumerate(["recover", "crash", "kill", "freeze", "sleep"]):
        page.tap(PLACES[robot])
        page.next_frame()
        page.click(action)
        page.shows("next", f"{action} {robot}")
    page.pointer_at(PLACES[5]).click_and_hold().move_by_offset(-30, -40).release().perform()
    page.shows("next", "displace 5")
    page.click("step")
    page.shows("round", "Now, after round 1")
    assert lab.ctl("status")["crashed"] == [1, 2, 3]
    assert [process_state(processes[robot]) for robot in (2, 3)] == [None, "T"]
    (x, y), = read_trace(lab / "t")[1]["live"][5]["to"]
    assert -5 < x < -3 and 4 < y < 6
    page.click("resume")
    page.shows("verdict", "Formed")
    saved = page.save()
    page.view.process.signal(signal.SIGINT).wait()
    page.shows("warnings", "has gone")
    assert rounds_of(lab.trace_of(saved)) == rounds_of(lab / "t")


def test_a_person_chooses_who_steps(page, lab):
    page.open_run({"faults": 0, "algorithm": "centroid", "goal": "converge", "schedule": "ssync"},
                  "--in-process")
    for robot in 2, 6:
        page.tap(PLACES[robot], shift=True)
    page.shows("next", "wake 2, 6")
    assert not page["kill"].is_displayed()
    page.click("step")
    page.shows("round", "Now, after round 1")
    after = lab.ctl("status")["positions"]
    assert [robot for robot, place in enumerate(PLACES) if after[robot] != place] == [2, 6]
    page.click("play")
    wait_for(lambda: lab.ctl("status")["round"] > 2, "rounds to be played")
    page.click("pause")
    page.shows("play", "Play")


def test_robots_are_placed_on_an_empty_canvas_and_played(page, lab):
    page.open("view", "--new")
    page.click("play")
    page.shows("trouble", "place from 1 to")
    page.click("snap")
    places = [[-3, 0], [2, 4], [4, -1]]
    for place in places:
        page.tap(place)
    page.shows("round", "3 robots")
    for name, value in ("algorithm", "gathering"), ("schedule", "ssync"), ("multiplicity", "weak"):
        Select(page.browser.find_element(By.NAME, name)).select_by_visible_text(value)
    page.browser.find_element(By.NAME, "visibility").send_keys("500")
    page.browser.find_element(By.NAME, "opaque").click()
    Select(page["speed"]).select_by_value("20")
    page.click("play")
    page.shows("verdict", "Gathered")
    trace = read_trace(lab.trace_of(page.save()))
    assert (trace[0]["positions"], trace[0]["schedule"]) == (places, "ssync")
    assert trace[0].items() >= {"multiplicity": "weak", "visibility": 500, "opaque": True}.items()
    assert page.script("return Player.length()") == len(trace) - 2


def test_an_invariant_is_chosen_on_the_canvas(page):
    page.open("view", "--new")
    for place in [-3, 0], [2, 4], [4, -1]:
        page.tap(place)
    page.shows("round", "3 robots")
    Select(page.browser.find_element(By.NAME, "algorithm")).select_by_visible_text("gathering")
    page.browser.find_element(By.CSS_SELECTOR, "#invariants [value=apart]").click()
    page.click("play")
    page.shows("verdict", "`apart` is broken")
    page.shows("legend", "where an invariant broke")


def test_a_judge_objects_to_what_a_person_does(page):
    page.open_run({"faults": 0, "algorithm": "centroid"}, "--in-process", "--judge",
                  "jq -c --unbuffered "
                  """'{broken: (if .crashed == [] then null else "<b>a crash" end)}'""")
    page.tap(PLACES[1])
    page.next_frame()
    page.click("crash")
    page.shows("next", "crash 1")
    page.click("step")
    page.shows("verdict", "the judge objects in round 1: <b>a crash")
