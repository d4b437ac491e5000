"""Dossiers of many cases. run.py times them; run by itself, this measures how their HTML grows."""

import subprocess
import sys
import tempfile
from pathlib import Path

from workloads import ASSURE, ROOT

FEW, MANY = 5, 50
TARGETS = [
    (f"check, dossier of {MANY} cases", "check", 8, None),
    (f"build, HTML, dossier of {MANY} cases", f"build, HTML, dossier of {FEW} cases", MANY / FEW, None),
]
DOSSIER = """\
assure: 1
id: many
title: Many cases
system: {name: Example, version: v1}
argument:
  G0: {text: The whole meets its budget, bound: 1e-2, supportedBy: [%s]}
"""
BRANCH = """\
  G%(number)d: {text: Part %(number)d meets its bound, supportedBy: Sn%(number)d}
  Sn%(number)d: {text: Tests of part %(number)d, case: part-%(number)d.yaml}
"""


def write_dossier(folder, size):
    folder = folder / f"dossier-{size}"
    folder.mkdir()
    case = (ROOT / "tests/assessment/cases/every-model.yaml").read_text()
    numbers = range(1, size + 1)
    for number in numbers:
        # Each has other counts, so that no case can reuse another's work.
        own = case.replace("id: every-model", f"id: part-{number}").replace("80000", str(80000 + 137 * number))
        (folder / f"part-{number}.yaml").write_text(own)
    head = DOSSIER % ", ".join(f"G{number}" for number in numbers)
    dossier = folder / "dossier.yaml"
    dossier.write_text(head + "".join(BRANCH % {"number": number} for number in numbers))
    return dossier


def build_html(dossier):
    return [ASSURE, "build", dossier, "--format", "html", "-o", "output"]


def prepare(folder, peers):
    few, many = write_dossier(folder, FEW), write_dossier(folder, MANY)
    return {
        f"check, dossier of {MANY} cases": [ASSURE, "check", many],
        f"build, HTML, dossier of {FEW} cases": build_html(few),
        f"build, HTML, dossier of {MANY} cases": build_html(many),
    }


def html_bytes(size):
    with tempfile.TemporaryDirectory() as scratch:
        dossier = write_dossier(Path(scratch), size)
        subprocess.run(build_html(dossier), cwd=scratch, check=True, stdout=subprocess.DEVNULL)
        return Path(scratch, "output/report.html").stat().st_size


if __name__ == "__main__":
    few, many = html_bytes(FEW), html_bytes(MANY)
    print(f"HTML: {few:,} bytes for {FEW} cases, and {many:,} for {MANY}.")
    print(f"That is {many / few:.2f} times, against a target of {MANY / FEW:g}.")
    sys.exit(many / few > MANY / FEW)
