"""assure as users get it. The new environments borrow this one's libraries, so nothing is downloaded."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv

from tests.support import REPOSITORY, assure, git


def run(*command, cwd):
    # PYTHONPATH could lead back to the source.
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=variables, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(target, environment):
    """Gives the installed files of the package, by their paths."""
    venv.create(environment)
    [libraries] = environment.glob("lib/*/site-packages")
    (libraries / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    flags = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed", "--no-compile"]
    run(environment / "bin/python", "-m", "pip", "install", *flags, target, cwd=environment)
    assert (environment / "bin/assure").exists()
    return {path.relative_to(libraries): path.read_bytes() for path in libraries.glob("assure/**/*") if path.is_file()}


def test_an_installed_copy_builds_and_verifies_with_every_source_gone(tmp_path):
    source, environment = tmp_path / "source", tmp_path / "from-git"
    for name in ("assure", "templates", "cases"):
        shutil.copytree(REPOSITORY / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(REPOSITORY / name, source)
    for command in (["init"], ["add", "."], ["commit", "-m", "Release"]):
        git(*command, cwd=source)
    run(sys.executable, "-m", "hatchling", "build", "--target", "wheel", cwd=source)
    [wheel] = source.glob("dist/*.whl")
    # Both ways give the same files, so one of them is run for both.
    assert install(wheel, tmp_path / "from-wheel") == install(f"git+{source.as_uri()}", environment)
    assert assure("package", source / "cases/infusion-pump/case.yaml", "-o", tmp_path / "pump.zip").exit_code == 0
    shutil.rmtree(source)

    location = run(environment / "bin/python", "-c", "import assure; print(assure.__file__)", cwd=tmp_path)
    assert location.startswith(str(environment))
    command = environment / "bin/assure"
    assert "The HTML, against those results." in run(command, "verify", "pump.zip", cwd=tmp_path)
    run(command, "init", cwd=tmp_path)
    run(command, "build", "case.yaml", cwd=tmp_path)
    assert (tmp_path / "build/MY-CASE/report.pdf").read_bytes().startswith(b"%PDF")
