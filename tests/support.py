"""What the tests share: writing a case, and running the real command."""

import io
import json
import subprocess
import sys
from pathlib import Path

from click.testing import CliRunner
from ruamel.yaml import YAML

from assure.cli import main

REPOSITORY = Path(__file__).parents[1]
COMMAND = [sys.executable, "-m", "assure"]
PLAN = {
    "assure": 1,
    "id": "TRIP-01",
    "title": "The trip function meets its bound",
    "system": {"name": "Trip logic", "version": "2.0"},
    "requirement": {"bound": "1e-4", "confidence": "99%"},
    "oracle": {"hidden_failure": 0},
}
# Under a stated prior, testing may go on after a failure.
UNIFORM_PRIOR = {"decide_with": "beta", "priors": {"beta": {"a": 1, "b": 1}}}


def write_yaml(path, data):
    text = io.StringIO()
    YAML(pure=True).dump(data, text)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text.getvalue(), encoding="utf-8")
    return path


def write_case(folder, name="case.yaml", **sections):
    """A plan for 1e-4 at 99% with a perfect oracle, with any section replaced."""
    return write_yaml(folder / name, PLAN | sections)


def counts(demands, failures=0, **more):
    """The `campaigns` section for one campaign on the assessed version."""
    return [{"id": "rig", "version": "2.0", "demands": demands, "failures": failures, **more}]


def assure(*arguments):
    """Run a command in this process. The result has exit_code, stdout and stderr; a traceback fails the test."""
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def assure_process(*arguments, **options):
    return subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=300, **options)


def git(*arguments, cwd=None):
    settings = ["-c", "user.name=Author", "-c", "user.email=author@example.com", "-c", "commit.gpgsign=false"]
    subprocess.run(["git", *settings, *arguments], cwd=cwd, check=True, capture_output=True)


def results(case, *flags):
    done = assure("check", case, "--json", *flags)
    assert done.exit_code in (0, 1), done.stderr
    return json.loads(done.stdout)


def refusal(*arguments):
    """The message of a command that must refuse its input."""
    done = assure(*arguments)
    assert done.exit_code == 2, done.output
    return done.stderr


def findings(case):
    return {finding["code"]: finding["message"] for finding in results(case)["findings"]}
