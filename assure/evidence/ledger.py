"""From what was run to what was counted, as it appears in the results."""

from dataclasses import dataclass
from typing import Literal, NotRequired

from typing_extensions import TypedDict

from assure.evidence.tally import Run, Usage

Status = Literal["counted", "other-version", "directed"]


class FileEntry(TypedDict):
    path: str
    size: int
    sha256: str


class EvidenceFile(FileEntry):
    """Its counts are of the campaign's own version, before repeats are merged."""

    demands: NotRequired[int]
    exposure: NotRequired[float]
    failures: int
    skipped: int


class Amount(TypedDict):
    """`size` is demands or exposure."""

    size: float
    failures: int


class OtherVersion(Amount):
    version: str


class CampaignEntry(TypedDict):
    id: str
    version: str
    version_stated: bool
    status: Status
    run: Amount
    skipped: int
    other_versions: list[OtherVersion]
    repeats: Amount
    false_alarms: int
    known_faults: int
    counted: Amount
    files: list[EvidenceFile]
    failed_tests: list[str]
    """The first hundred."""
    failed_tests_total: int
    header_mismatches: list[str]


class Ledger(TypedDict):
    demands: NotRequired[int]
    exposure: NotRequired[float]
    failures: int
    false_alarms: int
    skipped: int
    campaigns: list[CampaignEntry]


@dataclass(frozen=True)
class Gap:
    seed: int
    missing: int
    first: int


@dataclass(frozen=True)
class Evidence:
    ledger: Ledger
    size: float
    references: dict[str, FileEntry]
    usage: Usage
    runs: list[Run]
    gaps: list[Gap]
    shared_names: int
    # The place of each failure among the demands, if one unbroken run is all the evidence.
    failures_at: tuple[int, ...] | None
