"""The manual says what the product does: its commands run, and its figures and links hold."""
import csv
import json
import re
import shlex
import shutil
import urllib.request

import pytest

from harness import EXAMPLES, ROBOTD, ROOT, SCHEDULER, need_tools, read_trace
from manual import PAGES, blocks_of, furnish, is_excerpt, shown

DOCS = ROOT / "docs"
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def commands_of(page):
    """Each command of the page's console blocks, with the lines that it must print."""
    for block in blocks_of(page):
        if block.language == "console":
            for part in re.split(r"^\$ ", block.text, flags=re.MULTILINE)[1:]:
                command, *lines = part.splitlines()
                yield command, lines


@pytest.mark.parametrize("page", [page for page in PAGES if any(commands_of(page))],
                         ids=lambda page: page.name)
def test_commands_print_what_the_page_shows(lab, page):
    need_tools("jq", "protoc")
    furnish(lab)
    for block in blocks_of(page):
        if "." in block.name and "/" not in block.name:
            lab.write(block.name, block.text)
    background = []
    for command, lines in commands_of(page):
        if command.endswith("&"):
            background.append(lab.start(*shlex.split(command[:-1])))
            if command.startswith("scheduler"):
                background[-1].says("control it with")
        elif command == "wait":
            while background:
                background.pop().wait()
        else:
            status = int((re.findall(r"# exits with (\d+)$", command) or [0])[0])
            done = lab.call("bash", "-o", "pipefail", "-ec", command, status=status)
            assert not lines or is_excerpt(lines, done.out, done.err), f"{command}\n{done.out}"


@pytest.mark.parametrize("lines, matches", [
    (["one", "two", "three"], True), (["...", "t...o", "..."], True), (["one", "three"], False),
    (["one", "tw", "..."], False), (["...", "two"], False), (["scheduler: no", "..."], False)])
def test_an_excerpt_must_mark_all_that_it_leaves_out(lines, matches):
    assert is_excerpt(lines, "one\ntwo\nthree\n", "scheduler: yes\n") == matches


@every_page
def test_every_shell_block_is_run_by_some_test(page):
    sources = "".join(path.read_text() for path in (ROOT / "tests").glob("*/*.py"))
    for block in blocks_of(page):
        if block.language == "sh":
            assert f'shown("{block.name}")' in sources, block.text


def test_the_first_pages_repeat_the_compose_command_that_is_tested():
    assert shown("readme-compose") == shown("walkthrough-compose") == shown("compose-up")


def test_the_reference_of_keys_is_their_table(lab):
    assert lab.scheduler("check", "--keys").out == (DOCS / "keys.md").read_text(), \
        "run: scheduler check --keys > docs/keys.md"


def test_the_manual_stays_short():
    assert sum(len(page.read_text().split()) for page in PAGES) <= 25000


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@every_page
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists()
        assert not anchor or anchor in anchors_of(target), f"{file}#{anchor}"


def test_the_common_errors_are_messages_that_the_programs_have():
    programs = SCHEDULER.read_bytes() + ROBOTD.read_bytes()
    rows = re.findall(r"^\| (`.*?) \|", (DOCS / "errors.md").read_text(), re.MULTILINE)
    assert len(rows) > 15
    assert [words for row in rows for words in re.findall("`(.*?)`", row)
            if words.encode() not in programs] == []


def test_the_table_of_the_paper_names_real_files_and_tests():
    table = (DOCS / "algorithm.md").read_text().split("| Paper |")[1].split("\n\n")[0]
    tests = "".join(path.read_text() for path in (ROOT / "tests/unit").glob("*.c"))
    for name in re.findall("`(.*?)`", table):
        if "." in name:
            assert any((ROOT / folder / name).exists()
                       for folder in ("robotd/algorithm/conic", "common/geometry", ".")), name
        else:
            assert f"START_TEST({name})" in tests


@pytest.mark.release_only
@pytest.mark.parametrize("keys, formed, rounds, travel", [
    row.strip("|").split("|") for row in
    (DOCS / "faults.md").read_text().split("| Step | Formed")[1].split("\n\n")[0].splitlines()[2:]])
def test_the_effects_of_faults_are_as_measured(lab, keys, formed, rounds, travel):
    lines = [f"script: [{key}]" if key[0] == "{" else key for key in re.findall("`(.*?)`", keys)]
    lab.write("s.yaml", "\n".join(["robots: 11", "faults: 5", "max_rounds: 12", *lines]))
    totals = lab.scheduler("sweep", "s.yaml", "--runs", 1000, "--failures", "", "--json",
                           status=None).json
    assert totals["formed"] == int(formed)
    if totals["formed"]:
        assert totals["max_rounds_taken"] == int(rounds)
        assert totals["mean_travel"] == pytest.approx(float(travel), rel=0.02)


def is_same_picture(one, other):
    """But for a unit in a number's last decimal, which another maths library may round away."""
    ours, theirs = (re.split(r"(-?\d+(?:\.\d+)?)", text) for text in (one, other))

    def is_close(a, b):
        decimals = max(len(number.partition(".")[2]) for number in (a, b))
        return abs(float(a) - float(b)) <= (1.5 * 10**-decimals if decimals > 1 else 0)

    return ours[::2] == theirs[::2] and all(map(is_close, ours[1::2], theirs[1::2]))


@pytest.mark.parametrize("other, same", [
    ('<a x="12.51" y="0">3', True), ('<a x="12.49" y="-0.01">3', True),
    ('<a x="12.52" y="0">3', False), ('<a x="-12.5" y="0">3', False),
    ('<a x="12.5" y="0">4', False), ('<b x="12.5" y="0">3', False)])
def test_pictures_may_differ_only_by_rounding(other, same):
    assert is_same_picture('<a x="12.5" y="0">3', other) == same


@pytest.mark.release_only
def test_every_example_meets_its_expectation_and_is_in_the_gallery(lab):
    lab.call(DOCS / "gallery.sh", ".")
    assert (lab / "gallery.md").read_text() == (DOCS / "gallery.md").read_text()
    pictures = sorted(path.name for path in (DOCS / "gallery").iterdir())
    assert pictures == sorted(path.name for path in (lab / "gallery").iterdir())
    assert {path.stem + ".svg" for path in EXAMPLES.rglob("*.yaml")
            if path.parent.name != "classics"} <= set(pictures)
    for name in pictures:
        drawn, stored = ((top / "gallery" / name).read_text() for top in (lab, DOCS))
        assert is_same_picture(drawn, stored), name


@pytest.mark.release_only
def test_an_algorithm_a_goal_a_fault_and_a_key_each_take_one_line_and_their_logic(lab):
    shutil.copytree(ROOT, lab / "project", ignore=shutil.ignore_patterns("build*", ".*"))
    for block in blocks_of(DOCS / "architecture.md"):
        if block.language == "c":
            lab.write(f"project/{block.name}", block.text)
    out = lab.call("bash", "-ec", shown("extend"), cwd=lab / "project", deadline=900,
                   env={"CMAKE_BUILD_TYPE": "Debug"}).out
    assert "[wind 0]" in out and "halved in 2 rounds" in out
    built = lab / "project/build/bin/scheduler"
    check_that_a_run_and_a_search_agree(lab, built)
    assert "--gust" in lab.call(built, "ctl", "--help").out
    assert "0 failed" in lab.call(built, "sweep", "project/wind.yaml", "--algorithm", "centre",
                                  "--goal", "half", "--faults", 0, "--runs", 20).out
    check_the_new_keys(lab, built)


def check_that_a_run_and_a_search_agree(lab, built):
    """In each round one of two robots goes half way to the other: 4, then 2, and so on."""
    lab.write("s.yaml", {"robots": [[0, 0], [8, 0]], "faults": 0, "algorithm": "centre",
                         "goal": "half", "schedule": "sequential"})
    for flags, cause in [([], None), (["--share", 0.01], None),
                         (["--share", 0.1, "--visibility", 5], "stall"),
                         (["--share", 0.1, "--always", "slow", "--stride", 4.1], None),
                         (["--share", 0.1, "--always", "slow", "--stride", 3.9], "broken")]:
        for verb in "run", "search":
            said = lab.call(built, verb, "s.yaml", "--json", *flags, status=int(bool(cause))).json
            assert said.get("cause", "").startswith(cause or "")
    assert "always: [" in lab.call(built, "check", "--stride", 1, status=2).err


def check_the_new_keys(lab, built):
    assert re.search(r"--bearing=A +Of the wind", lab.call(built, "run", "--help").out)
    assert "from 0 to 7" in lab.call(built, "check", "--bearing", 8, status=2).err
    assert "for the goal conic" in lab.call(built, "check", "--share", 0.1, status=2).err
    assert "cannot allow for bearing" in lab.call(built, "search", "--bearing", 1, status=2).err

    lab.write("s.yaml", {"robots": [[0, 0], [2, 0]], "faults": 0, "algorithm": "centre",
                         "goal": "half", "max_rounds": 2, "script": [
                             {"round": 1, "robot": 0, "action": "wind", "gust": 5}]})
    lab.call(built, "run", "s.yaml", "--bearing", 1.5, "--share", 0.25, "--trace", "t.jsonl")
    start, first, *_ = read_trace(lab / "t.jsonl")
    assert (start["bearing"], start["share"]) == (1.5, 0.25)
    assert first["positions"][0] == pytest.approx([1.3537, 4.9875], abs=1e-3)
    lab.call(built, "replay", "t.jsonl")
    lab.write("u.jsonl", (lab / "t.jsonl").read_text().replace('"bearing":1.5', '"bearing":1.0'))
    lab.call(built, "replay", "u.jsonl", status=1)
    lab.call(built, "render", "t.jsonl", "-o", "t.svg")
    assert "schedule fsync, bearing 1.5" in (lab / "t.svg").read_text()

    lab.call(built, "sweep", "--algorithm", "centre", "--goal", "half", "--robots", 3,
             "--share", "0,1", "--bearing", "0,2", "--runs", 1, "--failures", "", "--csv", "s.csv",
             "--faults", 0, "--schedule", "sequential", "--max-rounds", 1, status=1)
    with open(lab / "s.csv") as file:
        cells = [(row["share"], row["bearing"], row["outcome"]) for row in csv.DictReader(file)]
    assert cells == [("0", "0", "not_formed"), ("1", "0", "formed"),
                     ("0", "2", "not_formed"), ("1", "2", "formed")]

    address = re.search(r"http\S+", lab.start(built, "view", "--new").says("http").out)[0]
    with urllib.request.urlopen(address) as page:
        film = re.search(r'id="film"[^>]*>(.*)</script>', page.read().decode())[1]
    assert ("bearing", "Bearing") in [(field["name"], field["label"])
                                      for field in json.loads(film)["live"]["fields"]]
