"""Renders every output in memory, then puts them all in place at once."""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from assure.assessment.assessed import Assessed
from assure.common.errors import InputError, MissingToolError, suggest
from assure.common.output import Content, publish
from assure.common.text import quoted
from assure.report import marks
from assure.report.context import DETAILS
from assure.report.pdf import PDF_KINDS, to_pdf
from assure.report.reporters import reporter_for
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


@dataclass
class Built:
    written: list[Path] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    missing_tool: MissingToolError | None = None


def render_html(assessed: Assessed, templates: Templates, style: Style) -> str:
    return reporter_for(assessed).html(templates, style.paper, style.detail)


def render(assessed: Assessed, formats: set[str], templates: Templates, style: Style, built: Built) -> dict[str, bytes]:
    """The files by name. If the PDF cannot be made, the HTML stands in for it."""
    files = {RESULTS: assessed.to_json().encode()}
    html = render_html(assessed, templates, style) if formats & {"html", "pdf"} else ""
    if "pdf" in formats:
        document, date = assessed.source.document, assessed.front_matter.document.date
        attachments = {document.path.name: document.content, RESULTS: files[RESULTS]}
        try:
            files[FILES["pdf"]], warnings = to_pdf(html, attachments, date, style.pdf, marks.checksum(files[RESULTS]))
            built.warnings += [f"{assessed.id}: {warning}" for warning in warnings]
        except MissingToolError as error:
            built.missing_tool = error
            formats = formats | {"html"}
    if "html" in formats:
        files[FILES["html"]] = html.encode("utf-8", "replace")
    if "gsn" in formats:
        files |= {name: text.encode() for name, text in reporter_for(assessed).gsn_modules().items()}
    return {name: marks.sealed(name, content, files[RESULTS]) for name, content in files.items()}


def _formats(words: Iterable[str]) -> set[str]:
    listed = words if isinstance(words, str) else ",".join(words)
    formats = set(re.findall(r"[^,\s]+", listed.lower()))
    if not formats or formats - FILES.keys():
        word = min(formats - FILES.keys(), default="")
        raise InputError(f"--format: {quoted(word)} is not a format. {suggest(word, FILES)}")
    return formats


def _folders(assessments: Sequence[Assessed], output: Path | None) -> list[Path]:
    if output and os.path.lexists(output) and not os.path.isdir(output):
        raise InputError(f"{output}: this is a file, and -o takes a folder. Name the folder to write the report in.")
    # Some file systems ignore letter case.
    seen: dict[str, Assessed] = {}
    for each in assessments:
        first = seen.setdefault(each.id.casefold(), each)
        if first is not each:
            cause = f"{first.source.document.path} has this id too, and the id names the output folder. Change one."
            raise each.source.document.error(("id",), cause)
    if output and len(assessments) == 1:
        return [output]
    return [(output or Path("build")) / each.id for each in assessments]


def write_reports(assessments: Sequence[Assessed], output: Path | None, formats: Iterable[str], style: Style) -> Built:
    wanted, templates, built = _formats(formats), style.templates(), Built()
    folders = _folders(assessments, output)
    for assessed in assessments:
        if "pdf" in wanted and (cause := reporter_for(assessed).why_no_pdf()):
            raise InputError(
                f"{assessed.source.document.path}: {cause} Build it with --format html, which has no such limit."
            )
    names = [*FILES.values(), RESULTS]
    files: dict[Path, Content] = {}
    rows = []
    for assessed, folder in zip(assessments, folders, strict=True):
        rendered = render(assessed, wanted, templates, style, built)
        files |= {folder / name: rendered.get(name) for name in [*names, *rendered]}
        rows.append({**reporter_for(assessed).index_variables(), "files": [name for name in names if name in rendered]})
    if len(assessments) > 1:
        index = templates.render(INDEX, {"rows": rows, "paper": style.paper})
        files[folders[0].parent / INDEX] = marks.sealed(INDEX, index.encode())
    inputs = [path for assessed in assessments for path in assessed.input_paths]
    inputs += [templates.folder / name for name in templates.overrides]
    is_ours = partial(marks.is_ours, reports=tuple(FILES.values()))
    built.warnings += publish(files, inputs, is_ours, [folder / FURTHER_MODULES for folder in folders])
    built.warnings += templates.unused()
    built.written = [path for path, content in files.items() if content is not None]
    return built
