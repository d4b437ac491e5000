"""Each way in which format 2 differs from format 1, and the findings about how files were read."""

import pytest
from scipy.stats import binom

from tests.support import UNIFORM_PRIOR, assure, counts, refusal, results, write_case, write_yaml

REQUIREMENT = {"bound": "1%", "confidence": "99%", "failure": "The valve stays open."}
DEFENCES = dict.fromkeys(["profile", "independence", "oracle", "same_software", "stopping_rule", "all_runs"], "See R1.")
PASSES = "".join(f"T{number},pass\n" for number in range(500))


def case(folder, format, files=None, **sections):
    for name, text in (files or {}).items():
        (folder / name).write_text(text, "utf-8")
    return write_case(folder, **{"assure": format, "requirement": REQUIREMENT, **sections})


def from_files(**keys):
    return [{"id": "rig", "version": "2.0", "files": ["a.csv"], **keys}]


def finding(path, code):
    """Return the level and the message of the finding, or (None, "") if it is not raised."""
    found = [each for each in results(path)["findings"] if each["code"] == code]
    if not found:
        return None, ""
    [only] = found
    assert "`" not in only["statement"]
    return "blocker" if only["blocks"] else only["severity"], only["message"]


def alarms(number):
    return [{"test": f"T{index}", "justification": "The probe fell off."} for index in range(number)]


def test_the_results_give_the_format_and_the_same_figures(tmp_path):
    first, second = (results(case(tmp_path, format, campaigns=counts(500))) for format in (1, 2))
    assert [(each["assure"], each["format"]) for each in (first, second)] == [(1, 1), (1, 2)]
    assert (first["verdict"], first["models"]) == ("supported", second["models"])
    assert first["content_digest"] != second["content_digest"]


def test_each_new_key_is_in_the_digest(tmp_path):
    files = {"a.csv": "test,result,ms,kind\nT1,pass,1,a\n", "status": "0\n"}
    variants = [
        {"campaigns": from_files()},
        {"campaigns": from_files(), "requirement": REQUIREMENT | {"failure": "It is late."}},
        {"campaigns": from_files(), "oracle": {"hidden_failure": 0, "pass_if": {"ms": 1}}},
        *({"campaigns": from_files(pass_if={"ms": {"at_most": limit}})} for limit in (4, 5)),
        {"campaigns": from_files(only={"kind": "a"})},
        {"campaigns": from_files(one_demand_per="file")},
        {"campaigns": from_files(exit_status_files=["status"])},
    ]
    digests = {results(case(tmp_path, 1, files, **sections))["content_digest"] for sections in variants}
    assert len(digests) == len(variants)


def test_a_profile_stays_in_format_1(tmp_path):
    write_yaml(tmp_path / "use.yaml", {"assure": 1, "start": {"a": 1}})
    assert results(case(tmp_path, 2, profile="use.yaml"))["format"] == 2
    write_yaml(tmp_path / "use.yaml", {"assure": 2, "start": {"a": 1}})
    assert "Write `assure: 1`" in refusal("check", tmp_path / "case.yaml")


@pytest.mark.parametrize(
    ("sections", "words"),
    [
        ({"requirement": REQUIREMENT | {"failure": None}}, "requirement.failure: missing"),
        ({"requirement": REQUIREMENT | {"failure": "TBD"}}, "A placeholder does not count"),
        ({"decide_with": "beta"}, "needs a prior"),
        ({"decide_with": "beta", "priors": {"beta": {"justification": "None."}}}, "needs a prior"),
        ({"decide_with": "beta", "stopping": {"demands": 500}}, "needs a prior"),
        ({"decide_with": "sequential", "stopping": {"demands": 500}}, "restore the model"),
        ({"decide_with": "inverse", "stopping": {"demands": 500, "failures": 1}}, "restore the model"),
        (UNIFORM_PRIOR | {"stopping": {"demands": 500}}, "restore the model"),
    ],
)
def test_what_only_format_2_refuses(tmp_path, sections, words):
    assert results(case(tmp_path, 1, **sections))["verdict"] == "insufficient"
    [line] = refusal("check", case(tmp_path, 2, **sections)).splitlines()
    assert words in line


@pytest.mark.parametrize("typed", [0, "yes"])
def test_a_failure_is_defined_in_words(tmp_path, typed):
    assert "takes a sentence" in refusal("check", case(tmp_path, 1, requirement=REQUIREMENT | {"failure": typed}))


def test_a_plan_may_be_removed_only_before_testing(tmp_path):
    switched = {"decide_with": "sequential", "stopping": {"demands": 500}}
    assert "remove the planned size" in refusal(
        "check", case(tmp_path, 2, **switched, campaigns=counts(9, 1, version="1.0"))
    )
    assert "remove the" not in refusal("check", case(tmp_path, 2, **switched, campaigns=counts(9, 1)))


def test_a_failure_with_no_plan(tmp_path):
    assert binom.cdf(1, 700, 0.01) < 0.01 < binom.cdf(1, 600, 0.01)
    lenient = case(tmp_path, 1, campaigns=counts(700, 1))
    assert (results(lenient)["verdict"], finding(lenient, "optional-stopping")[0]) == ("supported", "warning")

    strict = case(tmp_path, 2, campaigns=counts(700, 1))
    level, message = finding(strict, "optional-stopping")
    assert (results(strict)["verdict"], level) == ("insufficient", "blocker")
    assert "A size chosen now does not count" in message and "test the new version afresh" in message
    assert "Demonstrated" not in assure("check", strict).stdout

    level, message = finding(case(tmp_path, 2, campaigns=counts(600, 1)), "optional-stopping")
    assert level == "blocker" and "stopping.demands" not in message and "test the new version afresh" in message


def test_both_ways_out_of_that_blocker_work(tmp_path):
    plan = {"stopping": {"demands": 700}}
    assert results(case(tmp_path, 2, **plan, campaigns=counts(700, 1)))["verdict"] == "supported"
    repaired = [*counts(700, 1, id="old", version="1.0"), *counts(700)]
    assert results(case(tmp_path, 2, **plan, campaigns=repaired))["verdict"] == "supported"


@pytest.mark.parametrize(("format", "level"), [(1, "note"), (2, "warning")])
def test_undefended(tmp_path, format, level):
    assert finding(case(tmp_path, format, defences=DEFENCES), "undefended") == (None, "")
    for key, sections in {
        "all_runs": {"defences": DEFENCES | {"all_runs": "TODO"}},
        "priors": {"defences": DEFENCES, **UNIFORM_PRIOR},
        "constant_rate": {"defences": DEFENCES, "requirement": REQUIREMENT | {"bound": "1e-3/h"}},
    }.items():
        found, message = finding(case(tmp_path, format, **sections), "undefended")
        assert found == level and "1 standard assumption:" in message and f"`{key}`" in message


@pytest.mark.parametrize(("format", "level"), [(1, "note"), (2, "warning")])
def test_a_claim_that_rests_on_false_alarms(tmp_path, format, level):
    assert binom.cdf(1, 700, 0.01) < 0.01 < binom.cdf(2, 700, 0.01)

    def excusing(number, demands=700):
        campaigns = counts(demands, number, false_alarms=alarms(number))
        return finding(case(tmp_path, format, stopping={"demands": 700}, campaigns=campaigns), "excused-failures")

    assert excusing(2)[0] == level and "2 false alarms" in excusing(2)[1]
    assert excusing(1) == excusing(2, demands=100) == (None, "")


def test_excused_failures_would_block_a_case_with_no_plan(tmp_path):
    campaigns = counts(700, 1, false_alarms=alarms(1))
    assert finding(case(tmp_path, 1, campaigns=campaigns), "excused-failures")[0] is None
    assert finding(case(tmp_path, 2, campaigns=campaigns), "excused-failures")[0] == "warning"


def test_excused_failures_would_make_a_bad_stretch(tmp_path):
    campaigns = [*counts(10_000), *counts(10, 5, id="last", false_alarms=alarms(5))]
    assert finding(case(tmp_path, 1, campaigns=campaigns), "excused-failures")[0] == "note"


@pytest.mark.parametrize(
    "model",
    [{}, UNIFORM_PRIOR, {"decide_with": "sequential"}, {"decide_with": "inverse", "stopping": {"failures": 1}}],
)
def test_justified_directed_failures_under_each_kind_of_model(tmp_path, model):
    directed = counts(20, 9, id="probe", selection="directed", justification="Outside the envelope.")
    path = case(tmp_path, 1, **model, campaigns=[*counts(600), *directed])
    assert results(path)["verdict"] == "supported"
    assert "9 failures in directed tests" in finding(path, "excused-failures")[1]


def test_an_excused_failure_weighs_as_its_class_does(tmp_path):
    def excusing(name):
        campaigns = [counts(size, id=each, **{"class": each})[0] for each, size in [("day", 50_000), ("night", 300)]]
        campaigns += counts(1, 1, id="alarm", false_alarms=alarms(1), **{"class": name})
        path = case(tmp_path, 1, classes={"day": "50%", "night": "50%"}, campaigns=campaigns)
        assert results(path)["verdict"] == "supported"
        return finding(path, "excused-failures")[0]

    assert (excusing("day"), excusing("night")) == (None, "note")


def test_an_unread_column(tmp_path):
    files = {"a.csv": "test,result,rig\nT1,pass,A\n"}
    level, message = finding(case(tmp_path, 1, files, campaigns=from_files()), "unread-column")
    assert level == "note" and "the column 'rig' of a.csv" in message and "[rig]" not in message
    assert "rig" in refusal("check", case(tmp_path, 2, campaigns=from_files()))
    ignoring = from_files(columns={"ignore": ["rig"]})
    assert finding(case(tmp_path, 1, campaigns=ignoring), "unread-column")[0] is None


@pytest.mark.parametrize(("format", "level"), [(1, "note"), (2, "warning")])
def test_an_ignored_column_that_shows_a_failure(tmp_path, format, level):
    def ignoring(retries):
        files = {"a.csv": f"test,result,retries\nT1,pass,0\nT2,pass,{retries}\n"}
        path = case(tmp_path, format, files, campaigns=from_files(columns={"ignore": ["retries"]}))
        return finding(path, "ignored-failures")

    assert ignoring(2)[0] == level and "'retries'" in ignoring(2)[1]
    assert ignoring(0)[0] is None


@pytest.mark.parametrize(
    ("table", "keys"), [("result\npass\npass\n", {}), ("test,result\nT1,pass\n", {"one_demand_per": "file"})]
)
def test_unnamed_demands(tmp_path, table, keys):
    assert finding(case(tmp_path, 1, {"a.csv": table}, campaigns=from_files(**keys)), "unnamed-demands")[0] == "note"
    assert "`repeats: independent`" in refusal("check", case(tmp_path, 2, campaigns=from_files(**keys)))
    for way_out in [{"repeats": "independent"}, {"selection": "directed"}, {"version": "1.0"}]:
        assert finding(case(tmp_path, 2, campaigns=from_files(**keys, **way_out)), "unnamed-demands")[0] is None


def test_failures_that_are_left_out(tmp_path):
    files = {"a.csv": "kind,test,result\n" + PASSES.replace("T", "real,T") + "drill,D1,fail\ndrill,D2,pass\n"}
    path = case(tmp_path, 2, files, campaigns=from_files(only={"kind": "real"}, justification="Drills cut the power."))
    level, message = finding(path, "failures-left-out")
    assert level == "note" and "1 failure (D1 at a.csv:502)" in message
    assert "1 failure in records that are left out" in finding(path, "excused-failures")[1]


def test_todo_may_be_a_skip_in_a_table_but_not_in_tap(tmp_path):
    files = {"a.csv": "test,result\nT1,pass\nT2,TODO\n", "a.tap": "1..2\nok 1 - a\nnot ok 2 - b # TODO\n"}
    campaigns = from_files(files=list(files), outcomes={"skip": ["TODO"]})
    evidence = results(case(tmp_path, 2, files, campaigns=campaigns))["evidence"]
    assert (evidence["demands"], evidence["failures"], evidence["skipped"]) == (3, 1, 1)


def test_a_runner_that_failed(tmp_path):
    def ending(status):
        files = {"a.csv": f"test,result\n{PASSES}", "status": f"{status}\n"}
        return finding(case(tmp_path, 2, files, campaigns=from_files(exit_status_files=["status"])), "runner-failed")

    assert ending(139)[0] == "note" and "status 139 in status" in ending(139)[1]
    assert ending(0)[0] is None


@pytest.mark.parametrize(("start", "level"), [("from-first-row", "note"), ("from-zero", None)])
def test_failures_before_the_first_reading(tmp_path, start, level):
    campaigns = from_files(running_totals=start, columns={"exposure": "hours", "failures": "trips"})
    files, requirement = {"a.csv": "hours,trips\n100,3\n900,3\n"}, REQUIREMENT | {"bound": "1e-2/h"}
    found, message = finding(case(tmp_path, 2, files, requirement=requirement, campaigns=campaigns), "failures-dropped")
    assert (found, "3 failures" in message) == (level, bool(level))


@pytest.mark.parametrize("of_the_case", [1, 2])
@pytest.mark.parametrize(
    ("format", "keys", "level"),
    [
        (1, {"share": "20%"}, None),
        (2, {"share": "20%"}, "warning"),
        (2, {"share": "20%", "justification": "TBD"}, "warning"),
        (2, {"share": "20%", "justification": "One surge in five cuts the supply."}, None),
        (2, {"share": 2}, None),
    ],
)
def test_a_dossier_of_either_format(tmp_path, of_the_case, format, keys, level):
    case(tmp_path, of_the_case, campaigns=counts(500))
    argument = {"G1": {"text": "It is safe", "supportedBy": "Sn1"}, "Sn1": {"case": "case.yaml", **keys}}
    head = {"assure": format, "id": "ALL", "title": "All", "system": {"name": "Plant", "version": "1"}}
    dossier = write_yaml(tmp_path / "dossier.yaml", head | {"argument": argument})
    found = results(dossier)
    assert (found["assure"], found["format"], found["cases"]["TRIP-01"]["format"]) == (1, format, of_the_case)
    assert (found["verdict"], finding(dossier, "unjustified")[0]) == ("supported", level)
