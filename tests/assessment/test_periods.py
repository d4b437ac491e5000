"""A long clean record must not hide a bad stretch."""

from itertools import combinations_with_replacement

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom, poisson

from assure.models.stretches import worst_stretch
from assure.models.trials import Trials
from tests.assessment.helpers import assessed

REQUIREMENT = {"bound": "1e-3", "confidence": "99%"}


def periods(*counts, **more):
    return [
        {"id": f"p{index}", "version": "2.0", "demands": size, "failures": failures, **more}
        for index, (size, failures) in enumerate(counts)
    ]


def findings_of(folder, campaigns, **sections):
    assessment = assessed(folder, requirement=REQUIREMENT, campaigns=campaigns, **sections)
    return [each["statement"] for each in assessment.findings if each["code"] == "rate-too-high"]


@given(
    st.lists(st.tuples(st.integers(0, 60), st.integers(0, 9)), max_size=7),
    st.sampled_from([1e-3, 0.02, 0.1, 0.6]),
    st.booleans(),
)
def test_the_search_agrees_with_trying_every_stretch(counts, bound, continuous):
    trials = [Trials(passes + (0 if continuous else failures), failures, continuous) for passes, failures in counts]
    chances = []
    for first, last in combinations_with_replacement(range(len(trials)), 2):
        n, k = (sum(each[part] for each in trials[first : last + 1]) for part in (0, 1))
        law = poisson.sf(k - 1, n * bound) if continuous else binom.sf(k - 1, n, bound)
        chances.append(law if k >= 2 else 1)
    found = worst_stretch(trials, bound)
    if chances and min(chances) < 0.001 / len(chances):
        assert found.chance == pytest.approx(min(chances), rel=1e-9)
    else:
        assert found is None


def test_the_threshold_is_shared_among_the_stretches(tmp_path):
    assert 0.001 / 6 < binom.sf(1, 25, 1e-3) < 0.001 / 3
    assert findings_of(tmp_path, periods((10**5, 0), (25, 2)))
    assert not findings_of(tmp_path, periods((50_000, 0), (50_000, 0), (25, 2)))


def test_the_finding_names_the_stretch(tmp_path):
    [statement] = findings_of(tmp_path, periods((10**5, 1), (100, 1), (100, 1), (100, 3), (100, 1), (10**5, 0)))
    assert statement.startswith("Campaigns p1 to p4 had 6 failures in 400 demands")


def test_a_period_is_all_that_it_ran(tmp_path):
    rows = "".join(f"t{number},pass\n" for number in range(3000))
    (tmp_path / "first.csv").write_text(f"test,outcome\n{rows}")
    (tmp_path / "again.csv").write_text(f"test,outcome\na,fail\nb,fail\n{rows}")
    files = [{"id": name, "version": "2.0", "files": f"{name}.csv"} for name in ("first", "again")]
    assert not findings_of(tmp_path, [*periods((10**5, 0)), *files])


def test_where_the_rule_does_not_apply(tmp_path):
    clean, bad = periods((10**5, 0), (2000, 40))
    assert findings_of(tmp_path, [clean, bad])
    assert not findings_of(tmp_path, [clean, {**bad, "version": "1.0"}])
    assert not findings_of(tmp_path, [clean, {**bad, "selection": "directed"}])
    assert not findings_of(tmp_path, [bad])
    by_class = [{**clean, "class": "day"}, {**bad, "class": "fog"}]
    assert not findings_of(tmp_path, by_class, classes={"day": "99%", "fog": "1%"})
