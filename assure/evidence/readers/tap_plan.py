"""Whether the results of a TAP run are all there: each number once, and as many as the plan says."""

import re
from dataclasses import dataclass, field

_HOOK = re.compile(r"(?i)\bhook\b|(setup|teardown)_(file|suite)")


@dataclass
class Plan:
    """The plan (1..N) of one run, and the test numbers that have been seen.

    A failed hook is a result that no plan foresaw: runners give it a test's number, or one beyond the plan.
    """

    size: int | None = None
    comes_last: bool = False
    results: int = 0
    # All numbers up to this have been seen, and these beyond it.
    in_order: int = 0
    early: set[int] = field(default_factory=set)
    # The numbers that only failures have had.
    failed: set[int] = field(default_factory=set)
    hooks: int = 0
    ends_with_hook: bool = False

    def state(self, size: int) -> None:
        self.size, self.comes_last = size, bool(self.results)

    @property
    def awaits_results(self) -> bool:
        return self.size is not None and not self.comes_last and self.results < self.size

    def add(self, number: int | None, name: str, failed: bool) -> str | None:
        """Record one result. Return what is wrong with its number, if anything is."""
        self.results += 1
        self.ends_with_hook = failed and bool(_HOOK.search(name))
        self.hooks += self.ends_with_hook
        number = self.results if number is None else number
        if number <= self.in_order or number in self.early:
            if not failed and number not in self.failed:
                return f"test number {number} is out of place or comes twice. Keep one run to a file."
            if not failed:
                self.failed.remove(number)
            return None
        if failed:
            self.failed.add(number)
        self.early.add(number)
        while self.in_order + 1 in self.early:
            self.in_order += 1
            self.early.remove(self.in_order)
        return None

    def fault(self, *, needs_size: bool) -> str | None:
        if self.size is None:
            if needs_size:
                return "the run lacks a plan (1..N), as one that is cut off does. Run it to the end, with a plan."
            return (
                "a subtest is misnumbered or has lost a result. Have the tool write it again." if self.early else None
            )
        counts = f"the plan is {self.size} and the results are {self.results}"
        # A plan that is written last may count the hooks too.
        reached = self.results if self.comes_last else self.in_order + len(self.early)
        if reached < self.size and self.ends_with_hook:
            return f"the run stopped at a failed hook: {counts}. Repair the hook, and run it to the end."
        if reached < self.size and not self.early and not self.comes_last:
            return f"the run is cut off: {counts}. Run it to the end."
        if reached < self.size or self.early:
            return f"the run is misnumbered or has lost results: {counts}. Have the tool write it again."
        failures_beyond = sum(number > self.size for number in self.failed)
        if self.in_order - self.size > max(failures_beyond, self.hooks):
            return f"the run holds more results than it planned: {counts}. Correct the plan, and run it again."
        return None
