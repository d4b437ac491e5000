"""The case's classes of demand, as records name them."""

from collections.abc import Iterable
from functools import lru_cache

from assure.case.campaign import Campaign
from assure.case.schema import Case
from assure.common.errors import suggest
from assure.common.numbers import to_json
from assure.common.text import quoted
from assure.evidence.ledger import ClassCount
from assure.evidence.repeats import Contribution, failures_of, size_of


class Classes:
    def __init__(self, case: Case) -> None:
        self.names = list(case.classes)
        self._listed_as = lru_cache(maxsize=4096)(case.class_named)

    def __bool__(self) -> bool:
        return bool(self.names)

    def listed_as(self, name: str | None) -> str | None:
        """Return a class as the case spells it, or None if the case does not list it."""
        return self._listed_as(name) if name else None

    def fault(self, name: str | None, campaign: Campaign) -> str:
        """Return why a record with this class, which is not listed, cannot be counted."""
        if name:
            return f"the class {quoted(name)} is not in `classes`. {suggest(name, self.names)}"
        if name is not None:
            return "the class is empty, and every record that counts needs one. Fill it in."
        counted = "failure" if campaign.selection == "directed" else "record"
        otherwise = "name a table's column in `columns: {class: NAME}`" if campaign.files else "split it by class"
        return (
            f"no class is stated, and every {counted} that counts needs one. "
            f"If they are all of one class, give {campaign.id} a `class`; if not, {otherwise}."
        )

    def counts(self, contributions: Iterable[Contribution]) -> dict[str, ClassCount]:
        by_class: dict[str | None, list[Contribution]] = {name: [] for name in self.names}
        for contribution in contributions:
            by_class.setdefault(contribution.demand_class, []).append(contribution)
        return {
            name: ClassCount(
                size=to_json(size_of(own)),
                failures=failures_of(own),
                set_aside=to_json(sum(contribution.set_aside for contribution in own)),
            )
            for name, own in by_class.items()
            if name is not None
        }
