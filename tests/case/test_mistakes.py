"""Each mistake is one line: file:line:column, the key, the cause and a remedy."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

from assure.case.loading import load_case
from assure.common.errors import InputError
from tests.support import PLAN, assure_process, counts, refusal, write_case

REFUSED = Path(__file__).parent / "refused"
MENTIONS = json.loads((REFUSED / "expected.json").read_text())


@pytest.mark.parametrize("name", MENTIONS)
def test_refused_files(name):
    message = refusal("check", REFUSED / name)
    assert name in message
    for word in MENTIONS[name]["mentions"]:
        assert word in message.replace(str(REFUSED / name), "")


def test_all_mistakes_at_once(tmp_path):
    (tmp_path / "trip.yaml").write_text(
        "assure: 1\n"
        "id: a/b\n"
        "title: One\n"
        "title: Two\n"
        "system: {name: s, verison: 2}\n"
        "requirement:\n"
        "  bound: 1e-4\n"
        "  confidence: 99\n"
        "decide_with: testability\n"
        "campaigns:\n"
        "  - {id: a, demands: 5, failures: 6}\n"
        "  - {id: b, demands: 46.050, failures: 0}\n"
    )
    done = assure_process("check", "trip.yaml", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    wanted = [
        ("trip.yaml:1:1: oracle: missing.", "Add it, with hidden_failure."),
        ("trip.yaml:2:5: id: 'a/b' cannot name a folder.", "such as RPS-01."),
        ("trip.yaml:4:1: title: 'title' is given twice, first on line 3.", "Keep one."),
        ("trip.yaml:5:19: system.verison: unknown key.", "Did you mean version?"),
        ("trip.yaml:8:15: requirement.confidence: 99 is not a probability.", "Did you mean 99%?"),
        ("trip.yaml:9:14: decide_with: the testability model needs a prior.", "or choose another."),
        ("trip.yaml:11:25: campaigns[0].failures: 6 failures in only 5 demands.", "Correct one of them."),
        ("trip.yaml:12:22: campaigns[1].demands: '46.050' is ambiguous", "Write 46050 or 46.05e0."),
    ]
    for line, (start, remedy) in zip(done.stderr.splitlines(), wanted, strict=True):
        assert line.startswith(start)
        assert line.endswith(remedy)


def requirement(**changes):
    return {"requirement": PLAN["requirement"] | changes}


def prior(name, **figures):
    return {"priors": {name: figures}}


def campaign(**keys):
    return {"campaigns": [{"id": "rig", **keys}]}


def words(**groups):
    return campaign(files="r.csv", outcomes=groups)


HALF = {"r": 0, "probability": 0.5}
MISTAKES = [
    ({"assure": 3, "novel": 1}, "assure: format version '3' is not known"),
    ({"id": ".."}, "id: '..' cannot name a folder"),
    ({"title": ["a"]}, "title: expected text"),
    ({"system": "s"}, "system: expected keys and values"),
    ({"campaigns": {"id": "a"}}, "campaigns: expected a list"),
    ({"colour": "red"}, "colour: unknown key. Remove it"),
    ({"decide_with": "clasical"}, "Did you mean classical?"),
    ({"document": {"date": "02/03/2026"}}, "its order is ambiguous"),
    ({"document": {"date": "2026-02-30"}}, "is not a date"),
    (requirement(bound=1), "requirement.bound: 1 is out of range"),
    (requirement(bound="1e-31"), "requirement.bound: 1e-31 is out of range"),
    (requirement(bound=0), "only the testability model"),
    (requirement(confidence="100%"), "requirement.confidence: 100% is out of range"),
    (requirement(confidence="0.9999999999999999"), "too near 100%"),
    (requirement(per="demnad"), "Did you mean demand?"),
    (requirement(per="1000 hours"), "give one unit"),
    (requirement(mission=1.5), "requirement.mission: '1.5' is not a count"),
    (requirement(mission=0), "Give more than 0"),
    (requirement(mission="1,500", per="hour"), "ambiguous"),
    ({"oracle": {"hidden_failure": None}}, "oracle.hidden_failure: missing"),
    ({"oracle": {"hidden_failure": []}}, "add up to 0%"),
    ({"oracle": {"hidden_failure": [HALF]}}, "add up to 50%"),
    ({"oracle": {"hidden_failure": [{"r": 0, "probability": 0.01}] * 101}}, "limit of 100"),
    (prior("beta", a=1), "Give a and b; or mean and variance"),
    (prior("beta", a=1, b=2, mean=0.1, variance=0.01), "states a and b and mean and variance"),
    (prior("beta", mean=0.5, variance=0.25), "priors.beta.variance: no distribution"),
    (prior("beta", equivalent_demands=1, equivalent_failures=2), "more failures than"),
    (prior("beta", a="3e6", b="3e6"), "too extreme"),
    (prior("beta", a="1e-10", b=1), "too extreme"),
    (prior("hypothesis", p_met=0.4, beyond={"delta": 0}), "must be more than 0"),
    (prior("hypothesis", p_met=0.4, beyond={"delta": 0.9999}), "the bound plus delta"),
    (prior("testability", p_fault_free=0.1), "Give p_fault_free and lower_bound; or points"),
    (prior("testability", p_fault_free=0.1, lower_bound=0), "must be more than 0"),
    (prior("testability", points=[{"theta": 0, "probability": 0.5}]), "add up to 50%"),
    (prior("testability", points=[{"theta": 0, "probability": 0.01}] * 101), "limit of 100"),
    (prior("conservative", goal="1e-4", p_goal=0.9), "goal: must be below requirement.bound"),
    (prior("conservative", goal="1e-6", p_goal=0.9, floor="1e-5"), "floor: is above the goal"),
    ({"decide_with": "inverse"}, "stopping.failures: missing"),
    ({"stopping": {"good": "1e-4"}}, "stopping.good: must be above 0 and below"),
    ({"stopping": {"demands": "50.000"}}, "ambiguous"),
    (campaign(), "states no evidence"),
    (campaign(demands=5), "an omitted count is not a zero"),
    (campaign(demands=5, failures=None), "an omitted count is not a zero"),
    (campaign(exposure=5, failures=0), "the requirement is per demand. Give demands"),
    (campaign(demands=5, failures=0) | requirement(per="km"), "the requirement is per km. Give exposure"),
    (campaign(demands=5, failures=0) | requirement(bound="1 in 100 injections"), "add `demand: injection`"),
    (requirement(bound="2.8 per million", per="million miles"), "the bound has a multiplier too"),
    ({"oracle": {"hidden_failure": {"caught": 92, "of": 100}}}, "Seeded faults and mutants belong under `blind`"),
    ({"stopping": {"good": "1e-5/h"}}, "stopping.good: is per hour, but the requirement is per demand"),
    ({"classes": {"day": "66%", "night": "33%"}}, "the shares add up to 99%"),
    (campaign(files="r.csv", failures=0), "files or counts, not both"),
    (campaign(files="r.csv", columns={"exposure": "h"}), "columns.exposure: the requirement is per demand"),
    (campaign(files="r.csv", sha256={"r.csv": "abc"}), "not a SHA-256 digest"),
    (campaign(files="r.csv", encoding="ansi-ish"), "not a known encoding"),
    (campaign(files="r.csv", encoding="unicode_escape"), "not a known encoding"),
    (words(fail=["no go"], skip=["NO_GO"]), "'no go' is given two meanings"),
    (words(skip=["Timeout"]), "outcomes.skip: 'timeout' is always a failure"),
    (words(**{"pass": ["xfail"]}), "is always a failure"),
    (words(**{"pass": ["skipped"]}), "is never a pass"),
    (words(**{"pass": [""]}), "an empty outcome"),
    ({"campaigns": counts(5, repeats="independent")}, "applies only to a campaign with files"),
    ({"campaigns": counts(5, false_alarms=[{"test": "a"}])}, "more false alarms than failures"),
    ({"campaigns": counts(5, 2, false_alarms=[{"test": "a"}] * 2)}, "listed twice"),
    ({"campaigns": counts(5) + counts(6)}, "campaigns[1].id: 'rig' is used twice"),
    ({"defeaters": [{"id": "D", "text": "t"}] * 2}, "defeaters[1].id: 'D' is used twice"),
    ({"profile": "absent.yaml"}, "profile: absent.yaml matches no file"),
]


@pytest.mark.parametrize(("sections", "cause"), MISTAKES, ids=[cause for _, cause in MISTAKES])
def test_one_mistake_is_one_line(tmp_path, sections, cause):
    with pytest.raises(InputError, match=r"case\.yaml:\d+:\d+: ") as caught:
        load_case(write_case(tmp_path, **sections))
    [problem] = caught.value.problems
    assert cause in problem


def test_sizes_are_read_in_the_unit_of_the_case(tmp_path):
    assert load_case(write_case(tmp_path, stopping={"demands": "50,000"})).case.stopping.demands == 50_000
    hourly = load_case(write_case(tmp_path, **requirement(per="hour", mission="0.5"))).case
    assert hourly.requirement.mission == Fraction(1, 2)


@pytest.mark.parametrize("date", ["2026-03-02", "2026/3/2", "2026-03-02T10:00:00Z", "2 Mar 2026", "March 2, 2026"])
def test_dates(tmp_path, date):
    assert load_case(write_case(tmp_path, document={"date": date})).case.document.date == "2026-03-02"


def test_a_path_that_is_no_file(tmp_path):
    assert "cannot be read" in refusal("check", tmp_path / "absent.yaml")
    assert "cannot be read" in refusal("check", tmp_path)
