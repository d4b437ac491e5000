"""The keys that say how files are read: what they mean, and the mistakes that are found without any file."""

import json
from fractions import Fraction

import jsonschema
import pytest
from ruamel.yaml import YAML

from assure.case.conditions import Condition, Limit, Value
from assure.case.loading import load_case
from assure.common.errors import InputError
from tests.support import assure

CASE = """\
assure: {format}
id: VALVE
title: The valve shuts
system: {{name: Valve, version: "2.0"}}
requirement: {{bound: {bound}, confidence: 90%, failure: It stays open}}
oracle: {{hidden_failure: 0, {oracle}}}
campaigns:
  - id: rig
    {source}
    {keys}
"""
LINE_OF_THE_KEYS = 10


def text_of(keys, *, format=2, bound="10%", oracle="", source="files: [a.csv]"):
    return CASE.format(keys=keys.replace("\n", "\n    "), format=format, bound=bound, oracle=oracle, source=source)


def loaded(folder, keys, **parts):
    (folder / "case.yaml").write_text(text_of(keys, **parts), "utf-8")
    return load_case(folder / "case.yaml").case


def problem(folder, keys, **parts):
    with pytest.raises(InputError) as raised:
        loaded(folder, keys, **parts)
    [only] = raised.value.problems
    return only.removeprefix(f"{folder / 'case.yaml'}:")


CONDITIONS = {
    "0": (Condition(one_of=(Value("0", Fraction(0)),)), "is 0"),
    "1.10": (Condition(one_of=(Value("1.10", Fraction(11, 10)),)), "is 1.10"),
    "'-2e-1'": (Condition(one_of=(Value("-2e-1", Fraction(-1, 5)),)), "is -2e-1"),
    "yes": (Condition(one_of=(Value("yes"),)), "is 'yes'"),
    "0x10": (Condition(one_of=(Value("0x10"),)), "is '0x10'"),
    "12e456": (Condition(one_of=(Value("12e456"),)), "is '12e456'"),
    "'null'": (Condition(one_of=(Value("null"),)), "is 'null'"),
    "[OK, '<0.01']": (Condition(one_of=(Value("OK"), Value("<0.01"))), "is 'OK' or '<0.01'"),
    "{not: true}": (Condition(none_of=(Value("true"),)), "is not 'true'"),
    "{not: [A, 'b, c']}": (Condition(none_of=(Value("A"), Value("b, c"))), "is none of 'A' and 'b, c'"),
    "{at_least: -0.1, at_most: 0.30000000000000001}": (
        Condition(
            at_least=Limit("-0.1", Fraction(-1, 10)),
            at_most=Limit("0.30000000000000001", Fraction(3 * 10**16 + 1, 10**17)),
        ),
        "is at least -0.1 and is at most 0.30000000000000001",
    ),
    "{at_most: 0}": (Condition(at_most=Limit("0", Fraction(0))), "is at most 0"),
    "{same_as: wanted}": (Condition(same_as="wanted"), "is the same as wanted"),
    "{empty: true}": (Condition(empty=True), "is empty"),
    "{absent: true}": (Condition(absent=True), "is absent or empty"),
}


@pytest.fixture(scope="module")
def schema():
    return json.loads(assure("schema").stdout)


@pytest.mark.parametrize("typed", CONDITIONS)
def test_a_condition_is_exact_data_and_editors_accept_it(tmp_path, schema, typed):
    keys = f"pass_if: {{got: {typed}}}"
    condition = loaded(tmp_path, keys).campaigns[0].pass_if["got"]
    assert (condition, condition.in_words()) == CONDITIONS[typed]
    jsonschema.validate(YAML(typ="safe", pure=True).load(text_of(keys)), schema)


BAD_CONDITIONS = {
    "": "{empty: true}",
    "null": "{empty: true}",
    "''": "{empty: true}",
    "#ff0000": "has no value",
    "[]": "tests nothing",
    "{}": "could never fail",
    "[[a]]": "only plain values",
    "[a, ~]": "has no value",
    ".nan": "no measurement",
    "'<= 400'": "{at_most: 400}",
    "!= FAIL": "{not: VALUE}",
    "! FAIL": "{not: VALUE}",
    "{not: }": "has no value",
    "{not: []}": "tests nothing",
    "{not: NaN}": "no measurement",
    "{not: '> 5'}": "{at_most: 400}",
    "{not: ERROR, TIMEOUT}": "[ERROR, TIMEOUT]",
    "{not: 'ERROR, TIMEOUT'}": "[ERROR, TIMEOUT]",
    "{not: yes}": "{not: [yes]}",
    "{not: ERR*}": "one exact text",
    "{not: {empty: true}}": "only plain values",
    "{at_most: }": "one number",
    "{at_most: [4]}": "one number",
    "{at_most: .inf}": "not a number",
    "{at_most: 0x10}": "decimal digits",
    "{at_most: 400 ms}": "no unit",
    "{at_most: 1,000}": "ambiguous",
    "{at_least: 95%}": "95 or as 0.95",
    "{at_least: 5, at_most: 4}": "no value can meet both",
    "{atmost: 4}": "Did you mean at_most?",
    "{code: 0}": "join the names with a dot",
    "{same_as: Got}": "could never fail",
    "{same_as: [a, b]}": "one column",
    "{empty: false}": "takes only true",
    "{absent: true, at_most: 4}": "cannot stand beside at_most",
}


@pytest.mark.parametrize("key", ["pass_if", "only"])
@pytest.mark.parametrize("typed", BAD_CONDITIONS)
def test_a_bad_condition_gets_its_line_and_a_remedy(tmp_path, key, typed):
    message = problem(tmp_path, f"{key}:\n  got: {typed}")
    assert message.startswith(f"{LINE_OF_THE_KEYS + 1}:")
    assert f"campaigns[0].{key}.got" in message
    assert BAD_CONDITIONS[typed] in message


CONFLICTS = {
    "pass_if:": "pass_if: has no value",
    "only: {}": "only: has no test",
    "running_totals:": "running_totals: has no value",
    "one_demand_per:": "one_demand_per: has no value",
    "running_totals: true": "from-first-row",
    "pass_if: [{got: 0}]": "no `- ` before it",
    "pass_if: got <= 4": "each column with its test",
    "pass_if: {a b: 1, a  b: 2}": "is given twice",
    "pass_if: {ok: [True, false]}": "a failure would pass",
    "pass_if: {ms: 1}\ncolumns: {failures: trips}": "already counted in the column 'trips'",
    "only: {Result: ok}\ncolumns: {outcome: result}": "'Result' decides the outcome, through `columns.outcome`",
    "only: {trips: 0}\ncolumns: {failures: trips}": "`columns.failures`",
    "only: {trip ms: {at_most: 9}}\npass_if: {trip_ms: {at_most: 4}}": "through `pass_if`",
    "only: {wanted: a}\npass_if: {got: {same_as: wanted}}": "'wanted' decides",
    "only: {kind: {same_as: got}}\npass_if: {got: 1}": "'got' decides",
    "only: {faults.red: {empty: true}}\npass_if: {faults.*: {empty: true}}": "'faults.red' decides",
    "only: {faults: {empty: true}}\npass_if: {faults.red: 0}": "'faults' decides",
    "columns: {unit: pump}": "needs `running_totals`",
    "one_demand_per: file\nrunning_totals: from-zero": "Keep the one",
    "one_demand_per: file\nevent_files: [e.csv]": "which demand an event belongs to",
    "columns: {ignore: '*'}": "would ignore every column",
    "columns: {ignore: [rig, '**']}": "ignore[1]",
    "outcomes: {pass: TODO}": "always a failure",
    "outcomes: {skip: error}": "always a failure",
}


@pytest.mark.parametrize("keys", CONFLICTS)
def test_keys_that_cannot_work(tmp_path, keys):
    assert CONFLICTS[keys] in problem(tmp_path, keys)


@pytest.mark.parametrize(
    ("keys", "words"),
    [("only: {ms: 1}", "through `oracle.pass_if`"), ("columns: {failures: trips}", "applies to every table")],
)
def test_the_oracles_tests_bind_each_campaign(tmp_path, keys, words):
    assert words in problem(tmp_path, keys, oracle="pass_if: {ms: {at_most: 4}}")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("one_demand_per: file", "counts demands"),
        ("columns: {count: Hours, exposure: hours}", "multiplied by itself"),
        ("columns: {count: units, exposure: h}\nrunning_totals: from-zero", "belongs to one unit"),
    ],
)
def test_keys_that_cannot_work_on_exposure(tmp_path, keys, words):
    assert words in problem(tmp_path, keys, bound="1e-3/h")


@pytest.mark.parametrize(
    "keys",
    [
        *("records: runs", "only: {a: 1}", "pass_if: {a: 1}", "one_demand_per: file", "running_totals: from-zero"),
        *("event_files: [e.csv]", "exit_status_files: [status]"),
    ],
)
def test_typed_counts_take_none_of_the_keys(tmp_path, keys):
    message = problem(tmp_path, f"failures: 0\n{keys}", source="demands: 9")
    assert f"{keys.partition(':')[0]}: applies only to a campaign with files" in message
    assert ("Remove it" in message) != keys.startswith(("pass_if", "event_files", "exit_status_files"))


def test_what_is_accepted(tmp_path):
    assert loaded(tmp_path, "only: {phases.name: a}\npass_if: {phases.outcome: PASS}").campaigns[0].only
    assert loaded(tmp_path, "only: {warm: [true, false]}").campaigns[0].only
    assert loaded(tmp_path, "running_totals: From first_row").campaigns[0].running_totals == "from-first-row"
    assert loaded(tmp_path, "outcomes: {skip: TODO}").campaigns[0].outcomes.meanings["todo"] == "skip"
    assert loaded(tmp_path, "columns: {count: n, exposure: h}", bound="1e-3/h").campaigns[0].columns.count == "n"
    assert loaded(tmp_path, "columns: {ignore: ['*']}", format=1).campaigns[0].columns.ignore == ("*",)
