"""Dossiers of many cases. run.py times them; run by itself, this measures how their HTML and their PDF grow."""

import subprocess
import sys
import tempfile
from pathlib import Path

from workloads import ASSURE, ROOT

FEW, MANY = 5, 50
SHARING, MOST_PAGES = 20, 24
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
SHARED_CASE = """\
assure: 1
id: part-%(number)d
title: Part %(number)d meets its bound
system: {name: Example, version: v1}
requirement: {bound: 1e-4, confidence: 99%%}
oracle: {hidden_failure: 0}
campaigns: [{id: rig, version: v1, demands: 120000, failures: 0}]
"""


def write_sharing(folder, size, cases):
    """`size` budgets share one sub-goal of `size` solutions, which name so many different cases."""
    for number in range(cases):
        (folder / f"part-{number}.yaml").write_text(SHARED_CASE % {"number": number})
    numbers = range(1, size + 1)
    lines = [DOSSIER.replace("bound: 1e-2, ", "") % ", ".join(f"G{number}" for number in numbers)]
    lines += [
        f"  G{each}: {{text: Function {each} meets its budget, bound: 1e-2, supportedBy: GS}}\n" for each in numbers
    ]
    lines += [f"  GS: {{text: The platform works, supportedBy: [{', '.join(f'Sn{each}' for each in numbers)}]}}\n"]
    lines += [f"  Sn{each}: {{text: Tests of part {each}, case: part-{each % cases}.yaml}}\n" for each in numbers]
    dossier = folder / "dossier.yaml"
    dossier.write_text("".join(lines))
    return dossier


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


def pages(size, cases):
    """Return the number of pages in the PDF, and the number up to the first case's own section."""
    # Only the tests install pypdf, and run.py must work without it.
    from pypdf import PdfReader

    with tempfile.TemporaryDirectory() as scratch:
        command = [ASSURE, "build", write_sharing(Path(scratch), size, cases), "--format", "pdf", "-o", "output"]
        subprocess.run(command, cwd=scratch, check=True, stdout=subprocess.DEVNULL)
        pdf = PdfReader(Path(scratch, "output/report.pdf"))
        return len(pdf.pages), pdf.get_destination_page_number(pdf.named_destinations["case1"]) + 1


if __name__ == "__main__":
    few, many = html_bytes(FEW), html_bytes(MANY)
    print(f"HTML: {few:,} bytes for {FEW} cases, and {many:,} for {MANY}.")
    print(f"That is {many / few:.2f} times, against a target of {MANY / FEW:g}.")
    whole, _ = pages(SHARING, cases=1)
    print(f"PDF: {whole} pages for {SHARING} budgets that share {SHARING} solutions, against a target of {MOST_PAGES}.")
    with_cases, before_cases = pages(SHARING, cases=SHARING)
    print(f"If each solution has a case of its own: {before_cases} pages up to the cases, and {with_cases} with them.")
    print(f"For 49 budgets that share 49 solutions: {pages(49, cases=1)[0]} pages.")
    sys.exit(many / few > MANY / FEW or whole > MOST_PAGES)
