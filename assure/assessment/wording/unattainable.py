"""Why no amount of testing can reach the required confidence, and what would."""

from assure.assessment.study import Study
from assure.assessment.wording.phrases import chance_in_words, is_short, plural_unit
from assure.case.priors import ConservativePrior
from assure.common import rounding
from assure.common.rounding import counted, stated, stated_percent
from assure.models.base import Model
from assure.models.calibration import least_seeded_faults


def ceiling_in_words(model: Model, ceiling: float, met: bool) -> str:
    """A ceiling that testing only approaches is given as 'below' it."""
    limit = 1 - model.oracle.with_limit_doubt(model.oracle.blind)
    if ceiling == 1:
        return "below 100%"
    if limit and ceiling == float(limit) and is_short(limit):
        return f"below {stated_percent(limit)}"
    return rounding.confidence(ceiling, model.claim.confidence, met)


def cause_and_action(study: Study) -> tuple[str, str]:
    """Return why the confidence is out of reach, and what the author can do about it."""
    model, blind = study.decider, study.oracle.blind
    if not study.case.traits.rests_on_a_prior and model.fixed_doubt >= 1 - study.claim.confidence:
        return _blind_wall(study), _showing_sight(study)
    highest = model.ceiling(study.trials)
    ceiling = f"The ceiling is {ceiling_in_words(model, highest, met=False)}"
    if highest > study.claim.confidence + 1e-12:
        return (
            f"It would take over 1e18 {plural_unit(study.case.requirement)}.",
            "Relax the bound." if study.oracle.is_perfect else "Relax the bound, or use an oracle that detects more.",
        )
    prior = study.deciding_prior
    if isinstance(prior, ConservativePrior) and not prior.floor and study.failures:
        return (
            f"{ceiling}: with a floor of 0, the worst prior puts its good mass on a fault-free system, "
            "which one failure rules out.",
            "Repair the fault, and assess the new version. A prior must not be changed to fit these tests.",
        )
    if blind and highest:
        return (
            f"{ceiling}: the oracle may be blind ({chance_in_words(blind)}), and under this prior a long clean run "
            "points to that as much as to a good system.",
            "Measure on seeded faults how often the oracle is blind, or claim a lower confidence.",
        )
    return (
        f"{ceiling}: the prior leaves too little chance of a failure rate that is within the bound and fits the "
        "evidence.",
        "Check the prior against its source. It must not be changed to fit these tests.",
    )


def _blind_wall(study: Study) -> str:
    oracle, stated_oracle = study.oracle, study.case.oracle
    limit = 1 - study.decider.fixed_doubt
    formula = "(1 − g)(1 − P(r=1))" if oracle.limit_doubt else "1 − P(r=1)"
    figure = stated_percent(limit) if is_short(limit) else rounding.confidence(float(limit))
    approached = ", which testing only approaches" if limit else ""
    source = "the case gives"
    if (counts := stated_oracle.calibration) and counts.missed == counts.of:
        source = "it missed every failure that it was shown, which gives"
    elif counts := stated_oracle.seeded_faults:
        source = f"{stated(counts.missed)} missed of {counted(counts.of, 'seeded fault')} gives"
    return (
        f"The ceiling is {formula} = {figure}{approached}: "
        f"{source} {chance_in_words(oracle.blind)} to a blind oracle, which passes any system."
    )


def _showing_sight(study: Study) -> str:
    """Measuring the same oracle again until it looks good would be optional stopping too."""
    least = least_seeded_faults(study.claim.confidence, study.oracle.limit_doubt)
    measure = f"on at least {stated(least)} new seeded faults that stand for the real ones"
    condition = "Fix their number beforehand; with so few, none may be missed."
    seeded, calibration = study.case.oracle.seeded_faults, study.case.oracle.calibration
    if calibration and calibration.missed == calibration.of:
        return "Improve the oracle, measure it on new real failures, their number fixed beforehand, and test afresh."
    if seeded and seeded.missed:
        return (
            f"Improve the oracle, measure it {measure}, and test with it afresh. {condition} "
            "Or claim a lower confidence."
        )
    return (
        f"Measure the oracle {measure}, and give the counts as `oracle.blind`, in place of what is now stated. "
        f"{condition} Or claim a lower confidence."
    )
