"""Finds where each campaign's evidence went. Files are followed by their content, and counts by their amount."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from assure.assessment.assessed import Assessment
from assure.diff.matching.campaigns import AssessedCampaign, CampaignFile, CampaignLink, campaigns_of, files_of
from assure.diff.matching.records import is_laid_out_anew, subtract
from assure.diff.matching.typed_counts import TypedCounts


@dataclass(eq=False)
class CampaignGroup:
    """Campaigns between which evidence passed. `before` is empty for a new one, and `after` for one that is gone."""

    before: list[AssessedCampaign]
    after: list[AssessedCampaign]
    links: list[CampaignLink] = field(default_factory=list)

    @property
    def gain(self) -> float:
        """How many more demands, or how much more exposure, the group now counts."""
        return sum(now.counted for now in self.after) - sum(was.counted for was in self.before)


@dataclass(frozen=True)
class EvidenceMatch:
    """Two assessments of a case, and where the evidence of the old one is in the new one."""

    old: Assessment
    new: Assessment
    groups: list[CampaignGroup]
    # For each old file, the new ones that hold all its records. Empty if any record is gone.
    holders: dict[CampaignFile, list[CampaignFile]]
    # Old files whose only lost records are passes that are now failures.
    corrected: list[CampaignFile]

    @property
    def same_version(self) -> bool:
        return self.old.case.system.version == self.new.case.system.version

    @property
    def links(self) -> list[CampaignLink]:
        return [link for group in self.groups for link in group.links]

    @cached_property
    def inherited(self) -> set[CampaignFile]:
        """The new files that hold old records."""
        return {file for holders in self.holders.values() for file in holders}


def match_evidence(old: Assessment, new: Assessment) -> EvidenceMatch:
    before, after = campaigns_of(old), campaigns_of(new)
    holders, corrected = _follow_files(files_of(before), files_of(after))
    links = [(file.owner, holder.owner) for file, found in holders.items() if file.is_distinctive for holder in found]
    links += TypedCounts([was for was in before if not was.files], [now for now in after if not now.files]).links()
    # What could not be followed is taken to go on in the campaign of the same name.
    followed = {was for was, _ in links} - {file.owner for file, found in holders.items() if not found}
    by_id = {now.id: now for now in after}
    links += [(was, by_id[was.id]) for was in before if was not in followed and was.id in by_id]
    return EvidenceMatch(old, new, _groups(before, after, list(dict.fromkeys(links))), holders, corrected)


def _follow_files(
    before: list[CampaignFile], after: list[CampaignFile]
) -> tuple[dict[CampaignFile, list[CampaignFile]], list[CampaignFile]]:
    by_digest: defaultdict[str, list[CampaignFile]] = defaultdict(list)
    for file in after:
        by_digest[file.entry["sha256"]].append(file)
    holders: dict[CampaignFile, list[CampaignFile]] = {}
    for file in before:
        twins = by_digest[file.entry["sha256"]]
        holders[file] = sorted(twins, key=lambda twin: _unlikeness(file, twin))[:1]
        twins[:] = [twin for twin in twins if twin not in holders[file]]

    changed = [file for file in before if not holders[file] and not file.is_exit_status]
    others = [file for twins in by_digest.values() for file in twins if not file.is_exit_status]
    corrected = []
    if changed and others:
        stock = _UnclaimedRecords(others)
        holders |= {file: stock.holders_of(file) for file in changed}
        # A file that was edited in place can stand for its earlier self, unless it has stood for another.
        claimed = {holder for found in holders.values() for holder in found}
        by_path = {file.path: file for file in others if file not in claimed}
        for was in changed:
            if not holders[was] and (now := by_path.pop(was.path, None)):
                if _is_corrected(was, now):
                    corrected.append(was)
                    holders[was] = [now]
                elif was.records.heading and now.records.heading and is_laid_out_anew(was.on_disk, now.on_disk):
                    holders[was] = [now]
    return holders, corrected


def _unlikeness(was: CampaignFile, now: CampaignFile) -> tuple[bool, ...]:
    return now.path != was.path, now.owner.version != was.owner.version, now.name != was.name


class _UnclaimedRecords:
    """The records of the new files. Each can stand for only one old record."""

    def __init__(self, files: list[CampaignFile]) -> None:
        self._left = {file: file.records.hashes for file in files}
        self._all = np.sort(np.concatenate(list(self._left.values())))
        self._by_name: defaultdict[str, list[CampaignFile]] = defaultdict(list)
        for file in files:
            self._by_name[file.name].append(file)

    def holders_of(self, file: CampaignFile) -> list[CampaignFile]:
        wanted, taken = file.records.hashes, {}
        # This spares a search through every file, when thousands were replaced.
        if np.any(np.searchsorted(self._all, wanted) == np.searchsorted(self._all, wanted, side="right")):
            return []
        for other in self._likeliest_first(file):
            if other.records.heading != file.records.heading or other.records.is_rerun_of(file.records):
                continue
            rest, left = subtract(wanted, self._left[other])
            if len(rest) < len(wanted):
                wanted, taken[other] = rest, left
            if not len(wanted):
                self._left |= taken
                return list(taken)
        return []

    def _likeliest_first(self, file: CampaignFile) -> Iterator[CampaignFile]:
        namesakes = self._by_name[file.name]
        yield from sorted(namesakes, key=lambda other: _unlikeness(file, other))
        others = [other for other, left in self._left.items() if len(left) and other.name != file.name]
        yield from sorted(others, key=lambda other: _unlikeness(file, other))


def _is_corrected(was: CampaignFile, now: CampaignFile) -> bool:
    """Return whether the only records that changed can be passes that are now admitted to be failures."""
    admitted = now.entry["failures"] - was.entry["failures"]
    if admitted <= 0 or was.records.heading != now.records.heading or was.size != now.size:
        return False
    lost, _ = subtract(was.records.hashes, now.records.hashes)
    return 0 < len(lost) <= admitted


def _groups(
    before: list[AssessedCampaign], after: list[AssessedCampaign], links: list[CampaignLink]
) -> list[CampaignGroup]:
    group_of = {campaign: CampaignGroup([campaign], []) for campaign in before} | {
        campaign: CampaignGroup([], [campaign]) for campaign in after
    }
    for was, now in links:
        kept, joining = group_of[was], group_of[now]
        if kept is not joining:
            kept.before += joining.before
            kept.after += joining.after
            kept.links += joining.links
            group_of.update(dict.fromkeys([*joining.before, *joining.after], kept))
        kept.links.append((was, now))
    groups = list(dict.fromkeys(group_of.values()))
    for group in groups:
        group.before.sort(key=before.index)
        group.after.sort(key=after.index)
    return groups
