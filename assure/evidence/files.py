"""Reads a campaign's files, and checks their digests."""

import hashlib
import posixpath
from dataclasses import dataclass, field

from assure.case.document import Location
from assure.case.project import Project
from assure.common.errors import InputError, Problems, suggest
from assure.common.numbers import to_json
from assure.common.streams import Progress, blocks, sha256_of
from assure.common.text import tidy
from assure.evidence.ledger import EvidenceFile, FileEntry
from assure.evidence.readers import formats
from assure.evidence.readers.source import opened
from assure.evidence.tally import Counts, Tally


@dataclass
class Files:
    project: Project
    progress: Progress | None = None
    may_be_absent: bool = False
    _by_content: dict[bytes, str] = field(default_factory=dict)

    def count(self, tally: Tally, location: Location) -> list[tuple[EvidenceFile, Counts]]:
        problems, counted = Problems(), []
        for index, pattern in enumerate(tally.campaign.files):
            place = (*location, "files", index)
            with problems.gathered():
                for name in self.project.find(pattern, place, may_be_absent=self.may_be_absent):
                    with problems.gathered():
                        counted.append((self._read(name, tally, place), tally.file))
        problems.raise_any()
        entries = {tidy(entry["path"]): entry for entry, _ in counted}
        for name, pin in tally.campaign.sha256.items():
            if cause := self._pin_fault(entries, posixpath.normpath(name), pin):
                problems.append(self.project.document.problem((*location, "sha256", name), cause))
        problems.raise_any()
        return counted

    def _read(self, name: str, tally: Tally, place: Location) -> EvidenceFile:
        tally.file = counts = Counts()
        project = self.project
        with opened(project.path(name), name, project.shown(name), tally.campaign.encoding, self.progress) as source:
            formats.read(source, tally)
        content = source.content.digest()
        if content in self._by_content:
            twin = self._by_content[content]
            cause = f"{name} is reached twice" if twin == name else f"{name} has the same content as {twin}"
            raise project.document.error(place, f"{cause}, which would double the evidence. List it once.")
        self._by_content[content] = name
        size, sha256 = source.raw.size, source.raw.digest.hexdigest()
        entry = EvidenceFile(path=name, size=size, sha256=sha256, failures=counts.failures, skipped=counts.skipped)
        if tally.unit:
            entry["exposure"] = to_json(counts.size)
        else:
            entry["demands"] = int(counts.size)
        return entry

    def _pin_fault(self, entries: dict[str, EvidenceFile], name: str, pin: str) -> str | None:
        if name not in entries:
            return f"pins a file that this campaign does not read. {suggest(name, entries)}"
        if (digest := entries[name]["sha256"]) == pin:
            return None
        if pin in self._digests_with_other_line_ends(entries[name]["path"]):
            return (
                f"{name} differs from its pin only in its line ends (CRLF against LF). Restore them, "
                "and stop git converting them: give the file the attribute -text in .gitattributes."
            )
        return f"{name} does not match its pin: its SHA-256 is {digest}. Restore the file, or update the pin."

    def _digests_with_other_line_ends(self, name: str) -> list[str]:
        unix, windows, held = hashlib.sha256(), hashlib.sha256(), b""
        with self.project.path(name).open("rb") as stream:
            for block in blocks(stream):
                block, held = (held + block).removesuffix(b"\r"), b"\r" if block.endswith(b"\r") else b""
                block = block.replace(b"\r\n", b"\n")
                unix.update(block)
                windows.update(block.replace(b"\n", b"\r\n"))
        return [unix.hexdigest(), windows.hexdigest()]

    def describe(self, pattern: str, location: Location) -> FileEntry:
        name = self.project.find_one(pattern, location)
        path = self.project.path(name)
        try:
            return FileEntry(path=name, size=path.stat().st_size, sha256=sha256_of(path))
        except OSError as error:
            raise InputError(
                f"{self.project.shown(name)}: cannot be read ({error.strerror}). Check its permissions."
            ) from None
