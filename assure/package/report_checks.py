"""Checks what the packaged HTML and PDF say. All of each is made again if it can be; else its headline is read."""

from dataclasses import dataclass
from functools import cached_property

from assure.common import VERSION, strict_json
from assure.common.text import listed, one_line
from assure.dossier.either import Assessed
from assure.package import contents, html_match, pdf_match, pdf_reading
from assure.package.contents import HTML, PDF, RESULTS_FILE, Record
from assure.package.figures import compare
from assure.package.headline.expected import Expected
from assure.package.headline.reading import read
from assure.package.limits import MOST_TEXT
from assure.package.pdf_match import Pages
from assure.package.pdf_reading import PdfText, Unreadable
from assure.package.unpacking import RECORD, Unpacked
from assure.package.verification import Verification
from assure.report.building import FILES, Built, render, render_html
from assure.report.templating import Templates, built_in_names

_DISAGREES = "does not say what the case and its recomputed results give"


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

    def run(self) -> None:
        if not self.record.is_this_release:
            self.found.unchecked.append(
                "The rest of the HTML and the PDF, and the findings: "
                f"another version made them ({self.record.maker}; this is {VERSION})."
            )
        if HTML in self.files.names:
            self._check_html(self.files.read(HTML).decode(errors="replace"))
        if PDF in self.files.names:
            self._check_pdf(self.files.read(PDF))

    @cached_property
    def _overrides(self) -> dict[str, bytes]:
        places = {name: contents.TEMPLATES + name for name in built_in_names()}
        return html_match.inert({name: self.files.read(at) for name, at in places.items() if at in self.files.names})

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
        is_all_theirs = html_match.is_all_overridden(self._overrides)
        if self._overrides:
            part = "The HTML" if is_all_theirs else f"The HTML from {', '.join(self._overrides)}"
            self.found.unchecked.append(
                f"{part}: it comes from the package's own templates, which can reword or hide anything and are not "
                f"run here. Read them in {contents.TEMPLATES}."
            )
        if is_all_theirs:
            return
        expected = [render_html(each, Templates(self._overrides), self.record.style) for each in self.assessments]
        matching = [html_match.matches(html, each) for each in expected]
        if not any(matching) and self._has_other_charts:
            self.found.unchecked.append("The charts and SVG figures: another version of matplotlib drew the charts.")
            self._chart_words = html_match.chart_words(html + expected[0])
            bare = html_match.without_charts(html)
            matching = [html_match.matches(bare, html_match.without_charts(each)) for each in expected]
        elif any(matching):
            self.found.html_checked = not self._overrides
        if not any(matching):
            self.found.faults.append(f"{HTML}: {_DISAGREES}.")
            return
        part = "The HTML" if self.found.html_checked else "The rest of the HTML"
        self.found.checked.append(f"{part}, against those results.")
        # The PDF was made from the same results as the HTML.
        self.assessments = [self.assessments[matching.index(True)]]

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
        self._check_attachments(text)
        if rebuilt and right and self._compare_pdf_text(text, right):
            self._compare_pdf_looks(pdf, rebuilt)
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
        built = Built()
        made = render(self.assessments[0], {"pdf"}, Templates({}), self.record.style, built)
        if built.missing_tool:
            self.found.unchecked.append("The rest of the PDF: this machine cannot build one, since it lacks Pango.")
        return made.get(FILES["pdf"])

    def _check_attachments(self, text: PdfText) -> None:
        case = self.files.read(self.record.case)
        if not all(each == case or self._is_the_results(each) for each in text.attachments):
            self.found.faults.append(f"{PDF}: has an attachment that is neither the packaged case nor its results.")

    def _is_the_results(self, attachment: bytes) -> bool:
        if RESULTS_FILE not in self.files.names:
            return False
        try:
            attached, packaged = map(strict_json.parse_object, (attachment, self.files.read(RESULTS_FILE)))
            return not compare(attached, packaged, same_release=self.record.is_this_release)
        # Both come from the package, so neither need have the shape of results.
        except (ValueError, TypeError, AttributeError, ArithmeticError, RecursionError):
            return False

    def _compare_pdf_text(self, text: PdfText, right_text: PdfText) -> bool:
        """Returns whether it is the same, page for page."""
        packaged, right = Pages(text.pages), Pages(right_text.pages)
        difference = pdf_match.first_difference(packaged, right)
        if not difference and text.labels == right_text.labels:
            self.found.checked.append("All of the PDF's text, against one built from those results.")
            return True
        has_foreign_letters = pdf_match.has_foreign_letters(right)
        if has_foreign_letters:
            packaged, right = packaged.without_foreign_letters(), right.without_foreign_letters()
        if difference and (has_foreign_letters or self._chart_words or pdf_match.is_reflowed(packaged, right)):
            difference = pdf_match.line_astray(packaged, right, self._chart_words)
        if not difference and list(map(pdf_match.squeezed, text.labels)) != list(
            map(pdf_match.squeezed, right_text.labels)
        ):
            difference = "its title or its bookmarks differ"
        if difference:
            self.found.faults.append(f"{PDF}: {_DISAGREES}: {difference}.")
        else:
            self.found.checked.append("The PDF's lines of text, against one built from those results.")
            self.found.unchecked.append(
                "The order of those lines, the PDF's drawings, and any letters in the machine's own fonts: "
                "it was typeset differently from one built here."
            )
        return False

    def _compare_pdf_looks(self, pdf: bytes, rebuilt: bytes) -> None:
        try:
            pairs = list(zip(pdf_reading.looks_of(pdf), pdf_reading.looks_of(rebuilt), strict=True))
        except Unreadable as error:
            self.found.unchecked.append(f"How the PDF looks: {error}.")
            return
        unlike = [str(number) for number, (said, due) in enumerate(pairs, 1) if said != due]
        if unlike:
            self.found.unchecked.append(
                f"How the PDF looks on {'page' if len(unlike) == 1 else 'pages'} {one_line(listed(unlike), 80)}: "
                "unlike one built here. Other fonts or libraries can cause that, but so can a picture over the text."
            )
        else:
            self.found.pdf_checked = True
            self.found.checked.append("How each page of the PDF looks.")

    def _check_headline(self, name: str, kind: str, text: str) -> None:
        if len(text) > MOST_TEXT:
            self.found.faults.append(f"{name}: its text is past the limit of {MOST_TEXT:,} characters.")
            return
        readings = read(text, self.expected, own_templates=self._has_own_templates)
        wrong = [each for each in readings if each.outcome == "wrong"]
        right, absent, unclear = (
            listed([each.name for each in readings if each.outcome == outcome])
            for outcome in ("right", "absent", "unclear")
        )
        for each in wrong:
            self.found.faults.append(f"{name}: shows the {each.name} as {each.shown}, but it is {each.right}.")
        if absent and self._has_own_templates:
            self.found.unchecked.append(f"The {absent} in the {kind}: not found in its text.")
        elif absent:
            self.found.faults.append(f"{name}: lacks the {absent}, which every built-in report shows.")
        if unclear:
            self.found.unchecked.append(
                f"The {unclear} in the {kind}: it shows the right one, and another that may be the author's words."
            )
        if right and not wrong:
            self.found.checked.append(f"The {right} that the {kind} shows.")
