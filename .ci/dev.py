"""Sets up a fresh clone, then does one job: python3 .ci/dev.py example | test | lint | benchmark

It makes .venv, installs assure there, and installs any missing system package with apt-get or Homebrew.
"""

import ctypes.util
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROGRAMS = ROOT / ".venv" / ("Scripts" if os.name == "nt" else "bin")
JOBS = {
    "example": [["assure", "build", "cases/reactor-trip/case.yaml"]],
    "test": [["pytest", "-n", "auto", "--dist", "loadgroup"]],
    "lint": [["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"]],
    "benchmark": [["python", "benchmarks/run.py"]],
}
# Debian's packages, by the library or program that each provides.
LIBRARIES = {"pangoft2-1.0": "libpangoft2-1.0-0", "harfbuzz-subset": "libharfbuzz-subset0"}
TEST_PROGRAMS = {"chromium": "chromium", "git": "git", "pdftotext": "poppler-utils", "ssh-keygen": "openssh-client"}


def run(*command):
    print("+", *command, flush=True)
    if status := subprocess.run(command, cwd=ROOT).returncode:
        sys.exit(status)


def install_system_packages(job):
    missing = [package for library, package in LIBRARIES.items() if not ctypes.util.find_library(library)]
    missing += [package for program, package in TEST_PROGRAMS.items() if job == "test" and not shutil.which(program)]
    missing += [] if find_spec("ensurepip") else ["python3-venv"]
    if missing and shutil.which("apt-get"):
        as_root = ["sudo"] if os.geteuid() != 0 else []
        apt = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        run(*apt, "update")
        run(*apt, "install", "-y", "--no-install-recommends", *missing)
    elif missing:
        if shutil.which("brew"):
            run("brew", "install", "pango", "poppler")
        print("If anything fails, install this system's equivalent of these Debian packages:", *missing)


def install_assure(job):
    target = "." if job in ("example", "benchmark") else ".[dev]"
    # The project file's text shows whether an earlier installation is still current.
    receipt, wanted = PROGRAMS.parent / f"installed{target}", (ROOT / "pyproject.toml").read_bytes()
    if not shutil.which("pip", path=PROGRAMS):
        run(sys.executable, "-m", "venv", PROGRAMS.parent)
    if not receipt.exists() or receipt.read_bytes() != wanted:
        run(PROGRAMS / "python", "-m", "pip", "install", "--quiet", "--editable", target)
        receipt.write_bytes(wanted)


def main(job="", *arguments):
    if job not in JOBS or sys.version_info < (3, 11):
        sys.exit(f"{__doc__}It needs Python 3.11 or later.")
    install_system_packages(job)
    install_assure(job)
    for program, *words in JOBS[job]:
        run(PROGRAMS / program, *words, *arguments)


main(*sys.argv[1:])
