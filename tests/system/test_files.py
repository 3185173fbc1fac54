"""Files as people save them give the same start as a clean one, or a message that settles it."""
import pytest

from harness import FIXTURES, read_trace

POINTS = [[0.5, 0.25], [9, -1.5], [7.75, 8], [-1, 6.5], [5.5, 3]]


def rows(pattern, comma=False):
    def number(value):
        return str(value).replace(".", "," if comma else ".")
    return "".join(pattern.format(i=i, x=number(x), y=number(y)) + "\n"
                   for i, (x, y) in enumerate(POINTS))


CLEAN = rows("{x},{y}")
TITLED = "Relevé à 20 °C\nx,y\n" + CLEAN
SAME = {
    "clean": CLEAN,
    "no last newline": CLEAN.rstrip(),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "semicolons": rows("{x};{y}"),
    "tabs": rows("{x}\t{y}"),
    "spaces": rows("  {x}    {y} "),
    "decimal commas": rows("{x};{y}", comma=True),
    "quoted decimal commas": rows('"{x}","{y}"', comma=True),
    "tabs and decimal commas": rows("{x}\t{y}", comma=True),
    "sep line": "sep=;\n" + rows("{x};{y}"),
    "comments and gaps": "# survey\n\n" + rows("{x},{y}\n,\n# next"),
    "units": "X (m),Y (m)\n" + CLEAN,
    "y first": "Y,X\n" + rows("{y},{x}"),
    "id": "id,x,y\n" + rows("{i},{x},{y}"),
    "bare index": rows("{i},{x},{y}"),
    "names": "name,x,y\n" + rows("robot {i},{x},{y}"),
    "typographic minus": CLEAN.replace("-", "\u2212"),
    "fenced": "```csv\n" + CLEAN + "```\n",
    **{name: TITLED.encode(name) for name in
       ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]},
    "cp1251": ("Роботы\nx,y\n" + CLEAN).encode("cp1251"),
    **{path.name: path.read_bytes() for path in sorted((FIXTURES / "positions").iterdir())},
}


def check(lab, *arguments, **options):
    return lab.scheduler("check", "--json", *arguments, **options).json


@pytest.mark.parametrize("form", SAME)
def test_a_table_gives_the_clean_positions(lab, form):
    assert check(lab, "--robots", lab.write("p", SAME[form]))["positions"] == POINTS


def test_standard_input_and_another_locale(lab):
    with open(lab.write("p", CLEAN)) as file:
        found = check(lab, "--robots", "-", stdin=file, env={"LC_ALL": "de_DE.UTF-8"})
    assert found["positions"] == POINTS


def test_a_crashed_column(lab):
    lab.write("p", "x,y,Crashed\n0,0,no\n9,1,YES\n7,8,\n1,6,1\n5,3,false\n")
    assert check(lab, "--robots", "p")["crashed"] == [1, 3]


@pytest.mark.parametrize("text, flag, value, first", [
    ("1,500\t2,250\n3,125\t4,000\n5,750\t1,125\n", "--decimal", "comma", [1.5, 2.25]),
    ("7,2,3,9\n4,5,6,1\n8,1,2,5\n", "--columns", "2,4", [2, 9]),
    ("x,y,z\n1,2,3\n4,5,6\n7,1,0\n", "--columns", "x,y", [1, 2]),
])
def test_an_ambiguous_table_names_the_flag_that_settles_it(lab, text, flag, value, first):
    assert flag in lab.refuses("check", "--robots", lab.write("p", text))
    assert check(lab, "--robots", "p", flag, value)["positions"][0] == first


@pytest.mark.parametrize("text, line, cause", [
    ("x,y\n1,2\n3,\n5,6\n", 3, "missing"),
    ("x,y\n1,2\n3,4O\n5,6\n", 3, "'4O'"),
    ("x,y\n1,2\n3,inf\n5,6\n", 3, "finite"),
    ("x,y\n1,2\n3,5,4,5\n5,6\n", 3, "decimal comma"),
    ("x,y\n1,2\n3,4\n\n1.0,2\n", 5, "(line 2)"),
    ("name,x,y\na,1,2\nb,3,5\nTotal,4,7\n", 4, "summary"),
    ("x,y,crashed\n1,2,maybe\n3,4,0\n", 2, "maybe"),
    ("DIMENSION : 3\nNODE_COORD_SECTION\n1 0 0\n2 1 1\nEOF\n", 1, "DIMENSION is 3"),
])
def test_nothing_is_dropped_in_silence(lab, text, line, cause):
    message = lab.refuses("check", "--robots", lab.write("p", text))
    assert f"p:{line}:" in message and cause in message


SCENARIO = f"name: Été\nfaults: 2\nrobots: {POINTS}\ncrashed: [0, 3]\nframes: fixed\n"


@pytest.mark.parametrize("content", [
    SCENARIO.replace("\n", "\r\n"),
    SCENARIO.replace("\n", "\r"),
    SCENARIO.replace("faults", "Faults").replace("fixed", "FIXED"),
    *[SCENARIO.encode(name) for name in ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"]],
], ids=range(7))
def test_a_scenario_in_any_form(lab, content):
    assert check(lab, lab.write("a", content)) == check(lab, lab.write("b", SCENARIO))


def test_a_scenario_names_files_relative_to_itself_and_flags_override_it(lab):
    (lab / "sub").mkdir()
    lab.write("sub/p.csv", CLEAN)
    lab.write("sub/s.yaml", "robots: p.csv\nfaults: 2\nseed: 4\n")
    found = check(lab, "--faults", 1, "sub/s.yaml", "--crashed", "")
    assert (found["positions"], found["faults"], found["crashed"]) == (POINTS, 1, [])


def test_check_says_what_it_would_run(lab):
    found = check(lab, "--robots", 9, "--layout", "grid", "--faults", 5, "--crashed", "0,1,2,4")
    assert found["start_type"] == "Type O" and found["symmetry"] == {"rotation": 4, "mirror": True}
    broken = " ".join(found["broken_assumptions"])
    assert all(text in broken for text in ["2f + 1", "symmetric", "convex", "fewer than f"])
    assert check(lab, "--robots", 11)["broken_assumptions"] == []


def test_a_code_page_that_breaks_the_yaml_is_named_as_the_cause(lab):
    lab.write("s.yaml", 'name: "表z"\n'.encode("cp932"))  # its second byte is a backslash
    assert "line 1 is not UTF-8, so try --encoding" in lab.refuses("check", "s.yaml")
    trace = lab.trace_of("s.yaml", "--encoding", "CP932", "--in-process")
    assert read_trace(trace)[0]["name"] == "表z"
