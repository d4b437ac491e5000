"""Whether more tests count than new records explain."""

from dataclasses import replace

from assure.case.campaign import Campaign, Columns
from assure.common.errors import InputError
from assure.diff.campaigns import Side, campaigns_in_words, files_of
from assure.diff.change import Change, Changes
from assure.diff.tracing import Family, Trace
from assure.evidence.counting import gather

TOPIC = "evidence"
_SETTINGS = ("selection", "repeats", "columns", "outcomes", "sheet", "encoding")
_NOISE = 1e-12


def exceeds(amount: float, limit: float) -> bool:
    """Sums of exposure are floats."""
    return amount > limit * (1 + _NOISE)


def counted_another_way(family: Family, trace: Trace) -> Changes:
    changed = [
        (now, key)
        for was, now in family.links
        for key in _SETTINGS
        if getattr(was.campaign, key) != getattr(now.campaign, key)
    ]
    fresh = sum(file.size for file in files_of(family.after) if file not in trace.inherited and file.side.counted)
    before, after = (sum(side.counted for side in sides) for sides in (family.before, family.after))
    for now, key in changed:
        subject = f"Campaign {now.id}'s setting {key} changed"
        if exceeds(after, before + fresh):
            yield Change(TOPIC, f"{subject}, and more now counts.", "evidence-reclassified")
        else:
            yield Change(TOPIC, f"{subject}.")

    if not changed and trace.same_version and _newly_counted(family) > 0:
        # A name may only have come to count in another campaign.
        in_all = sum(_newly_counted(each) for each in trace.families if each.before)
        if in_all > 0:
            message = f"Records of {campaigns_in_words(family.after)} that were repeats, or were spent, now count."
            yield Change(TOPIC, message, "evidence-reclassified")


def _newly_counted(family: Family) -> float:
    """How many of the records that were left out are no longer left out, and not because they went."""

    def left_out(sides: list[Side]) -> float:
        return sum(side.entry["repeats"]["size"] + side.entry["set_aside"] for side in sides if not side.is_history)

    return min(left_out(family.before) - left_out(family.after), family.gain)


def declared_distinct(trace: Trace) -> Changes:
    """On its author's word alone, a campaign can count tests that were run before, or are spent."""
    undeclared = {
        now: campaign
        for family in trace.families
        for now in family.after
        if now.entry["status"] == "counted" and (campaign := _undeclared(now, family)) != now.campaign
    }
    if not undeclared:
        return
    independent = [now for now, campaign in undeclared.items() if campaign.repeats != now.campaign.repeats]
    if gain := _gain_over(undeclared, independent, trace):
        message = (
            f"New settings for repeats or names in {campaigns_in_words(list(undeclared))} count "
            f"{trace.new.wording.amount(gain)} that would be repeats, or spent. Was each a fresh draw?"
        )
        yield Change(TOPIC, message, "evidence-reclassified")
    elif independent:
        message = f"Repeats are now independent in {campaigns_in_words(independent)}. Is each record a fresh draw?"
        yield Change(TOPIC, message, caution=True)


def _undeclared(now: Side, family: Family) -> Campaign:
    """The campaign, without what it newly says about which of its records are the same test."""
    campaign, earlier = now.campaign, [was.campaign for was, heir in family.links if heir is now]
    if not earlier or any(each.repeats == "once" for each in earlier):
        campaign = campaign.model_copy(update={"repeats": "once"})
    columns = earlier[0].columns if earlier else Columns()
    naming = {"name": columns.name, "ignore": columns.ignore}
    return campaign.model_copy(update={"columns": campaign.columns.model_copy(update=naming)})


def _gain_over(undeclared: dict[Side, Campaign], independent: list[Side], trace: Trace) -> float:
    source, by_id = trace.new.source, {campaign.id: campaign for campaign in undeclared.values()}
    campaigns = tuple(by_id.get(campaign.id, campaign) for campaign in source.case.campaigns)
    try:
        without = gather(replace(source, case=source.case.model_copy(update={"campaigns": campaigns}))).size
    except InputError:
        # On exposure, a repeated name can be counted in no other way.
        return 0 if source.case.requirement.continuous else sum(now.counted for now in independent)
    return max(trace.new.study.size - without, 0)
