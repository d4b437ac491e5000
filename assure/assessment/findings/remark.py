"""What a rule sees, and what it says."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from assure.assessment.control import Content
from assure.assessment.results import Finding
from assure.assessment.wording import Wording
from assure.case.loading import CaseFile
from assure.common.text import listed
from assure.evidence.ledger import CampaignEntry, Evidence

MOST_NAMED = 5
Level = Literal["blocker", "warning", "note"]
GRAVEST_FIRST: tuple[Level, ...] = ("blocker", "warning", "note")


@dataclass(frozen=True)
class Remark:
    # For the assessor: what is so. It names no key.
    statement: str
    # For the author. Followed to the letter, it must never lead to an overstated claim.
    remedy: str = ""
    level: Level = "warning"

    @property
    def message(self) -> str:
        return f"{self.statement} {self.remedy}".strip()

    def as_finding(self, code: str) -> Finding:
        return Finding(
            code=code,
            severity="note" if self.level == "note" else "warning",
            blocks=self.level == "blocker",
            statement=self.statement,
            message=self.message,
        )


@dataclass(frozen=True)
class Context(Wording):
    gathered: Evidence
    source: CaseFile
    content: Content

    @property
    def campaigns(self) -> list[CampaignEntry]:
        return self.results["evidence"]["campaigns"]


Remarks = Iterator[Remark]
Rule = Callable[[Context], Remarks]


def code_of(rule: Callable[..., Remarks]) -> str:
    return rule.__name__.replace("_", "-")


def gravest_first(remarks: Iterable[tuple[str, Remark]]) -> list[Finding]:
    """From (code, remark) pairs. Those of one level keep their order."""
    ordered = sorted(remarks, key=lambda pair: GRAVEST_FIRST.index(pair[1].level))
    return [remark.as_finding(code) for code, remark in ordered]


def level_of(finding: Finding) -> Level:
    return "blocker" if finding["blocks"] else finding["severity"]


def blockers_in(findings: Iterable[Finding]) -> list[str]:
    return list(dict.fromkeys(finding["code"] for finding in findings if finding["blocks"]))


def some(items: list[str], conjunction: str = "and") -> str:
    """A list in words, cut short if it is long."""
    rest = len(items) - MOST_NAMED
    return listed([*items[:MOST_NAMED], f"{rest} more"] if rest > 1 else items, conjunction)
