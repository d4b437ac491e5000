"""Adds a run log to a campaign's tally."""

from assure.evidence.events import events_hash, events_of
from assure.evidence.ledger import HarnessError, Interruption
from assure.evidence.readers import runlog
from assure.evidence.readers.records import Record
from assure.evidence.readers.runlog import Demand, Header, Interrupted
from assure.evidence.readers.source import Source
from assure.evidence.runs import Run
from assure.evidence.tally import Tally


def read(source: Source, tally: Tally, *, may_be_torn: bool) -> None:
    if tally.unit:
        raise source.error(1, f"a run log counts demands, but the requirement is per {tally.unit}. Give exposure.")
    for line, entry in runlog.entries(source, whole_for=tally.assessed, may_be_torn=may_be_torn):
        if isinstance(entry, Header):
            try:
                tally.refuse_contradiction(entry.version)
            except ValueError as error:
                raise source.error(line, f"this log {error}") from None
            series, run = tally.series_of(entry.version), Run(source.shown, entry.seed, entry.profile)
            series.runs.append(run)
        elif isinstance(entry, Demand):
            _take(tally, run, series.version, entry)
        elif series.is_history:
            continue
        elif isinstance(entry, Interrupted):
            tally.interruptions.append(
                Interruption(file=source.name, seed=run.seed, demand=entry.demand, waited=entry.waited)
            )
        else:
            tally.harness_errors.append(
                HarnessError(file=source.name, seed=run.seed, after_demand=entry.after_demand, status=entry.status)
            )


def _take(tally: Tally, run: Run, version: str, demand: Demand) -> None:
    number, details = demand.number, demand.details
    details["id"] = number
    run.ids.append(number)
    run.events.append(events_hash(events_of(details)))
    if demand.rule:
        run.rules[number] = demand.rule
    record = Record(
        name="",
        place=f"seed {run.seed} demand {number}",
        failures=int(not demand.passed),
        version=version,
        aliases=(str(number),),
        details=details,
    )
    tally.take(record, run)
