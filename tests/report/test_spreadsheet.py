"""Each spreadsheet formula, evaluated from its functions' definitions, must give the report's figure."""

import html
import json
import re

import mpmath
import pytest

from tests.report import gallery
from tests.report.reading import quick_html
from tests.support import counts


def binomial(k, n, p, cumulative):
    assert cumulative
    return sum(mpmath.binomial(n, j) * p**j * (1 - p) ** (n - j) for j in range(int(k) + 1))


def poisson(k, mean, cumulative):
    assert cumulative
    return sum(mpmath.exp(-mean) * mean**j / mpmath.factorial(j) for j in range(int(k) + 1))


def beta(x, a, b, cumulative):
    """For whole shapes."""
    return 1 - binomial(a - 1, a + b - 1, x, cumulative)


FUNCTIONS = {"BINOM": binomial, "POISSON": poisson, "BETA": beta, "EXP": mpmath.exp, "MIN": min, "MAX": max}


def evaluate(formula):
    """In doubles, as a spreadsheet would."""
    # A spreadsheet reads -x^2 as (-x)^2 and a^b^c from the left, so a formula must hold neither.
    assert not re.search(r"[(=,]-[\d.E-]+\^|\^[\d.]+\^", formula)
    source = formula.removeprefix("=").replace("^", "**").replace(".DIST", "")
    return float(eval(source, {"__builtins__": {}, "TRUE": True, **FUNCTIONS}))


POINTS = [{"theta": theta, "probability": "0.25"} for theta in ("0", "1e-5", "1e-4", "2e-4")]
PRIORS = gallery.PRIORS | {"hypothesis": {"p_met": "0.001"}, "testability": {"points": POINTS}}
PER_HOUR = {"bound": "1e-4", "confidence": "99%", "per": "hour"}
FREQUENTIST = {"classical", "inverse", "sequential"}
ALL_ORACLES = FREQUENTIST | {"testability", "conservative"}
EVERY = ALL_ORACLES | {"beta", "hypothesis"}


@pytest.mark.parametrize(
    ("sections", "expected"),
    [
        ({"campaigns": counts(20000)}, EVERY),
        ({"campaigns": counts(70000, 2)}, EVERY),
        ({"campaigns": counts(70000, 2), "stopping": {"failures": 2, "last_failure_at": 30000}}, EVERY),
        ({"campaigns": counts(90000, 2), "oracle": {"hidden_failure": "0.25"}}, ALL_ORACLES),
        ({"campaigns": counts(20000), "oracle": gallery.MAYBE_BLIND, "stopping": {"failures": 3}}, ALL_ORACLES),
        ({"campaigns": counts(90000, 1), "oracle": gallery.SPREAD}, FREQUENTIST),
        ({"campaigns": gallery.hours("60000.5", 1), "requirement": PER_HOUR}, ALL_ORACLES),
        ({"campaigns": gallery.hours(20000), "requirement": PER_HOUR, "oracle": gallery.SPREAD}, ALL_ORACLES),
    ],
)
def test_formulas_reproduce_the_confidence(tmp_path, sections, expected):
    markup = quick_html(tmp_path, priors=PRIORS, **sections)
    models = json.loads((tmp_path / "results.json").read_text())["models"]
    found = {
        part.split()[0]: html.unescape(formula[1])
        for part in markup.split("<h3>The ")[1:]
        if (formula := re.search(r"In a spreadsheet:<br><code>(.*?)</code>", part))
    }
    assert set(found) == expected
    for name, formula in found.items():
        assert evaluate(formula) == pytest.approx(models[name]["confidence"], rel=1e-9), name
