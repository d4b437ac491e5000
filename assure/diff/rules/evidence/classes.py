"""What changed in the classes of demand: their shares, and the class that a test or a failure belongs to."""

import math
from dataclasses import replace
from fractions import Fraction

from assure.assessment.assessed import Assessment
from assure.common.rounding import stated_percent
from assure.common.text import folded
from assure.diff.change import Change, Changes
from assure.diff.matching.campaigns import AssessedCampaign
from assure.diff.matching.evidence import EvidenceMatch

TOPIC = "classes"
_NOISE = 1e-9


def class_changes(match: EvidenceMatch) -> Changes:
    old, new = match.old, match.new
    if not old.case.classes and not new.case.classes:
        return
    names = _present_names(old, new)
    if names is None:
        rises = bool(old.case.classes and new.case.classes and old.study.size) and _odds(new) < _odds(old) - _NOISE
        effect = ", and the confidence rose" if rises else ""
        message = f"The classes were redrawn{effect}: {_in_words(old)} → {_in_words(new)}."
        yield Change(TOPIC, message, "rosier-shares" if rises else None, caution=not rises)
        return
    for before, after in names.items():
        if folded(before) != folded(after):
            yield Change(TOPIC, f"Class {before} is now called {after}.")
    yield from _shares(old, new, names)
    if match.same_version:
        yield from _moves(match, names)
    yield from _other_labels(match, names)


def _present_names(old: Assessment, new: Assessment) -> dict[str, str] | None:
    """Return the new name of each old class, or None if the classes were redrawn. A renamed class keeps its share."""
    names = {name: twin for name in old.case.classes if (twin := new.case.class_named(name))}
    unclaimed = {name: share for name, share in new.case.classes.items() if name not in names.values()}
    for name, share in old.case.classes.items():
        if name not in names:
            twin = next((other for other in unclaimed if unclaimed[other] == share), None)
            if twin is None:
                return None
            names[name] = twin
            del unclaimed[twin]
    return None if unclaimed else names


def _in_words(side: Assessment) -> str:
    return ", ".join(f"{name} {stated_percent(share)}" for name, share in side.case.classes.items()) or "none"


def _odds(side: Assessment, shares: dict[str, Fraction] | None = None) -> float:
    """The log odds against the claim, on this side's evidence."""
    study = replace(side.study, case=side.case.model_copy(update={"classes": shares})) if shares else side.study
    return study.decider.log_odds(study.trials, study.decider.theta0)


def _shares(old: Assessment, new: Assessment, names: dict[str, str]) -> Changes:
    earlier = {names[name]: share for name, share in old.case.classes.items()}
    if earlier != new.case.classes:
        rosier = _odds(new) < _odds(new, {name: earlier[name] for name in new.case.classes}) - _NOISE
        effect = ", which raises the confidence" if rosier else ""
        message = f"The shares of service changed{effect}: {_in_words(old)} → {_in_words(new)}."
        yield Change(TOPIC, message, "rosier-shares" if rosier else None, caution=not rosier)


def _weight(side: Assessment, name: str) -> float:
    """How much one failure in the class counts against the claim."""
    size = side.results["evidence"]["classes"][name]["size"]
    return float(side.case.classes[name]) / size if size else math.inf


def _moves(match: EvidenceMatch, names: dict[str, str]) -> Changes:
    old, new = match.old, match.new
    before = {names[name]: counts for name, counts in old.results["evidence"]["classes"].items()}
    after = new.results["evidence"]["classes"]
    failures = {name: after[name]["failures"] - before[name]["failures"] for name in after}
    sizes = {name: after[name]["size"] - before[name]["size"] for name in after}
    failure_moves, test_moves = _from_losers_to_gainers(failures), _from_losers_to_gainers(sizes)
    # New tests may hide a move from the totals, but not from the campaigns.
    for was, now in match.links:
        left, joined = _classes_of(was, now, match, names)
        is_relabelled = was.id == now.id or was.entry["run"] == now.entry["run"]
        if left and joined and left != joined and is_relabelled and was.counted and now.counted:
            test_moves.append((left, joined))
            if was.entry["counted"]["failures"] and now.entry["counted"]["failures"]:
                failure_moves.append((left, joined))

    for source, target in failure_moves:
        message = f"A failure moved from class {source} to {target}"
        if _weight(new, target) < _weight(new, source):
            yield Change(TOPIC, f"{message}, where it weighs less.", "failure-reclassified")
        else:
            yield Change(TOPIC, f"{message}, where it weighs no less.", caution=True)
    rises = _odds(new) < _odds(old) - _NOISE
    for source, target in test_moves:
        message = f"Tests moved from class {source} to {target}"
        if rises:
            yield Change(TOPIC, f"{message}, and the confidence rose.", "evidence-reclassified")
        else:
            yield Change(TOPIC, f"{message}.", caution=True)


def _other_labels(match: EvidenceMatch, names: dict[str, str]) -> Changes:
    """Report a campaign's new `class` where it moves no counted test, as on an earlier version."""
    for was, now in match.links:
        source, target = _classes_of(was, now, match, names)
        is_move = source and target and match.same_version and was.counted and now.counted
        if was.id == now.id and source != target and not is_move:
            message = f"Campaign {now.id}'s class: {source or 'none'} → {target or 'none'}."
            yield Change(TOPIC, message, caution=match.same_version)


def _classes_of(
    was: AssessedCampaign, now: AssessedCampaign, match: EvidenceMatch, names: dict[str, str]
) -> tuple[str | None, str | None]:
    """Return the class that each campaign states, both by their new names."""
    earlier = match.old.case.class_named(was.campaign.demand_class or "")
    return names.get(earlier or ""), match.new.case.class_named(now.campaign.demand_class or "")


def _from_losers_to_gainers(growth: dict[str, float] | dict[str, int]) -> list[tuple[str, str]]:
    return [(source, target) for source in growth if growth[source] < 0 for target in growth if growth[target] > 0]
