"""The charts that a case gets, each with a caption that says what to conclude."""

from assure.case.model_traits import ModelName
from assure.common.rounding import counted
from assure.common.text import listed
from assure.report.charts import HEIGHT, MOST_CLASSES
from assure.report.typesetting import percent_up, stated_percent, up
from assure.report.views.formulas import shown_doubt
from assure.report.views.parts import Figure, sentences
from assure.report.views.subject import Subject

# Within this factor of the doubt allowed, the case's mark overlaps the corner of the requirement.
NEAR_MISS = 1.3


def prior_chance(subject: Subject, chance: float) -> str:
    """A prior stated as 40% must not read 39.99%."""
    is_round = chance < 0.9999 and abs(chance - round(chance, 4)) < 1e-14
    return stated_percent(round(chance, 4)) if is_round else subject.words.confidence(chance)


def _despite_the_figures(subject: Subject) -> str:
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
        reading = f"It reaches the shaded corner, so the figures meet the requirement. {_despite_the_figures(subject)}"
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
    failures = model["stop_at_failure"] - 1 if name == "inverse" else subject.study.failures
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
    if name == "stratified":
        caption.append("Each class is tested in proportion to its share.")
    return subject.figure("confidence", "confidence against the amount of testing", sentences(*caption), height)


def sequential(subject: Subject, height: float = HEIGHT) -> Figure | None:
    model, study = subject.results["models"]["sequential"], subject.study
    if model["rejected"]:
        standing = "This case has reached the one for rejection, here or earlier in a logged run."
    elif model["additional"] == 0:
        standing = "This case has reached the one for acceptance."
    else:
        standing = "This case has reached neither."
    risk = stated_percent(model["false_rejection"])
    if (runs := len(study.paths)) > 1:
        false_rejection = (
            f"Each of the {runs} logged runs is also judged as if it came first, so the chance of rejecting a good "
            f"system may exceed the {risk} that holds for one run."
        )
    else:
        false_rejection = f"The chance of rejecting a good system is at most {risk}."
    caption = sentences(
        "A sequential test goes on until it reaches a boundary.",
        standing,
        "No amount of testing would reach acceptance." if model["required"] is None else "",
        _despite_the_figures(subject) if subject.case.decide_with == "sequential" else "",
        false_rejection,
    )
    return subject.figure("sequential", "failures against testing, with the two boundaries", caption, height)


def for_the_decision(subject: Subject, height: float) -> Figure | None:
    """How far the evidence stands from the requirement."""
    if subject.case.decide_with == "sequential":
        return sequential(subject, height)
    return support(subject, height) or confidence(subject, height)


def classes(subject: Subject) -> Figure | None:
    count = len(subject.case.classes)
    caption = sentences(
        f"Class {subject.deciding['limiting_class']} was tested least for its share, so it limits the claim.",
        "Testing beyond a class's share cannot make up for another class.",
        f"The chart shows the {MOST_CLASSES} tested least, of {count}." if count > MOST_CLASSES else "",
    )
    return subject.figure("classes", "each class's share in service against its share of the testing", caption)


def _posterior(subject: Subject, name: ModelName) -> Figure | None:
    model = subject.results["models"][name]
    if "mean" not in model:
        return None
    if subject.study.size:
        place = "the bound" if subject.case.requirement.bound else "a rate of 0"
        before, after = prior_chance(subject, model["prior_confidence"]), subject.words.achieved(name)
        change = f"{before} before the tests, and {'the same' if after == before else after} after them"
        caption = sentences(
            f"With this prior, the chance that the claim is true is {change}: compare the two curves at {place}.",
            _despite_the_figures(subject) if name == subject.case.decide_with else "",
        )
    else:
        caption = "With no test counted, the two curves are the same: all the confidence comes from the prior."
    return subject.figure(name, "the prior and the posterior of the failure rate", caption)


def _risks(subject: Subject, name: ModelName) -> Figure | None:
    model, study = subject.results["models"][name], subject.study
    as_run = name == "classical" and study.size > 0
    if not (size := study.size if as_run else model["required"]):
        return None
    allowed = model["stop_at_failure"] - 1 if name == "inverse" else study.failures
    chance = shown_doubt(subject, name) if as_run else 1 - study.claim.confidence
    caption = (
        f"A test of {subject.amount(size)} that allows {counted(allowed, 'failure')} passes a system worse than the "
        f"bound with a chance of at most {percent_up(chance)}. "
        "It can also fail a better one, most often near the bound."
    )
    return subject.figure("risks", "the two risks against the true failure rate", caption)


def _average(subject: Subject) -> Figure | None:
    model = subject.results["models"]["inverse"]
    if not model["required"] or not subject.shows_required:
        return None
    caption = (
        "The worse the system, the sooner the test ends on average. To pass, it must last the full plan of "
        f"{subject.amount(model['required'])}. At this case's bound, the average is {up(model['average_demands'], 5)}."
    )
    return subject.figure("average", "the average length of the test against the true failure rate", caption)


def _fault_free(subject: Subject) -> Figure | None:
    if subject.study.failures:
        caption = "After a failure, no testing can show that the system is fault-free."
    elif subject.case.requirement.bound:
        caption = "Being fault-free is the stronger claim, so it is never likelier than meeting the bound."
    else:
        caption = "With a bound of 0 the two are one claim, so the curves coincide."
    shows = "the chances of meeting the bound and of being fault-free, against testing"
    return subject.figure("fault_free", shows, caption)


def _lower_bound(subject: Subject) -> Figure | None:
    caption = (
        "The steeper a line, the more that result owes to the assumed lower bound. "
        "“Moved” adds to a₀ the share of the prior that a higher lower bound cuts off."
    )
    shows = "the chances of meeting the bound and of being fault-free, against the prior's lower bound"
    return subject.figure("lower_bound", shows, caption)


def of_model(subject: Subject, name: ModelName) -> list[Figure]:
    deciding = subject.case.decide_with
    found = [_posterior(subject, name)] if subject.full or name == deciding else []
    if subject.full:
        if name == ("inverse" if deciding == "inverse" else "classical"):
            found.append(_risks(subject, name))
        if name == "inverse":
            found.append(_average(subject))
        if name == "sequential" != deciding:
            found.append(sequential(subject))
        if name == "testability":
            found += [_fault_free(subject), _lower_bound(subject)]
    return [figure for figure in found if figure]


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


def general(subject: Subject) -> list[Figure]:
    """The curves that are much the same for any case."""
    if not subject.full or "classical" not in subject.study.models:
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
    is_on_the_first_page = not subject.plot("support") and subject.case.decide_with != "sequential"
    found = [
        _comparison(subject) if subject.shows_required else None,
        confidence(subject) if subject.shows_required and not is_on_the_first_page else None,
        subject.figure("against_r", "the testing required against r", against_r),
        subject.figure("against_confidence", "the testing required against the confidence", against_confidence),
        subject.figure("against_bound", "the testing required against the bound", against_bound),
    ]
    return [figure for figure in found if figure]
