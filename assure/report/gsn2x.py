"""The argument as a module for gsn2x, so that it can join a larger safety case."""

import io
from typing import Any

from ruamel.yaml import YAML

from assure.report.argument import Node
from assure.report.prose import plain


def as_gsn2x(root: Node) -> str:
    entries: dict[str, dict[str, Any]] = {}
    for node in root.walk():
        is_defeater = node.kind == "defeater"
        text = plain(node.text) if node.key else node.text
        entry = {
            "text": f"{text} (Undefended.)" if node.is_open and not is_defeater else text,
            "supportedBy": [child.id for child in node.supports],
            "inContextOf": [child.id for child in node.children if child.kind in ("context", "assumption")],
            "undeveloped": node.undeveloped,
            "challenges": is_defeater and root.id,
            "defeated": is_defeater and not node.is_open,
        }
        entries[node.id] = {key: value for key, value in entry.items() if value or key == "text"}
        if is_defeater and node.answer:
            # gsn2x refuses a defeated element that nothing challenges.
            entries[f"CSn{node.id.removeprefix('CG')}"] = {"text": plain(node.answer), "challenges": node.id}
    written = io.StringIO()
    YAML(pure=True).dump(entries, written)
    return written.getvalue()
