"""Spreadsheet formulas that reproduce a model's confidence, where it has a closed form."""

from collections.abc import Callable
from fractions import Fraction

from assure.assessment.assess import Assessment
from assure.case.model_traits import ModelName
from assure.common.rounding import Number, stated

MOST_CHARACTERS = 2000
# Beyond these, a spreadsheet's powers lose their digits or overflow.
MOST_DEMANDS, MOST_FAILURES = 10**10, 15
_RATIOS = ("sequential", "hypothesis", "testability", "conservative")


def _n(value: Number) -> str:
    return stated(value).replace(",", "").upper()


def _weight(chance: Fraction) -> str:
    """One from counts is shorter, and exact, as a ratio."""
    decimal, ratio = _n(chance), f"{chance.numerator}/{chance.denominator}"
    return ratio if len(ratio) < len(decimal) - 4 else decimal


def _power(base: str, exponent: float) -> str:
    """Through a logarithm, because LibreOffice gives an error for a power that is too small, and 0 for EXP."""
    return f"EXP({_n(exponent)}*LN({base}))" if exponent else "1"


class _Formulas:
    """A method named after a model writes its formula."""

    def __init__(self, assessment: Assessment) -> None:
        study, self.models, self.priors = assessment.study, assessment.models, assessment.case.priors
        self.n, self.k, self.continuous, _ = study.trials
        self.bound, self.oracle = _n(study.claim.bound), study.oracle
        self.has_simple_posterior = study.oracle.is_perfect and not self.continuous

    def through_oracle(self, figure: Callable[[str], str], theta: str) -> str:
        terms = [
            ("" if chance == 1 else f"{_weight(chance)}*") + figure(f"{_n(1 - r)}*{theta}" if r else theta)
            for r, chance in self.oracle.distribution
        ]
        return terms[0] if len(terms) == 1 else f"({'+'.join(terms)})"

    def at_most(self, k: int, n: float, rate: str) -> str:
        if rate.startswith("0*") or not n or (k >= n and not self.continuous):
            return "1"
        return f"POISSON.DIST({k},{_n(n)}*{rate},TRUE)" if self.continuous else f"BINOM.DIST({k},{_n(n)},{rate},TRUE)"

    def likelihood(self, rate: str) -> str:
        if self.continuous:
            passes = f"EXP(-{_n(self.n)}*{rate})"
        elif rate == "1" and self.n > self.k:
            passes = "0"
        else:
            passes = _power(f"1-{rate}", self.n - self.k)
        return f"({rate})^{self.k}*{passes}" if self.k else passes

    def classical(self, k: int | None = None, n: float | None = None) -> str:
        k, n = self.k if k is None else k, self.n if n is None else n
        return f"1-{self.through_oracle(lambda rate: self.at_most(k, n, rate), self.bound)}"

    def inverse(self) -> str:
        y = self.models["inverse"]["last_failure_at"]
        return self.classical(self.models["inverse"]["stop_at_failure"] - 1, y and y - (0 if self.continuous else 1))

    def sequential(self) -> str:
        model = self.models["sequential"]
        good, d = _n(model["good"]), f"(1-{_n(model['worst_r'])})*" if model["worst_r"] else ""
        if self.continuous:
            passes = f"EXP(-{d}({self.bound}-{good})*{_n(self.n)})"
        else:
            passes = _power(f"(1-{d}{self.bound})/(1-{d}{good})", self.n - self.k)
        failures = f"({self.bound}/{good})^{self.k}*" if self.k else ""
        sighted = f"1-MIN(1,{failures}{passes})"
        return f"{_weight(1 - self.oracle.blind)}*({sighted})" if self.oracle.blind else sighted

    def stratified(self) -> str | None:
        model = self.models["stratified"]
        if not model["equivalent_size"]:
            return None
        size, weighted = _n(model["equivalent_size"]), _n(model["equivalent_failures"])

        def chernoff(rate: str) -> str:
            if rate.startswith("0*"):
                return "1"
            if not model["equivalent_failures"]:
                return f"EXP(-{size}*{rate})"
            mean = f"MAX({size}*{rate},{weighted})"
            return f"EXP({weighted}*(1+LN({mean}/{weighted}))-{mean})"

        return f"1-{self.through_oracle(chernoff, self.bound)}"

    def beta(self) -> str | None:
        if not self.has_simple_posterior:
            return None
        a, b = _n(self.models["beta"]["a"]), _n(self.models["beta"]["b"])
        return f"BETA.DIST({self.bound},{a}+{self.k},{b}+{_n(self.n - self.k)},TRUE)"

    def hypothesis(self) -> str | None:
        prior = self.priors.hypothesis
        if not prior or not self.has_simple_posterior or prior.beyond.delta:
            return None
        if {prior.within.a, prior.within.b, prior.beyond.a, prior.beyond.b} != {1}:
            return None
        u, p = self.at_most(self.k, self.n + 1, self.bound), _n(prior.p_met)
        # This is 1 − u, without the subtraction that would cancel.
        rest = f"BETA.DIST({self.bound},{self.k + 1},{_n(self.n - self.k + 1)},TRUE)"
        return f"1/(1+(1-{p})/{p}*{self.bound}/(1-{self.bound})*{u}/{rest})"

    def testability(self) -> str | None:
        prior = self.priors.testability
        if not prior or not prior.points or (self.k and not self.oracle.is_known):
            return None
        terms = [
            (p.theta, f"{_n(p.probability)}*{self.through_oracle(self.likelihood, _n(p.theta))}") for p in prior.points
        ]
        within = [term for theta, term in terms if theta <= Fraction(self.bound)] or ["0"]
        return f"({'+'.join(within)})/({'+'.join(term for _, term in terms)})"

    def conservative(self) -> str | None:
        prior = self.priors.conservative
        if not prior or (self.k and not (self.oracle.is_known and prior.floor)):
            return None
        least, worst = self.through_oracle(self.likelihood, _n(prior.goal)), self.bound
        if self.k:
            least = f"MIN({self.through_oracle(self.likelihood, _n(prior.floor))},{least})"
            worst = f"MIN(1,MAX({worst},{self.k}/{_n(self.n)}/{_n(1 - self.oracle.distribution[0][0])}))"
        return (
            f"1/(1+(1-{_n(prior.p_goal)})/{_n(prior.p_goal)}*{self.through_oracle(self.likelihood, worst)}/({least}))"
        )


def formulas(assessment: Assessment) -> dict[ModelName, str]:
    """None is given where the tests show nothing, or where doubles could not evaluate it."""
    writer = _Formulas(assessment)
    found: dict[ModelName, str] = {}
    if not writer.n or writer.oracle.blind == 1 or (writer.n > MOST_DEMANDS and not writer.continuous):
        return {}
    for name, result in assessment.models.items():
        if not (result["applies"] and hasattr(writer, name)):
            continue
        if name in _RATIOS and not (writer.k <= MOST_FAILURES and result["doubt"] and result["confidence"]):
            continue
        formula = getattr(writer, name)()
        if formula and writer.oracle.limit_doubt:
            formula = f"{_n(1 - writer.oracle.limit_doubt)}*({formula})"
        if formula and len(formula) <= MOST_CHARACTERS:
            found[name] = f"={formula}"
    return found
