"""One campaign's way from what was run to what is counted."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from assure.common.numbers import to_json
from assure.common.text import one_line
from assure.evidence.ledger import Amount, CampaignEntry, EvidenceFile, OtherVersion
from assure.evidence.pools import Pool, Share, allot
from assure.evidence.readers.records import Size
from assure.evidence.runs import Run, stretches_of
from assure.evidence.tally import Tally


def _size(shares: Sequence[Share]) -> Size:
    return sum(share.size for share in shares)


def _failures(shares: Sequence[Share]) -> int:
    return sum(share.failures for share in shares)


def _amount(size: Size, failures: int) -> Amount:
    return Amount(size=to_json(size), failures=failures)


@dataclass
class Account:
    tally: Tally
    files: list[EvidenceFile]
    # What each of `pools` adds, once every campaign has been set beside the others.
    shares: list[Share] = field(default_factory=list)

    @cached_property
    def pools(self) -> list[Pool]:
        """The records that can count, in the order of the case's classes."""
        tally = self.tally
        if not tally.failures_count:
            return []
        pools = [tally.own.pools[name] for name in [*tally.classes.names, None] if name in tally.own.pools]
        return pools if tally.status == "counted" else [pool.failures_alone(bool(tally.unit)) for pool in pools]

    @property
    def runs(self) -> list[Run]:
        return self.tally.own.runs if self.tally.status == "counted" else []

    @property
    def size(self) -> Size:
        return _size(self.shares)

    @property
    def set_aside(self) -> Size:
        return sum(share.set_aside for share in self.shares)

    @property
    def skipped_share(self) -> Fraction:
        counts = self.tally.own.counts
        return Fraction(counts.skipped, counts.skipped + counts.ran or 1)

    def set_aside_run(self, run: Run) -> None:
        run.is_spent = True
        run.usage.set_passes_aside()
        for share in self.shares:
            if share.demand_class == self.tally.classes.listed_as(self.tally.campaign.demand_class):
                share.size -= run.passes
                share.set_aside += run.passes

    def stretches(self, broken_seeds: set[int]) -> Sequence[tuple[Size, int]]:
        """Only a run log vouches for an order: the rows of a table may have been sorted."""
        seeds = {run.seed for run in self.runs}
        is_one_run = len(seeds) == 1 and sum(len(run.ids) for run in self.runs) == self.tally.own.counts.size
        if is_one_run and not seeds & broken_seeds and not self.set_aside:
            return stretches_of(self.runs)
        return [(self.size, sum(share.failed_demands for share in self.shares))]

    def entry(self) -> CampaignEntry:
        tally, campaign, own = self.tally, self.tally.campaign, self.tally.own.counts
        every = [series.counts for series in tally.series.values()]
        false_alarms = tally.false_alarms.by_version[tally.version] if campaign.files else len(campaign.false_alarms)
        # What it would add if it were the only campaign, and whether or not it is on the assessed version.
        alone = allot(list(tally.own.pools.values()))
        eligible = alone if tally.status == "counted" else allot(self.pools)
        counted_elsewhere = _size(eligible) - self.size - self.set_aside
        failed_elsewhere = _failures(eligible) - _failures(self.shares)
        return CampaignEntry(
            id=campaign.id,
            version=tally.version,
            version_stated=bool(campaign.version or (campaign.files and not tally.unversioned)),
            status=tally.status,
            run=_amount(sum(counts.size for counts in every), sum(counts.failures for counts in every)),
            skipped=own.skipped,
            other_versions=self._other_versions(),
            repeats=_amount(
                own.size - _size(alone) + counted_elsewhere,
                own.failures - false_alarms - _failures(alone) + failed_elsewhere,
            ),
            counted_elsewhere=to_json(counted_elsewhere),
            set_aside=to_json(self.set_aside),
            false_alarms=false_alarms,
            known_faults=_failures(alone) if tally.status == "directed" else 0,
            counted=_amount(self.size, _failures(self.shares)),
            files=self.files,
            failed_tests=[one_line(name, 300) for name in tally.failed_tests],
            failed_tests_total=_failures(alone) + false_alarms,
            header_mismatches=tally.notes.get("header-mismatch", []),
            interruptions=tally.interruptions,
            harness_errors=tally.harness_errors,
        )

    def _other_versions(self) -> list[OtherVersion]:
        others = []
        for version, series in sorted(self.tally.series.items()):
            counts = series.counts
            if series is not self.tally.own and series.pools:
                others.append(OtherVersion(version=version, size=to_json(counts.size), failures=counts.failures))
                if false_alarms := self.tally.false_alarms.by_version[version]:
                    others[-1]["false_alarms"] = false_alarms
        return others
