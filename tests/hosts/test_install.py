"""Clean containers, which show a missing package or file that this machine happens to have."""
import pytest

from harness import ROOT
from manual import shown

SLOW = 1200


@pytest.fixture
def clean_machine(lab, base_image, unique):
    def run(script):
        return lab.call("docker", "run", "--rm", "--name", unique, f"--volume={lab.folder}:/given",
                        "--env=DEBIAN_FRONTEND=noninteractive", base_image,
                        "bash", "-euc", script, deadline=SLOW)
    yield run
    lab.call("docker", "rm", "--force", unique, status=None)


def test_the_readmes_first_command_works_in_a_fresh_clone(lab, clean_machine):
    lab.call("git", "clone", "--bare", f"file://{ROOT}", "project.git")
    run = clean_machine(f"""
        (apt-get update && apt-get install -y --no-install-recommends git) >/dev/null
        git config --global safe.directory '*'
        git clone --quiet file:///given/project.git /project && cd /project
        {shown("start").splitlines()[0]}""")
    assert "Installing with apt-get" in run.err
    assert "ellipse in 2 rounds" in run.out


def test_the_package_runs_the_main_job(lab, clean_machine):
    lab.call("git", "clone", "--quiet", f"file://{ROOT}", "project")
    lab.call("bash", "-ec", shown("package"), cwd=lab / "project", deadline=SLOW)
    run = clean_machine(f"""
        cd /given/project; apt-get update >/dev/null; sudo() {{ "$@"; }}
        {shown("install")}
        cd /usr; ls share/conic-swarm/swarm.proto share/man/man1/{{scheduler,robotd}}.1* \\
            share/bash-completion/completions/{{scheduler,robotd}} \\
            lib/systemd/system/robotd@.service
        source share/bash-completion/completions/scheduler
        COMP_WORDS=(scheduler run --in-p) COMP_CWORD=2; _conic_swarm scheduler --in-p run
        echo "completed to ${{COMPREPLY[*]}}." """)
    assert "ellipse in 2 rounds" in run.out and "completed to --in-process." in run.out
