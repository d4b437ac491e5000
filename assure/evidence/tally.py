"""Takes what the readers report, and sorts one campaign's records by version and class."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from assure.case.campaign import Campaign
from assure.case.schema import Case
from assure.common.errors import InputError
from assure.common.text import one_line, quoted
from assure.evidence.batches import alike
from assure.evidence.classes import Classes
from assure.evidence.copies import Rows
from assure.evidence.events import Usage, events_of
from assure.evidence.false_alarms import FalseAlarms, Suspect
from assure.evidence.ledger import HarnessError, Interruption, Status
from assure.evidence.names import hashes_of, serial_numbers_in
from assure.evidence.readers.records import Batch, NoteCode, Record
from assure.evidence.runs import Run
from assure.evidence.series import Counts, Series, total_of

MOST_NAMED_FAILURES = 100


@dataclass
class OpenFile:
    """`name` is its path from the case, and `shown` its path as a message gives it."""

    name: str
    shown: str
    rows: Rows
    # Of the campaign's own version.
    counts: Counts = field(default_factory=Counts)

    def where(self, place: str) -> str:
        return self.shown + place.removeprefix(self.name) if place.startswith(f"{self.name}:") else self.shown


class Tally:
    def __init__(self, case: Case, campaign: Campaign) -> None:
        self.campaign, self.assessed = campaign, case.system.version
        self.unit = case.requirement.per if case.requirement.continuous else None
        self.version = campaign.version or self.assessed
        self.status: Status = "directed" if campaign.selection == "directed" else "counted"
        if self.version != self.assessed:
            self.status = "other-version"
        # No justification saves a claim that there is no fault at all.
        is_justified = self.status == "directed" and bool(campaign.justification and case.requirement.bound)
        self.failures_count = self.status != "other-version" and not is_justified
        self.classes = Classes(case)
        # Telling serial numbers from names takes time, and matters only if they can meet those of other records.
        self._has_scopes = bool(campaign.columns.version) or sum(bool(each.files) for each in case.campaigns) > 1
        self.series: dict[str, Series] = {}
        self.own = self.series_of(self.version)
        self.file = OpenFile("", "", Rows(""))
        self.records = 0
        self.unversioned = False
        self.versions_in_tables: set[str] = set()
        self.notes: defaultdict[NoteCode, list[str]] = defaultdict(list)
        self.failed_tests: list[str] = []
        # The first row that fails under one name and stands for several demands, with its FILE:LINE.
        self.merged_total: tuple[str, Record] | None = None
        self.interruptions: list[Interruption] = []
        self.harness_errors: list[HarnessError] = []
        # Of the records that are in no run log.
        self.usage = Usage()
        self._wants_events = bool(case.profile) and self.status == "counted"
        self._names_in_usage: set[int] = set()
        self.false_alarms = FalseAlarms(campaign.false_alarms, self.version)
        self._held: list[tuple[Suspect, Run | None, str]] = []

    def series_of(self, version: str | None) -> Series:
        if version is None:
            self.unversioned = True
            return self.own
        if version not in self.series:
            self.series[version] = Series(
                version,
                scope=hash((self.campaign.id, version)) if self._has_scopes else 0,
                is_history=version != self.assessed,
                is_exposure=bool(self.unit),
                once=version == self.version and self.campaign.repeats == "once",
            )
        return self.series[version]

    def check_version(self, version: str, *, heading: str, stored_as_number: bool) -> None:
        if stored_as_number and re.fullmatch(r"\d+\.\d+", self.assessed):
            raise ValueError("the version is stored as a number, where 1.10 becomes 1.1. Store it as text.")
        if version != self.version and not self.campaign.columns.version:
            name = one_line(heading)
            raise ValueError(
                f"{quoted(version)} is not the campaign's version. If this is the system's version, set "
                f"`columns: {{version: {name}}}` to count only the assessed one; "
                f"if not, `columns: {{ignore: [{name}]}}`."
            )
        self.refuse_contradiction(version)
        self.versions_in_tables.add(version)

    def refuse_contradiction(self, version: str) -> None:
        if version == self.assessed != self.version:
            raise ValueError(
                f"ran on the assessed version, {version}, but the campaign says {self.version}. Correct the campaign."
            )

    def check_class(self, name: str) -> None:
        """Only a record that counts needs a listed class, so each is judged as it comes."""

    def note(self, code: NoteCode, text: str) -> None:
        self.notes[code].append(text)

    def take(self, record: Record, run: Run | None = None) -> None:
        """`run` is the log that holds it, if any. Its id is then `details["id"]`."""
        self.records += 1
        self.file.rows.add(record)
        self._sort(record, run)

    def take_batch(self, batch: Batch) -> None:
        """Passes and skips are added a column at a time, for speed."""
        self.records += len(batch)
        self.file.rows.add_batch(batch)
        # They are dear, and are not needed again.
        batch = replace(batch, fingerprints=None)
        if not len(batch) or (batch.details and self._wants_events):
            for record in batch.records():
                self._sort(record, None)
            return
        names = hashes_of(batch.names) if batch.names else None
        is_serial = serial_numbers_in(batch.names) if batch.names and self._has_scopes else None
        sizes = np.ones(len(batch), np.int64) if batch.sizes is None else batch.sizes
        is_idle = batch.skipped if self.unit else batch.skipped | (sizes == 0)
        for first, rows in alike(batch, is_idle):
            sample = batch.record(first)
            series = self.series_of(sample.version)
            own_names = None if names is None else names[rows]
            if own_names is not None and is_serial is not None:
                own_names = np.where(is_serial[rows], own_names ^ series.scope, own_names)
            measure = len(sizes[rows]) if self.unit else int(sizes[rows].sum())
            if is_idle[first]:
                self._note_counts(series, Counts(skipped=measure))
                series.mention_all(own_names)
            else:
                self._note_counts(series, Counts(total_of(sizes[rows], batch.scale), ran=measure))
                series.add_passes(self._class_of(sample, series), own_names, sizes[rows], batch.scale)
        for row in np.flatnonzero(batch.failures).tolist():
            self._sort(batch.record(row), None)

    def take_typed_counts(self) -> None:
        campaign = self.campaign
        size = campaign.size if self.unit else int(campaign.size)
        record = Record("", "", size, campaign.failures or 0)
        self.own.counts.add(Counts(record.size, record.failures))
        demand_class = self.classes.listed_as(campaign.demand_class)
        self.own.add(record, demand_class, record.failures - len(campaign.false_alarms))

    def excuse_false_alarms(self) -> list[tuple[int, str]]:
        """Once all is read. Returns the index of each false alarm that is at fault, and why."""
        faults = list(self.false_alarms.excuse(self.failed_tests))
        for suspect, run, where in self._held:
            self._add(suspect, run, where)
        return faults

    def _note_counts(self, series: Series, counts: Counts) -> None:
        series.counts.add(counts)
        if series is self.own:
            self.file.counts.add(counts)

    def _sort(self, record: Record, run: Run | None) -> None:
        series = self.series_of(record.version)
        measure = 1 if self.unit else int(record.size)
        if record.skipped or not (measure or record.failures):
            self._note_counts(series, Counts(skipped=measure))
            series.mention(record.name)
            return
        self._note_counts(series, Counts(record.size, record.failures, ran=measure))
        demand_class = self._class_of(record, series)
        if not record.failures:
            series.add(record, demand_class, 0)
            self._add_events(record, series, run, failed=False)
            return
        suspect = Suspect(record, series.version, demand_class, series.merges(record.name))
        if series is self.own and len(self.failed_tests) < MOST_NAMED_FAILURES:
            label = one_line(suspect.test)
            if not (series.once and label in self.failed_tests):
                self.failed_tests.append(label)
        where = self.file.where(record.place)
        if suspect.is_merged and record.size > 1 and not self.merged_total:
            self.merged_total = where, record
        if self.campaign.false_alarms and self.false_alarms.hold(suspect):
            self._held.append((suspect, run, where))
        else:
            self._add(suspect, run, where)

    def _add(self, suspect: Suspect, run: Run | None, where: str) -> None:
        record, series = suspect.record, self.series[suspect.version]
        series.add(record, suspect.demand_class, record.failures - suspect.excused)
        self._add_events(record, series, run, failed=suspect.is_open)
        if suspect.is_open:
            series.failed_at = series.failed_at or where
            if run and record.details:
                run.failed.append(record.details["id"])

    def _class_of(self, record: Record, series: Series) -> str | None:
        if not self.classes or series.is_history:
            return None
        stated = self.campaign.demand_class or record.demand_class
        listed = self.classes.listed_as(stated)
        if listed is None and (self.status == "counted" or (self.failures_count and record.failures)):
            raise InputError(f"{self.file.where(record.place)}: {self.classes.fault(stated, self.campaign)}")
        return listed

    def _add_events(self, record: Record, series: Series, run: Run | None, *, failed: bool) -> None:
        if not self._wants_events or series.is_history or not record.details:
            return
        if not (events := events_of(record.details)):
            return
        if series.merges(record.name):
            # The same scenario run again says nothing new about use.
            if hash(record.name) in self._names_in_usage and not failed:
                return
            self._names_in_usage.add(hash(record.name))
        (run.usage if run else self.usage).add(events, failed, record.details.get("failed_at"))
