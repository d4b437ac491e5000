"""Which campaigns share a row, where a case has too many to print one by one."""

from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple

from assure.case.campaign import Campaign
from assure.common.rounding import counted
from assure.evidence.ledger import CampaignEntry
from assure.report.views.subject import Subject

# A case with more has its campaigns summed. The results list them all.
MOST_CAMPAIGNS, MOST_CAMPAIGNS_IN_FULL = 20, 100


class CountedCampaign(NamedTuple):
    stated: Campaign
    entry: CampaignEntry

    @property
    def failures(self) -> int:
        """All that were reported, on any version, with false alarms."""
        return self.entry["run"]["failures"]


Group = list[CountedCampaign]


def counted_campaigns(subject: Subject) -> Group:
    pairs = zip(subject.case.campaigns, subject.results["evidence"]["campaigns"], strict=True)
    return [CountedCampaign(*pair) for pair in pairs]


def _most_rows(subject: Subject) -> int:
    return MOST_CAMPAIGNS_IN_FULL if subject.full else MOST_CAMPAIGNS


def are_summed(subject: Subject) -> bool:
    return len(subject.case.campaigns) > _most_rows(subject)


def grouped(campaigns: Iterable[CountedCampaign], key: Callable[[CountedCampaign], Hashable]) -> list[Group]:
    """Gather the campaigns that have the same key, in the order in which each key first appears."""
    groups: dict[Hashable, Group] = {}
    for each in campaigns:
        groups.setdefault(key(each), []).append(each)
    return list(groups.values())


def row_groups(subject: Subject) -> list[Group]:
    """Return the campaigns of each row. One with a failure never shares a row with one that has none."""
    campaigns = counted_campaigns(subject)
    if not are_summed(subject):
        return [[each] for each in campaigns]
    few_failed = sum(each.failures > 0 for each in campaigns) <= _most_rows(subject)

    def treatment(each: CountedCampaign) -> Hashable:
        entry = each.entry
        if each.failures and few_failed:
            return entry["id"]
        versions = entry["version_stated"], bool(entry["other_versions"])
        return entry["status"], versions, each.stated.demand_class, each.failures > 0

    return grouped(campaigns, treatment)


def group_name(group: Group) -> str:
    first, last = group[0].stated.id, group[-1].stated.id
    return first if len(group) == 1 else f"{counted(len(group), 'campaign')} from {first} to {last}"
