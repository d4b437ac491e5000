"""What is known of each campaign beyond its counts."""

import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from assure.case.campaign import Campaign
from assure.common.rounding import counted, duration
from assure.common.text import shown_name
from assure.evidence.ledger import CampaignEntry, EvidenceFile
from assure.evidence.reading import MOST_NAMED_FAILURES
from assure.report.typesetting import stated
from assure.report.views.campaign_groups import CountedCampaign, Group, group_name, grouped, row_groups
from assure.report.views.parts import Answer, Fact, Hashed, sentences
from assure.report.views.reading import how_it_was_read
from assure.report.views.subject import Subject

# A campaign with more has its files summed, and its incidents cut short. The results list them all.
MOST_FILES, MOST_FILES_IN_FULL, MOST_INCIDENTS = 8, 50, 20
_LISTED_IN_THE_RESULTS = "The results (results.json) list each file with its digest."
_NO_PROSE = Markup()


@dataclass(frozen=True)
class FileRow:
    # With no digest, the row is the sum of all the campaign's files.
    file: Hashed
    figures: list[str]


@dataclass(frozen=True)
class FalseAlarm:
    test: str
    justification: Answer


@dataclass(frozen=True)
class Details:
    id: str
    heading: str
    setting: str = ""
    description: Markup = _NO_PROSE
    repair: Markup = _NO_PROSE
    justification: Markup = _NO_PROSE
    files_heading: str = "Files"
    files: Sequence[FileRow] = ()
    file_notes: str = ""
    reading: Sequence[Fact] = ()
    # The id of an earlier campaign with the same reading, so that it need not be printed again.
    read_like: str = ""
    failed_tests: Sequence[str] = ()
    failed_tests_lead: str = ""
    incidents: Sequence[str] = ()
    false_alarms: Sequence[FalseAlarm] = ()

    @property
    def about_the_files(self) -> str:
        """The notes and the reading as one paragraph, which users' copies of the template of 0.2.0 print."""
        return sentences(self.file_notes, *(fact.value for fact in self.reading))

    @property
    def says_anything(self) -> bool:
        prose = [self.setting, self.description, self.repair, self.justification, self.about_the_files]
        return any([*prose, self.files, self.failed_tests, self.incidents, self.false_alarms])


def _figures(files: list[EvidenceFile]) -> list[str]:
    exposure = float(f"{math.fsum(file.get('exposure', 0) for file in files):.15g}")
    return [
        stated(sum(file["size"] for file in files)),
        stated(exposure or sum(file.get("demands", 0) for file in files)),
        stated(sum(file["failures"] for file in files)),
        stated(sum(file["skipped"] for file in files)),
    ]


def _is_summed(subject: Subject, entry: CampaignEntry) -> bool:
    return len(entry["files"]) > (MOST_FILES_IN_FULL if subject.full else MOST_FILES)


def _files(subject: Subject, entry: CampaignEntry) -> list[FileRow]:
    files = entry["files"]
    if not _is_summed(subject, entry):
        return [FileRow(Hashed(_file_label(file), file["sha256"]), _figures([file])) for file in files]
    return [_sum_of(files)]


def _file_label(file: EvidenceFile) -> str:
    name = shown_name(file["path"])
    if "exit_status" in file:
        return f"{name} (exit status {file['exit_status']})"
    return f"{name} (events)" if file.get("kind") == "events" else name


def _sum_of(files: list[EvidenceFile]) -> FileRow:
    first, last = shown_name(files[0]["path"]), shown_name(files[-1]["path"])
    return FileRow(Hashed(f"{counted(len(files), 'file')}, from {first} to {last}", ""), _figures(files))


def _file_notes(subject: Subject, campaign: Campaign, entry: CampaignEntry) -> Iterator[str]:
    if _is_summed(subject, entry):
        yield _LISTED_IN_THE_RESULTS
    if entry["other_versions"]:
        yield f"These counts are for version {entry['version']} only. The first table of the evidence gives the others."
    if campaign.expect is not None:
        yield f"The files hold the {counted(campaign.expect, 'record')} that the case expects."
    if campaign.sha256:
        yield f"The case pins the digest of {counted(len(campaign.sha256), 'file')}."


def _incidents(entry: CampaignEntry) -> list[str]:
    errors = [
        f"The harness exited with an error (status {each['status']}) after demand {each['after_demand']} "
        f"of seed {each['seed']}, in {shown_name(each['file'])}."
        for each in entry["harness_errors"]
    ]
    # The longest waits are the likeliest to have been hangs.
    interruptions = [
        f"The run was interrupted at demand {each['demand']} of seed {each['seed']}, which had waited "
        f"{duration(each['waited'])}, in {shown_name(each['file'])}."
        for each in sorted(entry["interruptions"], key=lambda each: -each["waited"])
    ]
    return [*_cut_short(errors, "harness errors"), *_cut_short(interruptions, "interruptions, none longer")]


def _cut_short(incidents: list[str], kind: str) -> list[str]:
    if len(incidents) <= MOST_INCIDENTS + 1:
        return incidents
    return [*incidents[:MOST_INCIDENTS], f"The results list {stated(len(incidents) - MOST_INCIDENTS)} more {kind}."]


def _setting(campaign: Campaign) -> str:
    facts = [("Dates", campaign.dates), ("Rig", campaign.rig)]
    return " · ".join(f"{label}: {value}" for label, value in facts if value)


def _details(subject: Subject, campaign: Campaign, entry: CampaignEntry) -> Details:
    total, lead = entry["failed_tests_total"], "The tests reported as failed"
    if total == 1:
        lead = "The test reported as failed"
    elif total > len(entry["failed_tests"]):
        lead = f"{counted(total, 'failure')} were reported, in these tests or rows"
        if len(entry["failed_tests"]) == MOST_NAMED_FAILURES:
            lead += " and others"
    return Details(
        id=campaign.id,
        heading=f"Campaign {campaign.id}",
        setting=_setting(campaign),
        description=subject.prose(campaign.description),
        repair=subject.prose(campaign.repair),
        justification=subject.prose(campaign.justification),
        files_heading="Files" if _is_summed(subject, entry) else "File and SHA-256",
        files=_files(subject, entry),
        file_notes=sentences(*_file_notes(subject, campaign, entry)),
        failed_tests=entry["failed_tests"],
        failed_tests_lead=lead,
        incidents=_incidents(entry),
        false_alarms=[
            FalseAlarm(alarm.test, subject.answer(alarm.justification, "No justification."))
            for alarm in campaign.false_alarms
        ],
    )


def _totals(group: Group) -> Details:
    """What a row of the ledger leaves out when it sums campaigns: their files, and where their failures were."""
    files = [file for each in group for file in each.entry["files"]]
    failed = [f"{each.stated.id} ({stated(each.failures)})" for each in group if each.failures]
    pinned = sum(len(each.stated.sha256) for each in group)
    expecting = sum(each.stated.expect is not None for each in group)
    about = sentences(
        _LISTED_IN_THE_RESULTS if files else "",
        "These counts are for each campaign's own version only." if group[0].entry["other_versions"] else "",
        f"The files of {counted(expecting, 'campaign')} hold the records that the case expects." if expecting else "",
        f"The case pins the digest of {counted(pinned, 'file')}." if pinned else "",
        f"The failures reported in each campaign: {', '.join(failed)}." if failed else "",
    )
    name = group_name(group)
    return Details(name, f"Totals of {name}", files=[_sum_of(files)] if files else [], file_notes=about)


def _without_totals(subject: Subject, each: CountedCampaign) -> Details:
    """What is left to say of a campaign whose counts are summed with others."""
    campaign = each.stated.model_copy(update={"dates": None, "expect": None, "sha256": {}})
    return _details(subject, campaign, {**each.entry, "files": [], "other_versions": []})


def _said_once(subject: Subject, group: Group) -> Iterator[Details]:
    """Campaigns with nothing to report, and of which the author says the same, share a section."""

    def content(each: CountedCampaign) -> Hashable:
        campaign, entry = each
        if entry["failed_tests"] or campaign.false_alarms or _incidents(entry):
            return campaign.id
        prose = campaign.description, campaign.repair, campaign.justification
        return campaign.rig, prose, how_it_was_read(subject, each, counts_of=[])

    for alike in grouped(group, content):
        name, reading = group_name(alike), how_it_was_read(subject, alike[0], alike)
        details = replace(_without_totals(subject, alike[0]), reading=reading)
        yield details if len(alike) == 1 else replace(details, id=name, heading=name)


def _sections(subject: Subject, group: Group) -> list[Details]:
    if len(group) == 1:
        return [replace(_details(subject, *group[0]), reading=how_it_was_read(subject, group[0], group))]
    return [_totals(group), *_said_once(subject, group)]


def campaigns(subject: Subject) -> list[Details]:
    sections = [each for group in row_groups(subject) for each in _sections(subject, group) if each.says_anything]
    first_with: dict[Sequence[Fact], Details] = {}
    for index, section in enumerate(sections):
        if section.reading and (first := first_with.setdefault(section.reading, section)) is not section:
            sections[index] = replace(section, read_like=first.id)
    return sections
