"""What a submission package holds, and where."""

import hashlib
import json
import os
import platform
import posixpath
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from functools import partial
from importlib import metadata
from pathlib import Path

from pydantic import TypeAdapter

from assure.assessment.assessed import Assessed
from assure.common import VERSION, strict_json
from assure.common.errors import InputError
from assure.common.output import publish
from assure.common.streams import Progress, sha256_of, sha256sum_listing
from assure.common.text import one_line
from assure.loading import assess_path
from assure.package import bag, signing
from assure.package.limits import MOST_READ
from assure.package.unpacking import RECORD, Unpacked, unpacked
from assure.report.building import FILES, RESULTS, Built, Style, render
from assure.report.reporters import reporter_for

PACKAGE_VERSION = 1
PROJECT, REPORT, TEMPLATES = "data/project/", "data/report/", "data/templates/"
HTML, PDF, RESULTS_FILE = (REPORT + name for name in (FILES["html"], FILES["pdf"], RESULTS))
NOTE = "data/VERIFY.txt"
LIBRARIES = ("numpy", "scipy", "matplotlib", "weasyprint")
NOTE_TEXT = f"""\
How to check this package

The sender's report is in {REPORT}. The case or dossier, and its evidence, are in {PROJECT}.

With assure installed (package.json gives the version that was used), and no network:

    assure verify PACKAGE.zip --report FOLDER

That checks every digest, counts the evidence again, recomputes every figure, and compares the HTML and the PDF with
them. It also writes your own report in FOLDER, from the built-in templates. We recommend that you read that one:
it owes nothing to the sender's templates or machine. Add --strict to fail if any of the sender's report went unchecked.

Only a signature shows who made the package. FILE lists the keys that you trust: get it by another route.

    assure verify PACKAGE.zip --allowed-signers FILE

Without assure, the digests and any signature can be checked in the folder that holds {bag.DECLARATION}:

    sha256sum -c {bag.MANIFEST} {bag.TAG_MANIFEST}
    ssh-keygen -Y verify -n {signing.NAMESPACE} -f FILE -I SIGNER -s {bag.SIGNATURE} < {bag.TAG_MANIFEST}
""".encode()


@dataclass(frozen=True)
class Record:
    """package.json."""

    assure_package: int
    tool_version: str
    libraries: dict[str, str]
    # The case file's path in the bag.
    case: str
    inputs_digest: str
    paper: str
    templates: list[str]
    # 0.1.0 recorded neither of these.
    detail: str = Style.detail
    pdf: str = Style.pdf

    @property
    def style(self) -> Style:
        return Style(paper=self.paper, detail=self.detail, pdf=self.pdf)

    @property
    def is_this_release(self) -> bool:
        return self.tool_version == VERSION

    @property
    def maker(self) -> str:
        return f"assure {one_line(self.tool_version, 30)}"


def library_versions() -> dict[str, str]:
    return {"python": platform.python_version(), **{name: metadata.version(name) for name in LIBRARIES}}


def _case_folder(assessment: Assessed) -> str:
    """Where the case goes, with as many of its parent folders as its paths climb through."""
    paths = list(assessment.inputs)
    # A path as typed may climb out of a folder and come back in.
    for name, document in assessment.yaml_documents.items():
        paths += [posixpath.join(posixpath.dirname(name), typed) for typed in _climbing_paths(document.data)]
    climb = max(posixpath.normpath(path).split("/").count("..") for path in paths)
    parents = assessment.source.project.folder.parts[1:]
    return posixpath.join(PROJECT, *parents[max(0, len(parents) - climb) :])


def _climbing_paths(value: object) -> Iterator[str]:
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _climbing_paths(item)
    elif isinstance(value, str) and (path := posixpath.normpath(value.strip().replace("\\", "/"))).startswith("../"):
        yield path


def places(names: Iterable[str], folder: str) -> dict[str, str]:
    """The inputs' names, by their paths in a bag that has the case in `folder`."""
    return {posixpath.normpath(posixpath.join(folder, name)): name for name in names}


def report_formats(assessment: Assessed) -> set[str]:
    return {"html"} if reporter_for(assessment).why_no_pdf() else {"html", "pdf"}


def write_package(assessment: Assessed, target: Path, style: Style, key: Path | None) -> list[str]:
    """Returns any warnings."""
    if os.path.lexists(target) and not target.is_dir() and not _may_replace(target):
        raise InputError(
            f"{target}: exists, and is not a package as assure wrote it. It may be your own work, so it is left as it "
            "is. Give -o another name, or delete the file."
        )
    templates, built, folder = style.templates(), Built(), _case_folder(assessment)
    reports = render(assessment, report_formats(assessment), templates, style, built)
    if cause := reporter_for(assessment).why_no_pdf():
        built.warnings.append(f"{cause} The package holds the report as HTML alone.")
    if built.missing_tool:
        raise built.missing_tool
    case = posixpath.join(folder, assessment.source.document.path.name)
    record = Record(
        assure_package=PACKAGE_VERSION,
        tool_version=VERSION,
        libraries=library_versions(),
        case=case,
        inputs_digest=assessment.digest,
        paper=style.paper,
        templates=[*templates.overrides],
        detail=style.detail,
        pdf=style.pdf,
    )
    inputs = zip(assessment.inputs.items(), assessment.input_paths, strict=True)
    on_disk = {name: bag.OnDisk(path, digest) for (name, digest), path in inputs}
    payload: bag.Payload = {
        **{place: on_disk[name] for place, name in places(on_disk, folder).items()},
        **{REPORT + name: content for name, content in reports.items()},
        **{TEMPLATES + name: content for name, content in templates.overrides.items()},
        RECORD: (json.dumps(asdict(record), indent=2) + "\n").encode(),
        NOTE: NOTE_TEXT,
    }
    sign = partial(signing.sign, key) if key else None
    protected = [
        *assessment.input_paths,
        *(templates.folder / name for name in templates.overrides),
        *filter(None, [key]),
    ]
    publish({target: lambda path: bag.write(path, assessment.id, payload, sign)}, protected)
    return built.warnings + templates.unused() + _too_large(reports)


def _may_replace(path: Path) -> bool:
    """Return whether the file is empty, or is a package in which nothing was changed or added."""
    if not path.is_file():
        return False
    if not path.stat().st_size:
        return True
    try:
        with unpacked(path) as earlier:
            return not earlier.faults()
    except InputError:
        return False


def _too_large(reports: dict[str, bytes]) -> list[str]:
    cause = f"is past the {MOST_READ >> 20} MiB that `verify` reads. Save the figures smaller, or divide the case."
    return [f"{name} {cause}" for name, content in reports.items() if len(content) > MOST_READ]


class Unusable(Exception):
    """The package's case cannot be assessed. Each argument is a fault."""


def read_record(package: Unpacked) -> Record:
    try:
        fields = strict_json.parse_object(package.read(RECORD)) if RECORD in package.names else {}
    except ValueError:
        fields = {}
    if type(found := fields.get("assure_package")) is int and found > PACKAGE_VERSION:
        raise InputError(f"{package.shown}: package format {found} is newer than this release reads. Upgrade assure.")
    try:
        record = TypeAdapter(Record).validate_json(json.dumps(fields), strict=True)
        if record.is_this_release:
            record.style.templates()
    except (ValueError, RecursionError, InputError):
        raise Unusable(f"{RECORD}: missing or damaged.") from None
    if record.case not in package.names or not record.case.startswith(PROJECT):
        raise Unusable(f"{record.case}: missing. {RECORD} names it as the case file.")
    return record


def digest_as_packaged(package: Unpacked, record: Record) -> str:
    """The digest of the inputs as their release worked it out, whichever of them this one would read."""
    folder = posixpath.dirname(record.case)
    inputs = [name for name in package.names if name.startswith(PROJECT)]
    digests = {posixpath.relpath(f"/{name}", f"/{folder}"): sha256_of(package.folder / name) for name in inputs}
    return hashlib.sha256(sha256sum_listing(digests)).hexdigest()


@contextmanager
def renaming(folder: Path, shown: str) -> Iterator[None]:
    """Messages about a temporary copy should name what it is a copy of."""
    try:
        yield
    except InputError as error:
        prefix = str(folder / "x")[:-1]
        raise InputError(*(problem.replace(prefix, shown) for problem in error.problems)) from None


def reassess(package: Unpacked, record: Record, progress: Progress | None) -> Assessed:
    try:
        with renaming(package.folder, ""):
            return assess_path(package.folder / record.case, package.folder / PROJECT, progress)
    except InputError as error:
        raise Unusable(*error.problems) from None
