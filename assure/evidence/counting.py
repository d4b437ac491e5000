"""The rules for what counts."""

from collections import Counter
from fractions import Fraction

from assure.case.campaign import Campaign
from assure.case.document import Location
from assure.case.loading import CaseFile
from assure.common.errors import Problems, nearest
from assure.common.numbers import MOST_DEMANDS, to_json
from assure.common.streams import Progress
from assure.common.text import one_line, quoted
from assure.evidence import runs
from assure.evidence.files import Files
from assure.evidence.ledger import Amount, CampaignEntry, Evidence, Ledger, OtherVersion, Status
from assure.evidence.tally import Counts, Size, Tally, Usage, shared_names


def gather(loaded: CaseFile, progress: Progress | None = None, *, may_be_absent: bool = False) -> Evidence:
    """Count a case's evidence. `may_be_absent` is for a run that has yet to write its log."""
    case, problems = loaded.case, Problems()
    files = Files(loaded.project, progress, may_be_absent)
    unit = case.requirement.per if case.requirement.continuous else None
    usage, entries, counted, references = Usage(), [], [], {}
    size: Size = 0
    for index, campaign in enumerate(case.campaigns):
        counts = _status(campaign, case.system.version) == "counted"
        tally = Tally(campaign, case.system.version, unit, usage if counts else Usage())
        with problems.gathered():
            entry, own_size = _entry(loaded, files, tally, ("campaigns", index))
            entries.append(entry)
            size += own_size
            if counts:
                counted.append(tally)
    for index, reference in enumerate(case.references):
        with problems.gathered():
            if reference.file:
                references[reference.id] = files.describe(reference.file, ("references", index, "file"))
    if size > MOST_DEMANDS:
        problems.append(
            loaded.document.problem(("campaigns",), "add up to more than the limit of 1e18. Check the counts.")
        )
    problems.raise_any()

    logs = [run for tally in counted for run in tally.runs]
    runs.check_profiles(logs, loaded.profile.profile.digest if loaded.profile else None)
    gaps = runs.gaps_in(logs)
    current = [entry for entry in entries if entry["status"] != "other-version"]
    ledger = Ledger(
        failures=sum(entry["counted"]["failures"] for entry in entries),
        false_alarms=sum(entry["false_alarms"] for entry in current),
        skipped=sum(entry["skipped"] for entry in current),
        set_aside=0,
        failed_versions=[],
        campaigns=entries,
    )
    return Evidence(
        ledger={"exposure": to_json(size), **ledger} if unit else {"demands": int(size), **ledger},
        size=to_json(size),
        references=references,
        usage=usage,
        runs=logs,
        gaps=gaps,
        shared_names=shared_names([tally.sorted_names() for tally in counted]),
        failures_at=None if gaps else runs.failure_places(logs, to_json(size)),
        stretches=tuple((entry["counted"]["size"], entry["counted"]["failures"]) for entry in entries),
    )


def _status(campaign: Campaign, assessed: str) -> Status:
    if campaign.version not in (None, assessed):
        return "other-version"
    return "directed" if campaign.selection == "directed" else "counted"


def _amount(size: Size, failures: int) -> Amount:
    return Amount(size=to_json(size), failures=failures)


def _entry(loaded: CaseFile, files: Files, tally: Tally, location: Location) -> tuple[CampaignEntry, Size]:
    campaign, case = tally.campaign, loaded.case
    read = files.count(tally, location)
    parts = [counts for _, counts in read] or [Counts(campaign.size, campaign.failures or 0)]
    elsewhere, repeats = tally.other_versions, tally.repeats()
    if repeats.size and tally.unit:
        raise loaded.document.error(
            location,
            "a name is repeated, and with exposure it is unclear which record should count. "
            "If each record is further running, set `repeats: independent`.",
        )
    if read:
        _check_false_alarms(loaded, tally, location)
    run = [*parts, *elsewhere.values()]
    size: Size = sum((part.size for part in parts), Fraction(0)) - repeats.size
    reported = sum(part.failures for part in parts) - repeats.failures
    failures, known_faults = reported - len(campaign.false_alarms), 0

    status = _status(campaign, case.system.version)
    if status == "other-version":
        size = failures = 0
    elif status == "directed":
        known_faults = failures
        failures = 0 if campaign.justification and case.requirement.bound else known_faults
        size = 0 if tally.unit else failures
    entry = CampaignEntry(
        id=campaign.id,
        version=tally.version,
        version_stated=bool(campaign.version or (campaign.files and not tally.unversioned)),
        status=status,
        run=_amount(sum((part.size for part in run), Fraction(0)), sum(part.failures for part in run)),
        skipped=sum(part.skipped for part in parts),
        other_versions=[
            OtherVersion(version=name, **_amount(c.size, c.failures)) for name, c in sorted(elsewhere.items())
        ],
        repeats=_amount(repeats.size, repeats.failures),
        counted_elsewhere=0,
        set_aside=0,
        false_alarms=len(campaign.false_alarms),
        known_faults=known_faults,
        counted=_amount(size, failures),
        files=[file for file, _ in read],
        failed_tests=[one_line(name, 300) for name in tally.failure_names],
        failed_tests_total=reported,
        header_mismatches=tally.mismatches,
        interruptions=[],
        harness_errors=[],
    )
    return entry, size


def _check_false_alarms(loaded: CaseFile, tally: Tally, location: Location) -> None:
    problems = Problems()
    excused: Counter[str] = Counter()
    for index, alarm in enumerate(tally.campaign.false_alarms):
        tests, cause = tally.alarmed[alarm.test], None
        if alarm.test in tests:
            tests = Counter({alarm.test: tests[alarm.test]})
        if not tests:
            near = nearest(alarm.test, tally.failure_names) or next(iter(tally.failure_names), None)
            other = f", or name one that did, such as {quoted(near)}" if near else ""
            cause = f"did not fail in these files. Remove it{other}."
        elif len(tests) > 1:
            cause = f"fits {len(tests)} failed tests. Give the full name, such as {quoted(next(iter(tests)))}."
        else:
            excused.update(tests.keys())
            if any(excused[test] > failures for test, failures in tests.items()):
                cause = "is listed more often than it counts as a failure. Remove this entry."
        if cause:
            problems.append(
                loaded.document.problem((*location, "false_alarms", index, "test"), f"{quoted(alarm.test)} {cause}")
            )
    problems.raise_any()
