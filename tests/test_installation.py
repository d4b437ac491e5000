"""assure as users get it. The new environments borrow this one's libraries, so nothing is downloaded."""

import shutil
import subprocess
import sys
import sysconfig
import venv

import pytest

from tests.support import REPOSITORY, assure, git


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_an_installed_copy_builds_and_verifies_with_every_source_gone(tmp_path, origin):
    source, environment = tmp_path / "source", tmp_path / "environment"
    for name in ("assure", "templates", "cases"):
        shutil.copytree(REPOSITORY / name, source / name)
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(REPOSITORY / name, source)
    if origin == "wheel":
        run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", cwd=source)
        [target] = source.glob("dist/*.whl")
    else:
        for command in (["init"], ["add", "."], ["commit", "-m", "Release"]):
            git(*command, cwd=source)
        target = f"git+{source.as_uri()}"

    venv.create(environment)
    [libraries] = environment.glob("lib/*/site-packages")
    (libraries / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    flags = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    run(environment / "bin/python", "-m", "pip", "install", *flags, target, cwd=tmp_path)
    assert assure("package", source / "cases/infusion-pump/case.yaml", "-o", tmp_path / "pump.zip").exit_code == 0
    shutil.rmtree(source)

    location = run(environment / "bin/python", "-c", "import assure; print(assure.__file__)", cwd=tmp_path)
    assert location.startswith(str(environment))
    command = environment / "bin/assure"
    assert "The HTML, against those results." in run(command, "verify", "pump.zip", cwd=tmp_path)
    run(command, "init", cwd=tmp_path)
    run(command, "build", "case.yaml", cwd=tmp_path)
    assert (tmp_path / "build/MY-CASE/report.pdf").read_bytes().startswith(b"%PDF")
