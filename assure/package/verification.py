"""What a re-check of a package found."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from assure.assessment.assessed import Assessed
from assure.report.building import Built

DISAGREES = "does not say what the case and its recomputed results give"
State = Literal["intact", "not-intact", "corrected", "unconfirmed"]


@dataclass
class Verification:
    # Where the package's files were while it was checked. It may be a temporary folder.
    folder: Path
    checked: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    # Where the package disagrees with itself.
    faults: list[str] = field(default_factory=list)
    # Where this release disagrees with the one that made the package, and why.
    differences: list[str] = field(default_factory=list)
    reasons: list[str] = field(default_factory=list)
    # Whether the reasons are corrections that this release makes.
    is_corrected: bool = False
    # Why a sound signature cannot be relied on, and what to do.
    unconfirmed_signature: list[str] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    # Whether all of each was made again from the built-in templates, and agreed.
    html_checked: bool = False
    pdf_checked: bool = False
    # False only for a dossier that is too large to print.
    has_pdf: bool = True
    # The release that the package names, as in "assure 0.1.0".
    maker: str | None = None
    # As recomputed, if the case could be assessed.
    assessment: Assessed | None = None
    own_report: Built | None = None

    @property
    def state(self) -> State:
        if self.faults:
            return "not-intact"
        if self.differences:
            return "corrected" if self.is_corrected else "unconfirmed"
        return "unconfirmed" if self.unconfirmed_signature else "intact"

    @property
    def report_checked(self) -> bool:
        return self.html_checked and (self.pdf_checked or not self.has_pdf)

    def path_in_package(self, path: Path) -> str:
        """Return the path that a file which was read has inside the package."""
        return Path(os.path.relpath(path.resolve(), self.folder)).as_posix()

    def withdraw_excuses(self) -> None:
        """Once a package is known to have been changed, a difference cannot be put down to its release."""
        if self.differences:
            self.faults += self.differences if self.assessment else self.reasons
            self.differences, self.reasons = [], []

    def conclude(self, faults: list[str], otherwise: str) -> None:
        self.faults += faults
        if not faults:
            self.checked.append(otherwise)
