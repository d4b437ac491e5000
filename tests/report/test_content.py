"""What the report says. Expected figures are worked out here, or are published ones."""

import hashlib
import math
import re

import pytest

from tests.report import gallery
from tests.report.reading import charts, first_page, html_of, quick_html, section, words
from tests.support import counts

EVERY_CHART = [
    "the testing that each model requires",
    "confidence against the amount of testing",
    "the two risks",
    "the testing required against r",
    "the testing required against the confidence",
    "the testing required against the bound",
    "the average length of the test",
    "with the two boundaries",
    "the prior and the posterior",
    "of being fault-free, against testing",
    "against the prior's lower bound",
]


def test_one_demand_short_is_not_rounded_up_to_the_requirement(built):
    assert 0.98999 < 1 - (1 - 1e-4) ** 46049 < 0.99
    page = first_page(html_of(built("insufficient")))
    assert "98.99% confidence achieved" in page
    assert "1 more failure-free demand is needed, for 46,050 in all" in page


def test_a_doubt_that_only_approaches_its_limit_is_shown_above_it(built):
    models = section(html_of(built("unattainable")), "models")
    assert "≤ 0.01001" in models
    assert "with a chance of at most 1.01%" in models


def test_a_confidence_that_the_failures_overrule_is_not_called_achieved(built):
    markup = html_of(built("rejected"))
    assert "Overruled" in first_page(markup)
    assert "achieved" not in first_page(markup)
    assert "beta (decides) 99.9999% overruled" in section(markup, "models")
    assert "would support the claim" not in section(markup, "sensitivity")


def test_the_first_page_counts_what_is_undefended_or_open(built):
    page = first_page(html_of(built("crowded")))
    assert "5 undefended assumptions and 1 open defeater" in page
    assert "every open defeater is answered" in page


def test_a_plan_says_so_and_marks_no_testing_on_a_logarithmic_axis(built):
    markup = html_of(built("plan"))
    assert "this is a plan" in first_page(markup)
    assert "46,050 failure-free demands are needed" in first_page(markup)
    [chart] = [svg for alt, svg in charts(markup).items() if "confidence against the amount" in alt]
    assert "This case, off the scale" in chart


@pytest.mark.parametrize(
    ("sections", "undeveloped"),
    [
        ({}, []),
        ({"campaigns": counts(46049)}, ["G2"]),
        ({"defences": gallery.DEFENCES | {"oracle": None}}, ["G3"]),
        ({"defences": gallery.DEFENCES | {"independence": None}}, ["G4"]),
        ({"campaigns": [{"id": "rig", "demands": 46050, "failures": 0}]}, ["G5"]),
        ({"campaigns": counts(46050, version="1.9")}, ["G2", "G4", "G5"]),
    ],
)
def test_what_is_unsupported_is_undeveloped(tmp_path, sections, undeveloped):
    sections = {"campaigns": counts(46050), "defences": gallery.DEFENCES} | sections
    sections["defences"] = {key: text for key, text in sections["defences"].items() if text}
    markup = quick_html(tmp_path, **sections)
    assert re.findall(r">(G\d)</th><td>[^<]*<strong[^>]*>Undeveloped", markup) == undeveloped
    assert markup.count('class="undeveloped"') == len(undeveloped)


def test_the_ledger_adds_up_and_names_every_failure_and_file(built):
    folder = built("files")
    table = re.search(r'<table class="ledger">.*?</table>', html_of(folder), re.DOTALL)[0]
    cells = [int(cell.replace(",", "").replace("−", "-")) for cell in re.findall(r'<td class="number">(.*?)<', table)]
    # Of 3,000 named tests 6 were skipped, and two of the three failures are false alarms. One directed test failed.
    assert cells[-2:] == [sum(cells[:-2:2]), sum(cells[1:-2:2])] == [3000 - 6 + 1, 3 - 2 + 1]
    assert "with 2 failures and 2 false alarms" in first_page(html_of(folder))
    evidence = section(html_of(folder), "evidence")
    assert "Reported as failed: T-0007; T-0142; T-0900." in evidence
    assert "T-0142 The reference model overflowed. T-0900 No justification." in evidence
    assert hashlib.sha256((folder / "rig.csv").read_bytes()).hexdigest() in evidence


def test_a_file_from_another_version_is_not_shown_as_a_clean_run(tmp_path):
    (tmp_path / "runs.csv").write_text("version,outcome\n1.9,fail\n2.0,pass\n2.0,pass\n")
    campaign = {"id": "rig", "files": ["runs.csv"], "columns": {"version": "version"}}
    evidence = section(quick_html(tmp_path, campaigns=[campaign]), "evidence")
    assert "rig, on all versions 3 1 Excluded: run on version 1.9 −1 −1 Counted 2 0" in evidence
    assert "These counts are for version 2.0 only" in evidence


def test_the_digest_is_made_as_the_appendix_says(built):
    folder = built("files")
    names = ["case.yaml", "oracle.txt", "rig.csv"]
    listing = "".join(f"{hashlib.sha256((folder / name).read_bytes()).hexdigest()}  {name}\n" for name in names)
    assert hashlib.sha256(listing.encode()).hexdigest() in first_page(html_of(folder))


def test_the_oracle_section_gives_the_cost_of_a_known_miss_rate(tmp_path):
    markup = quick_html(tmp_path, oracle={"hidden_failure": "0.5"}, campaigns=counts(50000))
    required = math.ceil(math.log(0.01) / math.log1p(-0.5e-4))
    ideal, real = (math.floor((1 - (1 - rate) ** 50000) * 1e4) / 100 for rate in (1e-4, 0.5e-4))
    expected = f"gives {ideal}% confidence in place of {real}%, and requires 46,050 demands in place of {required:,}"
    assert expected in section(markup, "oracle")


def test_the_profile_section_gives_shares_fit_and_bounds(built):
    text = section(html_of(built("profile")), "profile")
    # One first event, 75% OPEN, and on average one more, 50% OPEN.
    assert "The expected length is 2. The shares of all events are OPEN 62.5%, READ 37.5%." in text
    assert "no sign of a mismatch" in text
    demands, bound = re.search(r"at least 1 (\d+) 0 0 ([\d.]+)", text).groups()
    assert 0 <= float(bound) - (1 - 0.01 ** (1 / int(demands))) < 1e-4


def test_every_chart_is_drawn_where_it_applies_and_marks_this_case(built):
    drawn = charts(html_of(built("supported")))
    assert [subject for subject in EVERY_CHART if not any(subject in alt for alt in drawn)] == []
    assert all("this case" in svg.lower() for svg in drawn.values())
    assert not [alt for alt in charts(html_of(built("fault-free"))) if "classical" in alt or "risks" in alt]


def test_confidence_that_has_fallen_back_is_explained_and_not_charted_as_met(tmp_path):
    oracle = {"hidden_failure": [{"r": 0, "probability": "0.999"}, {"r": 1, "probability": "0.001"}]}
    markup = quick_html(
        tmp_path,
        requirement={"bound": "1e-3", "confidence": "95%"},
        decide_with="beta",
        oracle=oracle,
        priors={"beta": {"a": "0.5", "b": 800}},
        campaigns=counts(10**9),
    )
    assert "It has since fallen back" in section(markup, "models")
    assert "Confidence can fall as testing goes on" in section(markup, "models")
    assert "out of reach" in next(iter(charts(markup).values()))


def test_a_stated_prior_is_shown_as_stated(built):
    assert "Confidence before any test 90%" in section(html_of(built("supported")), "other-models")


@pytest.mark.parametrize(
    "model", ["classical", "inverse", "sequential", "beta", "hypothesis", "testability", "conservative"]
)
@pytest.mark.parametrize("demands", [0, 30000])
def test_any_model_can_decide(tmp_path, model, demands):
    sections = {"priors": gallery.PRIORS, "oracle": gallery.MAYBE_BLIND, "stopping": {"failures": 3}}
    markup = quick_html(tmp_path, decide_with=model, campaigns=counts(demands, min(demands, 1)), **sections)
    assert re.findall(r"(\w+) \(decides\)", section(markup, "models")) == [model]
    assert f"The {model} model, which decides" in section(markup, "models")
    assert not re.search(r"\b(nan|inf|None|100\.0+%)\b", words(markup).replace("None of them", ""))
