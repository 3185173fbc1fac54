"""Bad input gets status 2 and its file, line and cause, before anything is touched."""
import pytest

from harness import EXAMPLES, ROBOTD, SCHEDULER


def step(text):
    return f"robots: 7\nmax_rounds: 9\nscript:\n  - {{{text}}}\n"


@pytest.mark.parametrize("text, line, cause", [
    ("faults: 3\nrobts: 7\n", 2, "did you mean 'robots'"),
    ("faults: 3\nrounds: 7\n", 2, "did you mean 'max_rounds'"),
    ("faults: 3\nwind: 7\n", 2, "its keys are name, faults"),
    ("seed: 1\n<<: [3]\n", 2, "<< takes a map"),
    ("seed: 1\nfaults: 6\n", 2, "faults must be"),
    ("faults: 2\nseed: 3\nFaults: 3\n", 3, "given twice"),
    ("robots: 7\ncrashed: [1, 7]\n", 2, "no robot '7'"),
    ("robots: 7\ncrashed: [1, 1]\n", 2, "twice"),
    ("robots:\n - [0, 0]\n - [1, .nan]\n", 3, "nan"),
    ("robots:\n - [0, 0]\n - [1, 2, 3]\n", 3, "[x, y]"),
    ("robots:\n - [0, 0]\n - [1, 1]\n - [0, 0]\n", 4, "(line 2)"),
    ("seed: 1\nrobots: nowhere.csv\n", 2, "No such file"),
    ("script:\n\t- {round: 1}\n", 2, "tab"),
    ("seed: 1\nrobots: [[0, 0]\n", 3, "not valid YAML"),
    ("", 1, "empty"),
    ("seed: 1\nexpect: {shape: square}\n", 2, "square"),
    (step("round: 1, robot: 7, action: crash"), 4, "no robot '7'"),
    (step("round: 10, robot: 1, action: crash"), 4, "max_rounds is 9"),
    (step("round: 0, robot: 1, action: crash"), 4, "round must be"),
    (step("round: 1, robot: 1, action: crahs"), 4, "crash"),
    (step("round: 1, action: crash"), 4, "robots, group and random"),
    (step("round: 1, robot: 1, action: crash, ms: 3"), 4, "takes no ms"),
    (step("round: 1, random: 5, action: recover"), 4, "fewer than 5 robots"),
    (step("round: 1, robot: 1, action: kill"), 4, "in-process run has none"),
    (step("round: 1, robot: 1, action: delay"), 4, "in-process run has none"),
])
def test_a_bad_scenario(lab, text, line, cause):
    lab.write("s.yaml", text)
    lab.write("t", "precious")
    message = lab.refuses("run", "s.yaml", "--in-process", "--trace", "t")
    assert f"s.yaml:{line}:" in message and cause in message
    assert (lab / "t").read_text() == "precious"


@pytest.mark.parametrize("arguments, cause", [
    ("run --faults two", "--faults"),
    ("run --robots 0", "--robots"),
    ("run --no-such-flag", "--no-such-flag"),
    ("run --listen 127.0.0.1:99999", "port"),
    ("run --in-process --no-spawn", "not both"),
    ("run --in-process --fresh-robots", "no effect"),
    ("run --trace nowhere/t", "cannot write"),
    ("run --render out.gif", ".svg"),
    ("run --json --trace -", "standard output"),
    ("run s.yaml --trace s.yaml", "would destroy"),
    ("run --control s.yaml", "not a socket"),
    ("run --resume s.yaml", "s.yaml:1"),
    (f"run {EXAMPLES}/faults/processes.yaml --in-process", "needs robot processes"),
    ("sweep --shard 3/2", "--shard"),
    ("ctl staus", "did you mean 'status'"),
    ("ctl fly", "see `scheduler ctl --help`"),
    ("fly", "not a command; see"),
    ("swep", "did you mean 'sweep'"),
])
def test_a_bad_command(lab, arguments, cause):
    lab.write("s.yaml", "robots: 5\n")
    assert cause in lab.refuses(*arguments.split())
    assert (lab / "s.yaml").read_text() == "robots: 5\n"


@pytest.mark.parametrize("flag", ["--connect=nonsense", "--count=0", "--algorithm=x", "--key=x"])
def test_a_bad_flag_for_robotd(lab, flag):
    assert flag.split("=")[0] in lab.call(ROBOTD, flag, status=2).err


ALIAS_BOMB = "a: &n0 [1, 1, 1, 1, 1, 1, 1, 1]\n" + "".join(
    f"k{i}: &n{i + 1} [{', '.join([f'*n{i}'] * 8)}]\n" for i in range(12))

OVERSIZED = {
    "file": ("s.yaml", lambda: "#" * (33 << 20), "32 MiB"),
    "nesting": ("s.yaml", lambda: "robots: " + "[" * 1000000, "nested deeper"),
    "expansion": ("s.yaml", lambda: ALIAS_BOMB, "aliases expanded"),
    "aliases": ("s.yaml", lambda: "a: &a 1\nb: [" + "*a," * 20000 + "1]", "anchors and aliases"),
    "values": ("s.yaml", lambda: "robots: [" + "1," * 15000000 + "1]", "values"),
    "robots": ("s.yaml", lambda: "robots: 200001", "200000"),
    "script": ("s.yaml", lambda: "script:\n" + "- {round: 1, robot: 1, action: sleep}\n" * 10001,
               "10000 script steps"),
    "rows": ("p.csv", lambda: "".join(f"{i},1\n" for i in range(2000000)), "200000 robots"),
    "line": ("p.csv", lambda: "1," * 10000000, "bytes a line"),
    "record": ("t.jsonl", lambda: "[" + "{}," * 20000000, "larger than the limit"),
}


@pytest.mark.release_only
@pytest.mark.parametrize("limit", OVERSIZED)
def test_input_past_a_limit_is_refused_within_a_gibibyte(lab, limit):
    name, content, cause = OVERSIZED[limit]
    command = {"s.yaml": ["run"], "p.csv": ["run", "--robots"], "t.jsonl": ["replay"]}[name]
    lab.write(name, content())
    run = lab.call("prlimit", f"--as={1 << 30}", SCHEDULER, *command, name, status=2)
    assert cause in run.err


def test_a_hundred_thousand_robots_are_within_the_limits(lab):
    lab.write("p.csv", "".join(f"{i},{i * i % 9973}\n" for i in range(100000)))
    assert lab.scheduler("check", "--robots", "p.csv", "--json").json["robots"] == 100000


def test_a_file_cannot_drive_the_terminal(lab):
    lab.write("s.yaml", 'name: "\\e[2J"\n')
    assert "\033" not in lab.scheduler("run", "s.yaml", "--in-process").out
    lab.write("s.yaml", 'faults: "\\e[2J"\n')
    assert "\033" not in lab.refuses("run", "s.yaml")
