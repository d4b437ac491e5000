"""The commands, the API and document control, given a dossier."""

import json
import re
import shutil

import jsonschema
import pytest
from ruamel.yaml import YAML

import assure as api
from assure.assessment import batch
from assure.dossier.findings import RULES
from assure.dossier.schema import Dossier, ElementEntry
from tests.dossier.valve import ARGUMENT, HEAD, assessed, messages, write_dossier, write_part
from tests.support import REPOSITORY, assure, refusal, results, write_yaml

WORKED = REPOSITORY / "cases/surge-protection/dossier.yaml"


def test_check_prints_the_verdict_each_case_and_what_blocks(folder):
    write_part(folder, "shut", "5e-3", 900)
    done = assure("check", write_dossier(folder, {"Sn3": {"file": None}}, confidence="95%"))
    lines = done.stdout.splitlines()
    assert done.exit_code == 1
    assert lines[0] == "WHOLE: insufficient"
    # 1 − 0.99^500 − 0.995^900 = 0.982445
    assert lines[1] == "  Joint confidence: 98.24% that both quantitative claims hold; 95% is required."
    assert re.findall(r"(?m)^  (\w+): (\w+)\.", done.stdout) == [("OPEN", "supported"), ("SHUT", "insufficient")]
    assert "19 more failure-free demands" in done.stdout
    assert lines[-1].startswith("  blocker [unevidenced]: No evidence is given for Sn3.")


def test_a_blocked_cases_figure_is_not_claimed(folder):
    write_part(folder, "open", defeaters=[{"id": "D1", "text": "The rig is not the plant."}])
    shown = assure("check", write_dossier(folder)).stdout
    assert "by the figures alone, but that of OPEN does not stand" in shown
    assert "    blocker [open-defeater]" in shown


def test_strict_counts_the_warnings_of_its_cases(folder):
    dossier = write_dossier(folder)
    assert results(dossier)["findings"] == []
    assert (assure("check", dossier).exit_code, assure("check", dossier, "--strict").exit_code) == (0, 1)


def test_cases_and_dossiers_together(folder):
    write_dossier(folder)
    assert [each["id"] for each in results("open.yaml", "dossier.yaml", "shut.yaml")] == ["OPEN", "WHOLE", "SHUT"]
    write_dossier(folder, {"Sn3": {"file": "gone.txt"}})
    both = refusal("check", "dossier.yaml", "absent.yaml")
    assert "gone.txt matches no file" in both and "absent.yaml: cannot be read" in both


def test_workers_give_the_same_results(folder, monkeypatch):
    paths = [write_dossier(folder), "open.yaml"]
    alone = results(*paths)
    monkeypatch.setattr(batch, "CASES_PER_WORKER", 1)
    monkeypatch.setattr(batch.os, "cpu_count", lambda: 2)
    assert results(*paths) == alone


@pytest.mark.parametrize(
    "command",
    [["plan"], ["sample", "-n", 1, "--seed", 1], ["run", "--seed", 1, "--log", "log.jsonl"]],
    ids=lambda command: command[0],
)
def test_commands_for_one_case_refuse_a_dossier(folder, command):
    write_dossier(folder)
    harness = ["--", "harness"] if command[0] == "run" else []
    [message] = refusal(command[0], "dossier.yaml", *command[1:], *harness).splitlines()
    assert message.startswith("dossier.yaml: is a dossier") and "one of its cases" in message


def test_the_api(folder):
    loaded = api.load(write_dossier(folder))
    assessment = api.assess(loaded)
    assert isinstance(loaded, api.DossierFile) and isinstance(assessment, api.DossierAssessment)
    assert assessment.results == json.loads(assessment.to_json()) == results("dossier.yaml")
    assert assessment.cases["OPEN"].verdict == "supported"
    assert api.build(assessment, "out", formats=["gsn"]) is assessment
    assert (folder / "out/results.json").read_text() == assessment.to_json()
    with pytest.raises(api.InputError, match="no element has the id G9"):
        api.load(write_dossier(folder, {"G3": {"supportedBy": "G9"}}))


def conforms(data, kind):
    jsonschema.validate(data, json.loads(assure("schema", kind).stdout))


def test_the_worked_dossier():
    done = assure("check", WORKED, "--strict", "--json")
    found = json.loads(done.stdout)
    assert (done.exit_code, found["findings"], len(found["cases"])) == (0, [], 3)
    assert found["budgets"]["G2"]["total"] == pytest.approx(3e-4 + 0.2 / 1250)
    assert (found["elements"]["CG1"]["standing"], list(found["figures"])) == ("answered", ["documents/barrier.svg"])
    conforms(found, "dossier-results")


def test_the_starter(tmp_path):
    assert assure("init", "--dossier", tmp_path).exit_code == 0
    dossier = tmp_path / "dossier.yaml"
    found = results(dossier)
    assert (found["verdict"], list(found["cases"])) == ("insufficient", ["MY-CASE"])
    assert assure("build", dossier, "--format", "html,gsn", "-o", tmp_path / "out").exit_code == 0
    assert "Static analysis" in (tmp_path / "out/report.html").read_text("utf-8")
    schema = json.loads((tmp_path / re.search(r"\$schema=(\S+)", dossier.read_text())[1]).read_text())
    jsonschema.validate(YAML(typ="safe").load(dossier), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(HEAD, schema)
    assert "already exists" in refusal("init", "--dossier", tmp_path)


def test_the_starter_takes_the_case_beside_it_and_overwrites_nothing(folder):
    shutil.copy("open.yaml", "case.yaml")
    assure("init", "--dossier")
    assert list(results("dossier.yaml")["cases"]) == ["OPEN"]
    assure("init", "--dossier", "new/case.yaml")
    assure("init", "--dossier", "new/another.yaml")
    assert list(results("new/case.yaml")["cases"]) == list(results("new/another.yaml")["cases"]) == ["MY-CASE"]


def append(path, text):
    path.write_text(path.read_text() + text)


@pytest.mark.parametrize(
    ("name", "addition", "standing"),
    [
        ("dossier.yaml", "# A comment\n", "current"),
        ("main.gsn.yaml", "# A comment\n", "current"),
        ("open.yaml", "document: {approvals: [{role: Author}]}\n", "current"),
        ("dossier.yaml", "confidence: 90%\n", "lapsed"),
        ("main.gsn.yaml", "C2: {text: More}\n", "lapsed"),
        ("open.yaml", "decide_with: beta\n", "lapsed"),
        ("analysis.txt", "Except in the drivers.\n", "lapsed"),
        ("plan.txt", "Revised.\n", "lapsed"),
        ("valve.svg", "\n", "lapsed"),
    ],
)
def test_an_approval_covers_everything_under_the_dossier(folder, name, addition, standing):
    write_yaml(folder / "main.gsn.yaml", ARGUMENT)
    (folder / "plan.txt").write_text("The plan.\n")
    (folder / "valve.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><circle r="4"/></svg>')
    sections = {
        "argument": ["main.gsn.yaml"],
        "system": HEAD["system"] | {"description": "![The valve](valve.svg)"},
        "references": [{"id": "R1", "title": "Plan", "file": "plan.txt"}],
    }
    digest = assessed(folder, **sections)["content_digest"]
    write_dossier(folder, document={"approvals": [{"role": "Assessor", "digest": digest}]}, **sections)
    append(folder / name, addition)
    assessment = api.assess("dossier.yaml")
    assert name in assessment.inputs
    assert assessment.results["approvals"][0]["standing"] == standing
    assert ("approval-lapsed" in messages(assessment.results)) == (standing == "lapsed")


def test_an_approval_that_lapsed_through_the_line_ends_of_a_cases_file(folder):
    write_part(folder, "open", references=[{"id": "R1", "title": "Plan", "file": "plan.txt"}])
    (folder / "plan.txt").write_bytes(b"The plan.\n")
    approvals = [{"role": "Assessor", "digest": assessed(folder)["content_digest"]}]
    (folder / "plan.txt").write_bytes(b"The plan.\r\n")
    found = assessed(folder, document={"approvals": approvals})["findings"]
    assert any("only because the line ends" in finding["statement"] for finding in found)


def test_the_page_names_every_key_and_finding():
    page = (REPOSITORY / "docs/dossiers.md").read_text("utf-8")
    keys = [field.alias or name for model in (Dossier, ElementEntry) for name, field in model.model_fields.items()]
    codes = [rule.__name__.replace("_", "-") for rule in RULES]
    assert [name for name in keys + codes if f"`{name}`" not in page and f"\n{name}:" not in page] == []


def test_check_shows_a_risk_that_a_case_has_accepted(folder):
    write_part(folder, "open", defeaters=[{"id": "D1", "text": "The rig is dry.", "accepted": "So is the plant."}])
    done = assure("check", write_dossier(folder))
    assert done.exit_code == 0
    assert "note [accepted-defeater]: Defeater D1 is accepted" in done.stdout
