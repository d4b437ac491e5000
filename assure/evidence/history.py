"""What the failures of other versions mean for this one: they spend tests, and must not be its own in disguise."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from assure.case.loading import CaseFile
from assure.common.numbers import to_json
from assure.common.text import quoted
from assure.evidence.ledger import EarlierVersion, FailedVersion
from assure.evidence.names import Hashes, among, union
from assure.evidence.pools import Pool, allot
from assure.evidence.series import Series
from assure.evidence.tally import Tally
from assure.evidence.versions import may_be_misspelt, may_be_reformatted


class History:
    def __init__(self, tallies: Sequence[Tally]) -> None:
        self._all = [(tally, series) for tally in tallies for series in tally.series.values() if series.is_history]
        self._failed = [(tally, series) for tally, series in self._all if series.failures]
        self.spent_names: Hashes = union(names for _, series in self._failed for names in series.names())

    def spent_seeds(self) -> dict[int, list[str]]:
        versions: defaultdict[int, dict[str, None]] = defaultdict(dict)
        for _, series in self._failed:
            for run in series.runs:
                if run.failed:
                    versions[run.seed][series.version] = None
        return {seed: list(own) for seed, own in versions.items()}

    def versions_that_spent(self, pools: Sequence[Pool]) -> list[str]:
        """Those that failed in a campaign which shares a name with these records."""
        names = [*(pool.passed.distinct() for pool in pools), *(union([pool.exposure.names()]) for pool in pools)]
        sharing = [
            series.version
            for _, series in self._failed
            if any(among(earlier, own).any() for earlier in series.names() for own in names)
        ]
        return list(dict.fromkeys(sharing))

    def failed_versions(self) -> list[FailedVersion]:
        versions: dict[str, FailedVersion] = {}
        for tally, series in self._failed:
            blank = FailedVersion(version=series.version, failures=0, campaigns=[], repairs=[])
            entry = versions.setdefault(series.version, blank)
            entry["failures"] += sum(share.failures for share in allot(list(series.pools.values())))
            entry["campaigns"].append(tally.campaign.id)
            if tally.campaign.repair and tally.campaign.repair not in entry["repairs"]:
                entry["repairs"].append(tally.campaign.repair)
        return list(versions.values())

    def last_version(self) -> EarlierVersion | None:
        tested = [series for tally, series in self._all if tally.campaign.selection == "operational" and series.pools]
        if not tested:
            return None
        version = tested[-1].version
        shares = allot([pool for series in tested if series.version == version for pool in series.pools.values()])
        size, failures = sum(share.size for share in shares), sum(share.failures for share in shares)
        return EarlierVersion(version, to_json(size), failures)

    def look_alikes(self, loaded: CaseFile) -> Iterator[str]:
        """A problem for each version that failed and may be the assessed one, unless the case says that it is not."""
        system = loaded.case.system
        for tally, series in self._failed:
            if series.version in system.earlier_versions or not (doubt := _doubt(tally, series)):
                continue
            message = (
                f"version {quoted(series.version)} holds a failure, and {doubt} the assessed {system.version}. "
                "If it is the same build, spell them alike, so that the failure counts. "
                "Only if it is another build, list it in `system.earlier_versions`."
            )
            if series is tally.own:
                index = loaded.case.campaigns.index(tally.campaign)
                yield loaded.document.problem(("campaigns", index, "version"), message)
            else:
                yield f"{series.failed_at}: {message}"


def _doubt(tally: Tally, series: Series) -> str | None:
    if may_be_misspelt(series.version, tally.assessed):
        return "looks like"
    is_from_table = series is not tally.own and series.version in tally.versions_in_tables
    if is_from_table and may_be_reformatted(series.version, tally.assessed):
        return "may be what a spreadsheet made of"
    return None
