"""docs/case-file.md and docs/evidence.md say what the code does."""

import re
from typing import get_args

import pytest

from assure.assessment.findings import RULES
from assure.case.campaign import USUAL_WORDS
from assure.case.fields import Section
from assure.case.schema import Case
from assure.common import numbers
from tests.evidence.campaigns import case, suite, totals, write
from tests.support import REPOSITORY, refusal, results

CASE_FILE, EVIDENCE = ((REPOSITORY / "docs" / name).read_text("utf-8") for name in ("case-file.md", "evidence.md"))


def block(page, language):
    [text] = re.findall(rf"(?ms)^```{language}\n(.*?)^```", page)
    return text


def test_the_case_and_the_message(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, {"door.yaml": block(CASE_FILE, "yaml")})
    assert results("door.yaml")["verdict"] == "supported"
    write(tmp_path, {"door.yaml": block(CASE_FILE, "yaml").replace("99%", "99")})
    assert refusal("check", "door.yaml") == block(CASE_FILE, "text")


def test_the_case_with_files(tmp_path):
    rig = "Urteil;Anzahl;Stand\ni.O.;4 000;3.0\nn.i.O.;2;2.9\n"
    write(tmp_path, {"case.yaml": block(EVIDENCE, "yaml"), "results/a/r.xml": suite(case("a")), "rig.csv": rig})
    assert totals(results(tmp_path / "case.yaml")["evidence"]) == (4001, 0, 0)


def keys_of(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Section):
        for name, field in annotation.model_fields.items():
            yield field.alias or name
            yield from keys_of(field.annotation)
    for part in get_args(annotation):
        yield from keys_of(part)


def test_every_key_finding_and_word_is_listed():
    names = {*keys_of(Case), *(rule.__name__.replace("_", "-") for rule in RULES)}
    assert {"theta", "log-gap"} <= names
    assert [name for name in names if f"`{name}`" not in CASE_FILE] == []
    for meaning, words in USUAL_WORDS.items():
        assert f"| {meaning} | {', '.join(words)} |" in EVIDENCE


@pytest.mark.parametrize("kind", ["probability", "count", "amount"])
def test_the_forms_of_numbers(kind):
    [cells] = re.findall(rf"(?m)^\| {kind} \| (.*) \| (.*) \|$", CASE_FILE)
    accepted, refused = (re.findall("`(.*?)`", cell) for cell in cells)
    read = getattr(numbers, kind)
    assert all(read(text) > 0 for text in accepted)
    for text in refused:
        with pytest.raises(ValueError):
            read(text)
