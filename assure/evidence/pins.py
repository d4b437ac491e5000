"""Checks a campaign's files against the digests that it pins under `sha256`."""

import hashlib
import posixpath
from pathlib import Path

from assure.case.campaign import Campaign
from assure.case.document import Location
from assure.case.project import Project
from assure.common.errors import Problems, suggest
from assure.common.streams import blocks
from assure.common.text import tidy
from assure.evidence.ledger import EvidenceFile


def check_pins(project: Project, campaign: Campaign, files: list[EvidenceFile], location: Location) -> None:
    problems, entries = Problems(), {tidy(entry["path"]): entry for entry in files}
    for name, pin in campaign.sha256.items():
        if cause := _pin_fault(project, entries, posixpath.normpath(name), pin):
            problems.append(project.document.problem((*location, "sha256", name), cause))
    problems.raise_any()


def _pin_fault(project: Project, entries: dict[str, EvidenceFile], name: str, pin: str) -> str | None:
    if name not in entries:
        return f"pins a file that this campaign does not read. {suggest(name, entries)}"
    if (digest := entries[name]["sha256"]) == pin:
        return None
    if pin in _digests_with_other_line_ends(project.path(entries[name]["path"])):
        return (
            f"{name} differs from its pin only in its line ends (CRLF against LF). Restore them, "
            "and stop git converting them: give the file the attribute -text in .gitattributes."
        )
    return (
        f"{name} does not match its pin: its SHA-256 is {digest}. Restore the file, "
        "or update the pin once you have checked that no record was lost or changed."
    )


def _digests_with_other_line_ends(path: Path) -> list[str]:
    unix, windows, held = hashlib.sha256(), hashlib.sha256(), b""
    with path.open("rb") as stream:
        for block in blocks(stream):
            block, held = (held + block).removesuffix(b"\r"), b"\r" if block.endswith(b"\r") else b""
            block = block.replace(b"\r\n", b"\n")
            unix.update(block)
            windows.update(block.replace(b"\n", b"\r\n"))
    return [unix.hexdigest(), windows.hexdigest()]
