"""Follows the counts that were typed into campaigns. They have no content to recognise, only an amount."""

from collections.abc import Iterator
from fractions import Fraction

from assure.diff.matching.campaigns import AssessedCampaign, CampaignLink

# Past this many different sums, counts that were regrouped are not traced, and so show as removed.
_MOST_SUMS = 1 << 12


class TypedCounts:
    """Typed counts went elsewhere only if exactly what some campaigns lost, others gained."""

    def __init__(self, before: list[AssessedCampaign], after: list[AssessedCampaign]) -> None:
        by_name = {(now.id, now.version): now for now in after}
        self._stayed = [(was, by_name[was.id, was.version]) for was in before if (was.id, was.version) in by_name]
        self._losses = {was: was.campaign.size for was in before}
        self._gains = {now: now.campaign.size for now in after}
        for was, now in self._stayed:
            growth = self._gains.pop(now) - self._losses.pop(was)
            if growth > 0:
                self._gains[now] = growth
            elif growth < 0:
                self._losses[was] = -growth

    def links(self) -> list[CampaignLink]:
        on_one_version = [*self._stayed, *self._failures_moved(), *self._twins(same_version=True), *self._regrouped()]
        return [*on_one_version, *self._twins(same_version=False)]

    def _failures_moved(self) -> Iterator[CampaignLink]:
        """CampaignLink a campaign that lost a failure to one that gained a failure, where neither changed its size."""
        unchanged = [(was, now) for was, now in self._stayed if was.campaign.size == now.campaign.size]
        givers = [was for was, now in unchanged if now.own_failures < was.own_failures]
        takers = [now for was, now in unchanged if now.own_failures > was.own_failures]
        return ((was, now) for was in givers for now in takers if was.version == now.version)

    def _twins(self, *, same_version: bool) -> Iterator[CampaignLink]:
        for was, loss in list(self._losses.items()):
            fitting = [now for now, gain in self._gains.items() if gain == loss]
            fitting = [now for now in fitting if now.version == was.version or not same_version]
            if fitting:
                twin = min(fitting, key=lambda now: (now.own_failures != was.own_failures, now.id != was.id))
                del self._losses[was], self._gains[twin]
                yield was, twin

    def _regrouped(self) -> Iterator[CampaignLink]:
        for version in dict.fromkeys(was.version for was in self._losses):
            givers = [was for was in self._losses if was.version == version]
            total = sum((self._losses[was] for was in givers), Fraction(0))
            takers = _adding_up_to(total, {now: gain for now, gain in self._gains.items() if now.version == version})
            if takers:
                self._losses = {was: loss for was, loss in self._losses.items() if was not in givers}
                self._gains = {now: gain for now, gain in self._gains.items() if now not in takers}
                yield from ((was, now) for was in givers for now in takers)


def _adding_up_to(total: Fraction, gains: dict[AssessedCampaign, Fraction]) -> tuple[AssessedCampaign, ...]:
    if sum(gains.values()) == total:
        return tuple(gains)
    sums: dict[Fraction, tuple[AssessedCampaign, ...]] = {Fraction(0): ()}
    for campaign, gain in gains.items():
        if len(sums) < _MOST_SUMS:
            sums = {
                reached + gain: (*campaigns, campaign) for reached, campaigns in sums.items() if reached + gain <= total
            } | sums
    return sums.get(total, ())
