"""What a change did to a case: in meaning, not in text."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Literal

from pydantic import BaseModel

from assure.assessment.assess import Assessment
from assure.assessment.study import Study
from assure.audit.change import Change, Changes, reworded
from assure.audit.diff_evidence import evidence
from assure.case.priors import Priors
from assure.case.rules import priors_fit_the_bound
from assure.case.schema import MODEL_NAMES, Assumption, Defeater, ModelName
from assure.common.rounding import stated, stated_percent
from assure.models.oracle import Oracle

_WORST_FIRST = ["rejected", "unattainable", "insufficient", "supported"]
_NOISE = 1e-9


@dataclass(frozen=True)
class Diff:
    old: Assessment
    new: Assessment
    # Weakenings first.
    changes: list[Change]

    @property
    def outcome(self) -> Literal["weaker", "stronger", "changed", "same"]:
        if any(change.weakening for change in self.changes):
            return "weaker"
        old, new = ((_WORST_FIRST.index(s.verdict), -s.wording.deciding["doubt"]) for s in (self.old, self.new))
        return "same" if not self.changes else "stronger" if new > old else "changed"


def compare(old: Assessment, new: Assessment) -> Diff:
    rules = (_verdict, _requirement, _oracle, _priors, _stopping, _system, evidence, _argument, _findings)
    changes = [change for rule in rules for change in rule(old, new)]
    return Diff(old, new, sorted(changes, key=lambda change: not change.weakening))


def achieved(side: Assessment) -> str:
    return "overruled" if side.wording.overruled else side.wording.achieved()


def _verdict(old: Assessment, new: Assessment) -> Changes:
    if old.verdict != new.verdict:
        worse = _WORST_FIRST.index(new.verdict) < _WORST_FIRST.index(old.verdict)
        message = f"The verdict {'is worse' if worse else 'improved'}: {old.verdict} → {new.verdict}."
        yield Change("verdict", message, "worse-verdict" if worse else None)
    if achieved(old) != achieved(new):
        yield Change("confidence", f"Confidence achieved: {achieved(old)} → {achieved(new)}.")
    if old.case.decide_with != new.case.decide_with:
        message = f"Another model decides: {old.case.decide_with} → {new.case.decide_with}."
        yield Change("model", message, "other-model")


def _requirement(old: Assessment, new: Assessment) -> Changes:
    was, now = old.case.requirement, new.case.requirement
    for label, before, after, relaxed in [
        ("bound", stated(was.bound), stated(now.bound), now.bound > was.bound),
        ("confidence", stated_percent(was.confidence), stated_percent(now.confidence), now.confidence < was.confidence),
    ]:
        if before != after:
            message = f"The requirement was {'relaxed' if relaxed else 'tightened'}: {label} {before} → {after}."
            yield Change("requirement", message, "requirement-relaxed" if relaxed else None)
    if was.per != now.per:
        message = f"The requirement's unit changed, which may relax it: per {was.per} → per {now.per}."
        yield Change("requirement", message, "requirement-relaxed")
    if was.mission != now.mission:
        yield Change("requirement", f"Mission: {stated(was.mission)} → {stated(now.mission)}.")
    yield from reworded("requirement", "The requirement's source", was.source, now.source)


def _chance_of_at_least(r: Fraction, oracle: Oracle) -> Fraction:
    return sum((chance for miss, chance in oracle.distribution if miss >= r), Fraction(0))


def _oracle(old: Assessment, new: Assessment) -> Changes:
    was, now = old.study.oracle, new.study.oracle
    if was != now:
        before, after = (
            ", ".join(f"r = {stated(r)}" + f" ({stated_percent(p)})" * (p < 1) for r, p in oracle.distribution)
            for oracle in (was, now)
        )
        rosier = any(_chance_of_at_least(r, now) < _chance_of_at_least(r, was) for r, _ in was.distribution)
        message = f"The oracle is {'rosier' if rosier else 'more cautious'}: {before} → {after}."
        yield Change("oracle", message, "rosier-oracle" if rosier else None)
    for key in ("description", "justification"):
        yield from reworded("oracle", f"The oracle's {key}", *(getattr(s.case.oracle, key) for s in (old, new)))


def _figures(value: Any) -> str:
    """A section's stated figures, in the order of its schema."""
    if isinstance(value, BaseModel):
        shown = value.model_fields_set - {"justification"}
        return "{" + ", ".join(f"{key}: {_figures(item)}" for key, item in value if key in shown) + "}"
    return f"[{', '.join(map(_figures, value))}]" if isinstance(value, tuple) else stated(value)


def _priors(old: Assessment, new: Assessment) -> Changes:
    for name in MODEL_NAMES:
        was, now = (side.case.priors.stated().get(name) for side in (old, new))
        if _figures(was) != _figures(now) and (how := _prior_change(name, old.case.priors, old.study, new.study)):
            message = f"The {name} prior {how}: {_figures(was)} → {_figures(now)}."
            yield Change("priors", message, "rosier-prior" if "rosier" in how else None)
        if was and now:
            yield from reworded("priors", f"The {name} prior's justification", was.justification, now.justification)


def _prior_change(name: ModelName, priors: Priors, old: Study, new: Study) -> str | None:
    """A prior is rosier if, all else being equal, it gives more confidence on any evidence that matters here."""
    if any(mistake.location[1] == name for mistake in priors_fit_the_bound(new.case.requirement, priors)):
        return "may be rosier" if new.model(name) else "changed"
    was, now = replace(new, case=new.case.model_copy(update={"priors": priors})).model(name), new.model(name)
    if not was or not now:
        return "changed"
    if was == now:
        return None
    clean = new.trials.with_failures(0)
    earlier = clean.with_size(old.size).with_failures(min(old.failures, math.floor(old.size)))
    probes = [new.trials, earlier, clean.with_size(0), clean.with_size(was.required(clean) or 0)]
    rosier = any(now.log_odds(trials, now.theta0) < was.log_odds(trials, was.theta0) - _NOISE for trials in probes)
    return "is rosier" if rosier else "changed"


def _stopping(old: Assessment, new: Assessment) -> Changes:
    """A rule that was to be fixed beforehand must not be chosen to suit the outcomes."""
    rule = {"classical": ["demands"] * bool(new.study.failures), "inverse": ["failures"]}
    rule["sequential"] = ["good", "false_rejection"]
    was: Fraction | None
    for key, was in old.case.stopping:
        if was != (now := getattr(new.case.stopping, key)):
            begun = old.study.size and old.case.system.version == new.case.system.version
            late = bool(begun and key in rule.get(new.case.decide_with, []))
            message = f"stopping.{key} changed{' after testing began' * late}: {stated(was)} → {stated(now)}."
            yield Change("stopping", message, "stopping-rule-changed" if late else None)


def _system(old: Assessment, new: Assessment) -> Changes:
    was, now = old.case, new.case
    yield from reworded("case", "The id", was.id, now.id)
    yield from reworded("case", "The title", was.title, now.title)
    for key, value in was.system:
        yield from reworded("system", f"The system's {key}", value, getattr(now.system, key))
    before, after = (side.source.profile and side.source.profile.profile.digest for side in (old, new))
    if before != after:
        how = "changed" if before and after else "was added" if after else "was removed"
        yield Change("profile", f"The operational profile {how}, and with it the use that the claim is about.")


def _argument(old: Assessment, new: Assessment) -> Changes:
    for key, defence in old.case.defences:
        yield from reworded("assumptions", f"The defence of {key}", defence, getattr(new.case.defences, key))
    yield from _items("Assumption", "justification", old.case.assumptions, new.case.assumptions, None)
    yield from _items("Defeater", "resolution", old.case.defeaters, new.case.defeaters, "defeater-removed")
    before, after = (
        {
            each.id: (each.title, side.results["references"].get(each.id, {"sha256": ""})["sha256"])
            for each in side.case.references
        }
        for side in (old, new)
    )
    for name in before | after:
        if before.get(name) != after.get(name):
            how = "was added" if name not in before else "changed" if name in after else "was removed"
            yield Change("references", f"Reference {name} {how}.")


Item = Assumption | Defeater


def _items(kind: str, answer: str, old: Sequence[Item], new: Sequence[Item], if_removed: str | None) -> Changes:
    topic, unmatched = f"{kind.lower()}s", list(new)
    texts = {" ".join(item.text.split()) for item in old}
    for was in old:
        same_text = (item for item in unmatched if item.text.split() == was.text.split())
        # Renumbering must not make a removal look like a rewording.
        same_id = (item for item in unmatched if item.id == was.id and " ".join(item.text.split()) not in texts)
        if not (now := next(same_text, None) or next(same_id, None)):
            yield Change(topic, f"{kind} {was.id} was removed: “{' '.join(was.text.split())}”", if_removed)
            continue
        unmatched.remove(now)
        yield from reworded(topic, f"{kind} {now.id}", was.text, now.text)
        yield from reworded(topic, f"The {answer} of {now.id}", getattr(was, answer), getattr(now, answer))
    for now in unmatched:
        yield from reworded(topic, f"{kind} {now.id}", None, now.text)


def _findings(old: Assessment, new: Assessment) -> Changes:
    before, after = ({finding["code"]: finding for finding in side.findings} for side in (old, new))
    for code, finding in (before | after).items():
        if code not in before:
            yield Change("findings", f"New {finding['severity']} [{code}]: {finding['message']}")
        elif code not in after:
            yield Change("findings", f"The {finding['severity']} [{code}] is gone.")
