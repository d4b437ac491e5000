"""Dossiers to build, by name."""

import shutil

from tests.gsn.random_arguments import random_argument
from tests.support import REPOSITORY, assure, counts, write_case, write_yaml

SYSTEM = {"name": "Trip logic", "version": "2.0"}
DRAWING = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 40"><rect width="200" height="40" fill="#ccd"/></svg>'
)


def write_dossier(folder, **keys):
    return write_yaml(folder / "dossier.yaml", {"assure": 1, "id": "WHOLE", "title": "Fit", "system": SYSTEM} | keys)


def case(folder, name, demands=50_000, failures=0, **sections):
    """With 50,000 demands and no failure, it is supported. Gives its path from the folder."""
    write_case(folder, f"{name}.yaml", id=name, campaigns=counts(demands, failures), **sections)
    return f"{name}.yaml"


def document(folder, name="analysis.txt", text="No run-time error was found."):
    (folder / name).write_text(text, encoding="utf-8")
    return name


def worked(folder):
    shutil.copytree(REPOSITORY / "cases" / "surge-protection", folder, dirs_exist_ok=True)
    return folder / "dossier.yaml"


def blocked(folder):
    """Every blocker and every kind of element, in two modules."""
    document(folder, "drawing.svg", DRAWING)
    older = SYSTEM | {"version": "1.9"}
    write_case(folder, "VENT.yaml", id="VENT", system=older, campaigns=counts(50_000, version="1.9"))
    top = {
        "module": {"name": "Top", "brief": "The *whole* function", "uses": ["code.gsn.yaml"]},
        "G1": {"text": "The logic is fit for service", "supportedBy": ["S1"], "inContextOf": ["C1", "A1"]},
        "C1": {"text": "The plant [R1]. ![The plant's layout](drawing.svg)"},
        "A1": {"text": "Demands are rare"},
        "S1": {"text": "Argue over each function, and the code", "supportedBy": ["G2", "G3", "G4", "G5"]},
        "G2": {"text": "It fails on at most 1.1e-4 of demands", "bound": "1.1e-4", "supportedBy": ["Sn1", "Sn2"]},
        "Sn1": {"text": "Tests of the trip", "case": case(folder, "TRIP")},
        "Sn2": {"text": "Tests of the cooling", "case": case(folder, "COOL", 20_000), "share": "20%"},
        "G3": {"text": "It vents when asked", "supportedBy": ["Sn3", "G6"]},
        "Sn3": {"text": "Tests of the vent", "case": "VENT.yaml"},
        "G4": {"text": "The operators are trained", "undeveloped": True},
        "CG3": {"text": "A storm brings many demands", "challenges": "A1", "accepted": "The plant shuts in a storm."},
        "C9": {"text": "Left over"},
    }
    code = {
        "module": {"name": "Code", "brief": "Its source"},
        "G5": {"text": "The code is sound", "supportedBy": ["G6", "Sn5"], "inContextOf": ["J1"]},
        "J1": {"text": "Testing misses overflows"},
        "G6": {"text": "The code has no run-time error", "supportedBy": ["Sn4"]},
        "Sn4": {"text": "Static analysis", "file": document(folder)},
        "Sn5": {"text": "Review", "url": "https://example.com/review"},
        "CG1": {"text": "The analyser skipped the drivers", "challenges": "G6 -> Sn4"},
        "CG2": {"text": "The analyser is not qualified", "challenges": "Sn4"},
        "CSn2": {"text": "It was qualified in 2024", "challenges": "CG2"},
    }
    write_yaml(folder / "top.gsn.yaml", top)
    write_yaml(folder / "code.gsn.yaml", code)
    return write_dossier(
        folder,
        argument=["top.gsn.yaml"],
        confidence="99%",
        references=[{"id": "R1", "title": "Plant description"}],
        document={"number": "D-7", "approvals": [{"role": "Design authority", "digest": "0" * 64}]},
    )


def large(folder, size=300):
    argument = random_argument(7, size, odd=0.02)
    solutions = [element for name, element in argument.items() if name.startswith("Sn")]
    for element in solutions[1:-2]:
        element["file"] = document(folder)
    solutions[0]["case"] = case(folder, "TRIP")
    for element in argument.values():
        element["text"] = element["text"] or None
    return write_dossier(folder, argument=argument)


def build(dossier, formats, *flags):
    """Gives the folder that holds the report."""
    done = assure("build", dossier, "-o", dossier.parent / "out", "--format", formats, *flags)
    assert done.exit_code == 0, done.output
    return dossier.parent / "out"
