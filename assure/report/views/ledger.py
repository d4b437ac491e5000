"""From what was run to what is counted."""

from collections.abc import Iterator
from dataclasses import dataclass

from assure.case.campaign import Campaign
from assure.common.rounding import counted
from assure.evidence.ledger import CampaignEntry
from assure.report.typesetting import stated
from assure.report.views.subject import Subject


@dataclass(frozen=True)
class Line:
    label: str
    size: str
    failures: str


@dataclass(frozen=True)
class Entry:
    id: str
    run: Line
    deductions: list[Line]


@dataclass(frozen=True)
class Ledger:
    size_heading: str
    entries: list[Entry]
    total: Line


def _figure(value: float) -> str:
    """Sums and differences of exposure pick up noise in their last digits."""
    return stated(value if value == int(value) else float(f"{value:.12g}"))


def _taken(value: float) -> str:
    return f"−{_figure(value)}" if value else "0"


def _run(entry: CampaignEntry, campaign: Campaign) -> Line:
    label = f"run on version {entry['version']}"
    if entry["other_versions"]:
        label = "on all versions"
    elif not entry["version_stated"]:
        label += " (assumed)"
    if campaign.demand_class:
        label += f", in class {campaign.demand_class}"
    if entry["skipped"]:
        label += f"; {counted(entry['skipped'], 'skipped test')} left out"
    return Line(label, _figure(entry["run"]["size"]), stated(entry["run"]["failures"]))


def _deductions(entry: CampaignEntry) -> Iterator[tuple[str, float, int]]:
    run, repeats, kept = entry["run"], entry["repeats"], entry["counted"]
    if entry["status"] == "other-version":
        yield "Excluded: not the assessed version", run["size"], run["failures"]
        return
    for other in entry["other_versions"]:
        yield f"Excluded: run on version {other['version']}", other["size"], other["failures"]
    yield "Repeats of a test already counted", repeats["size"], repeats["failures"]
    yield "Set aside: passes of tests that a repair was made to pass", entry["set_aside"], 0
    yield "False alarms", 0, entry["false_alarms"]
    if entry["status"] == "directed":
        gone = sum(other["size"] for other in entry["other_versions"]) + repeats["size"] + entry["set_aside"]
        label = "Excluded: directed tests, not drawn from the profile"
        yield label, run["size"] - gone - kept["size"], entry["known_faults"] - kept["failures"]


def _entry(entry: CampaignEntry, campaign: Campaign) -> Entry:
    taken = [Line(label, _taken(size), _taken(failed)) for label, size, failed in _deductions(entry) if size or failed]
    return Entry(entry["id"], _run(entry, campaign), taken)


def ledger(subject: Subject) -> Ledger:
    entries = list(map(_entry, subject.results["evidence"]["campaigns"], subject.case.campaigns))
    total = Line("Counted", stated(subject.study.size), stated(subject.study.failures))
    return Ledger(subject.size_heading, entries, total)
