"""Where each campaign's evidence went. A name proves nothing: files are followed by content, and counts by amount."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

import numpy as np

from assure.assessment.assess import Assessment
from assure.diff.campaigns import File, Side, files_of, sides_of
from assure.diff.records import is_laid_out_anew, subtract

# Past this many different sums, counts that were regrouped are not traced, and so show as removed.
_MOST_SUMS = 1 << 12

# Evidence passed from the first campaign to the second.
Link = tuple[Side, Side]


@dataclass(eq=False)
class Family:
    """Campaigns between which evidence passed. `before` is empty for a new one, and `after` for one that is gone."""

    before: list[Side]
    after: list[Side]
    links: list[Link] = field(default_factory=list)

    @property
    def gain(self) -> float:
        """How much more is counted."""
        return sum(now.counted for now in self.after) - sum(was.counted for was in self.before)


@dataclass(frozen=True)
class Trace:
    old: Assessment
    new: Assessment
    families: list[Family]
    # For each old file, the new ones that hold all its records. Empty if any record is gone.
    holders: dict[File, list[File]]
    # Old files whose only lost records are passes that are now failures.
    corrected: list[File]

    @property
    def same_version(self) -> bool:
        return self.old.case.system.version == self.new.case.system.version

    @property
    def links(self) -> list[Link]:
        return [link for family in self.families for link in family.links]

    @cached_property
    def inherited(self) -> set[File]:
        """The new files that hold old records."""
        return {file for holders in self.holders.values() for file in holders}


def trace(old: Assessment, new: Assessment) -> Trace:
    before, after = sides_of(old), sides_of(new)
    holders, corrected = _follow_files(files_of(before), files_of(after))
    links = [(file.side, holder.side) for file, found in holders.items() for holder in found]
    links += _Counts([was for was in before if not was.files], [now for now in after if not now.files]).links()
    # What could not be followed is taken to go on in the campaign of the same name.
    followed = {was for was, _ in links} - {file.side for file, found in holders.items() if not found}
    by_id = {now.id: now for now in after}
    links += [(was, by_id[was.id]) for was in before if was not in followed and was.id in by_id]
    return Trace(old, new, _families(before, after, list(dict.fromkeys(links))), holders, corrected)


def _follow_files(before: list[File], after: list[File]) -> tuple[dict[File, list[File]], list[File]]:
    by_digest: defaultdict[str, list[File]] = defaultdict(list)
    for file in after:
        by_digest[file.entry["sha256"]].append(file)
    holders: dict[File, list[File]] = {}
    for file in before:
        twins = by_digest[file.entry["sha256"]]
        holders[file] = sorted(twins, key=lambda twin: _unlikeness(file, twin))[:1]
        twins[:] = [twin for twin in twins if twin not in holders[file]]

    changed = [file for file in before if not holders[file]]
    others = [file for twins in by_digest.values() for file in twins]
    corrected = []
    if changed and others:
        stock = _Stock(others)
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


def _unlikeness(was: File, now: File) -> tuple[bool, ...]:
    return now.path != was.path, now.side.version != was.side.version, now.name != was.name


class _Stock:
    """The records of the new files. Each can stand for only one old record."""

    def __init__(self, files: list[File]) -> None:
        self._left = {file: file.records.hashes for file in files}
        self._all = np.sort(np.concatenate(list(self._left.values())))
        self._by_name: defaultdict[str, list[File]] = defaultdict(list)
        for file in files:
            self._by_name[file.name].append(file)

    def holders_of(self, file: File) -> list[File]:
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

    def _likeliest_first(self, file: File) -> Iterator[File]:
        namesakes = self._by_name[file.name]
        yield from sorted(namesakes, key=lambda other: _unlikeness(file, other))
        others = [other for other, left in self._left.items() if len(left) and other.name != file.name]
        yield from sorted(others, key=lambda other: _unlikeness(file, other))


def _is_corrected(was: File, now: File) -> bool:
    """Owning up to a failure hides nothing."""
    admitted = now.entry["failures"] - was.entry["failures"]
    if admitted <= 0 or was.records.heading != now.records.heading or was.size != now.size:
        return False
    lost, _ = subtract(was.records.hashes, now.records.hashes)
    return 0 < len(lost) <= admitted


class _Counts:
    """Typed counts went elsewhere only if exactly what some campaigns lost, others gained."""

    def __init__(self, before: list[Side], after: list[Side]) -> None:
        by_name = {(now.id, now.version): now for now in after}
        self._stayed = [(was, by_name[was.id, was.version]) for was in before if (was.id, was.version) in by_name]
        self._losses = {was: was.campaign.size for was in before}
        self._gains = {now: now.campaign.size for now in after}
        for was, now in self._stayed:
            growth = self._gains.pop(now) - self._losses.pop(was)
            if growth > 0:
                self._gains[now] = growth
            elif growth < 0:
                self._losses[was] = -growth

    def links(self) -> list[Link]:
        on_one_version = [*self._stayed, *self._failures_moved(), *self._twins(same_version=True), *self._regrouped()]
        return [*on_one_version, *self._twins(same_version=False)]

    def _failures_moved(self) -> Iterator[Link]:
        """With no new test, a campaign's new failure can only have come from another."""
        unchanged = [(was, now) for was, now in self._stayed if was.campaign.size == now.campaign.size]
        givers = [was for was, now in unchanged if now.own_failures < was.own_failures]
        takers = [now for was, now in unchanged if now.own_failures > was.own_failures]
        return ((was, now) for was in givers for now in takers if was.version == now.version)

    def _twins(self, *, same_version: bool) -> Iterator[Link]:
        for was, loss in list(self._losses.items()):
            fitting = [now for now, gain in self._gains.items() if gain == loss]
            fitting = [now for now in fitting if now.version == was.version or not same_version]
            if fitting:
                twin = min(fitting, key=lambda now: (now.own_failures != was.own_failures, now.id != was.id))
                del self._losses[was], self._gains[twin]
                yield was, twin

    def _regrouped(self) -> Iterator[Link]:
        for version in dict.fromkeys(was.version for was in self._losses):
            givers = [was for was in self._losses if was.version == version]
            total = sum((self._losses[was] for was in givers), Fraction(0))
            takers = _adding_up_to(total, {now: gain for now, gain in self._gains.items() if now.version == version})
            if takers:
                self._losses = {was: loss for was, loss in self._losses.items() if was not in givers}
                self._gains = {now: gain for now, gain in self._gains.items() if now not in takers}
                yield from ((was, now) for was in givers for now in takers)


def _adding_up_to(total: Fraction, gains: dict[Side, Fraction]) -> tuple[Side, ...]:
    if sum(gains.values()) == total:
        return tuple(gains)
    sums: dict[Fraction, tuple[Side, ...]] = {Fraction(0): ()}
    for side, gain in gains.items():
        if len(sums) < _MOST_SUMS:
            sums = {reached + gain: (*sides, side) for reached, sides in sums.items() if reached + gain <= total} | sums
    return sums.get(total, ())


def _families(before: list[Side], after: list[Side], links: list[Link]) -> list[Family]:
    family_of = {side: Family([side], []) for side in before} | {side: Family([], [side]) for side in after}
    for was, now in links:
        kept, joining = family_of[was], family_of[now]
        if kept is not joining:
            kept.before += joining.before
            kept.after += joining.after
            kept.links += joining.links
            family_of.update(dict.fromkeys([*joining.before, *joining.after], kept))
        kept.links.append((was, now))
    families = list(dict.fromkeys(family_of.values()))
    for family in families:
        family.before.sort(key=before.index)
        family.after.sort(key=after.index)
    return families
