"""The streaming readers against a plain second implementation, which holds the whole document."""

import json
import random
from decimal import Decimal
from xml.etree import ElementTree

import pytest

from assure.common import streams
from assure.common.errors import InputError
from assure.evidence.readers.nested import documents
from assure.evidence.readers.source import opened
from tests.evidence.campaigns import count, ledger

NAMES = ["a", "b", "c"]
LIMIT = Decimal("2.5")
MISSING, HAS_PARTS = "missing", "has parts"


@pytest.fixture(autouse=True)
def short_blocks(monkeypatch):
    """So that the ends of blocks fall within every kind of token."""
    monkeypatch.setattr(streams, "BLOCK", 23)
    monkeypatch.setattr("assure.evidence.readers.any_document._BLOCK", 200)
    monkeypatch.setattr("assure.evidence.readers.jsonl._SHORTEST_BLOCK", 200)


def random_path(draw):
    return [draw.choice([*NAMES, *NAMES, "*"]) for _ in range(draw.randint(1, 2))]


def random_json(draw, depth):
    kind = draw.random() if depth else 1
    if kind < 0.55:
        return {name: random_json(draw, depth - 1) for name in draw.sample(NAMES, draw.randint(2, 3))}
    if kind < 0.75:
        return [{name: random_json(draw, depth - 1) for name in NAMES} for _ in range(draw.randint(0, 2))]
    return draw.choice([0, 1, 2.5, -1e-7, 2.5000001, 1, 2, None, 'x"]}\\é'])


def follow_json(value, names):
    if isinstance(value, list) and names:
        return [found for item in value for found in follow_json(item, names)]
    if not names:
        return [value]
    if not isinstance(value, dict) or (names[0] != "*" and names[0] not in value):
        return [MISSING]
    return [found for key in value if names[0] in (key, "*") for found in follow_json(value[key], names[1:])]


def random_xml(draw, tag, depth):
    element = ElementTree.Element(draw.choice(["", "{urn:x}"]) + tag)
    if depth and draw.random() < 0.7:
        element.extend(random_xml(draw, draw.choice(NAMES), depth - 1) for _ in range(draw.randint(2, 5)))
    else:
        element.text = draw.choice(["0", " 1\n", "2.5", "2.5000001", "1", "2", "", "<&é>"])
    return element


def follow_xml(element, names):
    if not names:
        return [element]
    children = element.findall(f"{{*}}{names[0]}")
    return [found for child in children for found in follow_xml(child, names[1:])] or [MISSING]


def value_of(element):
    if element is MISSING or len(element):
        return element if element is MISSING else HAS_PARTS
    text = (element.text or "").strip()
    return Decimal(text) if text[:1].isdigit() else text


def by_the_rules(values_of_records):
    """(demands, failures, skipped) under `at_most: 2.5`, or None if the file must be refused."""
    failures = 0
    for values in values_of_records:
        numbers = [value for value in values if isinstance(value, int | Decimal)]
        if any(number > LIMIT for number in numbers):
            failures += 1
        elif not numbers or len(numbers) < len(values):
            return None
    return len(values_of_records), failures, 0


def counted(folder, name, text, path, **keys):
    try:
        return count(folder, name, text, pass_if={".".join(path): {"at_most": str(LIMIT)}}, **keys)
    except InputError:
        return None


def mostly_sound(draw, records, values_in):
    """Few random records can be judged, so most files keep only those that can."""
    return records if draw.random() < 0.15 else [each for each in records if by_the_rules([values_in(each)])]


def test_json_and_json_lines(tmp_path):
    draw, results = random.Random(1), []
    for _ in range(60):
        path = random_path(draw)

        def values_in(record, path=path):
            return follow_json(json.loads(json.dumps(record), parse_float=Decimal), path)

        records = [{name: random_json(draw, 2) for name in NAMES} for _ in range(30)]
        if not (records := mostly_sound(draw, records, values_in)):
            continue
        document = {"x": random_json(draw, 3), "y": [{"runs": records[:2]}, {"z": 1}, {"runs": records[2:]}]}
        text = json.dumps(document, indent=draw.choice([None, 1]), ensure_ascii=draw.random() < 0.5)
        results.append(by_the_rules(list(map(values_in, records))))
        assert counted(tmp_path, "r.json", text, path, records="y.runs") == results[-1]
        assert counted(tmp_path, "r.jsonl", "\n".join(map(json.dumps, records)), path) == results[-1]
    assert None in results
    assert sum(bool(result and 0 < result[1] < result[0]) for result in results) > 15


def test_xml(tmp_path):
    draw, results = random.Random(2), []
    for _ in range(60):
        path = random_path(draw)

        def values_in(record, path=path):
            return list(map(value_of, follow_xml(record, path)))

        records = [each for _ in range(30) if len(each := random_xml(draw, "run", 2))]
        if not (records := mostly_sound(draw, records, values_in)):
            continue
        root = random_xml(draw, "log", 1)
        for part in (records[:2], records[2:]):
            ElementTree.SubElement(root, "runs").extend(part)
        results.append(by_the_rules(list(map(values_in, records))))
        assert counted(tmp_path, "r.xml", ElementTree.tostring(root), path, records="runs.run") == results[-1]
    assert None in results
    assert sum(bool(result and 0 < result[1] < result[0]) for result in results) > 15


def with_depths_in_names(value, depth=1):
    """A name that stands within itself would be refused."""
    if isinstance(value, dict):
        return {f"{name}{depth}": with_depths_in_names(inner, depth + 1) for name, inner in value.items()}
    return [with_depths_in_names(item, depth) for item in value] if isinstance(value, list) else value


def test_each_surveyed_path_finds_as_many_objects_as_a_plain_search(tmp_path):
    draw, file = random.Random(3), tmp_path / "r.json"
    for _ in range(15):
        document = with_depths_in_names({name: random_json(draw, 3) for name in NAMES})
        file.write_text(text := json.dumps(document, indent=1))
        with opened(file, "r", "r") as source:
            paths = [each for each in documents.survey(source) if each.count and each.path != "."]
        for each in paths:
            values = [value for value in follow_json(document, each.path.split(".")) if value not in (MISSING, None)]
            items = [item for value in values for item in (value if isinstance(value, list) else [value])]
            assert each.count == len(items)
            with opened(file, "r", "r") as source:
                found = [
                    (line, fields) for line, fields in documents.records_at(source, each.path) if "." not in fields
                ]
            assert [list(fields) for _, fields in found] == [list(item) for item in items if isinstance(item, dict)]
            assert all(text.split("\n")[line - 1].endswith("{") for line, _ in found)


USUAL_LINE = '{{"id": "T{}", "result": "pass", "n": 1, "parts": {{"p2": {{"status": "ok"}}, "exit_code": 0}}}}'
ODD_PARTS = [
    ('"pass"', '"fail"'),
    ('"pass"', '"fail", "result": "pass"'),
    ('"pass"', '"fail", "r\\u0065sult": "pass"'),
    ('"n": 1', '"n": "fail"'),
    ('"n": 1', '"n": true, "flaky": true'),
    ('"n": 1, ', ""),
    ('"n": 1', '"n": NaN'),
    ('"ok"}', '"failed"}, "p3": {"status": "ok"}'),
    ('"ok"', '"\\u0066ail"'),
    ('"ok"', '"\\ud800"'),
    ('"ok"', "oops"),
    (": 0", ": 20"),
    (": 0", ': 3, "exit_code": 0'),
    ('{"p2": {"status": "ok"}, "exit_code": 0}', '"fail"'),
    ('{"p2": {"status": "ok"}, "exit_code": 0}', "null"),
]


@pytest.mark.parametrize("keys", [{}, {"pass_if": {"parts.exit_code": 0}}, {"columns": {"ignore": ["parts"]}}])
def test_lines_that_are_alike_are_read_as_any_others(tmp_path, monkeypatch, keys):
    def read_each():
        for usual, odd in ODD_PARTS:
            lines = [USUAL_LINE.format(number) for number in range(12)]
            lines[7] = lines[7].replace(usual, odd)
            try:
                yield ledger(tmp_path, {"r.jsonl": "\n".join(lines)}, **keys)
            except InputError as error:
                yield str(error)

    quickly = list(read_each())
    assert {type(result) for result in quickly} == {str, dict}
    monkeypatch.setattr("assure.evidence.readers.nested.line_parser.LineParser._learn_form", lambda *_: None)
    assert list(read_each()) == quickly
