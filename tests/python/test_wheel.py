"""The manual, the notebook, and the wheel on a machine that has only Python."""
import re
import shutil
import sys
import zipfile

import nbformat
from nbclient import NotebookClient

from harness import BUILD, EXAMPLES
from hosts.machine import SLOW, Machine
from manual import shown


def test_the_manuals_script_prints_what_its_comments_say(lab):
    script = shown("first.py")
    printed = lab.call(sys.executable, lab.write("first.py", script)).out
    assert printed.splitlines() == re.findall("  # (.*)", script)


def test_the_notebook_runs_from_top_to_bottom(lab):
    notebook = nbformat.read(EXAMPLES / "tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": lab.folder}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    results = [output.data for output in outputs if output.output_type == "execute_result"]
    assert sum("<iframe" in data.get("text/html", "") for data in results) == 2
    texts = [data["text/plain"] for data in results]
    assert texts.count("'formed'") == 2 and "verdict='fails'" in "".join(texts)
    assert "Warning" not in str([output for output in outputs if output.output_type == "stream"])


def test_the_wheel_runs_the_papers_job_with_only_python(lab, base_image):
    (wheel,) = BUILD.glob("wheel/dist/*manylinux*.whl")
    assert any(name.endswith("licenses/libzmq5") for name in zipfile.ZipFile(wheel).namelist())
    shutil.copytree(EXAMPLES, lab / "examples")
    lab.call(sys.executable, "-m", "pip", "download", "--quiet", "pip", wheel, deadline=SLOW)
    lab.write("job.py", """import conic_swarm as cs
run = cs.run(robots=11, faults=5, processes=True)
run.save("run.svg")
print(run.outcome, run.positions.shape, cs.sweep(runs=20).formed,
      cs.run(lambda look: look.points[1], robots=2, faults=0, goal="gather", schedule="sequential",
             processes=True).outcome)""")
    with Machine(base_image, lab.folder) as machine:
        said = machine.run("""
            (apt-get update; apt-get install -y --no-install-recommends python3) >/dev/null
            if ldconfig -p | grep -E 'zmq|jansson|yaml|csv|protobuf'; then exit 1; fi
            cd /given; python3 -m venv --without-pip /venv; PATH=/venv/bin:$PATH
            python "$(ls pip-*.whl)/pip" install -q --no-compile --no-index -f . conic-swarm >&2
            python job.py; robotd --version; scheduler run examples/f5-ellipse.yaml""").stdout
    assert said.startswith("formed (4, 11, 2) 20 formed\nrobotd ")
    assert "ellipse in 2 rounds" in said
