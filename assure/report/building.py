"""Renders every output in memory, then puts them all in place at once."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from assure.assessment.assess import Assessment
from assure.common.errors import InputError, MissingToolError, suggest
from assure.common.output import Content, publish
from assure.common.text import quoted
from assure.report.argument import argument
from assure.report.context import context_of, summary_of
from assure.report.gsn2x import as_gsn2x
from assure.report.pdf import to_pdf
from assure.report.templating import Templates, read_overrides

FILES = {"html": "report.html", "pdf": "report.pdf", "gsn": "argument.gsn.yaml"}
RESULTS = "results.json"
PAPERS = ("a4", "letter")


@dataclass(frozen=True)
class Style:
    folder: Path | None = None
    paper: str = "a4"

    def templates(self) -> Templates:
        if self.paper not in PAPERS:
            raise InputError(f"{quoted(self.paper)} is not a paper size. {suggest(self.paper, PAPERS)}")
        return Templates(read_overrides(self.folder), self.folder or Path())


@dataclass
class Built:
    written: list[Path] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    missing_tool: MissingToolError | None = None


def render_html(assessment: Assessment, templates: Templates, paper: str) -> str:
    return templates.render("report.html", context_of(assessment, paper)) + "\n"


def render(
    assessment: Assessment, formats: set[str], templates: Templates, paper: str, built: Built
) -> dict[str, bytes]:
    """The files by name. If the PDF cannot be made, the HTML stands in for it."""
    files = {RESULTS: assessment.to_json().encode()}
    html = render_html(assessment, templates, paper) if formats & {"html", "pdf"} else ""
    if "pdf" in formats:
        document = assessment.source.document
        try:
            files[FILES["pdf"]], warnings = to_pdf(
                html, {document.path.name: document.content, **files}, assessment.case.document.date
            )
            built.warnings += [f"{assessment.case.id}: {warning}" for warning in warnings]
        except MissingToolError as error:
            built.missing_tool, formats = error, formats | {"html"}
    if "html" in formats:
        files[FILES["html"]] = html.encode("utf-8", "replace")
    if "gsn" in formats:
        files[FILES["gsn"]] = as_gsn2x(argument(assessment)).encode()
    return files


def _formats(words: Iterable[str]) -> set[str]:
    formats = set(re.findall(r"[^,\s]+", (words if isinstance(words, str) else ",".join(words)).lower()))
    if not formats or formats - FILES.keys():
        word = min(formats - FILES.keys(), default="")
        raise InputError(f"--format: {quoted(word)} is not a format. {suggest(word, FILES)}")
    return formats


def _folders(assessments: Sequence[Assessment], output: Path | None) -> list[Path]:
    # Some file systems ignore letter case.
    seen: dict[str, Assessment] = {}
    for each in assessments:
        if (first := seen.setdefault(each.case.id.casefold(), each)) is not each:
            cause = f"{first.source.document.path} has this id too, and the id names the output folder. Change one."
            raise each.source.document.error(("id",), cause)
    if output and len(assessments) == 1:
        return [output]
    return [(output or Path("build")) / each.case.id for each in assessments]


def write_reports(
    assessments: Sequence[Assessment], output: Path | None, formats: Iterable[str], style: Style
) -> Built:
    wanted, templates, built = _formats(formats), style.templates(), Built()
    folders = _folders(assessments, output)
    files: dict[Path, Content] = {}
    rows = []
    for assessment, folder in zip(assessments, folders, strict=True):
        rendered = render(assessment, wanted, templates, style.paper, built)
        names = [*FILES.values(), RESULTS]
        files |= {folder / name: rendered.get(name) for name in names}
        rows.append({**summary_of(assessment), "files": [name for name in names if name in rendered]})
    if len(assessments) > 1:
        files[folders[0].parent / "index.html"] = templates.render(
            "index.html", {"rows": rows, "paper": style.paper}
        ).encode()
    inputs = [path for each in assessments for path in each.input_paths]
    publish(files, inputs + [templates.folder / name for name in templates.overrides])
    built.written = [path for path, content in files.items() if content is not None]
    built.warnings += templates.unused()
    return built
