"""Checks a packaged PDF that is not, byte for byte, the one built here."""

from assure.common import strict_json
from assure.common.text import listed, one_line
from assure.package import pdf_match, pdf_reading
from assure.package.contents import PDF, RESULTS_FILE, Record
from assure.package.figures import compare
from assure.package.pdf_match import Pages, squeezed
from assure.package.pdf_reading import PdfText, Unreadable
from assure.package.unpacking import Unpacked
from assure.package.verification import DISAGREES, Verification


def check_attachments(found: Verification, files: Unpacked, record: Record, attachments: list[bytes]) -> None:
    case = files.read(record.case)
    if not all(each == case or _is_the_results(each, files, record) for each in attachments):
        found.faults.append(f"{PDF}: has an attachment that is neither the packaged case nor its results.")


def _is_the_results(attachment: bytes, files: Unpacked, record: Record) -> bool:
    if RESULTS_FILE not in files.names:
        return False
    try:
        attached, packaged = map(strict_json.parse_object, (attachment, files.read(RESULTS_FILE)))
        return attached == packaged or not compare(attached, packaged, same_release=record.is_this_release)
    except (ValueError, TypeError, AttributeError, ArithmeticError, RecursionError):
        # Both come from the package, so neither need have the shape of results.
        return False


def check_text(found: Verification, text: PdfText, rebuilt: PdfText, chart_words: str) -> bool:
    """Returns whether it is the same, page for page."""
    packaged, right = Pages(text.pages), Pages(rebuilt.pages)
    difference = pdf_match.first_difference(packaged, right)
    is_same = not difference
    if difference and _may_differ_by_machine(packaged, right, chart_words):
        if pdf_match.has_foreign_letters(right):
            packaged, right = packaged.without_foreign_letters(), right.without_foreign_letters()
        difference = pdf_match.line_astray(packaged, right, chart_words)
    if not difference and list(map(squeezed, text.labels)) != list(map(squeezed, rebuilt.labels)):
        difference = "its title or its bookmarks differ"
    if difference:
        found.faults.append(f"{PDF}: {DISAGREES}: {difference}.")
        return False
    if is_same:
        found.checked.append("All of the PDF's text, against one built from those results.")
    else:
        found.checked.append("The PDF's lines of text, against one built from those results.")
        found.unchecked.append(
            "The order of the PDF's lines, its drawings, and any letters in the machine's own fonts: "
            "it was typeset differently from one built here."
        )
    return is_same


def _may_differ_by_machine(packaged: Pages, right: Pages, chart_words: str) -> bool:
    return bool(chart_words) or pdf_match.has_foreign_letters(right) or pdf_match.is_reflowed(packaged, right)


def check_looks(found: Verification, pdf: bytes, rebuilt: bytes) -> None:
    """For two PDFs with the same text on each page."""
    try:
        pairs = zip(pdf_reading.looks_of(pdf), pdf_reading.looks_of(rebuilt), strict=True)
    except Unreadable as error:
        found.unchecked.append(f"How the PDF looks: {error}.")
        return
    unlike = [str(number) for number, (said, due) in enumerate(pairs, 1) if said != due]
    if unlike:
        found.unchecked.append(
            f"How the PDF looks on {'page' if len(unlike) == 1 else 'pages'} {one_line(listed(unlike), 80)}: "
            "unlike one built here. Other fonts or libraries can cause that, but so can a picture over the text."
        )
    else:
        found.pdf_checked = True
        found.checked.append("How each page of the PDF looks.")
