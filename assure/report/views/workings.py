"""One model at length: what it assumes, its formula with the case's numbers, and what else it gives."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from markupsafe import Markup

from assure.assessment.results import ModelResult
from assure.assessment.wording.phrases import IF_RATE_IS_CONSTANT
from assure.case.model_traits import ModelName
from assure.case.priors import Shape
from assure.common.rounding import counted
from assure.report import spreadsheet
from assure.report.typesetting import down, stated, stated_percent, up
from assure.report.views import figures
from assure.report.views.bibliography import SOURCES
from assure.report.views.formulas import MOST_TERMS, formula, shown_doubt
from assure.report.views.parts import Answer, Fact, Figure
from assure.report.views.subject import Subject

_LIKELIHOOD = "<i>L</i>(θ) measures how likely the evidence would be at the failure rate θ, through the oracle."
_DETECTION = Markup("<i>d</i>&nbsp;=&nbsp;1&nbsp;−&nbsp;r")
_FALLS = Fact(
    "Confidence can fall as testing goes on.",
    "The evidence bears on the oracle as well as the system. If the prior expects failures and none appears, "
    "an oracle that misses them becomes the likelier explanation, and the tests count for less.",
)
_SET_ASIDE = Fact(
    "A failure is not allowed to help.",
    "It would suggest that the oracle can see, though it may be a crash that needed no oracle. "
    "The confidence is therefore that for a run with no failure, which here gives more doubt.",
)


@dataclass(frozen=True)
class Workings:
    name: ModelName
    decides: bool
    assumes: Markup
    # For a prior that the case states.
    justification: Answer | None
    formula: list[Markup]
    doubt: str
    confidence: str
    spreadsheet: str
    cautions: list[Fact]
    predictions: list[Fact]
    # The figures that only this model has.
    facts: list[Fact]
    figures: list[Figure]


def _tail_in_words(subject: Subject) -> Markup:
    law = "Poisson" if subject.case.requirement.continuous else "binomial"
    return Markup(
        "<i>F</i>(<i>k</i>;&nbsp;<i>n</i>;&nbsp;<i>p</i>) is the {} chance of at most <i>k</i> failures in "
        "<i>n</i> {}, when failures are detected at the rate <i>p</i>."
    ).format(law, subject.units)


def _classical(subject: Subject, model: ModelResult) -> Iterator[str]:
    yield "It uses no prior, and assumes that the amount of testing was fixed beforehand."
    yield "The doubt is the chance of seeing so few failures if the system were exactly as bad as the bound."
    yield _tail_in_words(subject)


def _inverse(subject: Subject, model: ModelResult) -> Iterator[str]:
    stop_at = model["stop_at_failure"]
    rule = "" if subject.case.stopping.failures else " (one more than was seen, since the case states no rule)"
    yield (
        f"It uses no prior, and assumes that testing was to stop at failure number {stated(stop_at)}{rule} "
        "or after the amount required, whichever came first."
    )
    if model["last_failure_at"]:
        yield f"That failure came at {subject.amount(model['last_failure_at'])}, so the testing before it is judged."
    elif stop_at - 1 > subject.study.failures:
        yield f"The plan allowed {counted(stop_at - 1, 'failure')}, so it is judged as if that many came."
    yield _tail_in_words(subject)


def _sequential(subject: Subject, model: ModelResult) -> Iterator[str]:
    yield "It uses no prior, and stays valid however often the result is checked."
    yield (
        f"Λ says how much better the evidence fits a good system (a failure rate of {stated(model['good'])}) "
        "than one at the bound."
    )
    detection = f"1 − {stated(model['worst_r'])}" if model["worst_r"] else "1"
    yield Markup(
        "It guards against the worst oracle short of a blind one, which here detects a failure with chance "
        "<i>d</i>&nbsp;=&nbsp;{}."
    ).format(detection)


def _stratified(subject: Subject, model: ModelResult) -> Iterator[str]:
    yield (
        "The claim is on the failure rates of the classes, weighted by their shares of service. The model uses no "
        "prior, holds however the failures are spread among the classes, and assumes that the testing of each was "
        "fixed beforehand."
    )
    yield Markup(
        "The equivalent size <i>N</i> is the least of a class's testing over its share, here that of {}. The "
        "equivalent failures <i>y</i> weight each class's rate of failure by its share. "
        "<i>G</i>(<i>y</i>;&nbsp;μ) bounds the chance of so few when μ are expected: it is exp(−μ) if "
        "<i>y</i>&nbsp;=&nbsp;0, exp(<i>y</i>&nbsp;−&nbsp;μ)&nbsp;(μ/<i>y</i>)<sup><i>y</i></sup> if <i>y</i> is "
        "less than μ, and otherwise 1."
    ).format(model["limiting_class"])


def _beta(subject: Subject, model: ModelResult) -> Iterator[str]:
    if model["prior_stated"]:
        shape = Markup("<i>a</i>&nbsp;=&nbsp;{} and <i>b</i>&nbsp;=&nbsp;{}").format(
            *map(stated, (model["a"], model["b"]))
        )
        yield Markup("Its prior π for the failure rate is the Beta distribution with {}.").format(shape)
    else:
        yield Markup("<b>The case states no beta prior</b>, so π is taken as uniform from 0 to 1.")
    yield "The doubt is the probability, after the tests, that the failure rate exceeds the bound."
    yield Markup(_LIKELIHOOD)


def _spread(shape: Shape) -> str:
    if shape.a == shape.b == 1:
        return "uniformly"
    return f"in the Beta shape with a = {stated(shape.a)} and b = {stated(shape.b)}"


def _hypothesis(subject: Subject, model: ModelResult) -> Iterator[str]:
    prior = subject.case.priors.hypothesis
    assert prior
    beyond = f"exceeding it by {stated(prior.beyond.delta)} on average" if prior.beyond.delta else _spread(prior.beyond)
    yield (
        f"Its prior π gives {stated_percent(prior.p_met)} to the claim being true, spread {_spread(prior.within)} "
        f"below the bound. The rest is spread above the bound, {beyond}. The further above the bound that rest lies, "
        "the fewer tests it takes to rule it out, so this shape needs a defence."
    )
    yield Markup(_LIKELIHOOD)


def _testability(subject: Subject, model: ModelResult) -> Iterator[str]:
    prior = subject.case.priors.testability
    assert prior
    if prior.points:
        rates = ", ".join(f"{stated(point.theta)} ({stated_percent(point.probability)})" for point in prior.points)
        yield f"Its prior π allows only these failure rates: {rates}."
        yield "No evidence can revise that list: any other rate is simply assumed not to occur."
    else:
        yield (
            f"Its prior π gives a₀ = {stated_percent(prior.p_fault_free or 0)} to a fault-free system, and spreads the "
            f"rest evenly over the logarithm of the failure rate, from {stated(prior.lower_bound)} to 1."
        )
        yield "No evidence can revise that lower bound: a fault rarer than it is simply assumed not to exist."
    yield Markup(_LIKELIHOOD)


def _conservative(subject: Subject, model: ModelResult) -> Iterator[str]:
    prior = subject.case.priors.conservative
    assert prior
    floor = f", and that it is never below {stated(prior.floor)}" if prior.floor else ""
    yield (
        f"It assumes only a {stated_percent(prior.p_goal)} chance that the failure rate is at most the goal of "
        f"{stated(prior.goal)}{floor}. Of all the priors that fit, it takes the one that gives the most doubt."
    )
    yield Markup(_LIKELIHOOD)
    yield Markup("<i>m</i> is its least value from {} to the goal, and <i>M</i> its greatest above the bound.").format(
        stated(prior.floor)
    )


_ASSUMES: dict[ModelName, Callable[[Subject, ModelResult], Iterator[str]]] = {
    "classical": _classical,
    "inverse": _inverse,
    "sequential": _sequential,
    "stratified": _stratified,
    "beta": _beta,
    "hypothesis": _hypothesis,
    "testability": _testability,
    "conservative": _conservative,
}


def _assumes(subject: Subject, name: ModelName) -> Markup:
    parts, oracle = list(_ASSUMES[name](subject, subject.results["models"][name])), subject.study.oracle
    if name != "sequential" and len(oracle.distribution) > MOST_TERMS:
        parts.append(Markup("The sum is over the oracle's chances <i>d</i> of detection, with their weights <i>f</i>."))
    elif name != "sequential" and len(oracle.distribution) > 1:
        parts.append(Markup("Each term takes one chance {} that the oracle detects a failure.").format(_DETECTION))
    elif name != "sequential" and oracle.distribution[0][0]:
        parts.append(
            Markup("The rate is scaled by the chance {} that the oracle detects a failure.").format(_DETECTION)
        )
    if oracle.limit_doubt:
        parts.append(f"The first {stated(oracle.limit_doubt)} is the chance that the oracle's measured limit is wrong.")
    if name in SOURCES:
        parts.append(f"The method follows {SOURCES[name]}.")
    return Markup(" ").join(parts)


def _estimates(subject: Subject, model: ModelResult) -> Iterator[Fact]:
    if model.get("estimate") is not None:
        yield Fact("Rate of detected failures (an estimate, not a bound)", up(model["estimate"]))
    if model.get("variance") is not None:
        yield Fact("Its variance", up(model["variance"]))
    if model.get("laplace") is not None and subject.study.size:
        yield Fact("Laplace's estimate, (k + 1)/(n + 2)", up(model["laplace"]))
    if (saving := model.get("saving")) is not None and saving >= 0:
        yield Fact("Saving against the full plan", subject.amount(saving))


def _predictions(subject: Subject, model: ModelResult) -> Iterator[Fact]:
    # A mean or a mission figure from a prior that nobody chose would only mislead.
    if not model.get("prior_stated"):
        return
    yield Fact("Confidence before any test", figures.prior_chance(subject, model["prior_confidence"]))
    if not subject.judgement.is_earned:
        return
    if model.get("mean") is not None:
        yield Fact(
            "Mean failure rate, after the tests" if subject.study.size else "Mean failure rate", up(model["mean"])
        )
    mission = subject.case.requirement.mission
    if mission and model.get("survival") is not None:
        label = f"Chance of no failure in {subject.amount(float(mission))} {IF_RATE_IS_CONSTANT}"
        yield Fact(label, subject.words.confidence(model["survival"]))


def _hypothesis_facts(subject: Subject, model: ModelResult) -> Iterator[Fact]:
    prior, near = subject.case.priors.hypothesis, model.get("if_alternative_near")
    assert prior
    yield Fact("Bayes factor: how far the tests multiply the odds on the claim", down(model["bayes_factor"]))
    if near and near["delta"] != float(prior.beyond.delta or 0):
        label = f"Confidence if the rest exceeded the bound by {stated(near['delta'])} on average"
        yield Fact(label, subject.words.confidence(near["confidence"]))


def _testability_facts(subject: Subject, model: ModelResult) -> Iterator[Fact]:
    after = "0%" if subject.study.failures else subject.words.confidence(model["p_fault_free"])
    yield Fact("Chance of being fault-free, before", figures.prior_chance(subject, model["prior_p_fault_free"]))
    yield Fact("The same after the tests: the least chance of surviving any service", after)
    if model["prior_testability"] is not None:
        yield Fact("Testability (the mean failure rate if faulty), before", up(model["prior_testability"]))
    if model["testability"] is not None:
        yield Fact("The same after the tests", up(model["testability"]))


def _facts(subject: Subject, name: ModelName) -> Iterator[Fact]:
    model = subject.results["models"][name]
    if subject.full:
        yield from _estimates(subject, model)
    if name == "hypothesis":
        yield from _hypothesis_facts(subject, model)
    if name == "testability":
        yield from _testability_facts(subject, model)


def _cautions(subject: Subject, name: ModelName) -> Iterator[Fact]:
    model = subject.results["models"][name]
    if name == subject.case.decide_with and subject.why_not_earned:
        yield Fact("This figure does not count,", f"because {subject.why_not_earned}.")
    if model.get("confidence_falls"):
        yield _FALLS
    if model.get("failures_set_aside"):
        yield _SET_ASIDE


def workings(subject: Subject, name: ModelName) -> Workings:
    model, prior = subject.results["models"][name], subject.case.priors.stated().get(name)
    return Workings(
        name=name,
        decides=name == subject.case.decide_with,
        assumes=_assumes(subject, name),
        justification=subject.answer(prior.justification, "The case does not justify this prior.") if prior else None,
        formula=formula(subject, name),
        doubt=up(shown_doubt(subject, name), 4),
        confidence=subject.words.achieved(name),
        spreadsheet=spreadsheet.formulas(subject.assessment).get(name, ""),
        cautions=list(_cautions(subject, name)),
        predictions=list(_predictions(subject, model)),
        facts=list(_facts(subject, name)),
        figures=figures.of_model(subject, name),
    )
