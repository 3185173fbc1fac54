"""Files as people save them give the same start as a clean one, or a message that settles it."""
import json

import pytest

from harness import FIXTURES, read_trace

POINTS = [[0.5, 0.25], [9, -1.5], [7.75, 8], [-1, 6.5], [5.5, 3]]


def rows(pattern, comma=False, start=0):
    def number(value):
        return str(value).replace(".", "," if comma else ".")
    return "".join(pattern.format(i=i, x=number(x), y=number(y)) + "\n"
                   for i, (x, y) in enumerate(POINTS, start))


CLEAN = rows("{x},{y}")
TITLED = "Relevé à 20 °C\nx,y\n" + CLEAN
XS, YS = ([point[axis] for point in POINTS] for axis in (0, 1))
RECORDS = [{"id": i, "x": x, "y": y} for i, (x, y) in enumerate(POINTS)]
FLOATS = "".join(f"{x:.2f},{y:.2f}\n" for x, y in POINTS)


def joined(pattern, joint=", "):
    return joint.join(rows(pattern).splitlines())


def feature(kind, coordinates, **properties):
    return {"type": "Feature", "properties": properties,
            "geometry": {"type": kind, "coordinates": coordinates}}


def collection(*features):
    return {"type": "FeatureCollection", "crs": {"type": "name"}, "features": features}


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
    "R's row names": '"x" "y"\n' + rows('"{i}7" {x} {y}'),
    "R's matrix": '"V1" "V2"\n' + rows('"{i}7" {x} {y}'),
    "R's CSV": '"","V1","V2"\n' + rows('"{i}7",{x},{y}'),
    "R's data frame": "X1,X2\n" + CLEAN,
    "R's print": "     [,1] [,2]\n" + rows("[{i},] {x} {y}", start=1),
    "pandas after a filter": ",0,1\n" + rows("{i}7,{x},{y}"),
    "lat and long": "lat,long\n" + rows("{y},{x}"),
    "units in names": "y_px,x_px\n" + rows("{y},{x}"),
    "axis in brackets": "Position (Y),Position (X)\n" + rows("{y},{x}"),
    "velocities": "vel_x,vel_y,px,py\n" + rows("{i},-{i},{x},{y}"),
    "speeds by unit": "x (m/s),y (m/s),x (m),y (m)\n" + rows("{i},-{i},{x},{y}"),
    "ROS": "pose.orientation.x,pose.orientation.y,pose.orientation.z,pose.position.x,"
           "pose.position.y\n" + rows("{i},{i},{i},{x},{y}"),
    "motion capture": "Objects\n100\nFrame,RX,RY,TX,TY,TZ\n,rad,rad,mm,mm,mm\n"
                      + rows("{i},1,2,{x},{y},0"),
    "quoted # in names": "id,x,y\n" + rows('"#{i}",{x},{y}').replace('"#0"', "lead"),
    "# in all names": "id,x,y\n" + rows("#{i},{x},{y}"),
    "# in most names": "id,x,y\n" + rows("#{i},{x},{y}").replace("#0", "lead"),
    "a row commented out": "id,x,y\n" + rows("{i},{x},{y}") + "#5,3,3\n",
    "an index at the end": "y,x,\n" + rows("{y},{x},{i}"),
    "a count above, and a comment below": "5\n" + rows("{x} {y}") + "# centre 0 0\n",
    "sideways": f"x,{joined('{x}', ',')}\ny,{joined('{y}', ',')}\n",
    "WKT column": "WKT,fid,battery\n" + rows('"POINT ({x} {y})",{i},9{i}'),
    "WKT with z": "a;b;geom\n" + rows("{i}3;9{i};Point Z ({x} {y} 2)"),
    "WKT lines": "geometry\n" + rows("SRID=3857;POINT M ({x} {y} {i})"),
    "MULTIPOINT": f"MULTIPOINT ({joined('{x} {y}')})",
    "MULTIPOINT in brackets": f"MULTIPOINT Z ({joined('({x} {y} 1)')})",
    "column of pairs": "velocity,position\n" + rows('"({i}, 1)","[{x}, {y}]"'),
    "typed": "Start (m)\n" + rows("P{i} = ({x}, {y})  # seen (twice)"),
    "typed with decimal commas": rows("{i}: ({x}; {y})", comma=True),
    "Python": f"points = [{joined('({x}, {y})')}]",
    "NumPy scalars": f"[{joined('(np.float64({x}), np.float64({y}))')}]",
    "NumPy's print": "[" + joined("[{x}  {y} ]", "\n ") + "]",
    "NumPy's repr": "array([" + joined("[{x}, {y}]", ",\n  ") + "],\n  dtype=float32)",
    "MATLAB": f"P = [{joined('{x} {y}', '; ')}];",
    "JSON pairs": json.dumps(POINTS, indent="\t"),
    "JSON triples": json.dumps([[*point, 0] for point in POINTS]),
    "JSON records": json.dumps({"name": "\N{ROBOT FACE}", "robots": RECORDS}),
    "JSON nested": json.dumps([{"vel": {"x": 1, "y": 2}, "pos": each} for each in RECORDS]),
    "JSON by name": json.dumps({f"r{i}": point for i, point in enumerate(POINTS)}),
    "JSON columns": json.dumps({"y": YS, "x": XS}),
    "JSON two lists": json.dumps([XS, YS]),
    "JSON lines": "".join(json.dumps(record) + "\n" for record in RECORDS),
    "JSON lines of pairs": rows("[{x}, {y}]"),
    "pandas' JSON": json.dumps({"x": dict(enumerate(XS)), "y": dict(enumerate(YS))}),
    "pandas' split JSON": json.dumps({"columns": ["y", "x"], "index": [*range(5)],
                                      "data": [point[::-1] for point in POINTS]}),
    "GeoJSON": json.dumps(collection(*[feature("Point", point, x=1, y=2) for point in POINTS])),
    "GeoJSON MultiPoint": json.dumps(feature("MultiPoint", POINTS)),
    "YAML": "swarm:\n  drones:\n" + rows("    - {{name: d{i}, position: [{x}, {y}, 1]}}"),
    "TSPLIB in 3D": "EDGE_WEIGHT_TYPE: EUC_3D\nNODE_COORD_SECTION\n" + rows("{i} {x} {y} 0"),
    "a spare drone": "off: &off {enabled: false}\nrobots:\n"
                     + rows("  cf{i}: {{initial_position: [{x}, {y}, 0]}}")
                     + "  cf9: {<<: *off, initial_position: [9, 9, 0]}\n",
    "NetLogo": "who,color,heading,xcor,ycor\n" + rows("{i},15,9{i},{x},{y}"),
    "joined names": "mass,worldy,worldx,size\n" + rows("3{i},{y},{x},1{i}"),
    "one instant": "step,robot,x,y\n" + rows("7,{i},{x},{y}"),
    "times of survey": "id,time,x,y\n" + rows("{i},1{i},{x},{y}"),
    "makes": "id,name,x,y\n" + rows("{i},puck,{x},{y}").replace("puck", "kilo", 2),
    "JSON with what YAML refuses": json.dumps(
        [{**each, "a\u2028": "\x92\x7f\uffff"} for each in RECORDS], ensure_ascii=False),
    "JSON with half a character": json.dumps([{**each, "note": "\ud83e"} for each in RECORDS]),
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


def test_a_count_and_a_dimension_are_no_robot(lab):
    lab.write("p.data", "5 2\n" + rows("{x} {y}") + "# centre 0 0\n")
    assert check(lab, "--robots", "p.data")["positions"] == POINTS


def test_standard_input_and_another_locale(lab):
    with open(lab.write("p", CLEAN)) as file:
        found = check(lab, "--robots", "-", stdin=file, env={"LC_ALL": "de_DE.UTF-8"})
    assert found["positions"] == POINTS


@pytest.mark.parametrize("content, flags", [
    ("x,y,Crashed\n0,0,no\n9,1,YES\n7,8,\n1,6,1\n5,3,false\n", []),
    ("# x,y,crashed\n" + "".join(f"{x:e},{y:e},{i % 2:e}\n" for i, (x, y) in enumerate(POINTS)),
     []),
    ("x,y,crashed\n0,0,\n9,1,x\n7,8,\n1,6,x", ["--encoding", "CP1258"]),
    ([{**each, "crashed": True} if each["id"] % 2 else each for each in RECORDS], []),
    (collection(*[feature("Point", at, failed=i % 2) for i, at in enumerate(POINTS)]), []),
], ids=range(5))
def test_a_file_says_who_has_crashed(lab, content, flags):
    assert check(lab, "--robots", lab.write("p", content), *flags)["crashed"] == [1, 3]


@pytest.mark.parametrize("text, said", [
    (CLEAN, ""),
    ("id,X (m),Y (m)\n" + rows("{i},{x},{y}"), ""),
    ("pos_x,pos_y,vel_x,vel_y\n" + rows("{x},{y},1,2"), ""),
    (SAME["bare index"], "x is taken from column 2 and y from column 3"),
    ("u,w\n" + CLEAN, "x is taken from column 1 ('u') and y from column 2 ('w')"),
    (SAME["lat and long"], "x is taken from column 2 ('long')"),
    ("goal_x,goal_y,pos_x,pos_y\n" + rows("1,2,{x},{y}"), "x is taken from column 3"),
    (SAME["a row commented out"], "p:7: skipped as a comment"),
    (SAME["a spare drone"], "p:8: this drone is not enabled"),
    (json.dumps({"points": POINTS, "crashed": [1]}), "passed over: 'crashed'"),
    (json.dumps(collection({"type": "Feature", "geometry": None}, feature("Point", []),
                           feature("MultiPoint", POINTS))), "feature 2 has no place"),
    (SAME["motion capture"], "one robot's path"),
    (rows("({x}, {y}) crashed"), "passed over: 'crashed'"),
])
def test_whatever_is_not_plain_is_said(lab, text, said):
    run = lab.scheduler("check", "--json", "--robots", lab.write("p", text))
    assert run.json["positions"] == POINTS
    assert said in run.err if said else not run.err


@pytest.mark.parametrize("text, flag, value, first", [
    ("1,500\t2,250\n3,125\t4,000\n5,750\t1,125\n", "--decimal", "comma", [1.5, 2.25]),
    ("7,2,3,9\n4,5,6,1\n8,1,2,5\n", "--columns", "2,4", [2, 9]),
    ("x,y,z\n1,2,3\n4,5,6\n7,1,0\n", "--columns", "x,y", [1, 2]),
    ("0,1\n" + FLOATS, "--header", "yes", POINTS[0]),
    ("0,1\n" + FLOATS, "--header", "no", [0, 1]),
    ("x y\n7 2 3\n4 5 6\n9 1 2\n", "--columns", "2,3", [2, 3]),
    ("start_x,start_y,end_x,end_y\n" + rows("{x},{y},1,1"), "--columns", "1,2", POINTS[0]),
    ("id,height,battery\n" + rows("{i},{x},{y}"), "--columns", "2,3", POINTS[0]),
    ("Take 1\nt,A,B,C\n,mm,mm,mm\n" + rows("9,{x},{y},{i}"), "--columns", "A,B", POINTS[0]),
    ("rx,ry,odom_x,odom_y\n" + rows("{x},{y},1,{i}"), "--columns", "rx,ry", POINTS[0]),
    ("u,w,goal_x,goal_y\n" + rows("{x},{y},1,{i}"), "--columns", "u,w", POINTS[0]),
    ("from,to\n" + rows('"(1, 1)","({x}, {y})"'), "--columns", "to", POINTS[0]),
    (rows("({x}, {y}, {i})"), "--columns", "x,y", POINTS[0]),
    (rows("({x}, {y})", comma=True), "--decimal", "comma", POINTS[0]),
    (json.dumps({"walls": [[0, 0], [1, 1]], "start": POINTS}), "--columns", "start", POINTS[0]),
    (json.dumps(feature("MultiPoint", [[1, 2, 3], [4, 5, 6]])), "--columns", "x,y", [1, 2]),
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
    ("x,y\n0.30000000000000004,1\n8,7\n0.3,1\n", 4, "(line 2)"),
    ("x,y\n1e-17,1\n8,7\n-1e-17,1\n", 4, "rounding"),
    ("robots:\n a: {initial_position: [0, 0, 0]}\n a: {initial_position: [1, 1, 0]}\n", 3, "twice"),
    ('{"a": [1, 2],\n "b": [3, 4],\n "a": [5, 6]}', 3, "'a' is given twice"),
    ('[{"x": 1, "y": 2},\n {"x": 3, "y": 4, "x": 5}]', 2, "'x' is given twice"),
    ('[{"x": 1, "y": 2},\n {"x": 3}]', 2, "y is missing"),
    ("[[null, null],\n [1, 2], [3, 4]]", 1, "x is missing"),
    ("[[1, 2],\n [3, 4, 5]]", 2, "3 values"),
    ('{"x": [1, 2, 3],\n "y": [4, 5]}', 2, "one value for each"),
    ("[[1, 2],\n [3, 4],\n", 1, "never closes"),
    ("[[1. 2.]\n ...\n [3. 4.]]", 2, "leaves robots out"),
    ("(nan, nan)\n(1, 2)\n(3, 4)\n", 1, "nan"),
    ("(1, 2)\n(3, 4)\n5, 6\n", 3, "no point"),
    ("WKT,a\nPOINT EMPTY,1\nPOINT (1 2),2\nPOINT (3 4),3\n", 2, "EMPTY"),
    ("POINT (1 2)\nLINESTRING (3 4, 5 6)\n", 2, "no robot"),
    (json.dumps(collection(feature("Point", [1, 2]), feature("Polygon", [POINTS]))), 1, "Polygon"),
    (json.dumps(collection({"type": "Feature", "geometry": None})), 1, "no Point"),
    ("<arena>\n" + rows('<body position="{x},{y},0"/>') + "</arena>", 1, "XML"),
    ("[(1, 2), (3, 4)]\n[(5, 6), (7, 8)]\n", 2, "several instants"),
    (json.dumps([{"t": t, "robots": POINTS} for t in (0, 1)]), 1, "several instants"),
])
def test_nothing_is_dropped_in_silence(lab, text, line, cause):
    message = lab.refuses("check", "--robots", lab.write("p", text))
    assert f"p:{line}:" in message and cause in message


MOMENTS = [[[x + 20 * t, y] for x, y in POINTS] for t in range(3)]
LONG = [(t, i, x, y) for t, places in enumerate(MOMENTS) for i, (x, y) in enumerate(places)]


def long_log(pattern, order=LONG):
    return "".join(pattern.format(t=t, i=i, x=x, y=y) + "\n" for t, i, x, y in order)


def wide_log(pattern):
    return "".join(str(t) + "".join(pattern.format(x=x, y=y) for x, y in places) + "\n"
                   for t, places in enumerate(MOMENTS))


# Each with its flags, and the name of the middle instant if it has one.
LOGS = {
    "steps": ("Step,AgentID,x,y\n" + long_log("{t},{i},{x},{y}"), "1"),
    "by robot": ("name,x,y,Time (s)\n" + long_log("r{i},{x},{y},{t}.0",
                                                  sorted(LONG, key=lambda row: row[1])), "1"),
    "newest first": ("t,x,y\n" + long_log("{t},{x},{y}", sorted(LONG, key=lambda row: -row[0])),
                     "1.0"),
    "no times": ("robot,x,y\n" + long_log("{i},{x},{y}"), None),
    "own clocks": ("stamp,id,x,y\n" + long_log("{t}.0{i},{i},{x},{y}"), None),
    "row numbers": (",tick,who,x,y\n" + long_log("1{t}{i},{t},{i},{x},{y}"), "1"),
    "German": ("Schritt;Roboter;x;y\n" + long_log("9:0{t};r{i};{x};{y}"), "9:01"),
    "no header": (long_log("{t} {i} {x} {y}"), "1", "--columns", "3,4"),
    "JSON lines": (long_log('{{"frame": {t}, "id": {i}, "pos": [{x}, {y}]}}'), "1"),
    "GeoJSON": (collection(*[feature("Point", [x, y], time=t, id=i) for t, i, x, y in LONG]), "1"),
    "markers": ("Frame" + ",X,Y,Z" * 5 + "\n" + wide_log(",{x},{y},0"), "1"),
    "numbered": ("t,x,y" + "".join(f",x.{i},y.{i}" for i in range(1, 5)) + "\n"
                 + wide_log(",{x},{y}"), "1"),
    "bodies, y up": ((",Rigid Body" * 6 + ",Marker" * 3) * 5 + "\n"
                     + (",Rotation" * 3 + ",Position" * 6) * 5 + "\nFrame" + ",X,Y,Z" * 15 + "\n"
                     + wide_log(",0,0,1,{x},2,{y},7,7,7"), "1", "--columns", "x,z"),
    "frames of pairs": (MOMENTS, None),
    "messages": ("".join("header: {seq: 1}\nposes:\n" + "".join(
        f"- position: {{x: {x}, y: {y}}}\n" for x, y in places) + "---\n" for places in MOMENTS),
        None),
}


@pytest.mark.parametrize("form", LOGS)
def test_a_log_is_read_only_at_a_chosen_instant(lab, form):
    content, middle, *flags = LOGS[form]
    flags += "--robots", lab.write("p", content)
    assert "--instant" in lab.refuses("check", *flags)
    for instant, places in zip(["first", middle, "last"], MOMENTS):
        assert not instant or check(lab, *flags, "--instant", instant)["positions"] == places
    assert "--instant" in lab.refuses("check", *flags, "--instant", 9)


def test_rows_that_only_look_like_a_log(lab):
    assert check(lab, "--robots", lab.write("p", LOGS["steps"][0]), "--instant=all")["robots"] == 15
    for heading in "row,col", "team,id":
        lab.write("p", heading + ",x,y\n" + long_log("{t},{i},{x},{y}"))
        assert check(lab, "--robots", "p")["robots"] == 15
    lab.write("p", "unit,x,y\n" + long_log("u{i},{x},{y}"))
    assert "'u0' is on line 2 too" in lab.scheduler("check", "--robots", "p").err
    lab.write("p", "\n".join("".join(f"{x} {y}\n" for x, y in places) for places in MOMENTS))
    assert "3 blocks of 5 rows" in lab.scheduler("check", "--robots", "p").err


@pytest.mark.parametrize("count", [3, 5])
@pytest.mark.parametrize("form", ["{x}\n{y}\n", "{x}\n{y}\n{zeros}\n", ",{ids}\n0,{x}\n1,{y}\n",
                                  "P = [{x}; {y}];", "array([[{x}],\n  [{y}]])"])
def test_an_array_with_a_column_for_each_robot(lab, form, count):
    lists = {"x": XS, "y": YS, "zeros": [0] * 5, "ids": range(5)}
    lab.write("p", form.format(**{name: ",".join(map(str, values[:count]))
                                  for name, values in lists.items()}))
    assert "--transposed" in lab.refuses("check", "--robots", "p")
    assert check(lab, "--robots", "p", "--transposed")["positions"] == POINTS[:count]


SCENARIO = f"name: Été\nfaults: 2\nrobots: {POINTS}\ncrashed: [0, 3]\nframes: fixed\n"


@pytest.mark.parametrize("content", [
    SCENARIO.replace("\n", "\r\n"),
    SCENARIO.replace("\n", "\r"),
    SCENARIO.replace("faults", "Faults").replace("fixed", "FIXED"),
    *[SCENARIO.encode(name) for name in ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"]],
], ids=range(7))
def test_a_scenario_in_any_form(lab, content):
    assert check(lab, lab.write("a", content)) == check(lab, lab.write("b", SCENARIO))


def test_merge_keys_fill_in_what_a_map_lacks(lab):
    steps = "robots: 7\nscript:\n- &a {round: 1, robot: 1, action: sleep}\n" \
            "- &b {round: 2, robot: 3, action: crash}\n"
    lab.write("a", steps + "- {<<: *a, robot: 2}\n- {robot: 4, <<: [*b, *a]}\n")
    lab.write("b", steps + "- {round: 1, robot: 2, action: sleep}\n"
                           "- {round: 2, robot: 4, action: crash}\n")
    merged, plain = (lab.trace_of(name, "--in-process", status=None).read_text() for name in "ab")
    assert merged == plain


def test_a_scenario_as_python_writes_json(lab):
    name = "\N{ROBOT FACE} \\ud83e\\udd16 é"
    lab.write("s.json", {"robots": 5, "name": name})
    assert read_trace(lab.trace_of("s.json", "--in-process"))[0]["name"] == name


@pytest.mark.parametrize("form", ["JSON pairs", "JSON records", "JSON lines", "JSON columns",
                                  "GeoJSON", "crazyswarm2.yaml"])
def test_positions_in_place_of_a_scenario(lab, form):
    lab.write("p.json", SAME[form])
    assert "after --robots" in lab.refuses("run", "p.json")
    assert "not on one pattern" in lab.scheduler("identify", "p.json", status=1).out


def test_a_goal_that_gathers_may_start_with_robots_in_one_place(lab):
    lab.write("p", "1,2\n1,2\n3,4\n")
    assert check(lab, "--robots", "p", "--goal", "gather", "--algorithm", "centroid")["robots"] == 3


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
