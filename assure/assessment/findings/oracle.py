"""Findings about what the oracle may miss."""

import re
from collections.abc import Mapping

from assure.assessment.findings.finding import Context, FindingDraft, FindingDrafts, Rule
from assure.common.rounding import down, percent_down
from assure.common.text import listed

# A ratio with so large a whole is more likely a count than a fraction such as 1/3.
_COUNTS = re.compile(r"\s*(\d+)\s*/\s*(\d{2,})\s*")


def perfect_oracle(c: Context) -> FindingDrafts:
    if not c.study.oracle.is_perfect:
        return
    assumed = "The case assumes that the oracle misses no failure (r = 0)."
    remedy = (
        "Measure it, on numbers fixed beforehand: give the real failures that it missed as "
        "`hidden_failure: {missed, of}`, and the seeded faults that it never noticed as `blind: {missed, of}`. "
        "Seeded faults do not measure r."
    )
    yield FindingDraft(f"{assumed} {_where_the_verdict_turns(c)}.", remedy, only_if="supported")
    yield FindingDraft(f"{assumed} {_unsupported_even_so(c)}.", remedy, only_if="unsupported")


def _unsupported_even_so(c: Context) -> str:
    if c.study.case.traits.rests_on_a_prior:
        return "Even so the claim is not supported"
    wall = percent_down(1 - c.study.claim.confidence)
    return f"Even so the claim is not supported, and with P(r=1) at {wall} or more no testing could support it"


def _where_the_verdict_turns(c: Context) -> str:
    r, blind = c.sensitivity["largest_r"] or 0, c.sensitivity["largest_blind"] or 0
    turns = []
    if r < 1:
        turns.append(f"r (the chance of a miss) exceeds {down(r)}")
    if blind < 1:
        turns.append(f"P(r=1) (the chance that it is blind) exceeds {percent_down(blind)}")
    return f"The verdict turns if {listed(turns, 'or')}" if turns else "The verdict rests on the prior, whatever r is"


def counts_as_ratio(c: Context) -> FindingDrafts:
    return ratios_in(c.source.document.data["oracle"])


def ratios_in(typed: Mapping[str, object]) -> FindingDrafts:
    """`typed` is the oracle's section as it was written."""
    for key, figure in [("hidden_failure", "r"), ("blind", "P(r=1)")]:
        if isinstance(text := typed.get(key), str) and (counts := _COUNTS.fullmatch(text)):
            missed, of = counts.groups()
            yield FindingDraft(
                f"The case takes {figure} = {missed}/{of} as known exactly. "
                "If those are counts, this leaves out the uncertainty of the measurement.",
                f"For real failures, write `hidden_failure: {{missed: {missed}, of: {of}}}`. "
                "For seeded faults, give the counts under `blind`.",
                "note",
            )


RULES: list[Rule] = [perfect_oracle, counts_as_ratio]
