"""A campaign and its files, as they stand on one side of a change."""

import posixpath
from dataclasses import dataclass
from functools import cached_property

from assure.assessment.assess import Assessment
from assure.case.campaign import Campaign
from assure.case.loading import CaseFile
from assure.common.rounding import counted, stated
from assure.common.text import tidy
from assure.diff.change import some_of
from assure.diff.records import Counted, Records, read
from assure.evidence.ledger import CampaignEntry, EvidenceFile
from assure.evidence.readers.records import Settings


@dataclass(frozen=True, eq=False)
class Side:
    """A campaign, before the change or after it."""

    campaign: Campaign
    entry: CampaignEntry
    source: CaseFile

    @property
    def id(self) -> str:
        return self.campaign.id

    @property
    def version(self) -> str:
        return self.entry["version"]

    @property
    def counted(self) -> float:
        return self.entry["counted"]["size"]

    @property
    def is_history(self) -> bool:
        return self.entry["status"] == "other-version"

    @property
    def summary(self) -> str:
        run, taken = self.entry["run"], self.entry["counted"]
        return (
            f"{stated(run['size'])} run with {counted(run['failures'], 'failure')}, "
            f"{stated(taken['size'])} counted with {stated(taken['failures'])}"
        )

    @property
    def own_failures(self) -> int:
        """Those on the campaign's own version, as the oracle reported them."""
        return self.entry["run"]["failures"] - sum(other["failures"] for other in self.entry["other_versions"])

    @cached_property
    def pins(self) -> set[str]:
        return set(map(posixpath.normpath, self.campaign.sha256))

    @cached_property
    def files(self) -> list["File"]:
        return [File(self, entry) for entry in self.entry["files"]]


@dataclass(frozen=True, eq=False)
class File:
    side: Side
    entry: EvidenceFile

    @property
    def path(self) -> str:
        return self.entry["path"]

    @cached_property
    def name(self) -> str:
        return posixpath.basename(self.path)

    @property
    def size(self) -> float:
        """In demands or exposure."""
        return self.entry.get("demands") or self.entry.get("exposure") or 0

    @property
    def on_disk(self) -> Counted:
        campaign, source = self.side.campaign, self.side.source
        unit = source.case.requirement.per if source.case.requirement.continuous else None
        settings = Settings(campaign.columns, campaign.outcomes, campaign.sheet, unit)
        return Counted(source.project.path(self.path), campaign.encoding, settings)

    @cached_property
    def records(self) -> Records:
        return read(self.on_disk)

    @property
    def is_pinned(self) -> bool:
        return tidy(self.path) in self.side.pins


def sides_of(assessment: Assessment) -> list[Side]:
    pairs = zip(assessment.case.campaigns, assessment.results["evidence"]["campaigns"], strict=True)
    return [Side(campaign, entry, assessment.source) for campaign, entry in pairs]


def files_of(sides: list[Side]) -> list[File]:
    return [file for side in sides for file in side.files]


def campaigns_in_words(sides: list[Side]) -> str:
    names = list(dict.fromkeys(side.id for side in sides))
    return f"campaign {names[0]}" if len(names) == 1 else f"campaigns {some_of(names)}"
