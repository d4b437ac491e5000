"""Reads a case's campaigns, and applies the rules for what counts across them."""

from collections.abc import Iterator
from itertools import islice

from assure.case.document import Location
from assure.case.loading import CaseFile
from assure.common.errors import InputError, Problems
from assure.common.numbers import MOST_DEMANDS, to_json
from assure.common.rounding import counted
from assure.common.streams import Progress
from assure.common.text import quoted
from assure.evidence import runs
from assure.evidence.accounts import Account
from assure.evidence.classes import Classes
from assure.evidence.events import Usage
from assure.evidence.files import Files
from assure.evidence.history import History
from assure.evidence.ledger import Evidence, FileEntry, Ledger, Retest
from assure.evidence.pools import allot
from assure.evidence.tally import Tally


def gather(loaded: CaseFile, progress: Progress | None = None, *, is_running: bool = False) -> Evidence:
    """Count a case's evidence. `is_running` is for a run, whose logs may be absent, short or torn."""
    accounts, references = _read(loaded, progress, is_running)
    history = History([account.tally for account in accounts])
    Problems(history.look_alikes(loaded)).raise_any()

    logs = [run for account in accounts for run in account.runs]
    runs.check_profiles(logs, loaded.profile.profile.digest if loaded.profile else None)
    runs.refuse_overlap(logs)
    directed = [run for each in accounts if each.tally.status == "directed" for run in each.tally.own.runs]
    gaps = runs.gaps_in(logs, directed)

    shares = iter(allot([pool for account in accounts for pool in account.pools], history.spent_names))
    for account in accounts:
        account.shares = list(islice(shares, len(account.pools)))
    retests = [retest for account in accounts for retest in _set_aside(account, history)]
    size = sum(account.size for account in accounts)
    if size + sum(account.set_aside for account in accounts) > MOST_DEMANDS:
        raise loaded.document.error(("campaigns",), "add up to more than the limit of 1e18. Check the counts.")

    pieces = [piece for account in accounts for piece in account.stretches({gap.seed for gap in gaps})]
    current = [account for account in accounts if account.tally.status != "other-version"]
    return Evidence(
        ledger=_ledger(loaded, accounts, history),
        size=to_json(size),
        references=references,
        usage=Usage.joined([account.tally.usage for account in accounts]),
        runs=logs,
        gaps=gaps,
        retests=retests,
        last_earlier_version=history.last_version(),
        spent_seeds=history.spent_seeds(),
        skipped_shares={account.tally.campaign.id: account.skipped_share for account in current},
        notes=_notes(accounts),
        failures_at=None if gaps else runs.failure_places(logs, to_json(size)),
        stretches=tuple((to_json(length), failures) for length, failures in pieces if length or failures),
    )


def _read(loaded: CaseFile, progress: Progress | None, is_running: bool) -> tuple[list[Account], dict[str, FileEntry]]:
    case, problems = loaded.case, Problems()
    patterns = sum(len(campaign.files) for campaign in case.campaigns)
    files = Files(loaded.project, progress, is_running, has_several=patterns > 1)
    accounts = []
    for index, campaign in enumerate(case.campaigns):
        with problems.gathered():
            accounts.append(_account(loaded, files, Tally(case, campaign), ("campaigns", index)))
    with problems.gathered():
        files.refuse_partial_copies()
    references = files.describe_references(case.references, problems)
    problems.raise_any()
    return accounts, references


def _account(loaded: CaseFile, files: Files, tally: Tally, location: Location) -> Account:
    campaign, document = tally.campaign, loaded.document
    if fault := _class_fault(tally):
        raise document.error((*location, "class") if campaign.demand_class else location, fault)
    if not campaign.files:
        tally.take_typed_counts()
        return Account(tally, [])
    read = files.count(tally, location)
    if tally.own.repeats_exposure():
        raise document.error(
            location,
            "a name is repeated, and with exposure it is unclear which record should count. "
            "If each record is further running, set `repeats: independent`.",
        )
    _refuse_to_merge_a_total(tally)
    is_growing = files.is_running and (not read or any(series.runs for series in tally.series.values()))
    if campaign.expect not in (None, tally.records) and not is_growing:
        raise document.error((*location, "expect"), _unexpected(tally))
    faults = tally.excuse_false_alarms() if read else []
    Problems(document.problem((*location, "false_alarms", at, "test"), cause) for at, cause in faults).raise_any()
    return Account(tally, read)


def _refuse_to_merge_a_total(tally: Tally) -> None:
    """A row with a count of failures is seldom one test, and counting its name once would lose all but one of them."""
    if tally.merged_total and tally.campaign.columns.failures and tally.status != "other-version":
        where, record = tally.merged_total
        raise InputError(
            f"{where}: {quoted(record.name)} has {counted(record.failures, 'failure')} in "
            f"{counted(int(record.size), 'demand')}, but a name counts once. If each demand is a fresh draw from "
            "the profile, set `repeats: independent`; if it is one test run many times, give it as one demand."
        )


def _class_fault(tally: Tally) -> str | None:
    campaign, classes = tally.campaign, tally.classes
    if tally.status == "other-version":
        return None
    if not classes:
        if campaign.demand_class or campaign.columns.demand_class:
            return "names a class, but the case has no `classes`. List each class with its share of service."
        return None
    needs_one = tally.failures_count and (campaign.failures or (campaign.size and tally.status == "counted"))
    if (campaign.demand_class or needs_one) and not classes.listed_as(campaign.demand_class):
        return classes.fault(campaign.demand_class, campaign)
    return None


def _unexpected(tally: Tally) -> str:
    expected = tally.campaign.expect or 0
    cause = f"the files hold {counted(tally.records, 'record')}, not {expected:,}."
    if tally.records < expected:
        return f"{cause} One that is missing may have failed. Find it or, if it is lost, run that same test again."
    return f"{cause} Check that no file or row is there twice; if more tests were run, raise this."


def _set_aside(account: Account, history: History) -> Iterator[Retest]:
    """Names were set aside as they were allotted; this adds the seeds."""
    campaign = account.tally.campaign.id
    if account.set_aside:
        account.tally.usage.set_passes_aside()
        yield Retest(campaign, to_json(account.set_aside), None, history.versions_that_spent(account.pools))
    for seed, versions in history.spent_seeds().items():
        spent = [run for run in account.runs if run.seed == seed]
        for run in spent:
            account.set_aside_run(run)
        if passes := sum(run.passes for run in spent):
            yield Retest(campaign, passes, seed, versions)


def _notes(accounts: list[Account]) -> dict[str, list[str]]:
    notes: dict[str, list[str]] = {}
    for account in accounts:
        for code, texts in account.tally.notes.items():
            notes.setdefault(code, []).extend(texts)
    return notes


def _ledger(loaded: CaseFile, accounts: list[Account], history: History) -> Ledger:
    entries = [account.entry() for account in accounts]
    current = [entry for entry in entries if entry["status"] != "other-version"]
    ledger = Ledger(
        failures=sum(entry["counted"]["failures"] for entry in entries),
        false_alarms=sum(entry["false_alarms"] for entry in current),
        skipped=sum(entry["skipped"] for entry in current),
        set_aside=to_json(sum(account.set_aside for account in accounts)),
        failed_versions=history.failed_versions(),
        campaigns=entries,
    )
    if classes := Classes(loaded.case):
        ledger["classes"] = classes.counts(share for account in accounts for share in account.shares)
    size = sum(account.size for account in accounts)
    if loaded.case.requirement.continuous:
        return {"exposure": to_json(size), **ledger}
    return {"demands": int(size), **ledger}
