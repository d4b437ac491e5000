"""The body of a report must not say more than its first page, nor say what is untrue of this case."""

import pytest

from assure.report.views.argument import argument
from assure.report.views.comparison import comparison
from assure.report.views.evidence import evidence
from assure.report.views.figures import support
from assure.report.views.models import view_of
from assure.report.views.sensitivity import sensitivity
from assure.report.views.workings import workings
from tests.report.gallery import DEFENCES, MAYBE_BLIND, MEASURED, SECTIONS
from tests.report.reading import subject
from tests.support import counts

UNDER_WAY = {"stopping": {"demands": 90000}, "campaigns": counts(60000)}


@pytest.mark.parametrize(
    ("sections", "cause"),
    [
        (SECTIONS["blocked"], "a blocker stands"),
        (SECTIONS["rejected"], "the failures reject the claim"),
        (UNDER_WAY | {"campaigns": counts(20000)}, "the plan is not finished"),
    ],
)
def test_a_figure_that_is_not_earned_is_marked_beside_its_formula_and_its_bound(tmp_path, sections, cause):
    case = subject(tmp_path, **sections)
    assert workings(case, case.case.decide_with).cautions[0].value == f"because {cause}."
    assert f"No bound is demonstrated, because {cause}." in comparison(case).table.caption


def test_a_figure_that_is_earned_is_not(tmp_path):
    case = subject(tmp_path, campaigns=counts(50000))
    assert not workings(case, "classical").cautions
    assert "demonstrated" not in comparison(case).table.caption


@pytest.mark.parametrize(
    ("sections", "ending"),
    [
        (UNDER_WAY, "It does not shorten the plan that is under way."),
        ({"campaigns": counts(60000, 1)}, "these failures still count against this one."),
        (UNDER_WAY | {"campaigns": counts(60000, 2)}, "these failures still count against this one."),
        ({"campaigns": counts(20000)}, "would then need."),
    ],
)
def test_the_size_of_a_new_test_is_not_offered_as_a_way_to_pass_this_one(tmp_path, sections, ending):
    tables = sensitivity(subject(tmp_path, oracle=MEASURED, **sections)).tables
    assert [table.caption.endswith(ending) for table in tables if "Saving" in table.headings] == [True, True]


def test_an_unattainable_claim_is_not_said_to_lack_tests(tmp_path):
    case = subject(tmp_path, oracle=MAYBE_BLIND, stopping={"demands": 10**6}, campaigns=counts(10**6))
    assert evidence(case).plan.endswith("no size would have reached 99%.")
    assert "asks more" not in comparison(case).lead
    assert "stays just out of the shaded corner" in support(case, 160).caption


@pytest.mark.parametrize(("prior", "helps"), [({"equivalent_demands": 5000}, True), ({"a": 3, "b": 1}, False)])
def test_a_prior_is_said_to_save_tests_only_if_it_does(tmp_path, prior, helps):
    lead = comparison(subject(tmp_path, priors={"beta": prior}, campaigns=counts(50000))).lead
    assert ("the belief makes up the difference" in lead) is helps


def test_an_overruled_posterior_says_so(tmp_path):
    (figure,) = view_of(subject(tmp_path, **SECTIONS["rejected"]), "beta").charts()
    assert figure.caption.endswith("The failures reject the claim all the same.")


def test_the_argument_says_what_a_supported_verdict_takes_on_trust(tmp_path):
    bare = argument(subject(tmp_path, campaigns=counts(50000)))
    assert "G3, G4 and G5 are undeveloped" in bare.standing
    assert "on trust" in bare.standing
    assert "diamond" in bare.key
    defended = argument(subject(tmp_path, campaigns=counts(50000), defences=DEFENCES))
    assert "on trust" not in defended.standing
    assert defended.key.endswith("circles are evidence and ovals are assumptions.")
