"""Renders every output in memory, then puts them all in place at once."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, Generic, Protocol, TypeVar

from assure.assessment.assess import Assessment
from assure.case.document import Document
from assure.common.errors import InputError, MissingToolError, suggest
from assure.common.output import Content, publish
from assure.common.text import quoted
from assure.dossier.assess import DossierAssessment
from assure.report import marks
from assure.report.context import DETAILS, render_report, summary_of
from assure.report.dossier.context import dossier_summary, render_dossier
from assure.report.dossier.gsn2x import dossier_modules
from assure.report.dossier.size import why_no_pdf
from assure.report.gsn2x import case_modules
from assure.report.pdf import PDF_KINDS, to_pdf
from assure.report.templating import Templates, read_overrides

FILES = {"html": "report.html", "pdf": "report.pdf", "gsn": "argument.gsn.yaml"}
RESULTS, INDEX = "results.json", "index.html"
FURTHER_MODULES = "argument.*.gsn.yaml"
PAPERS = ("a4", "letter")


@dataclass(frozen=True)
class Style:
    """The choices that change a report's look, and none of its results."""

    folder: Path | None = None
    paper: str = "a4"
    detail: str = "standard"
    pdf: str = "tagged"

    def templates(self) -> Templates:
        _check_choice(self.paper, PAPERS, "a paper size")
        _check_choice(self.detail, DETAILS, "a level of detail")
        _check_choice(self.pdf, PDF_KINDS, "a kind of PDF")
        return Templates(read_overrides(self.folder), self.folder or Path())


def _check_choice(word: str, choices: Sequence[str], what: str) -> None:
    if word not in choices:
        raise InputError(f"{quoted(word)} is not {what}. {suggest(str(word), choices)}")


class Subject(Protocol):
    """What a report is about: an assessed case, or an assessed dossier."""

    @property
    def source(self) -> object: ...

    @property
    def input_paths(self) -> list[Path]: ...

    def to_json(self) -> str: ...


@dataclass(frozen=True)
class Identity:
    id: str
    date: str | None
    document: Document


S = TypeVar("S", bound=Subject)


@dataclass(frozen=True)
class Kind(Generic[S]):
    """All that differs between building a case and building a dossier."""

    identity: Callable[[S], Identity]
    # Takes the paper and the level of detail.
    html: Callable[[S, Templates, str, str], str]
    # The text of each module, by file name.
    gsn: Callable[[S], Mapping[str, str]]
    # Its row in the index.
    summary: Callable[[S], Mapping[str, Any]]


CASE = Kind[Assessment](
    identity=lambda each: Identity(each.case.id, each.case.document.date, each.source.document),
    html=render_report,
    gsn=case_modules,
    summary=summary_of,
)
DOSSIER = Kind[DossierAssessment](
    identity=lambda each: Identity(each.case.id, each.case.document.date, each.source.document),
    html=render_dossier,
    gsn=dossier_modules,
    summary=dossier_summary,
)
KINDS: dict[type, Kind[Any]] = {Assessment: CASE, DossierAssessment: DOSSIER}


def _kind(subject: Subject) -> Kind[Any]:
    return next(kind for assessed, kind in KINDS.items() if isinstance(subject, assessed))


@dataclass
class Built:
    written: list[Path] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    missing_tool: MissingToolError | None = None


def render_html(subject: Subject, templates: Templates, style: Style) -> str:
    return _kind(subject).html(subject, templates, style.paper, style.detail)


def render(subject: Subject, formats: set[str], templates: Templates, style: Style, built: Built) -> dict[str, bytes]:
    """The files by name. If the PDF cannot be made, the HTML stands in for it."""
    kind = _kind(subject)
    files = {RESULTS: subject.to_json().encode()}
    html = render_html(subject, templates, style) if formats & {"html", "pdf"} else ""
    if "pdf" in formats:
        identity = kind.identity(subject)
        attachments = {identity.document.path.name: identity.document.content, RESULTS: files[RESULTS]}
        try:
            files[FILES["pdf"]], warnings = to_pdf(
                html, attachments, identity.date, style.pdf, marks.checksum(files[RESULTS])
            )
            built.warnings += [f"{identity.id}: {warning}" for warning in warnings]
        except MissingToolError as error:
            built.missing_tool = error
            formats = formats | {"html"}
    if "html" in formats:
        files[FILES["html"]] = html.encode("utf-8", "replace")
    if "gsn" in formats:
        files |= {name: text.encode() for name, text in kind.gsn(subject).items()}
    return {name: marks.sealed(name, content, files[RESULTS]) for name, content in files.items()}


def _formats(words: Iterable[str]) -> set[str]:
    listed = words if isinstance(words, str) else ",".join(words)
    formats = set(re.findall(r"[^,\s]+", listed.lower()))
    if not formats or formats - FILES.keys():
        word = min(formats - FILES.keys(), default="")
        raise InputError(f"--format: {quoted(word)} is not a format. {suggest(word, FILES)}")
    return formats


def _folders(identities: Sequence[Identity], output: Path | None) -> list[Path]:
    if output and os.path.lexists(output) and not os.path.isdir(output):
        raise InputError(f"{output}: this is a file, and -o takes a folder. Name the folder to write the report in.")
    # Some file systems ignore letter case.
    seen: dict[str, Identity] = {}
    for each in identities:
        first = seen.setdefault(each.id.casefold(), each)
        if first is not each:
            cause = f"{first.document.path} has this id too, and the id names the output folder. Change one."
            raise each.document.error(("id",), cause)
    if output and len(identities) == 1:
        return [output]
    return [(output or Path("build")) / each.id for each in identities]


def write_reports(subjects: Sequence[Subject], output: Path | None, formats: Iterable[str], style: Style) -> Built:
    wanted, templates, built = _formats(formats), style.templates(), Built()
    folders = _folders([_kind(subject).identity(subject) for subject in subjects], output)
    for subject in subjects:
        if "pdf" in wanted and (cause := why_no_pdf(subject.source)):
            raise InputError(
                f"{_kind(subject).identity(subject).document.path}: {cause} "
                "Build it with --format html, which has no such limit."
            )
    names = [*FILES.values(), RESULTS]
    files: dict[Path, Content] = {}
    rows = []
    for subject, folder in zip(subjects, folders, strict=True):
        rendered = render(subject, wanted, templates, style, built)
        files |= {folder / name: rendered.get(name) for name in [*names, *rendered]}
        rows.append({**_kind(subject).summary(subject), "files": [name for name in names if name in rendered]})
    if len(subjects) > 1:
        index = templates.render(INDEX, {"rows": rows, "paper": style.paper})
        files[folders[0].parent / INDEX] = marks.sealed(INDEX, index.encode())
    inputs = [path for subject in subjects for path in subject.input_paths]
    inputs += [templates.folder / name for name in templates.overrides]
    is_ours = partial(marks.is_ours, reports=tuple(FILES.values()))
    built.warnings += publish(files, inputs, is_ours, [folder / FURTHER_MODULES for folder in folders])
    built.warnings += templates.unused()
    built.written = [path for path, content in files.items() if content is not None]
    return built
