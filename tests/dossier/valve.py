"""A small dossier to vary: two cases under a budget, and a document."""

from tests.support import counts, results, write_case, write_yaml

SYSTEM = {"name": "Valve", "version": "2.0"}
HEAD = {"assure": 1, "id": "WHOLE", "title": "The valve is fit for service", "system": SYSTEM}
ARGUMENT = {
    "G1": {"text": "The valve is fit for service", "supportedBy": ["S1"], "inContextOf": ["C1"]},
    "C1": {"text": "The duty cycle"},
    "S1": {"text": "Argue over each motion and the code", "supportedBy": ["G2", "G3"]},
    "G2": {"text": "It moves when asked", "bound": "1.2e-2", "supportedBy": ["Sn1", "Sn2"]},
    "Sn1": {"text": "Opening", "case": "open.yaml"},
    "Sn2": {"text": "Shutting", "case": "shut.yaml", "share": "20%"},
    "G3": {"text": "No run-time error", "supportedBy": ["Sn3"]},
    "Sn3": {"text": "Static analysis", "file": "analysis.txt"},
}
# The chance of a clean run at each case's bound.
OPEN_DOUBT, SHUT_DOUBT = 0.99**500, 0.995**1000


def write_part(folder, name, bound="1e-2", demands=500, failures=0, **sections):
    requirement = {"bound": bound, "confidence": "99%"}
    own = {"id": name.upper(), "system": SYSTEM, "requirement": requirement, "campaigns": counts(demands, failures)}
    return write_case(folder, f"{name}.yaml", **own | sections)


def write_hourly(folder, name, bound="1e-3/h"):
    return write_part(folder, name, bound, campaigns=[{"id": "rig", "exposure": 5000, "failures": 0}])


def write_parts(folder):
    write_part(folder, "open")
    write_part(folder, "shut", "5e-3", 1000)
    (folder / "analysis.txt").write_text("No run-time error was found.\n")


def changed(changes):
    """The argument with each element's keys updated. None takes a key, or an element, out."""
    elements = {
        name: ARGUMENT.get(name, {}) | changes.get(name, {})
        for name in ARGUMENT | changes
        if changes.get(name, {}) is not None
    }
    return {name: {key: value for key, value in keys.items() if value is not None} for name, keys in elements.items()}


def write_dossier(folder, changes=None, **sections):
    return write_yaml(folder / "dossier.yaml", HEAD | {"argument": changed(changes or {})} | sections)


def write_text_dossier(folder, argument):
    """Its argument starts on line 6."""
    head = 'assure: 1\nid: WHOLE\ntitle: Valve\nsystem: {name: Valve, version: "2.0"}\nargument:\n'
    path = folder / "dossier.yaml"
    path.write_text(head + "".join(f"  {line}\n" for line in argument.splitlines()), encoding="utf-8")
    return path


def assessed(folder, changes=None, **sections):
    return results(write_dossier(folder, changes, **sections))


def standings(found):
    return {name: element["standing"] for name, element in found["elements"].items()}


def messages(found):
    return {finding["code"]: finding["message"] for finding in found["findings"]}
