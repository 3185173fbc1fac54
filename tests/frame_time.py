#!/usr/bin/python3
"""Prints the processor time that the live page takes to draw a frame of 5,000 robots."""
import tempfile
from pathlib import Path

from browser import Page, start_chromium
from harness import Lab
from live_view import LiveView

FRAMES = 150
MODELS = {
    "conic, fsync": [],
    "centroid, async, 3 lights": ["--algorithm", "centroid", "--goal", "converge", "--schedule",
                                  "async", "--lights", "3", "--start-lights", "any"]}

# Reading a pixel back makes the browser paint the frame at once, on the thread that is timed.
ANIMATE = """
const [frames, done] = arguments;
const context = document.getElementById('stage').getContext('2d');
(function next(frame) {
  context.getImageData(0, 0, 1, 1);
  Player.seek(3 * frame / frames);
  requestAnimationFrame(() => (frame < frames ? next(frame + 1) : done()));
})(1);"""


def busy_seconds(browser):
    metrics = browser.execute_cdp_cmd("Performance.getMetrics", {})["metrics"]
    return next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")


def milliseconds_a_frame(browser, lab, flags):
    page = Page(browser)
    page.visit(LiveView(lab, "run", "--robots", 5000, "--in-process", "--view", "--paused",
                        "--quiet", *flags).url)
    page.shows("verdict", "Paused")
    lab.ctl("step", 3)
    page.shows("round", "after round 3")
    before = busy_seconds(browser)
    browser.execute_async_script(ANIMATE, FRAMES)
    return (busy_seconds(browser) - before) * 1000 / FRAMES


with start_chromium() as chromium:
    chromium.set_script_timeout(120)
    chromium.execute_cdp_cmd("Performance.enable", {"timeDomain": "threadTicks"})
    for name, model in MODELS.items():
        with tempfile.TemporaryDirectory() as folder:
            bench = Lab(Path(folder), folder)
            try:
                print(f"{name}: {milliseconds_a_frame(chromium, bench, model):.1f} ms a frame")
            finally:
                bench.close()
