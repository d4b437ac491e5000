"""A case's argument as a module for gsn2x, so that it can join a larger safety case."""

import io
import sys
from collections.abc import Iterator, Mapping
from typing import Any

from ruamel.yaml import YAML

from assure.assessment.assess import Assessment
from assure.report.argument import Node, argument
from assure.report.prose import plain

MAIN_FILE = "argument.gsn.yaml"
# Without this, gsn2x sets each text on one line.
CHARACTERS_IN_A_LINE = 32

Entry = dict[str, Any]


def unique(name: str, taken: set[str]) -> str:
    """The name, numbered if it is taken. It is then taken itself."""
    candidate, number = name, 1
    while candidate in taken:
        number += 1
        candidate = f"{name}_{number}"
    taken.add(candidate)
    return candidate


def as_yaml(information: Entry, entries: Mapping[str, Entry]) -> str:
    """A module's file. Keys with nothing to say are left out."""
    module = {"module": {**information, "charWrap": CHARACTERS_IN_A_LINE}, **entries}
    said = {
        name: {key: value for key, value in entry.items() if value or key == "text"} for name, entry in module.items()
    }
    written, yaml = io.StringIO(), YAML(pure=True)
    yaml.width = sys.maxsize
    yaml.indent(mapping=2, sequence=4, offset=2)
    yaml.dump(said, written)
    return written.getvalue()


def _text(node: Node) -> str:
    text = plain(node.text) if node.key else node.text
    return f"{text} (Undefended.)" if node.kind == "assumption" and node.is_open else text


def _defence(assumption: Node) -> str:
    return f"J_{assumption.id}"


def _contexts(node: Node) -> Iterator[str]:
    """GSN links nothing to an assumption, so its defence stands beside it as a justification."""
    for child in node.children:
        if child.kind in ("context", "assumption"):
            yield child.id
        if child.kind == "assumption" and child.answer:
            yield _defence(child)


def _defeater_entries(node: Node, target: str) -> dict[str, Entry]:
    entry: Entry = {"text": _text(node), "challenges": target}
    if not node.answer:
        return {node.id: entry}
    if node.state == "accepted":
        return {node.id: entry | {"text": f"{_text(node)} (Accepted: {plain(node.answer)})"}}
    # gsn2x refuses a defeated element that nothing challenges.
    answer = {"text": plain(node.answer), "challenges": node.id}
    return {node.id: entry | {"defeated": True}, f"CSn{node.id.removeprefix('CG')}": answer}


def case_entries(root: Node) -> dict[str, Entry]:
    """The first is the claim."""
    entries: dict[str, Entry] = {}
    for node in root.walk():
        if node.kind == "defeater":
            entries |= _defeater_entries(node, root.id)
            continue
        entries[node.id] = {
            "text": _text(node),
            "supportedBy": [child.id for child in node.supports],
            "inContextOf": list(_contexts(node)),
            "undeveloped": node.undeveloped,
        }
        if node.kind == "assumption" and node.answer:
            entries[_defence(node)] = {"text": f"In defence of {node.id}: {plain(node.answer)}"}
    return entries


def case_modules(assessment: Assessment) -> dict[str, str]:
    """The text of each file, by name."""
    information = {"name": assessment.case.id, "brief": assessment.case.title}
    return {MAIN_FILE: as_yaml(information, case_entries(argument(assessment)))}
