"""Re-checks a package without trusting whoever made it."""

import posixpath
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, cast

from assure.assessment.assess import Assessment
from assure.assessment.results import Results
from assure.common import VERSION, strict_json
from assure.common.rounding import counted
from assure.common.streams import Progress
from assure.common.text import one_line
from assure.package import bag, contents, html_match, signing
from assure.package.contents import Record, Unusable
from assure.package.figures import Comparison
from assure.package.unpacking import Unpacked, unpacked
from assure.report.building import FILES, RESULTS, Style, render_html
from assure.report.templating import Templates, built_in_names

HTML, PDF, RESULTS_FILE = (contents.REPORT + name for name in (FILES["html"], FILES["pdf"], RESULTS))


@dataclass
class Verification:
    checked: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    # Whether all of the HTML was made again from the built-in templates.
    html_checked: bool = False
    # As recomputed, if the case could be assessed.
    assessment: Assessment | None = None

    def conclude(self, faults: list[str], otherwise: str) -> bool:
        self.faults += faults
        self.checked += [] if faults else [otherwise]
        return not faults


def verify(path: Path, allowed_signers: Path | None = None, progress: Progress | None = None) -> Verification:
    found = Verification()
    with unpacked(path) as files:
        intact = f"The digests of {counted(len(files.names), 'file')}: none is changed, missing or added."
        found.conclude(files.faults(), intact)
        _check_signature(found, files, allowed_signers)
        try:
            record = contents.read_record(files)
            found.assessment = assessment = contents.reassess(files, record, progress)
        except Unusable as error:
            found.faults += error.args
            found.unchecked.append("The figures and the report, because the case cannot be assessed.")
        else:
            _check_contents(found, files, record, assessment)
            packaged = _check_results(found, files, record, assessment)
            _check_html(
                found, files, record, [assessment, *([replace(assessment, results=packaged)] if packaged else [])]
            )
    found.unchecked.append("What the PDF says: it is covered by its digest alone.")
    return found


def _check_signature(found: Verification, files: Unpacked, allowed_signers: Path | None) -> None:
    signed = {bag.SIGNATURE, bag.TAG_MANIFEST} <= files.names
    if not allowed_signers:
        cause = "it is signed, but --allowed-signers was not given" if signed else "it is unsigned"
        found.unchecked.append(f"Who made it: {cause}. Anyone can make a package that agrees with itself.")
    elif not signed:
        found.faults.append(f"{bag.SIGNATURE}: missing. The package is unsigned, but a signature is required.")
    else:
        signer = signing.signer_of(files.read(bag.TAG_MANIFEST), files.folder / bag.SIGNATURE, allowed_signers)
        fault = f"{bag.SIGNATURE}: not a signature of this {bag.TAG_MANIFEST} by any signer in {allowed_signers}."
        found.conclude([] if signer else [fault], f"The signature, by {signer}.")


def _check_contents(found: Verification, files: Unpacked, record: Record, assessment: Assessment) -> None:
    """Whatever the manifests say."""
    due = {*contents.places(assessment, posixpath.dirname(record.case)), HTML, PDF, RESULTS_FILE}
    due |= {contents.RECORD, contents.NOTE, *(f"{contents.TEMPLATES}{name}" for name in record.templates)}
    payload = {name for name in files.names if name.startswith("data/")}
    faults = dict.fromkeys(due - payload, "missing.") | dict.fromkeys(payload - due, "added. The case does not use it.")
    if record.tool_version == VERSION and contents.NOTE in payload and files.read(contents.NOTE) != contents.NOTE_TEXT:
        faults[contents.NOTE] = "changed."
    named = {fault.partition(": ")[0] for fault in found.faults}
    found.faults += [f"{name}: {cause}" for name, cause in sorted(faults.items()) if name not in named]
    if record.inputs_digest != assessment.digest:
        found.faults.append(f"{record.case}: it, or a file that it names, is not what {contents.RECORD} records.")


def _check_results(found: Verification, files: Unpacked, record: Record, assessment: Assessment) -> Results | None:
    """Returns the packaged results if they are right, but not the same to the last digit."""
    try:
        packaged: Any = strict_json.parse_object(files.read(RESULTS_FILE) if RESULTS_FILE in files.names else "")
    except ValueError:
        found.faults.append(f"{RESULTS_FILE}: cannot be read as results.")
        return None
    right = strict_json.parse_object(assessment.to_json())
    comparison = Comparison(assessment.study.size, record.tool_version == VERSION)
    faults = [f"{RESULTS_FILE}: {difference}" for difference in comparison.differences(packaged, right)]
    agree = found.conclude(faults, f"The evidence, counted again, and every figure in {RESULTS}, recomputed.")
    return cast(Results, packaged) if agree and comparison.same_release and packaged != right else None


def _check_html(found: Verification, files: Unpacked, record: Record, candidates: list[Assessment]) -> None:
    if HTML not in files.names:
        return
    html = files.read(HTML).decode(errors="replace")
    if record.tool_version != VERSION:
        made_by = f"assure {one_line(record.tool_version, 30)}"
        found.unchecked.append(f"The HTML, and the findings: another version made them ({made_by}; this is {VERSION}).")
        if f'"assure {VERSION}"' in html:
            found.faults.append(f"{HTML}: names assure {VERSION}, but {contents.RECORD} says {made_by}.")
        return
    places = {name: contents.TEMPLATES + name for name in built_in_names()}
    overrides = html_match.inert({name: files.read(place) for name, place in places.items() if place in files.names})
    found.html_checked, whole = not overrides, "report.html" in overrides
    if overrides:
        found.unchecked.append(
            f"The HTML{'' if whole else ' from ' + ', '.join(overrides)}: it comes from the package's own templates, "
            f"which can reword or hide anything and are not run here. Read them in {contents.TEMPLATES}."
        )
    if whole:
        return
    expected = [render_html(each, Templates(overrides), Style(paper=record.paper)) for each in candidates]
    same = any(html_match.matches(html, each) for each in expected)
    if not same and record.libraries.get("matplotlib") != contents.library_versions()["matplotlib"]:
        found.unchecked.append("The charts: another version of matplotlib drew them.")
        found.html_checked = False
        same = any(
            html_match.matches(html_match.without_charts(html), html_match.without_charts(each)) for each in expected
        )
    fault = f"{HTML}: does not say what the case and its recomputed results give."
    found.conclude([] if same else [fault], f"The {'rest of the ' * bool(overrides)}HTML, against those results.")
