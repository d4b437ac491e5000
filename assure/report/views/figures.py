"""The charts that any model can have, each with a caption that says what to conclude."""

from assure.common.rounding import Number, counted
from assure.common.text import listed
from assure.report.charts import HEIGHT, MOST_CLASSES
from assure.report.typesetting import percent_up, stated_percent
from assure.report.views.parts import Figure, sentences
from assure.report.views.subject import Subject

# Within this factor of the doubt allowed, the case's mark overlaps the corner of the requirement.
NEAR_MISS = 1.3


def prior_chance(subject: Subject, chance: float) -> str:
    """A prior stated as 40% must not read 39.99%."""
    is_round = chance < 0.9999 and abs(chance - round(chance, 4)) < 1e-14
    return stated_percent(round(chance, 4)) if is_round else subject.words.confidence(chance)


def despite_the_figures(subject: Subject) -> str:
    if subject.judgement.is_overruled:
        is_rejected = subject.results["verdict"] == "rejected"
        return f"The failures {'reject the claim' if is_rejected else 'overrule that'} all the same."
    return "That does not count while a blocker stands." if subject.judgement.is_met_but_withheld else ""


def _misses_the_corner(subject: Subject) -> str:
    """A near miss looks like a touch."""
    allowed = 1 - subject.study.claim.confidence
    is_near = allowed / NEAR_MISS < subject.deciding["doubt"] < allowed * NEAR_MISS
    return f"It stays {'just ' if is_near else ''}out of the shaded corner"


def support(subject: Subject, height: float) -> Figure | None:
    is_without_the_prior = subject.judgement.is_overruled and subject.words.rests_on_a_prior
    grounds = "the tests alone give" if is_without_the_prior else "the evidence gives"
    if subject.deciding["additional"] == 0 and not is_without_the_prior:
        reading = f"It reaches the shaded corner, so the figures meet the requirement. {despite_the_figures(subject)}"
    elif subject.deciding.get("equivalent_size") == 0:
        reading = "It is 0% for any claim, because a class has no test."
    elif subject.results["verdict"] == "unattainable":
        reading = f"{_misses_the_corner(subject)}, and more testing would not bring it in."
    else:
        reading = f"{_misses_the_corner(subject)}, so the requirement is not met."
    caption = f"The curve is the confidence that {grounds} to a stricter or a looser claim. {reading}".strip()
    return subject.figure("support", "the confidence that the evidence gives to each claim", caption, height)


def confidence(subject: Subject, height: float = HEIGHT) -> Figure | None:
    model, name, required = subject.deciding, subject.case.decide_with, subject.words.required
    failures = model["stop_at_failure"] - 1 if "stop_at_failure" in model else subject.study.failures
    if model["required"] is None:
        course = f"never reaches {required}, however long the test"
    elif model["required"] == 0:
        course = f"is at {required} or more before any test"
    else:
        course = f"first reaches {required} at {subject.amount(model['required'])}"
    has_fallen = model["required"] is not None and model["required"] <= subject.study.size and model["additional"] != 0
    caption = [f"With {counted(failures, 'failure') if failures else 'no failure'}, the {name} model {course}."]
    if subject.results["verdict"] == "rejected":
        caption.append("That does not undo the rejection.")
    elif has_fallen:
        caption.append("It has since fallen back.")
    elif not subject.judgement.may_test_on and model["additional"] != 0:
        caption.append("That holds for a test planned so. This one may be neither extended nor cut short.")
    if subject.case.classes:
        caption.append("Each class is tested in proportion to its share.")
    return subject.figure("confidence", "confidence against the amount of testing", sentences(*caption), height)


def classes(subject: Subject) -> Figure | None:
    count = len(subject.case.classes)
    caption = sentences(
        f"Class {subject.deciding['limiting_class']} was tested least for its share, so it limits the claim.",
        "Testing beyond a class's share cannot make up for another class.",
        f"The chart shows the {MOST_CLASSES} tested least, of {count}." if count > MOST_CLASSES else "",
    )
    return subject.figure("classes", "each class's share in service against its share of the testing", caption)


def risks(subject: Subject, size: float | None, allowed: int, chance: Number) -> Figure | None:
    """For a test of this size that allows so many failures, and passes a bad system with at most this chance."""
    if not size:
        return None
    caption = (
        f"A test of {subject.amount(size)} that allows {counted(allowed, 'failure')} passes a system worse than the "
        f"bound with a chance of at most {percent_up(chance)}. "
        "It can also fail a better one, most often near the bound."
    )
    return subject.figure("risks", "the two risks against the true failure rate", caption)


def _comparison(subject: Subject) -> Figure | None:
    models = {name: subject.results["models"][name] for name in subject.study.models}
    meeting: list[str] = [
        name for name, model in models.items() if model["additional"] == 0 and not model.get("rejected")
    ]
    short: list[str] = [name for name in models if name not in meeting]
    if subject.results["verdict"] == "rejected":
        caption = "The failures have rejected this version, whatever testing a model would have required."
    elif not subject.study.size and not meeting:
        caption = "No test is counted yet. Each mark is the testing that a model would require if no test failed."
    elif meeting and short:
        caption = f"The figures meet the requirement under {listed(meeting)}, but not under {listed(short)}."
    else:
        caption = f"The figures meet the requirement under {'every' if meeting else 'no'} model."
    return subject.figure("models", "the testing that each model requires", caption)


def general(subject: Subject, has_own_first_chart: bool) -> list[Figure]:
    """The curves that are much the same for any case."""
    if not subject.full or not subject.study.classical_applies:
        return []
    oracle, wall = subject.study.oracle, subject.study.classical.fixed_doubt
    against_r = sentences(
        "Under the classical model, an oracle that misses half the failures about doubles the testing required.",
        "" if oracle.is_known else "The line is for a known r; this case is marked at its mean r.",
    )
    against_confidence = "Under the classical model, more confidence costs more testing, but there is no ceiling."
    if wall:
        against_confidence = "Under the classical model, no amount of testing reaches the ceiling that the oracle sets."
    against_bound = sentences(
        "Under the classical model, a bound ten times tighter needs about ten times the testing.",
        "With the stated oracle no amount will do, for any bound."
        if wall >= 1 - subject.study.claim.confidence
        else "",
    )
    is_on_the_first_page = not subject.plot("support") and not has_own_first_chart
    found = [
        _comparison(subject) if subject.shows_required else None,
        confidence(subject) if subject.shows_required and not is_on_the_first_page else None,
        subject.figure("against_r", "the testing required against r", against_r),
        subject.figure("against_confidence", "the testing required against the confidence", against_confidence),
        subject.figure("against_bound", "the testing required against the bound", against_bound),
    ]
    return [figure for figure in found if figure]
