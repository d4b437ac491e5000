"""`records`, and paths as columns."""

import gzip
import json

import pytest

from assure.evidence.readers.nested import documents
from assure.evidence.readers.source import opened
from tests.evidence.campaigns import case, count, evidence, ledger, refused, suite, totals, workbook, write

MIB = 1 << 20
JSON = (
    '{"rig": "é", "runs": [\n{"id": "a", "result": "pass"},\n{"id": "b", "result": "fail"},\n'
    '{"id": "c", "result": "skip"}\n]}\n'
)
XML = (
    '<log rig="é">\n<runs id="a"><result>pass</result></runs>\n<runs id="b"><result> fail </result></runs>\n'
    '<runs id="c"><result>skip</result></runs>\n</log>\n'
)
BOTH = pytest.mark.parametrize("text", [JSON, XML], ids=["JSON", "XML"])
ABSENT, EMPTY = {"absent": True}, {"empty": True}


@pytest.fixture
def read(tmp_path):
    return lambda content, records="runs", **keys: count(tmp_path, "r.log", content, records=records, **keys)


@pytest.fixture(params=["document", "lines"])
def read_objects(request, tmp_path):
    """Reads the same records from a JSON document and from JSON Lines."""

    def read(*records, **keys):
        lines = [each if isinstance(each, str) else json.dumps(each) for each in records]
        if request.param == "lines":
            return count(tmp_path, "r.jsonl", "\n".join(lines), **keys)
        return count(tmp_path, "r.json", "[" + ",\n".join(lines) + "]", records=".", **keys)

    return read


def survey(folder, text):
    write(folder, {"r": text})
    with opened(folder / "r", "r", "r") as source:
        return [(each.path, each.count) for each in documents.survey(source)]


@BOTH
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_however_the_file_is_saved(read, text, encoding):
    content = text.replace("\n", "\r\n").encode(encoding)
    assert read(content) == read(gzip.compress(content)) == (2, 1, 1)


@BOTH
def test_a_file_that_is_cut_off_anywhere(read, text):
    for length in range(1, len(text) - 1):
        assert "cut off" in refused(read, text[:length])
    assert "the file is empty" in refused(read, "")


@BOTH
def test_documents_end_to_end(read, text):
    assert read(text + "\ufeff" + text, repeats="independent") == (4, 2, 2)
    crashed = '{"error": "crashed"}' if text is JSON else "<log><error/></log>"
    assert "r.log:6: the file holds several documents" in refused(read, text + crashed)
    assert "other text follows" in refused(read, text + "Segmentation fault\n")


@BOTH
def test_a_refusal_gives_the_line_of_its_record(read, text):
    assert "r.log:3: row 3 has the unknown outcome 'odd'" in refused(read, text.replace("fail", "odd"))
    assert "r.log:1 (record 2): " in refused(read, text.replace("fail", "odd").replace("\n", ""))


@BOTH
def test_a_path_that_matches_nothing(read, text):
    assert "'run' under `records` matches nothing. The file has these paths: 'runs' (3 records)" in refused(
        read, text, "run"
    )


@BOTH
def test_a_file_without_records_points_to_the_key(tmp_path, text):
    for content in (text, text.replace("\n", "")):
        message = refused(count, tmp_path, "r.json" if text is JSON else "r.xml", content)
        assert "`records: PATH`" in message
        assert "`assure inspect FILE`" in message


@pytest.mark.parametrize(
    ("text", "path", "expected"),
    [
        ('{"result": "fail"}', ".", (1, 1, 0)),
        ('[[{"result": "fail"}], [], [{"result": "ok"}]]', ".", (2, 1, 0)),
        ('{"result": "fail"}\n{"result": "ok"}\n', ".", (2, 1, 0)),
        ('{"a": [{"b": [{"result": "ok"}]}, {"b": null}, {}, 7, {"b": {"result": "ok"}}]}', "a.b", (2, 0, 0)),
        ('{"a": {"x": {"result": "ok"}, "y": [{"result": "fail"}]}}', "a.*", (2, 1, 0)),
        ('{"a": 1, "a.b": {"c": [{"result": "fail"}]}}', "a.b.c", (1, 1, 0)),
        ('{"s": [{"t": 1, "s": [{"t": [{"result": "fail"}], "s": [{"t": []}]}]}]}', "s.s.t", (1, 1, 0)),
        ('{"Test_Runs": [{"result": "ok"}]}', "test runs", (1, 0, 0)),
        ('<r result="fail"/>', ".", (1, 1, 0)),
        ('<r><a><t result="ok"/></a><b><t result="fail"/><u/></b><t result="ok"/></r>', "*.t", (2, 1, 0)),
        ('<x:r xmlns:x="u"><x:t xmlns="v" x:result="fail"/></x:r>', "t", (1, 1, 0)),
        ("<r><t><result><![CDATA[fa]]>&#105;l<!-- ok --><why>ok</why></result></t></r>", "t", (1, 1, 0)),
        ('<r><t result="ok" flaky="true"/></r>', "t", (1, 1, 0)),
        (suite(case("a", status="fail")), "testcase", (1, 1, 0)),
    ],
)
def test_where_the_records_are(read, text, path, expected):
    assert read(text, path) == expected


@pytest.mark.parametrize(
    ("text", "path", "words"),
    [
        ('{"runs": [], "other": [{"a": 1}]}', "runs", "leads only to an empty list. The file has these paths: 'other'"),
        ('{"a": {"b": [{"x": 1}]}, "a.b": [{"x": 1}]}', "a.b", "fits both 'a' and 'a.b'"),
        ('<r><Run x="1"/><run x="1"/></r>', "run", "fits both 'Run' and 'run'"),
        ('<r><t x="1"/></r>', "r.t", "a path starts below the root"),
        ('{"runs": [{"x": 1},\nnull]}', "runs", "r.log:2: this record is empty"),
        ('{"runs": {"a": {"x": 1},\n"b": null}}', "runs.*", "r.log:2: this record is empty"),
        ('{"runs": {}}', "runs", "this record is empty"),
        ("<r><t/></r>", "t", "this record is empty"),
        ('{"runs": [{"x": 1, "y": 2}]}', "runs.*", "enters a list without a `*`"),
        ('{"runs": [{"error": "x", "error": null}]}', "runs", "a key is repeated"),
        ('{"runs": [{"error": "x"}], "r\\u0075ns": [{"x": 1}]}', "runs", "a key is repeated"),
        ('{"other": [1,\n{"a": 1, "a": 2}], "runs": [{"x": 1}]}', "runs", "r.log:2: the JSON is malformed"),
        (
            '{"s": [{"t": [{"x": 1}], "s": [{"t": [\n{"error": 1}]}]}]}',
            "s.t",
            ":2: a record stands here under 's.s.t'",
        ),
        ('{"s": [{"t": [{"error": 1}], "s": [{"t": [{"x": 1}]}]}]}', "s.s.t", "a record stands here under 's.t'"),
        ('<r><g><t x="1"/><g><g><t error="1"/></g></g></g></r>', "g.t", "a record stands here under 'g.g.g.t'"),
        ('{"runs": [{"x": 1},]}', "runs", "malformed"),
        ('{"runs": [{"x": 1},' + "\0" * 9 + '{"x": 1}]}', "runs", "a hole of NUL bytes"),
        ('<!DOCTYPE r [<!ENTITY a "b">]><r><t x="&a;"/></r>', "t", "Remove the DOCTYPE"),
        ("<r><t>" + "<a>" * 99 + "</a>" * 99 + "</t></r>", "t", "limit of 100 levels"),
        pytest.param('{"a": ' + "[" * 200_000 + "]" * 200_000 + "}", "runs", "nested too deeply", id="deep beside"),
        pytest.param(
            '{"runs": ' + "[" * 200_000 + "]" * 200_000 + "}", "runs", "nested too deeply", id="deep on the way"
        ),
    ],
)
def test_what_is_no_record_does_not_pass(read, text, path, words):
    assert words in refused(read, text, path, pass_if={"error": ABSENT})


@BOTH
def test_only_a_record_has_a_limit_on_its_length(read, monkeypatch, text):
    for module in ("json_stream", "nested.xml_records"):
        monkeypatch.setattr(f"assure.evidence.readers.{module}.MOST_VALUE", MIB)
    long = json.dumps({"log": [{"line": "x" * 1000}] * 1100})[1:-1] + ", " if text is JSON else f"<x>{'x' * MIB}</x>"
    before, within = ('"runs"', '"result"') if text is JSON else ("<runs", "<result")
    assert read(text.replace(before, long + before, 1)) == (2, 1, 1)
    assert "longer than the limit of 1 MiB" in refused(read, text.replace(within, long + within, 1))


def test_a_record_that_is_one_value(read):
    for text in ('{"runs": ["pass", "fail"]}', '<r><runs>pass</runs><runs n="2">fail</runs></r>'):
        assert read(text, columns={"outcome": "."}) == (2, 1, 0)


def test_numbers_stay_exact(read_objects):
    just_over, long = '{"m": {"ms": 0.3000000000000000000001}}', '{"m": {"ms": 100000000000000000000000001}}'
    assert read_objects(just_over, '{"m": {"ms": 3e-1}}', pass_if={"m.ms": {"at_most": 0.3}}) == (2, 1, 0)
    assert read_objects(long, pass_if={"m.ms": {"at_most": "1e26"}}) == (1, 1, 0)
    assert "'nan'" in refused(read_objects, '{"m": {"ms": NaN}}', pass_if={"m.ms": {"at_most": 1}})
    hours = [f'{{"n": {n}, "result": "ok", "t": {{"h": 0.1}}}}' for n in range(3)]
    assert read_objects(*hours, hourly=True, columns={"exposure": "t.h"}) == (0.3, 0, 0)


@pytest.mark.parametrize(
    ("record", "tests", "failures"),
    [
        ({"a.b": 1, "a": {"b": 0}}, {"a.b": 0}, 1),
        ({"a.b": 0, "a": {"b": 1}}, {"a.b": 0}, 0),
        ({"a": {"b.c": 1, "b": {"c": 0}}}, {"a.b.c": 0}, 1),
        ({"A": {"Exit_Code": 1}}, {"a.exit code": 0}, 1),
        ({"m": {"T": 900, "t": 1}}, {"m.T": 900, "m.t": 1}, 0),
        ({"a": [{"b": 0}, [{"b": 1}]]}, {"a.b": 0}, 1),
        ({"a": [{"b": 1}, {}]}, {"a.b": 0}, 1),
        ({"a": {"x": {"b": 0}, "y": {"b": 1}}}, {"a.*.b": 0}, 1),
        ({"ms": [1, 2.5]}, {"ms": {"at_most": 3}}, 0),
        ({"ms": [1, 3.5]}, {"ms": {"at_most": 3}}, 1),
        ({"a": [1, 2], "b": [1, 2]}, {"a": {"same_as": "b"}}, 0),
        ({"a": [1, 1], "b": [1]}, {"a": {"same_as": "b"}}, 1),
        ({"e": {"x": [], "y": {}, "z": None}}, {"e.*": EMPTY}, 0),
        ({"e": {}}, {"e.*": EMPTY}, 0),
        ({"e": "crashed"}, {"e.*": EMPTY}, 1),
        ({"e": ["a cone"]}, {"e.*": EMPTY}, 1),
        ({"e": [None]}, {"e": EMPTY}, 1),
        ({"e": [""]}, {"e": EMPTY}, 1),
        ({"e": "[]"}, {"e": EMPTY}, 1),
        ({"e": {"x": "\ud800"}}, {"e": EMPTY}, 1),
    ],
)
def test_what_a_path_gives(read_objects, record, tests, failures):
    assert read_objects(record, pass_if=tests) == (1, failures, 0)


@pytest.mark.parametrize(
    ("inner", "tests", "failures"),
    [
        ("<e> </e><e/>", {"e": EMPTY}, 0),
        ('<e type=""/>', {"e": EMPTY}, 1),
        ("<e><f/></e>", {"e": EMPTY}, 1),
        ('<ms unit="ms">12</ms><ms>14</ms>', {"ms": {"at_most": 13}}, 1),
        ('<c n="2"><a>ok</a><b>ok</b></c>', {"c.*": "ok"}, 0),
        ('<c a="0" b="1"/>', {"c.@*": 0}, 1),
        ('<c xmlns:x="u" xmlns:y="v" x:a="1" y:a="0"/>', {"c.@a": 0}, 1),
    ],
)
def test_what_a_path_gives_in_xml(read, inner, tests, failures):
    assert read(f"<r><runs>{inner}</runs></r>", pass_if=tests) == (1, failures, 0)


@pytest.mark.parametrize("phases", [[{"outcome": "PASS"}, {}], [], None, "PASS"])
def test_an_item_that_lacks_the_field_is_no_pass(read_objects, phases):
    good = {"phases": [{"outcome": "PASS"}]}
    assert ":2: " in refused(read_objects, good, {"phases": phases}, pass_if={"phases.outcome": "PASS"})


@pytest.mark.parametrize(
    "keys",
    [
        {"columns": {"outcome": "run.verdikt"}},
        {"columns": {"outcome": "run.verdict", "name": "run.verdikt"}},
        {"pass_if": {"run.verdikt": "ok"}},
        {"columns": {"outcome": "run.verdict"}, "only": {"run.verdikt": "x"}},
    ],
)
def test_a_misspelt_path_is_refused_with_those_that_the_records_have(read_objects, keys):
    message = refused(read_objects, {"run": {"verdict": "ok", "rig": "A"}}, **keys)
    assert "run.verdikt" in message
    assert "run.verdict, run.rig" in message


@pytest.mark.parametrize("path", ["run.fault", "runs.*", "steps.faults"])
def test_a_path_that_must_be_empty_must_occur(read_objects, path):
    record = {"run": {"faults": []}, "steps": []}
    assert "Check the spelling" in refused(read_objects, record, pass_if={path: EMPTY})


@pytest.mark.parametrize("path", ["steps.*.error", "steps[0].error", "steps[*].error", "$.steps.error", "steps/error"])
def test_the_notation_of_another_tool_does_not_pass_for_absent(read_objects, path):
    record = {"steps": [{"error": "boom"}]}
    assert "some records have 'steps.error'" in refused(read_objects, record, pass_if={path: ABSENT})


@pytest.mark.parametrize("path", ["step.error", "runs.step.@error", "x:step.@error"])
def test_nor_does_a_slip_in_xml(read, path):
    text = '<r><runs><step error="boom"/></runs></r>'
    assert "some records have 'step.@error'" in refused(read, text, pass_if={path: ABSENT})


def test_records_of_another_kind_need_no_outcome(read_objects):
    beats = [{"kind": "heartbeat", "padding": "x" * 5000}] * 60
    demands = [{"kind": "demand", "run": {"id": name}, "result": name} for name in ("pass", "fail")]
    only, columns = {"kind": "demand"}, {"name": "run.id"}
    assert read_objects(beats[0], *demands, *beats, only=only, columns=columns) == (2, 1, 0)
    assert read_objects(*beats, *demands, only=only, columns=columns | {"outcome": "result"}) == (2, 1, 0)


@pytest.mark.parametrize("others", [1, 60])
def test_a_record_that_lacks_the_outcome_of_the_others_is_no_pass(read_objects, others):
    lacking, with_one = [{"ms": 1, "padding": "x" * 5000}] * others, {"ms": 1, "result": "pass"}
    for records in ([with_one, *lacking], [*lacking, with_one]):
        assert refused(read_objects, *records, pass_if={"ms": 1})


@pytest.mark.parametrize(
    ("line", "tests"),
    [
        ('{"a": {"b": 1, "b": 0}}', {"a.b": 0}),
        ('{"a": [{"b": 1, "\\u0062": 0}], "c": "\\u003a"}', {"a.b": 0}),
        ('{"a": {"b": [1], "b": []}}', {"a.*": EMPTY}),
        ('{"b": {"c": 1}, "b": {}}', {"b.c": ABSENT}),
        ('{"b": 1, "b": 0}', {"B": 0}),
    ],
)
def test_json_lines_may_not_repeat_a_key_along_a_path(tmp_path, line, tests):
    assert "r.jsonl:1: the key 'b' stands twice" in refused(count, tmp_path, "r.jsonl", line, pass_if=tests)


def test_a_name_of_several_parts_is_spelt_as_before(tmp_path):
    lines = '{"id": ["a", 1], "result": "fail"}\n{"id": ["a", 2], "result": "ok"}\n'
    alarms = [{"test": "['a', 1]", "justification": "The probe was loose."}]
    assert count(tmp_path, "r.jsonl", lines, false_alarms=alarms)[1] == 0


CTRF = '{"reportFormat": "CTRF", "results": {"tests": [{"name": "a", "status": "passed"}]}}'


@pytest.mark.parametrize("key", ["pass_if", "only"])
@pytest.mark.parametrize(
    ("name", "content"), [("r.xml", suite(case("a"))), ("r.tap", "1..1\nok\n"), ("r.json", CTRF), ("r.xml", XML)]
)
def test_a_report_cannot_apply_tests(tmp_path, key, name, content):
    assert f"`{key}`" in refused(count, tmp_path, name, content, **{key: {"ms": 1}})


@pytest.mark.parametrize("name", ["r.csv", "r.tap", "r.xlsx"])
def test_only_json_and_xml_have_paths(tmp_path, name):
    content = {"r.csv": "[id],result\na,ok\n", "r.tap": "1..1\nok\n"}.get(name) or workbook([["result"], ["ok"]])
    assert "`records` cannot be applied" in refused(count, tmp_path, name, content, records=".")


def test_the_tests_of_the_oracle_apply_to_every_table(tmp_path):
    write(tmp_path, {"a.json": '[{"m": {"ms": 2}}]', "b.jsonl": '{"m": {"ms": 3}}', "c.xml": suite(case("a"))})
    campaigns = [{"id": "a", "files": ["a.json"], "records": "."}, {"id": "b", "files": ["b.jsonl", "c.xml"]}]
    oracle = {"hidden_failure": 0, "pass_if": {"m.ms": {"at_most": 1}}}
    assert totals(evidence(tmp_path, campaigns, oracle=oracle).ledger) == (3, 2, 0)


@pytest.mark.parametrize(
    ("events", "failures"),
    [('{"runs": []}', 0), ("<log/>", 0), ('{"runs": [{"what": "trip"}, {"what": "stall"}]}', 2)],
)
def test_a_list_of_events_may_be_empty(tmp_path, events, failures):
    write(tmp_path, {"events.log": events})
    files = {"r.json": '{"runs": [{"use": {"h": 5}, "build": "2.0"}]}'}
    keys = {"records": "runs", "event_files": ["events.log"], "columns": {"exposure": "use.h", "version": "build"}}
    assert totals(ledger(tmp_path, files, hourly=True, **keys)) == (5, failures, 0)


def test_the_survey_puts_the_likeliest_path_first(tmp_path):
    text = json.dumps({"rig": {"id": 1}, "tags": ["a"], "data": {"runs": [{"steps": [{"n": 1}, {"n": 2}]}] * 3}})
    assert survey(tmp_path, text) == [
        *[("data.runs", 3), ("data.runs.steps", 6)],
        *[(".", 1), ("rig", 1), ("data", 1), ("tags", 1)],
    ]
    assert survey(tmp_path, XML) == [("runs", 3), (".", 1)]


@pytest.mark.parametrize("records", [3, 5000])
def test_the_survey_finds_records_under_their_own_names(tmp_path, records):
    text = json.dumps({"runs": {f"T{number}": {"result": "ok"} for number in range(records)}})
    assert survey(tmp_path, text)[0] == ("runs.*", records)


def test_a_long_document_on_one_line_points_to_the_key(tmp_path):
    assert "`records: PATH`" in refused(count, tmp_path, "r.json", json.dumps({"runs": ["x" * 5 * MIB]}))


@pytest.mark.parametrize("attribute", ['passed="false"', 'errors="2"'])
def test_an_attribute_is_watched_like_a_column_of_its_name(read, attribute):
    assert "a failure that '@status' does not show" in refused(read, f'<r><runs status="ok" {attribute}/></r>')


def test_a_bare_element_that_may_mark_a_failure_is_no_pass(read):
    text = '<r><runs id="a"/>\n<runs id="b"><failure/></runs></r>'
    assert "r.log:2: this record has the element 'failure'" in refused(read, text, pass_if={"failure": ABSENT})
    assert read(text, pass_if={"failure": EMPTY}) == (2, 0, 0)
    assert read(text.replace("<failure/>", '<failure type="x"/>'), pass_if={"failure": ABSENT}) == (2, 1, 0)


def test_a_name_within_a_field_does_not_hide_a_failure_beside_it(read_objects):
    record, named = {"result": "ok", "run": {"id": 1, "status": "fail"}}, {"name": "run.id"}
    assert "'fail' under 'run.status'" in refused(read_objects, record, columns=named)
    assert read_objects(record, columns=named, pass_if={"run.status": "ok"}) == (1, 1, 0)
    assert read_objects(record, columns=named | {"ignore": ["run"]}) == (1, 0, 0)


@pytest.mark.parametrize("name", ["error", "TimedOut"])
def test_nor_is_a_bare_element_that_only_some_records_have(read, name):
    bare, lacking, keys = f'<runs id="a"><{name}/></runs>\n', '<runs id="b"/>', {"pass_if": {name: ABSENT}}
    assert f"r.log:1: this record has the element '{name}'" in refused(read, f"<r>{bare}{lacking}</r>", **keys)
    assert read(f'<r>{bare}<runs id="b"><{name}>Stuck</{name}></runs></r>', **keys) == (2, 1, 0)


def test_nor_is_a_bare_failure_that_the_campaign_does_not_mention(read):
    text, keys = '<r><runs id="a" ms="1"/>\n<runs id="b" ms="1"><failure/></runs></r>', {"pass_if": {"@ms": 1}}
    assert "r.log:2: this record has the element 'failure'" in refused(read, text, **keys)
    assert read(text, columns={"ignore": ["failure"]}, **keys) == (2, 0, 0)
