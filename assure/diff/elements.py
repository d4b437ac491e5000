"""Which element of a dossier's argument each earlier one became. An id alone is not trusted: it may be reused."""

from collections.abc import Callable, Iterable

from assure.diff.argument import rewords
from assure.dossier.argument import Element
from assure.dossier.assess import DossierAssessment

Test = Callable[[Element, Element], bool]


class Sides:
    """`cases` gives the new id of each case that stayed, and `successors` that of each element."""

    def __init__(self, old: DossierAssessment, new: DossierAssessment, cases: dict[str, str]) -> None:
        self.old, self.new, self._cases = old, new, cases
        self.successors: dict[str, str] = {}
        self._unclaimed = dict(new.argument.elements)
        # The surest sign comes first. The elements of a list of cases have no words of their own.
        tests: list[Test] = [self._has_same_evidence, _has_same_text, _is_reworded, self._has_same_support]
        if old.argument.implied:
            tests = [self._are_roots, self._has_same_evidence]
        for test in tests:
            for name in old.argument.bottom_up:
                self._claim(name, test, [self._unclaimed[name]] if name in self._unclaimed else [])
            for name in old.argument.bottom_up:
                self._claim(name, test, self._unclaimed.values())

    def _claim(self, name: str, test: Test, options: Iterable[Element]) -> None:
        was = self.old.argument.elements[name]
        if name not in self.successors and (
            now := next((now for now in options if self._has_same_part(was, now) and test(was, now)), None)
        ):
            self.successors[name] = self._unclaimed.pop(now.id).id

    def _has_same_part(self, was: Element, now: Element) -> bool:
        """An element that no longer bears on the root goal is as good as removed."""
        return was.kind == now.kind and self.old.argument.roles[was.id] in ("unlinked", self.new.argument.roles[now.id])

    def has_same_case(self, was: Element, now: Element) -> bool:
        before, after = self.old.case_of(was), self.new.case_of(now)
        return bool(before and after and self._cases.get(before.case.id) == after.case.id)

    def has_same_file(self, was: Element, now: Element) -> bool:
        if not was.file or not now.file:
            return False
        return self.old.results["files"][was.file]["sha256"] == self.new.results["files"][now.file]["sha256"]

    def _has_same_evidence(self, was: Element, now: Element) -> bool:
        return self.has_same_case(was, now) if was.case else self.has_same_file(was, now)

    def _has_same_support(self, was: Element, now: Element) -> bool:
        supports = {self.successors.get(name) for name in was.supported_by}
        return bool(supports) and supports == set(now.supported_by)

    def _are_roots(self, was: Element, now: Element) -> bool:
        return (was.id, now.id) == (self.old.argument.root, self.new.argument.root)


def _has_same_text(was: Element, now: Element) -> bool:
    return bool(was.text) and was.text.split() == now.text.split()


def _is_reworded(was: Element, now: Element) -> bool:
    has_same_path = bool(was.file) and was.file == now.file
    return was.id == now.id and (not was.text or has_same_path or rewords(now.text, was.text))
