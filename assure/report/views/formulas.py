"""Each model's doubt, written out with the case's numbers. WeasyPrint cannot set MathML, so this is plain HTML."""

from collections.abc import Callable
from fractions import Fraction

from markupsafe import Markup

from assure.case.model_traits import ModelName
from assure.common.rounding import Number
from assure.report.typesetting import stated, up
from assure.report.views.subject import Subject

MOST_TERMS = 4


def _fraction(over: str, under: str) -> str:
    return f'<span class="fraction"><span>{over}</span><span class="unseen"> / </span><span>{under}</span></span>'


def _bracketed(fraction: str) -> str:
    return f'<span class="bracket">(</span>{fraction}<span class="bracket">)</span>'


def _power(exponent: Number) -> str:
    return "" if exponent == 1 else f"<sup>{stated(exponent)}</sup>"


def _short(value: Number) -> str:
    """A weight such as 1/301 has no short decimal, and is clearer as it is."""
    if isinstance(value, Fraction) and 10**12 % value.denominator and value.denominator < 10**10:
        return f"{value.numerator:,}/{value.denominator:,}"
    return stated(float(f"{float(value):.10g}"))


def shown_doubt(subject: Subject, name: ModelName) -> float:
    """A double may have rounded down to 0, or onto a limit that is never reached, so step just above it."""
    model, oracle = subject.results["models"][name], subject.study.oracle
    may_sit_on_a_limit = oracle.blind or oracle.limit_doubt or model["additional"] != 0
    doubt = model["doubt"] * (1 + 1e-14) if may_sit_on_a_limit else model["doubt"]
    return min(max(doubt, 1e-300), 1)


class _Writer:
    """A method named after a model gives its lines. Only numbers go into them, never an author's text."""

    def __init__(self, subject: Subject, name: ModelName) -> None:
        study = subject.study
        self.model, self.priors, self.oracle = subject.results["models"][name], subject.case.priors, study.oracle
        self.n, self.k, self.continuous = study.size, study.failures, study.trials.continuous
        self.bound = _short(study.claim.bound)

    def through_oracle(self, figure: Callable[[str], str], theta: str) -> str:
        """Σ fᵢ figure(dᵢθ), term by term if there are few."""
        points = self.oracle.distribution
        if len(points) > MOST_TERMS:
            return f"Σ <i>f</i> × {figure(f'<i>d</i> × {theta}')}"
        terms = []
        for r, chance in points:
            rate = {Fraction(0): theta, Fraction(1): "0"}.get(r, f"{_short(1 - r)} × {theta}")
            weight = "" if chance == 1 else f"{_short(chance)} × "
            terms.append(f'<span class="term">{weight}{figure(rate)}</span>')
        return " + ".join(terms)

    def doubt(self, given_r: str) -> str:
        if not (limit := self.oracle.limit_doubt):
            return f"doubt = {given_r}"
        return f"doubt = {stated(limit)} + {stated(1 - limit)} × [{given_r}]"

    def tail(self, k: int, n: float) -> list[str]:
        return [self.doubt(self.through_oracle(lambda rate: f"<i>F</i>({stated(k)}; {stated(n)}; {rate})", self.bound))]

    def classical(self) -> list[str]:
        return self.tail(self.k, self.n)

    def inverse(self) -> list[str]:
        size = self.n
        if last := self.model["last_failure_at"]:
            size = last if self.continuous else last - 1
        return self.tail(self.model["stop_at_failure"] - 1, size)

    def sequential(self) -> list[str]:
        good, blind = _short(self.model["good"]), self.oracle.blind
        failures = f"{_bracketed(_fraction(self.bound, good))}{_power(self.k)} × " if self.k else ""
        if self.continuous:
            passes = f"exp(−<i>d</i> × ({self.bound} − {good}) × {stated(self.n)})"
        else:
            ratio = _fraction(f"1 − <i>d</i> × {self.bound}", f"1 − <i>d</i> × {good}")
            passes = f"{_bracketed(ratio)}{_power(self.n - self.k)}"
        blindness = f"{_short(blind)} + {_short(1 - blind)} × " if blind else ""
        return [f"1/Λ = {failures}{passes}", self.doubt(f"{blindness}min(1, 1/Λ)")]

    def stratified(self) -> list[str]:
        size, failures = stated(round(self.model["equivalent_size"], 2)), self.model["equivalent_failures"]
        classes = self.model["classes"]
        limiting = classes[self.model["limiting_class"]]
        rates = [
            f"{_short(each['share'])} × {_fraction(stated(each['failures']), stated(each['size']))}"
            for each in classes.values()
            if each["failures"] and each["size"]
        ]
        weighted = "0"
        if rates:
            written = " + ".join(rates) if len(rates) <= MOST_TERMS else "Σ <i>w</i> × <i>k</i> / <i>n</i>"
            weighted = f"<i>N</i> × ({written}) = {up(float(f'{failures:.12g}'), 6)}"
        return [
            f"<i>N</i> = {stated(limiting['size'])} / {_short(limiting['share'])} = {size};\u2003<i>y</i> = {weighted}",
            self.doubt(self.through_oracle(lambda rate: f"<i>G</i>(<i>y</i>; <i>N</i> × {rate})", self.bound)),
        ]

    def likelihood(self) -> str:
        failures = 0 if self.model["failures_set_aside"] else self.k

        def at(rate: str) -> str:
            passes = (
                f"exp(−{stated(self.n)} × {rate})" if self.continuous else f"(1 − {rate}){_power(self.n - failures)}"
            )
            if not failures:
                return passes
            base = rate if rate == "θ" or failures == 1 else f"({rate})"
            return f"{base}{_power(failures)} × {passes}"

        return f"<i>L</i>(θ) = {self.through_oracle(at, 'θ')}"

    def posterior(self) -> list[str]:
        beyond = _fraction(f"∫ <i>L</i> dπ over θ &gt; {self.bound}", "∫ <i>L</i> dπ over all θ")
        return [self.likelihood(), self.doubt(beyond)]

    beta = hypothesis = testability = posterior

    def conservative(self) -> list[str]:
        assert self.priors.conservative
        chance = self.priors.conservative.p_goal
        good, bad = f"{stated(chance)} <i>m</i>", f"{stated(1 - chance)} <i>M</i>"
        return [self.likelihood(), self.doubt(_fraction(bad, f"{good} + {bad}"))]


def formula(subject: Subject, name: ModelName) -> list[Markup]:
    """Its lines. The last gives the doubt."""
    return [Markup(line) for line in getattr(_Writer(subject, name), name)()]
