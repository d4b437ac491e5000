"""The warnings about what a dossier says or cites, but does not check."""

import gzip
from fractions import Fraction

import pytest

from assure.dossier.figures_in_words import figures_in
from tests.dossier.valve import HEAD, assessed, messages, write_hourly, write_part
from tests.support import results, write_yaml


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("The pair fails on at most 1e-6 of demands", "1e-6"),
        ("It fails on at most **0.1 %** of all braking requests.", "1e-3"),
        ("It fails to shut the barrier in at most 1 in 2,000 surges", "1/2000"),
        ("It fails on fewer than one in a million stops", "1e-6"),
        ("It fails at most once in 10 000 years", "1e-4"),
        ("It fails at most twice a year", "2"),
        ("It fails on at most 1/1500 of calls", "1/1500"),
        ("There are at most 2.8 failures per million miles", "2.8e-6"),
        ("No more than 1 dangerous failure in 10^6 hours", "1e-6"),
        ("The dangerous failure rate is below 3×10⁻⁷ per hour", "3e-7"),
        ("The failure rate of version 3.1 is below 10-7/h", "1e-7"),
        ("Loss of braking is rarer than 1E-9 per flight hour", "1e-9"),
        ("PFDavg < 0.001", "1e-3"),
        ("The probability of failure on demand is 2.5 x 10^-4 or less", "2.5e-4"),
        ("The probability that it fails is below 0,001.", "1e-3"),
        ("The relay has 100 FIT", "1e-7"),
        ("Its reliability is at least 99.9%, with 95% confidence", "0.999"),
        ("It is 99.9 percent reliable", "0.999"),
        ("It succeeds on 99.9% of attempts", "0.999"),
        ("The valve shuts on 99.99% of demands", "0.9999"),
        ("It has an MTBF of at least 1,500 h", "1/1500"),
        ("The mean time between\nfailures exceeds 2 million hours", "5e-7"),
        ("A 5000-hour MTBF is met", "1/5000"),
    ],
)
def test_a_figure_is_found_as_people_write_it(text, value):
    assert {figure.value for figure in figures_in(text)} == {Fraction(value)}


@pytest.mark.parametrize(
    "text",
    [
        "The controller, version 3.1, is fit for service",
        "It fails safe within 0.5 s",
        "It fails safe when the supply drops below 80% of nominal",
        "On a failure, 2 out of 3 channels vote to trip",
        "No test fails, and 100% of branches are covered",
        "The tests cover 95% of branches",
        "The position is correct to 1e-6 m",
        "Its reliability is shown with 99% confidence",
        "The failure rate meets IEC 61508-3, clause 7.4, for SIL 2",
        "The MTBF is as the supplier states",
        "Hazards 3 and 7 are closed, and 2 fit the plan",
        "The gauge drifts by less than 0.5% per year",
        "The self-test runs once a day",
    ],
)
def test_other_numbers_are_no_figure(text):
    assert list(figures_in(text)) == []


ALONE = {"G2": {"bound": None, "supportedBy": "Sn1"}, "Sn2": None}


@pytest.mark.parametrize(
    ("text", "changes", "warns"),
    [
        ("It fails on at most 1e-6 of demands", {"G2": {"bound": None}}, True),
        ("It fails on at most 1.2e-2 of demands", {"G2": {}}, False),
        # Sn1's case claims 1e-2.
        ("It fails on at most 1 in 100 demands", ALONE, False),
        ("It has a reliability of 99%", ALONE, False),
        ("It has a reliability of 99%", ALONE | {"G2": {"bound": None, "supportedBy": ["Sn1", "Sn3"]}}, False),
        ("It fails on at most 1e-6 of demands", ALONE, True),
        ("It has a reliability of 99% over 2,000 demands", ALONE, True),
        ("Its failure rate is at most 1e-2 per hour", ALONE, True),
        ("It fails on at most 1e-2 of demands", ALONE | {"Sn1": {"share": 2}}, True),
        ("It fails on at most 1e-2 of demands", {"G2": {"bound": None}}, True),
    ],
)
def test_a_figure_in_words_warns_unless_something_checks_it(folder, text, changes, warns):
    found = assessed(folder, changes | {"G2": changes["G2"] | {"text": text}})
    expected = [("figure-in-words", "warning")] if warns else []
    assert [(each["code"], each["severity"]) for each in found["findings"]] == expected
    assert found["verdict"] == "supported"


def test_the_remedy_for_an_mtbf_in_words_gives_a_budget(folder):
    write_hourly(folder, "open", "1e-3/h")
    goal = ALONE["G2"] | {"text": "It has an MTBF of 1,500 hours"}
    assert "is 1/1500 h" in messages(assessed(folder, ALONE | {"G2": goal}))["figure-in-words"]
    assert list(messages(assessed(folder, ALONE | {"G2": goal | {"bound": "1/1500 h"}}))) == ["over-budget"]
    assert messages(assessed(folder, ALONE | {"G2": goal | {"text": "It has an MTBF of 1,000 hours"}})) == {}


@pytest.mark.parametrize(("hours", "codes"), [("100", []), ("1,000", ["figure-in-words"])])
def test_a_reliability_is_its_cases_claim_only_over_the_same_mission(folder, hours, codes):
    requirement = {"reliability": "90% over 100 h", "confidence": "99%"}
    write_part(folder, "open", requirement=requirement, campaigns=[{"id": "rig", "exposure": 5000, "failures": 0}])
    goal = ALONE["G2"] | {"text": f"It has a reliability of 90% over {hours} hours"}
    assert list(messages(assessed(folder, ALONE | {"G2": goal}))) == codes


def test_the_title_over_a_list_of_cases_is_a_goals_text(folder):
    dossier = HEAD | {"title": "Both fail on at most 1e-6 of demands", "cases": ["open.yaml", "shut.yaml"]}
    assert "Write an `argument`" in messages(results(write_yaml(folder / "dossier.yaml", dossier)))["figure-in-words"]


JUNIT = '<testsuite><testcase classname="brake" name="holds">%s</testcase></testsuite>'
FAILED = (JUNIT % "<failure/>").encode()
LOG = b'{"assure_log": 1, "seed": 1, "profile": "p", "version": "2.0", "shard": "1/1"}\n{"id": 0, "outcome": "%s"}\n'


@pytest.mark.parametrize(
    ("name", "content", "failure"),
    [
        ("unit.xml", FAILED, "holds"),
        ("unit.xml.gz", gzip.compress(FAILED, mtime=0), "holds"),
        ("unit.txt", b"1..2\nok 1 - opens\nnot ok 2 - holds\n", "holds"),
        ("unit.csv", b"test,outcome\nopens,pass\nholds,fail\n", "holds"),
        ("rig.csv", b"outcome\npass\nfail\n", "rig.csv:3"),
        ("run.jsonl", LOG % b"fail", "run.jsonl:2"),
        ("run.jsonl", LOG % b"pass", None),
        ("unit.xml", (JUNIT % "").encode(), None),
        ("unit.xml", (JUNIT % "<skipped/>").encode(), None),
        ("unit.xml", b"<testsuite><testca", None),
        ("review.md", b"# Review\n\nOne test may fail, as designed.\n", None),
        ("review.pdf", b"%PDF-1.7\n\xff\x00", None),
        ("review.docx", b"PK\x03\x04 damaged", None),
        ("review.gz", b"\x1f\x8b damaged", None),
        ("photo.png", bytes(range(256)), None),
    ],
)
def test_a_document_warns_if_it_is_a_test_report_with_a_failure(folder, name, content, failure):
    (folder / name).write_bytes(content)
    found = assessed(folder, {"Sn3": {"file": name}})
    assert found["verdict"] == "supported"
    assert list(messages(found)) == (["failing-document"] if failure else [])
    assert all(each["severity"] == "warning" and failure in each["statement"] for each in found["findings"])


def test_a_failure_is_found_at_the_end_of_a_long_table(folder):
    (folder / "rig.csv").write_text("outcome\n" + "pass\n" * 200_000 + "fail\n")
    assert "rig.csv:200002" in messages(assessed(folder, {"Sn3": {"file": "rig.csv"}}))["failing-document"]


def test_a_failing_report_may_back_an_objection_but_not_its_answer(folder):
    (folder / "unit.xml").write_bytes(FAILED)
    objection = {"CSn1": {"text": "A test fails", "challenges": "G3", "file": "unit.xml"}}
    assert "failing-document" not in messages(assessed(folder, objection))
    answer = {"CSn2": {"text": "It was run again", "challenges": "CSn1", "file": "unit.xml"}}
    assert "under CSn2," in messages(assessed(folder, objection | answer))["failing-document"]
