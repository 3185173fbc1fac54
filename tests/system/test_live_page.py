"""The live page, in headless Chromium, used with the mouse as a person would."""
import json
import signal

import pytest
from selenium.webdriver import Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select

from browser import Page
from harness import EXAMPLES, process_state, read_trace, wait_for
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
        return file.rename(self.lab / "saved.yaml")

    def field(self, name):
        return self.browser.find_element(By.NAME, name)

    def choose(self, **values):
        for name, value in values.items():
            Select(self.field(name)).select_by_visible_text(value)

    def place(self, *places):
        self.click("snap")
        for place in places:
            self.tap(place)
        self.shows("round", f"{len(places)} robots")

    def play_fast(self):
        Select(self["speed"]).select_by_value("20")
        self.click("play")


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
    places = [[-3, 0], [2, 4], [4, -1]]
    page.place(*places)
    page.choose(algorithm="centroid")
    assert page.field("goal").get_attribute("value") == "converge"
    page.field("epsilon").send_keys("0.1")  # the next goal has no such key
    page.choose(algorithm="gathering", schedule="ssync", multiplicity="weak")
    page.field("visibility").send_keys("500")
    page.field("opaque").click()
    page.browser.refresh()
    page.shows("round", "3 robots")
    unplayed = rounds_of(lab.trace_of(page.save(), "--in-process"))
    page.play_fast()
    page.shows("verdict", "Gathered")
    page.browser.refresh()
    page.shows("setting", "algorithm gathering, goal gather, schedule ssync, visibility 500")
    trace = read_trace(lab.trace_of(page.save()))
    assert (trace[0]["positions"], trace[0]["schedule"]) == (places, "ssync")
    assert trace[0].items() >= {"multiplicity": "weak", "visibility": 500, "opaque": True}.items()
    assert page.script("return Player.length()") == len(trace) - 2 == len(unplayed) - 1


@pytest.mark.parametrize("keys", [
    {"robots": 7, "seed": 2**63 - 1, "name": NASTY, "crashed": [1], "frames": "fixed",
     "script": [{"round": 2, "robot": 0, "action": "crash"}], "expect": {"shape": "line"}},
    {"robots": 4, "algorithm": "centroid", "goal": "pattern", "pattern": [[0, 0], [3, 0], [0, 4]],
     "epsilon": 0.01, "byzantine": [3], "always": ["apart"], "radius": 0.001, "schedule": "async",
     "agree": ["axes", "unit"], "turns": [[0], [1, 2]], "lights": 2, "start_lights": "any"}],
    ids=["script", "model"])
def test_an_opened_scenario_loses_nothing(page, lab, keys):
    page.open("view", "--new")
    page["file"].send_keys(str(lab.write("s.yaml", keys)))
    page.shows("round", f"{keys['robots']} robots")
    page.browser.refresh()
    starts = [read_trace(lab.trace_of(file, "--in-process", status=1))[0]
              for file in (lab / "s.yaml", page.save())]
    assert starts[0] == starts[1]
    page.play_fast()
    page.shows("verdict", "Failed: expected the shape line" if "expect" in keys else "Not formed")


def test_a_file_that_the_canvas_cannot_play_is_named(page, lab):
    page.open("view", "--new")
    page["file"].send_keys(str(lab.write("bad.yaml", "robots: 5\nschedule: <b>\n")))
    page.shows("trouble", "bad.yaml:2: ")
    page["file"].send_keys(str(EXAMPLES / "faults/processes.yaml"))
    page.shows("kept", "script")
    page.click("play")
    page.shows("trouble", "needs robot processes")
    page["kept"].find_element(By.XPATH, "button[starts-with(., 'script')]").click()
    page.click("play")
    page.shows("setting", "algorithm conic")


def test_a_second_tab_asks_before_it_replaces_a_run(page):
    page.open("view", "--new")
    browser, first = page.browser, page.browser.current_window_handle
    page.place([-3, 0], [2, 4], [4, -1])
    page.play_fast()
    page.shows("verdict", "Formed")
    browser.switch_to.new_window("tab")
    try:
        page.visit(page.view.url)
        page.click("scatter")
        page.click("play")
        page.shows("trouble", "Another tab has a run")
        assert len(json.loads(page.view.ask("/updates")[1])["still"]["robots"]) == 3
        page.click("play")
        page.shows("title", "10 robots")
    finally:
        browser.close()
        browser.switch_to.window(first)
    page.shows("trouble", "Another tab has replaced your run")
    page.shows("round", "3 robots")


def test_a_killed_robot_is_restarted_and_not_recovered(page, lab):
    page.open_run({"faults": 2, "crashed": []})
    page.shows("setting", "algorithm conic, goal conic, schedule fsync")
    old = lab.ctl("status")["processes"][2]
    page.tap(PLACES[2])
    for round, (action, state) in enumerate([("kill", "Killed"), ("restart", "Live")], 1):
        page.next_frame()
        assert not page["recover"].is_enabled()
        page.click(action)
        page.shows("next", f"{action} 2")
        assert not page[action].is_enabled()
        page.click("step")
        page.shows("round", f"Now, after round {round}")
        page.shows("place", state)
    new = lab.ctl("status")["processes"][2]
    assert new != old and process_state(new)


def test_a_programs_own_words_stay_words(page):
    words = "<img src=x>"
    page.open_run({"faults": 0, "goal": "none", "robots": PLACES[:2]}, "--program",
                  f"jq -c --unbuffered '{{to: [0, 0], why: \"{words}\"}}'")
    page.click("step")
    page.shows("round", "Now, after round 1")
    page.shows("setting", "algorithm program")
    page.press(Keys.HOME, "n")
    page.shows("why", f'It says "{words}".')


def test_an_invariant_is_chosen_on_the_canvas(page):
    page.open("view", "--new")
    page.place([-3, 0], [2, 4], [4, -1])
    page.choose(algorithm="gathering")
    assert not page.field("radius").is_displayed()
    page.browser.find_element(By.CSS_SELECTOR, "#invariants [value=apart]").click()
    page.field("radius").send_keys("0.5")
    page.play_fast()
    page.shows("legend", "robot's disc")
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
