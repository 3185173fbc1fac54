"""Headless Chromium, and the player's page in it."""
import json
import shutil

from selenium import webdriver
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

from harness import wait_for


def start_chromium():
    options = webdriver.ChromeOptions()
    # The browser's own background services get no name resolved either.
    for flag in ("--headless=new", "--no-sandbox", "--disable-dev-shm-usage", "--no-proxy-server",
                 "--disable-background-networking",
                 "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)


class Page:
    def __init__(self, browser):
        self.browser = browser
        self.script = browser.execute_script

    def visit(self, url, width=1200, height=800):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
        self.browser.get_log("performance")
        self.browser.get(url)

    def __getitem__(self, name):
        return self.browser.find_element(By.ID, name)

    def shows(self, name, text):
        wait_for(lambda: text in self[name].text, f"'{text}' in #{name}", 60)

    def click(self, name):
        wait_for(lambda: self[name].is_displayed() and self[name].is_enabled(), f"#{name}", 60)
        self[name].click()

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def next_frame(self):
        self.browser.execute_async_script("Player.redraw(); requestAnimationFrame(arguments[0])")

    def pointer_at(self, point):
        """Actions that begin with the pointer at a point of the plane."""
        self.next_frame()
        x, y = self.script("return Pen.project(Player.camera.projection(), arguments[0])"
                           ".map((value) => value * Pen.pixelsOf(arguments[1]))",
                           point, self["stage"])
        size = self["stage"].size
        return ActionChains(self.browser, duration=0).move_to_element_with_offset(
            self["stage"], round(x - size["width"] / 2), round(y - size["height"] / 2))

    def tap(self, point, shift=False):
        actions = self.pointer_at(point)
        (actions.key_down(Keys.SHIFT).click().key_up(Keys.SHIFT) if shift
         else actions.click()).perform()

    def picture(self, name="stage"):
        return self.script("return arguments[0].toDataURL()", self[name])

    def redraws_after(self, action):
        before = self.picture()
        action()
        wait_for(lambda: self.picture() != before, "a new picture", 30)

    def drawn(self):
        """The texts, fill colours and dash patterns of the stage's next frame."""
        self.script("""
            const context = document.getElementById('stage').getContext('2d');
            const usual = CanvasRenderingContext2D.prototype;
            const log = window.drawn = {texts: [], fills: [], dashes: []};
            const spy = (name, note) => context[name] = (...given) => {
                note(...given);
                usual[name].apply(context, given);
            };
            spy('fillText', (text) => log.texts.push(text));
            spy('fill', () => log.fills.push(context.fillStyle));
            spy('lineTo', () => context.hasLine = true);
            spy('beginPath', () => context.hasLine = false);
            spy('stroke', () => context.hasLine && log.dashes.push(context.getLineDash()));""")
        self.next_frame()
        return self.script("return drawn")

    def requested(self):
        """Every address that the page has asked for."""
        events = [json.loads(entry["message"])["message"]
                  for entry in self.browser.get_log("performance")]
        urls = {event["params"]["request"]["url"] for event in events
                if event["method"] == "Network.requestWillBeSent"}
        return {url for url in urls if not url.startswith(("data:", "chrome:", "blob:"))}
