"""Checks what the packaged HTML and PDF say. All of each is made again if it can be; else its headline is read."""

from dataclasses import dataclass, field

from assure.assessment.assessed import Assessed
from assure.common import VERSION
from assure.common.text import listed
from assure.package import contents, html_match, pdf_checks, pdf_reading
from assure.package.contents import HTML, PDF, Record
from assure.package.headline.expected import Expected
from assure.package.headline.reading import read
from assure.package.limits import MOST_TEXT
from assure.package.pdf_reading import Unreadable
from assure.package.unpacking import RECORD, Unpacked
from assure.package.verification import DISAGREES, Verification
from assure.report.building import FILES, Built, render, render_html
from assure.report.marks import without_seal
from assure.report.reporters import reporter_for
from assure.report.templating import Templates, built_in_names


@dataclass
class ReportCheck:
    found: Verification
    files: Unpacked
    record: Record
    expected: Expected
    # What the report may have been made from: the recomputed results, and any packaged ones that differ from them
    # only in the last digits. Empty if another release made it.
    assessments: list[Assessed]
    # The words in both sets of charts, if another matplotlib drew the packaged ones differently.
    _chart_words: str = ""
    # Those that shaped the report, with nothing left to run.
    _overrides: dict[str, bytes] = field(default_factory=dict)

    def run(self) -> None:
        if not self.record.is_this_release:
            self.found.unchecked.append(
                "The rest of the HTML and the PDF, and the findings: "
                f"another version made them ({self.record.maker}; this is {VERSION})."
            )
        if HTML in self.files.names:
            self._check_html(without_seal(self.files.read(HTML).decode(errors="replace")))
        if PDF in self.files.names:
            self._check_pdf(self.files.read(PDF))

    @property
    def _has_own_templates(self) -> bool:
        # Another release's templates have other names.
        return bool(self._overrides if self.record.is_this_release else self.record.templates)

    def _check_html(self, html: str) -> None:
        if self.record.is_this_release:
            self._compare_html(html)
        elif f'"assure {VERSION}"' in html:
            self.found.faults.append(f"{HTML}: names assure {VERSION}, but {RECORD} says {self.record.maker}.")
        if not self.found.html_checked:
            self._check_headline(HTML, "HTML", html_match.visible_text(html))

    def _compare_html(self, html: str) -> None:
        expected = self._rebuilt_html()
        if self._overrides:
            part = f"The HTML from {', '.join(self._overrides)}" if expected else "The HTML"
            self.found.unchecked.append(
                f"{part}: it comes from the package's own templates, which can reword or hide anything and are not "
                f"run here. Read them in {contents.TEMPLATES}."
            )
        if not expected:
            return
        matching = [html_match.matches(html, each) for each in expected]
        self.found.html_checked = any(matching) and not self._overrides
        if not any(matching) and self._has_other_charts:
            self.found.unchecked.append("The charts and SVG figures: another version of matplotlib drew the charts.")
            self._chart_words = html_match.chart_words(html + expected[0])
            bare = html_match.without_charts(html)
            matching = [html_match.matches(bare, html_match.without_charts(each)) for each in expected]
        if not any(matching):
            self.found.faults.append(f"{HTML}: {DISAGREES}.")
            return
        part = "The HTML" if self.found.html_checked else "The text of the rest of the HTML"
        self.found.checked.append(f"{part}, against those results.")
        # The PDF was made from the same results as the HTML.
        self.assessments = [self.assessments[matching.index(True)]]

    def _rebuilt_html(self) -> list[str]:
        """One for each of the assessments, or none if the package's own templates may have shaped all of it."""
        places = {name: contents.TEMPLATES + name for name in built_in_names()}
        theirs = {name: self.files.read(place) for name, place in places.items() if place in self.files.names}
        top = reporter_for(self.assessments[0]).top_template
        self._overrides = html_match.inert(theirs, top)
        if top in self._overrides:
            return []
        templates = Templates(self._overrides)
        rebuilt = [render_html(each, templates, self.record.style) for each in self.assessments]
        self._overrides = {name: self._overrides[name] for name in sorted(templates.used)}
        return rebuilt

    @property
    def _has_other_charts(self) -> bool:
        return self.record.libraries.get("matplotlib") != contents.library_versions()["matplotlib"]

    def _check_pdf(self, pdf: bytes) -> None:
        rebuilt = self._rebuilt_pdf()
        if pdf == rebuilt:
            self.found.pdf_checked = True
            self.found.checked.append("The PDF, byte for byte, against one built from those results.")
            return
        try:
            text = pdf_reading.text_of(pdf)
            right = pdf_reading.text_of(rebuilt) if rebuilt else None
        except Unreadable as error:
            self.found.faults.append(f"{PDF}: cannot be read: {error}.")
            return
        # A template can attach a file of its own.
        if not self._has_own_templates:
            pdf_checks.check_attachments(self.found, self.files, self.record, text.attachments)
        if rebuilt and right and pdf_checks.check_text(self.found, text, right, self._chart_words):
            pdf_checks.check_looks(self.found, pdf, rebuilt)
        else:
            self._check_headline(PDF, "PDF", "\n".join(text.pages))

    def _rebuilt_pdf(self) -> bytes | None:
        if not self.record.is_this_release:
            return None
        if self._overrides:
            self.found.unchecked.append("The rest of the PDF: the package's own templates shaped it.")
            return None
        if self.record.inputs_digest != self.expected.digest:
            self.found.unchecked.append("The rest of the PDF: it was made from other inputs.")
            return None
        if "pdf" not in contents.report_formats(self.assessments[0]):
            self.found.unchecked.append("The rest of the PDF: the dossier is too large for this release to print.")
            return None
        built = Built()
        made = render(self.assessments[0], {"pdf"}, Templates({}), self.record.style, built)
        if built.missing_tool:
            self.found.unchecked.append("The rest of the PDF: this machine cannot build one, since it lacks Pango.")
        return made.get(FILES["pdf"])

    def _check_headline(self, name: str, kind: str, text: str) -> None:
        if len(text) > MOST_TEXT:
            self.found.faults.append(f"{name}: its text is past the limit of {MOST_TEXT:,} characters.")
            return
        readings = read(text, self.expected)
        wrong = [each for each in readings if each.outcome == "wrong"]
        right, absent, unclear = (
            listed([each.name for each in readings if each.outcome == outcome])
            for outcome in ("right", "absent", "unclear")
        )
        for each in wrong:
            self.found.faults.append(f"{name}: shows the {each.name} as {each.shown}, but it is {each.right}.")
        if self._has_own_templates:
            self.found.unchecked.append(
                f"The verdict, confidence and digest of the inputs that the {kind} shows: "
                "the package's own templates or styles can hide them, or paint others over them."
            )
            return
        if absent:
            self.found.faults.append(f"{name}: lacks the {absent}, which every built-in report shows.")
        if unclear:
            self.found.unchecked.append(
                f"The {unclear} in the {kind}: it shows the right one, and another that may be the author's words."
            )
        if right and not wrong:
            basis = ", against the packaged results" if self.found.differences else ""
            self.found.checked.append(f"The {right} that the {kind} shows{basis}.")
