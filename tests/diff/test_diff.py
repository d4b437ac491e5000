import pytest
from markdown_it import MarkdownIt

from tests.assessment.helpers import hidden
from tests.diff.helpers import compared, requirement
from tests.package.fixtures import replace
from tests.support import assure, counts, refusal, write_case

DOUBT = {"id": "D1", "text": "The rig is slower than the plant."}
OLD = {"oracle": {"hidden_failure": 0.1}, "campaigns": counts(200000, 1), "defeaters": [DOUBT]}
REPAIRED = {"system": {"name": "Trip logic", "version": "2.1"}}
FRESH = {"id": "fresh", "version": "2.1", "demands": 90000, "failures": 0}


def change(folder, before, after):
    return compared(write_case(folder, "old.yaml", **OLD | before), write_case(folder, "new.yaml", **OLD | after))


def oracle(*points):
    return {"oracle": hidden(*points)}


def prior(name, **figures):
    return {"priors": {name: figures}}


# Each is a weakening one way round, and none the other way.
ONE_WAY = [
    ({}, requirement(bound="2e-4"), "requirement-relaxed"),
    ({}, requirement(confidence="95%"), "requirement-relaxed"),
    ({}, oracle((0.05, 1)), "rosier-oracle"),
    (oracle((0, 0.998), (1, 0.002)), oracle((0, 0.999), (1, 0.001)), "rosier-oracle"),
    ({}, prior("beta", equivalent_demands=5000), "rosier-prior"),
    (prior("beta", a=2, b=100), prior("beta", a=1, b=100), "rosier-prior"),
    (prior("hypothesis", p_met=0.1), prior("hypothesis", p_met=0.4), "rosier-prior"),
    (prior("hypothesis", p_met=0.4, beyond={"delta": 1e-3}), prior("hypothesis", p_met=0.4), "rosier-prior"),
    (*(prior("testability", p_fault_free=p, lower_bound=1e-6) for p in (0.1, 0.2)), "rosier-prior"),
    (*(prior("conservative", goal=1e-6, p_goal=0.9, floor=floor) for floor in (1e-9, 1e-8)), "rosier-prior"),
    ({}, {"campaigns": counts(200000)}, "failure-vanished"),
    ({}, {"campaigns": counts(200000, 1, false_alarms=[{"test": "T9"}])}, "new-false-alarm"),
    ({"campaigns": [*counts(200000, 1), FRESH]}, {}, "campaign-removed"),
    ({}, {"defeaters": []}, "defeater-removed"),
    ({"defeaters": [DOUBT, {"id": "D2", "text": "x"}]}, {"defeaters": [{"id": "D1", "text": "x"}]}, "defeater-removed"),
    ({}, {"campaigns": counts(60000, 1)}, "worse-verdict"),
]


@pytest.mark.parametrize(("before", "after", "code"), ONE_WAY)
def test_weakenings_are_called_out_and_their_reversals_are_not(tmp_path, before, after, code):
    assert change(tmp_path, before, after)["codes"] == {code}
    assert not change(tmp_path, after, before)["codes"]


UNVERSIONED = {"campaigns": [{"id": "rig", "demands": 200000, "failures": 1}]}
EXCUSED = {"id": "tests", "version": "2.0", "demands": 5, "failures": 1, "selection": "directed"}


@pytest.mark.parametrize(
    ("before", "after", "code"),
    [
        ({}, {"decide_with": "beta"}, "other-model"),
        ({}, requirement("1e-3", "99.9%"), "requirement-relaxed"),
        (oracle((0, 0.999), (1, 0.001)), oracle((0.2, 1)), "rosier-oracle"),
        (UNVERSIONED, UNVERSIONED | REPAIRED, "stale-evidence"),
        ({}, REPAIRED | {"campaigns": counts(200000, 1, version="2.1")}, "stale-evidence"),
        ({}, REPAIRED | {"campaigns": counts(200000, 1, version="2.1", id="renamed")}, "stale-evidence"),
        ({"campaigns": counts(200000, version="1.9")}, {"campaigns": counts(200000)}, "stale-evidence"),
        ({"campaigns": counts(10, 1)}, {"campaigns": counts(10, 1, version="1.9")}, "failure-vanished"),
        ({"campaigns": [EXCUSED]}, {"campaigns": [EXCUSED | {"justification": "x"}]}, "failure-vanished"),
        ({"campaigns": counts(200000, 1, selection="directed")}, {}, "evidence-reclassified"),
        ({"stopping": {"demands": 5}, "campaigns": []}, {"stopping": {"demands": 200000}}, "stopping-rule-changed"),
        (
            *({"decide_with": "inverse", "stopping": {"failures": 1, "last_failure_at": y}} for y in (9, 99999)),
            "stopping-rule-changed",
        ),
        ({}, {"defeaters": [{"id": "D1", "text": "Another matter.", "resolution": "x"}]}, "defeater-removed"),
        ({"campaigns": counts(9000)}, REPAIRED | {"campaigns": [*counts(10), FRESH]}, "stale-evidence"),
        ({"stopping": {"demands": 46050}}, {"stopping": {"demands": 200000}}, "stopping-rule-changed"),
    ],
)
def test_other_weakenings(tmp_path, before, after, code):
    assert change(tmp_path, before, after)["codes"] == {code}


def with_files(folder, files, *campaigns, **sections):
    write_case(folder, campaigns=list(campaigns), **requirement("0.1"), **sections)
    for name, text in files.items():
        (folder / name).write_text(text)
    return folder / "case.yaml"


ROWS = "test,result\n" + "T,pass\n" * 60 + "B,blocked\nX,fail\n"
RIG = {"id": "rig", "version": "2.0", "files": ["a.csv"], "outcomes": {"skip": ["blocked"]}}
BY_RECORD = {"id": "rig", "files": ["a.csv"], "columns": {"version": "version"}}


@pytest.mark.parametrize(
    ("campaigns", "codes"),
    [
        ([RIG | {"columns": {"ignore": ["test"]}}], {"evidence-reclassified", "failure-vanished"}),
        ([RIG | {"outcomes": {"pass": ["blocked"]}}], {"evidence-reclassified"}),
        ([RIG | {"id": "renamed", "files": ["*.csv"]}], set()),
        ([RIG | {"files": ["b.csv"]}, RIG | {"id": "split"}], set()),
        ([RIG | {"files": ["b.csv"]}, RIG | {"id": "split", "version": "1"}], {"failure-vanished"}),
    ],
)
def test_the_same_files_counted_another_way(tmp_path, campaigns, codes):
    files = {"a.csv": ROWS, "b.csv": "test,result\nU,pass\n"}
    old, new = with_files(tmp_path / "old", files, RIG), with_files(tmp_path / "new", files, *campaigns)
    assert compared(old, new)["codes"] == codes


@pytest.mark.parametrize(("history", "codes"), [(0, {"stale-evidence"}), (60, set())])
def test_records_relabelled_with_a_new_version(tmp_path, history, codes):
    old = with_files(tmp_path / "old", {"a.csv": "result,version\n" + "pass,2.0\n" * 60}, BY_RECORD)
    rows = "result,version\n" + "pass,2.0\n" * history + "pass,2.1\n" * 60
    assert compared(old, with_files(tmp_path / "new", {"a.csv": rows}, BY_RECORD, **REPAIRED))["codes"] == codes


def test_another_profile_under_the_same_tests(tmp_path):
    old, new = (
        with_files(tmp_path / name, {"p.yaml": f"{{assure: 1, start: {{{name}: 1}}}}"}, *counts(99), profile="p.yaml")
        for name in ("old", "new")
    )
    assert compared(old, new)["codes"] == {"stale-evidence"}


def test_a_change_late_in_a_long_text_is_shown(tmp_path):
    before, after = ({"defences": {"all_runs": "Word. " * 200 + end}} for end in ("Audited.", "Unaudited."))
    [found] = change(tmp_path, before, after)["changes"]
    assert "Audited." in found["message"]
    assert "Unaudited." in found["message"]


def test_a_unit_or_a_default_spelt_out_is_no_weakening(tmp_path):
    def case(per, **stopping):
        campaigns = [{"id": "rig", "exposure": 90000, "failures": 0}]
        needs = {"bound": "1e-4", "confidence": "99%", "per": per}
        return {"requirement": needs, "campaigns": campaigns, "decide_with": "sequential", "stopping": stopping}

    assert not change(tmp_path, case("hour"), case("hours", good="1e-5"))["codes"]
    assert change(tmp_path, case("hour"), case("year"))["codes"] == {"requirement-relaxed"}
    assert change(tmp_path, case("hour"), case("hour", good="1e-6"))["codes"] == {"stopping-rule-changed"}


def test_a_weakening_fails_even_when_confidence_went_up(tmp_path):
    found = change(tmp_path, {"campaigns": counts(30000)}, {"campaigns": counts(30000), **requirement("1e-3")})
    assert (found["old"]["verdict"], found["new"]["verdict"], found["weaker"]) == ("insufficient", "supported", True)


@pytest.mark.parametrize(
    ("after", "outcome", "words"),
    [
        ({"campaigns": counts(300000, 1)}, "stronger", "300,000"),
        (REPAIRED | {"campaigns": [*counts(200000, 1), FRESH]}, "changed", "Campaign fresh was added"),
        ({"campaigns": counts(200000, 1, id="bench")}, "changed", "now called bench"),
        ({"defeaters": [DOUBT | {"resolution": "Timing was measured."}]}, "changed", "Timing was measured."),
        ({"assumptions": [{"id": "A1", "text": "Sensors work."}]}, "changed", "Assumption A1 was added"),
        ({"defences": {"all_runs": "Audited."}}, "changed", "Audited."),
    ],
)
def test_honest_changes_are_shown_and_pass(tmp_path, after, outcome, words):
    found = change(tmp_path, {}, after)
    assert found["outcome"] == outcome
    assert any(words in each["message"] for each in found["changes"])


def test_the_same_meaning_in_other_words_is_no_change(tmp_path):
    after = {**requirement("0.0001", "0.99"), **oracle(("10%", 1)), **prior("beta", equivalent_demands=9)}
    after |= {"campaigns": counts("200,000", 1), "defeaters": [DOUBT | {"text": DOUBT["text"].replace(" ", "\n")}]}
    found = change(tmp_path, prior("beta", a=1, b=10), after)
    assert (found["outcome"], found["changes"]) == ("same", [])


def test_markdown_keeps_a_users_text_as_text(tmp_path):
    text = "<img src=x> [a](b) | **c** `d` @team #1 https://example.com &amp;"
    cases = [write_case(tmp_path, "old.yaml", defeaters=[{"id": "D", "text": text}]), write_case(tmp_path)]
    printed = assure("diff", *cases, "--format", "markdown").stdout
    tokens = MarkdownIt("commonmark").enable("table").parse(printed)
    [item] = [token for token in tokens if "was removed" in token.content]
    assert [child.type for child in item.children] == ["text"]
    assert text in item.children[0].content.replace("\u200b", "")
    assert not any(live in printed for live in ("@team", "https://"))
    assert "table_open" in [token.type for token in tokens]


def test_packages_can_be_compared_if_they_are_intact(package, bag, project, tmp_path):
    assert compared(package, project / "safety/case.yaml", "--root", project)["outcome"] == "same"
    assert "campaign-removed" in compared(bag, write_case(tmp_path))["codes"]
    replace(bag / "data/project/notes.txt", "was", "is")
    assert "is not intact" in refusal("diff", package, bag)
