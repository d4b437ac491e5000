"""A deciding prior must not depend on the unit, or ignore the case's own history."""

import pytest
from scipy.stats import gamma

from tests.assessment.helpers import assessed
from tests.support import counts


@pytest.mark.parametrize("exposure", [5, 8, 9, 10, 19, 21])
@pytest.mark.parametrize(("a", "b", "r"), [(0.5, 1, 0), (2, 4, 0), (1, 0.5, 0.5)])
def test_a_beta_prior_on_exposure_is_blocked_while_its_cut_off_matters(tmp_path, exposure, a, b, r):
    assessment = assessed(
        tmp_path,
        requirement={"bound": 0.75, "per": "year", "confidence": "95%"},
        oracle={"hidden_failure": r},
        decide_with="beta",
        priors={"beta": {"a": a, "b": b}},
        campaigns=[{"id": "rig", "version": "2.0", "exposure": exposure, "failures": 1}],
    )
    above_one = gamma.sf(1, a + 1, scale=1 / (max(0, b - 1) + (1 - r) * exposure))
    assert ("prior-capped" in assessment.blockers) == (above_one > 0.05 / 100)


def earlier(version, failures, **more):
    return {"id": f"on-{version}-{failures}", "version": version, "demands": 60_000, "failures": failures, **more}


@pytest.mark.parametrize(
    ("history", "warned"),
    [
        # The prior is worth as many demands as the version ran, so k failures or more have a chance near 2 ** -k.
        ([earlier("1.0", 7)], True),
        ([earlier("1.0", 6)], False),
        ([earlier("1.0", 7, false_alarms=[{"test": "T1"}])], False),
        ([earlier("1.0", 40), earlier("1.1", 0)], False),
        ([earlier("1.0", 0), earlier("1.1", 40)], True),
        ([earlier("1.0", 40), earlier("1.0", 0)], True),
        ([earlier("1.0", 40, selection="directed")], False),
    ],
)
def test_a_prior_that_the_last_version_contradicts(tmp_path, history, warned):
    prior = {"beta": {"equivalent_demands": 60_000}}

    def codes(model):
        assessment = assessed(tmp_path, decide_with=model, priors=prior, campaigns=[*history, *counts(100)])
        return [finding["code"] for finding in assessment.findings]

    assert ("prior-against-history" in codes("beta")) == warned
    assert "prior-against-history" not in codes("classical")


def test_a_description_that_starts_like_a_placeholder_is_kept(tmp_path):
    system = {"name": "Kiln", "version": "2.0", "description": "TBC coatings are sprayed by this robot."}
    assert assessed(tmp_path, system=system).case.system.description == system["description"]
