"""The habits of real languages: each works, or is told the true cause and the cure."""
import re
import subprocess

import pytest

from harness import PYTHON, ROBOTD, SCHEDULER, need_tools

GATHER = "--robots", 5, "--faults", 0, "--goal", "gather", "--max-rounds", 6
MODES = [["run"], ["run", "--in-process"], ["sweep", "--runs", 9, "--failures", ""],
         ["search", "--max-states", 200]]
every_mode = pytest.mark.parametrize("mode", MODES, ids=lambda mode: " ".join(map(str, mode[:2])))


def python(lab, body):
    """`x, y` is the centroid."""
    lab.write("mine.py", "import json, struct, sys, time\nfor line in sys.stdin:\n"
              "    x, y = (sum(v) / len(v) for v in zip(*json.loads(line)['points']))\n"
              f"    {body}\n")
    return f"{PYTHON} -S mine.py"


@every_mode
def test_answers_with_six_decimals_get_one_warning(lab, mode):
    program = python(lab, "print('[%f, %f]' % (x, y))")
    done = lab.scheduler(*mode, *GATHER, "--program", program, status=None)
    assert done.err.count("few digits") == 1


@pytest.mark.parametrize("frames", ["fresh", "global"])
@pytest.mark.parametrize("answer, warned", [
    *[(f"'[{form}, {form}]' % (x, y)", True) for form in ("%g", "%.3f", "%e", "%.10g")],
    ("list(struct.unpack('ff', struct.pack('ff', x, y)))", True),
    ("'[%.17g, %.17g]' % (x, y)", False), ("[0.5, 0]", False), ("[0.123456, 0.707107]", False),
    ("[0.25 if x > 0 else -1.5, 0.001 if y > 0 else 0]", False)])
def test_only_rounded_answers_are_warned_of(lab, answer, warned, frames):
    done = lab.scheduler("run", *GATHER, "--in-process", "--frames", frames, "--program",
                         python(lab, f"print({answer})"), status=None)
    assert ("too few digits" in done.err) == warned


def test_exact_answers_to_short_looks_are_not_warned_of(lab):
    lab.write("s.yaml", {"robots": [[0, 0], [1.1, 0], [3, 7], [2.5, -4.3]], "frames": "global"})
    done = lab.scheduler("run", "s.yaml", *GATHER[2:], "--in-process", "--program",
                         python(lab, "print([x / 2, y / 2])"), status=1)
    assert "digits" not in done.err


@pytest.mark.parametrize("mode", [["run"], ["sweep", "--runs", 9],
                                  ["run", "--in-process", "--robots", 150]], ids=str)
def test_a_line_editor_that_echoes_on_a_terminal_works(lab, mode):
    need_tools("node")
    lab.write("mine.js", """
        require('readline').createInterface(process.stdin, process.stdout).on('line', line => {
            const seen = JSON.parse(line).points;
            const mean = k => seen.reduce((sum, point) => sum + point[k], 0) / seen.length;
            console.log(JSON.stringify([mean(0), mean(1)]));
        });""")
    lab.scheduler(mode[0], *GATHER, *mode[1:], "--program", "node mine.js")


def test_a_program_that_prints_its_look_is_no_line_editor(lab):
    failed = lab.scheduler("run", *GATHER, "--in-process", "--program",
                           python(lab, "print(line, [x, y], sep='')"), status=3)
    assert "print anything else" in failed.err and "'{\"faults\": 0" in failed.err


SILENCES = {
    "fills a buffer": ("while sys.stdin.read(4096): print([0, 0])", "waits for more input"),
    "peeks": ("while sys.stdin.buffer.readline() and sys.stdin.buffer.peek(1): print([0, 0])",
              "waits for more input"),
    "holds back": ("out = open(1, 'w', 8192)\nfor line in sys.stdin: print([0, 0], file=out)",
                   "did not flush"),
    "slow": ("for line in sys.stdin: time.sleep(1.5); print([0, 0])", "stuck or slow"),
    "stuck": ("for line in sys.stdin: time.sleep(99)", "stuck or slow")}


@pytest.mark.parametrize("kind", SILENCES)
def test_a_silent_program_is_told_why(lab, kind):
    lab.write("mine.py", f"import sys, time\n{SILENCES[kind][0]}\n")
    failed = lab.scheduler("run", "--robots", 1, "--faults", 0, "--goal", "none", "--timeout", 1,
                           "--program", f"{PYTHON} -S mine.py", status=3)
    assert {cause for _, cause in SILENCES.values() if cause in failed.err} == {SILENCES[kind][1]}
    assert "no terminal" not in failed.err


def test_a_machine_with_no_terminal_left_says_so(lab):
    without = "unshare", "-rm", "sh", "-c", 'mount -t tmpfs none /dev/pts && exec "$@"', "sh"
    if subprocess.run([*without, "true"], check=False).returncode:
        pytest.skip("no mount namespace can be made")
    run = *without, SCHEDULER, "run", *GATHER, "--in-process", "--timeout", 1, "--program"
    assert "no terminal left" in lab.call(*run, "sed 's/.*/[0, 0]/'", status=3).err
    lab.call(*run, "sed -u 's/.*/[0, 0]/'", "--goal", "none")


@every_mode
def test_a_traceback_is_shown_as_lines_that_cannot_drive_the_terminal(lab, mode):
    program = python(lab, "raise ValueError('one\\nscheduler: two\\033[2J')")
    said = lab.scheduler(*mode, *GATHER, "--program", program, status=3).err
    assert re.search(r"^  \| Traceback.*\n  \|   File", said, re.MULTILINE)
    assert said.endswith("  | ValueError: one\n  | scheduler: two?[2J\n")


CHATTY = "print('thinking\\033', file=sys.stderr); print([x, y])"


@every_mode
def test_standard_error_is_shown_on_request(lab, mode):
    flags = *mode, *GATHER, "--program", python(lab, CHATTY)
    assert "thinking" not in lab.scheduler(*flags).err
    assert lab.scheduler(*flags, "--show-stderr").err.count("  | thinking?\n") >= 5


def test_an_outside_robot_shows_standard_error_and_runs_as_long_as_any(lab):
    flags = "--robots", 2, "--faults", 0, "--goal", "none", "--frames", "global"
    program = python(lab, "print('last words', end='', file=sys.stderr); "
                     "print([x / 10, y / 10] if abs(x) + abs(y) > 1e-3 else [0, 0])")
    assert lab.run(*flags, "--program", program, "--in-process", "--trace", "own")["rounds"] > 20
    run = lab.listen(*flags, "--trace", "outside")
    robots = lab.call(ROBOTD, "--connect", run.address, "--count", 2, "--program", program,
                      "--show-stderr")
    run.wait()
    assert robots.err.count("  | last words") == 2
    assert (lab / "own").read_bytes() == (lab / "outside").read_bytes()
