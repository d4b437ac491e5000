"""Writes an argument as the YAML modules that the gsn2x tool reads."""

import io
import sys
from collections.abc import Mapping
from typing import Any

from ruamel.yaml import YAML

from assure.gsn.graph import Node, unique_id

MAIN_FILE = "argument.gsn.yaml"
# Without this, gsn2x sets each text on one line.
CHARACTERS_IN_A_LINE = 32

# What a module says of one element, by gsn2x's keys.
ModuleEntry = dict[str, Any]


def entry_for(node: Node, text: str, node_type: str | None = None) -> ModuleEntry:
    """Return an element's entry. `node_type` is needed only if the start of its id does not give its kind."""
    return {
        "text": text,
        "nodeType": node_type,
        "supportedBy": list(node.supported_by),
        "inContextOf": list(node.in_context_of),
        "undeveloped": node.lacks_support,
        "challenges": " -> ".join(filter(None, [node.challenges, node.challenged_link])),
        "defeated": node.defeated,
        "defeatedRelation": list(node.defeated_links),
    }


def with_suffix(entries: Mapping[str, ModuleEntry], suffix: str, taken: set[str]) -> dict[str, ModuleEntry]:
    """Return the entries under new ids that are not in `taken`, so that they can join a larger argument.

    An id grows at its end, since gsn2x tells an element's kind by how its id starts.
    """
    names = {name: unique_id(f"{name}_{suffix}", taken) for name in entries}
    renamed = {}
    for name, entry in entries.items():
        links: ModuleEntry = {key: [names[each] for each in entry[key]] for key in ("supportedBy", "inContextOf")}
        renamed[names[name]] = entry | links | {"challenges": names.get(entry["challenges"])}
    return renamed


def module_text(information: ModuleEntry, entries: Mapping[str, ModuleEntry]) -> str:
    """Return the text of a module's file. Keys with nothing to say are left out."""
    module = {"module": {**information, "charWrap": CHARACTERS_IN_A_LINE}, **entries}
    said = {
        name: {key: value for key, value in entry.items() if value or key == "text"} for name, entry in module.items()
    }
    written, yaml = io.StringIO(), YAML(pure=True)
    yaml.width = sys.maxsize
    yaml.indent(mapping=2, sequence=4, offset=2)
    yaml.dump(said, written)
    return written.getvalue()
