"""The HTML player, in headless Chromium."""
import json
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

from harness import EXAMPLES, need_tools, wait_for
from test_render import NASTY


@pytest.fixture(scope="module")
def browser():
    need_tools("chromium", "chromedriver")
    options = webdriver.ChromeOptions()
    # The browser's own background services get no name resolved either.
    for flag in ("--headless=new", "--no-sandbox", "--disable-dev-shm-usage", "--no-proxy-server",
                 "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


class Page:
    def __init__(self, browser, lab):
        self.browser, self.lab = browser, lab
        self.url = (lab / "o.html").as_uri()

    def open(self, *arguments, width=1200, status=0):
        self.lab.run(*arguments, "--in-process", "--render", "o.html", status=status)
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False})
        self.browser.get_log("performance")
        self.browser.get(self.url)
        self.shows("round", "Round 1")

    def __getitem__(self, name):
        return self.browser.find_element(By.ID, name)

    def shows(self, name, text):
        wait_for(lambda: text in self[name].text, f"'{text}' in #{name}", 30)

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def picture(self, name="stage"):
        return self.browser.execute_script("return arguments[0].toDataURL()", self[name])

    def redraws_after(self, action):
        before = self.picture()
        action()
        wait_for(lambda: self.picture() != before, "a new picture", 30)


@pytest.fixture
def page(browser, lab):
    page = Page(browser, lab)
    yield page
    assert browser.get_log("browser") == []
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    urls = {event["params"]["request"]["url"] for event in events
            if event["method"] == "Network.requestWillBeSent"}
    assert {url for url in urls if not url.startswith(("data:", "chrome:"))} == {page.url}


def test_step_scrub_and_play(page):
    page.open(EXAMPLES / "f5-ellipse.yaml")
    page.shows("verdict", "Formed an ellipse")
    page.press(Keys.ARROW_RIGHT)
    page.shows("round", "Round 2: Type I")
    page["back"].click()
    page.shows("round", "Round 1: Type O")
    ActionChains(page.browser).drag_and_drop_by_offset(page["scrub"], 20, 0).perform()
    page.shows("round", "Round 2")
    page["play"].click()
    page.shows("round", "Round 3: terminal")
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
    page.shows("verdict", "Unsolvable")
    assert page.browser.execute_script("return document.documentElement.scrollWidth") <= 360


@pytest.mark.release_only
def test_a_thousand_robots(page):
    page.open(EXAMPLES / "thousand.yaml")
    page.press(Keys.ARROW_RIGHT, "p")
    page.shows("why", "Type I")
