"""Every key of the schemas has a rule that reports its changes, or is harmless."""

import re

import pytest

from assure.diff.comparing import compare
from assure.diff.matching.elements import ElementMatch
from assure.diff.rules import keys
from assure.diff.rules.rule_table import RuleTable
from assure.dossier.entries import LAYOUT_KEYS
from assure.dossier.schema import ElementEntry, ModuleHeader
from assure.loading import assess_path
from assure.schemas import json_schema
from tests.diff.helpers import cautions, compared, write
from tests.diff.key_examples import CASE_EXAMPLES, DOSSIER_EXAMPLES, ELEMENT_EXAMPLES, HARMLESS_EXAMPLES
from tests.support import PLAN, refusal


def keys_of(schema, prefix=""):
    """Return each key that takes a value, after the keys that lead to it. A name of the user's choice is `*`."""

    def walk(node, path):
        node = schema["$defs"][node["$ref"].rpartition("/")[2]] if "$ref" in node else node
        found = set()
        for name, inner in node.get("properties", {}).items():
            found |= walk(inner, (*path, name)) or {".".join((*path, name))}
        for inner in [*node.get("anyOf", []), *node.get("oneOf", []), *node.get("allOf", []), node.get("items")]:
            found |= walk(inner, path) if inner else set()
        if isinstance(node.get("additionalProperties"), dict):
            found |= walk(node["additionalProperties"], (*path, "*"))
        return found

    return {prefix + key for key in walk(schema, ())}


def test_every_key_of_a_case_and_its_profile_is_listed():
    # The tests under `pass_if` and `only` are compared as a whole; test_reading.py changes each kind.
    of_a_case = {re.sub(r"(\.pass_if|\.only)\.\*.*", r"\1", key) for key in keys_of(json_schema("case"))}
    assert of_a_case | keys_of(json_schema("profile"), "profile.") == keys.CASE.keys


def test_every_key_of_a_dossier_its_modules_and_its_elements_is_listed():
    element = keys_of(ElementEntry.model_json_schema())
    assert element | set(LAYOUT_KEYS) == keys.ELEMENT.keys
    dossier = keys_of(json_schema("dossier")) - {f"argument.*.{key}" for key in element} | {"argument"}
    layout = {f"module.{key}" for key in ("stylesheets", *LAYOUT_KEYS)}
    assert dossier | keys_of(ModuleHeader.model_json_schema(), "module.") | layout == keys.DOSSIER.keys


def keys_and_rules(table):
    return [pytest.param(key, rule, id=key) for rule, its_keys in table.rules.items() for key in its_keys]


def assert_is_reported(changes, old, new):
    expected = set(changes)
    assert expected
    assert expected <= set(compare(old, new).changes)


@pytest.mark.parametrize(("key", "rule"), keys_and_rules(keys.CASE))
def test_a_key_of_a_case_is_reported_by_its_rule(tmp_path, key, rule):
    old, new = CASE_EXAMPLES[key].assessed(tmp_path)
    assert_is_reported(rule(old, new), old, new)


@pytest.mark.parametrize(("key", "rule"), keys_and_rules(keys.DOSSIER))
def test_a_key_of_a_dossier_is_reported_by_its_rule(tmp_path, key, rule):
    old, new = DOSSIER_EXAMPLES[key].assessed(tmp_path)
    assert_is_reported(rule(old, new), old, new)


@pytest.mark.parametrize(("key", "rule"), keys_and_rules(keys.ELEMENT))
def test_a_key_of_an_element_is_reported_by_its_rule(tmp_path, key, rule):
    example = ELEMENT_EXAMPLES[key]
    old, new = example.assessed(tmp_path)
    was, now = (side.argument.elements[example.path[-2]] for side in (old, new))
    assert_is_reported(rule(was, now, ElementMatch(old, new)), old, new)


@pytest.mark.parametrize(
    "example",
    [
        pytest.param(examples[key], id=key)
        for table, examples in [
            (keys.CASE, CASE_EXAMPLES),
            (keys.DOSSIER, DOSSIER_EXAMPLES),
            (keys.ELEMENT, ELEMENT_EXAMPLES),
        ]
        for key in table.reported_otherwise
    ],
)
def test_a_key_is_reported_otherwise(tmp_path, example):
    assert compared(*example.written(tmp_path))["outcome"] != "same"


HARMLESS = {*keys.CASE.harmless, *keys.DOSSIER.harmless, *keys.ELEMENT.harmless}
FORMAT_KEYS = {"profile.assure"}


@pytest.mark.parametrize("key", sorted(HARMLESS - FORMAT_KEYS))
def test_a_harmless_key_changes_no_result(tmp_path, key):
    paths = HARMLESS_EXAMPLES[key].written(tmp_path)
    before, after = (assess_path(path, None, None).results | {"content_digest": None} for path in paths)
    assert before == after
    assert compared(*paths)["outcome"] == "same"


def test_the_format_of_a_profile_is_harmless_only_while_there_is_one(tmp_path):
    write(tmp_path, "use.yaml", {"assure": 2, "start": {"a": 1}})
    old = write(tmp_path, "old.yaml", PLAN)
    new = write(tmp_path, "new.yaml", PLAN | {"profile": "use.yaml"})
    assert "format version '2' is not known" in refusal("diff", old, new)


@pytest.mark.parametrize(
    ("table", "examples", "key"),
    [
        ("CASE", CASE_EXAMPLES, "requirement.source"),
        ("CASE", CASE_EXAMPLES, "campaigns.rig"),
        ("CASE", CASE_EXAMPLES, "profile.description"),
        ("DOSSIER", DOSSIER_EXAMPLES, "document.author"),
        ("DOSSIER", DOSSIER_EXAMPLES, "module.brief"),
        ("ELEMENT", ELEMENT_EXAMPLES, "url"),
    ],
)
def test_a_key_that_was_forgotten_is_a_caution(tmp_path, monkeypatch, table, examples, key):
    whole = getattr(keys, table)
    rules = {rule: its_keys for rule, its_keys in whole.rules.items() if key not in its_keys}
    others = dict.fromkeys(whole.keys - {key}, "Only one key is forgotten here.")
    monkeypatch.setattr(keys, table, RuleTable(rules, harmless=others))
    found = compared(*examples[key].written(tmp_path))
    assert found["outcome"] == "changed"
    assert key.rpartition(".")[2] in cautions(found)
    assert len(found["changes"]) == 1
