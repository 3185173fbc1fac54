"""Animated figures, played by headless Chromium."""
import math

from browser import Page
from harness import EXAMPLES, wait_for

# Where the live robots of the panel are shown at a time, and all the text that shows.
SHOWN_AT = """
    const svg = document.documentElement;
    svg.pauseAnimations();
    svg.setCurrentTime(arguments[0]);
    const shown = (query) => [...svg.querySelectorAll(query)].filter((part) => {
        while (part && getComputedStyle(part).display !== 'none') part = part.parentElement;
        return !part;
    });
    const boxes = shown('.panel .live circle').map((dot) => dot.getBoundingClientRect());
    return [boxes.map(({x, y}) => [x, y]), shown('text').map((text) => text.textContent).join()];"""


def animate(lab):
    trace = lab.trace_of(EXAMPLES / "f5-ellipse.yaml", "--in-process")
    lab.scheduler("render", trace, "-o", "o.svg", "--animate", "--theme", "auto")
    return trace


def test_robots_slide_from_round_to_round_and_the_verdict_comes_last(browser, lab):
    animate(lab)
    page = Page(browser)
    page.visit((lab / "o.svg").as_uri())
    seconds = page.script("return document.querySelector('animate').getSimpleDuration()")
    frames = page.script(f"return arguments[0].map(function () {{{SHOWN_AT}}})",
                         [seconds * i / 300 for i in range(300)])
    assert {len(places) for places, _ in frames} == {6}
    strides = [min(math.dist(place, old) for old in before)
               for (before, _), (after, _) in zip(frames, frames[1:]) for place in after]
    assert 2 < max(strides) < 20
    assert all(text.count("Round ") == 1 for _, text in frames)
    assert all(("Formed an ellipse" in text) == ("Round 3" in text) for _, text in frames)
    assert "Round 1" in frames[0][1] and "Round 3" in frames[-1][1]


def test_it_moves_inside_an_img_and_is_only_for_svg(browser, lab):
    trace = animate(lab)
    assert (lab / "o.svg").stat().st_size < 30000
    page = Page(browser)
    page.visit(lab.write("o.html", "<img src=o.svg>").as_uri(), 560, 440)
    first = browser.get_screenshot_as_png()
    wait_for(lambda: browser.get_screenshot_as_png() != first, "the picture to move")
    for flags in ["o.png"], ["o.html"], ["o.svg", "--trajectories"], ["o.svg", "--across", 2]:
        assert "--animate" in lab.scheduler("render", trace, "--animate", "-o", *flags,
                                            status=2).err
