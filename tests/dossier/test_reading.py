"""Modules as teams write them, and each mistake with its place."""

import pytest

import assure
from tests.dossier.valve import HEAD, assessed, standings, write_dossier, write_part, write_text_dossier
from tests.support import refusal, results, write_yaml

MAIN = """\
---
module:
  name: Main
  brief: The whole valve
  charWrap: 30
  uses: [code/code.gsn.yaml]
  history: {A: First issue}

G_Top:
  text: |
    The valve is
    fit for service
  supportedBy: S1
  inContextOf: [Duty]
  classes: [reviewed]
  acp: {ACP1: S1}
Duty: {nodeType: Context, horizontalIndex: {absolute: last}}
S1:
  supportedBy: [Sn-Opening, G_Code]
  rankIncrement: 2
  owner: Safety lead
  phase: 2
  reviewer:
Sn-Opening: {case: open.yaml, url: "https://example.com/rig"}
G_Code: {undeveloped: true}
"""
CODE = """\
module:
  name: Code
  uses: ..\\main.gsn.yaml
  extends:
    - module: Main
      develops: {G_Code: [Sn3]}
Sn3: {file: report.txt}
CG1: {challenges: [Sn3], supportedBy: CSn1}
CSn1:
Reply: {nodeType: CounterSolution, text: It was rerun, challenges: CG1}
"""


@pytest.fixture
def modules(folder):
    (folder / "code").mkdir()
    (folder / "main.gsn.yaml").write_text(MAIN)
    (folder / "code/code.gsn.yaml").write_text(CODE)
    (folder / "code/report.txt").write_text("Clean.\n")
    return write_dossier(folder, argument=["main.gsn.yaml"])


@pytest.mark.parametrize("named", ["main.gsn.yaml", ["code/code.gsn.yaml", "main.gsn.yaml"], ["**/*.gsn.yaml"]])
def test_modules_load_as_they_are(folder, modules, named):
    assessment = assure.assess(write_dossier(folder, argument=named))
    assert (assessment.verdict, assessment.findings, assessment.argument.root) == ("supported", [], "G_Top")
    assert {name: element.kind for name, element in assessment.argument.elements.items()} == {
        "G_Top": "goal",
        "Duty": "context",
        "S1": "strategy",
        "Sn-Opening": "solution",
        "G_Code": "goal",
        "Sn3": "solution",
        "CG1": "counter-goal",
        "CSn1": "counter-solution",
        "Reply": "counter-solution",
    }
    assert list(assessment.inputs) == [
        "code/code.gsn.yaml",
        "code/report.txt",
        "dossier.yaml",
        "main.gsn.yaml",
        "open.yaml",
    ]


def test_an_argument_in_place_may_use_modules(folder, modules):
    argument = {"module": {"name": "Top", "uses": "main.gsn.yaml"}, "G0": {"supportedBy": "G_Top"}}
    assert standings(assessed(folder, argument=argument))["G0"] == "supported"


@pytest.mark.parametrize(
    ("named", "words"),
    [
        ("Crane", "code.gsn.yaml:5:15: module.extends[0].module: no module is named Crane. Use one of: Main, Code."),
        ("main.gsn.yaml", "no module is named main.gsn.yaml"),
        ("Code", "the module Code has no element G_Code. The G_Code of this dossier is in Main"),
    ],
)
def test_an_extension_must_name_the_module_that_holds_the_goal(folder, modules, named, words):
    (folder / "code/code.gsn.yaml").write_text(CODE.replace("module: Main", f"module: {named}"))
    assert words in refusal("check", modules)


@pytest.mark.parametrize("named", ["main", "main.gsn.yaml", "main_gsn_yaml"])
def test_a_module_with_no_name_is_extended_by_its_files(folder, modules, named):
    (folder / "main.gsn.yaml").write_text(MAIN.replace("  name: Main\n", ""))
    (folder / "code/code.gsn.yaml").write_text(CODE.replace("module: Main", f"module: {named}"))
    assert results(modules)["verdict"] == "supported"


def test_a_linked_folder_keeps_its_name(folder, modules):
    (folder / "code").rename(folder / "elsewhere")
    (folder / "code").symlink_to("elsewhere")
    assert "code/report.txt" in assure.assess(modules).inputs


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_module_saved_on_windows(folder, modules, encoding):
    (folder / "main.gsn.yaml").write_text(MAIN.replace("valve", "válvula"), encoding=encoding, newline="\r\n")
    assert assure.load(modules).argument.elements["G_Top"].text == "The válvula is\nfit for service"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "Sn3: {file",
            "S1: {}\nSn3: {file",
            "code/code.gsn.yaml:7:1: S1: this id is given twice, first at main.gsn.yaml:18",
        ),
        ("CSn1:\n", "CSn1:\nCSn1:\n", "code/code.gsn.yaml:10:1: CSn1: 'CSn1' is given twice"),
        (
            "report.txt",
            "analysis.txt",
            "code/code.gsn.yaml:7:13: Sn3.file: a path starts from its own module's folder. Write ../analysis.txt.",
        ),
        ("G_Code:", "G_Cod:", "no element has the id G_Cod. Did you mean G_Code?"),
        ("G_Code:", "S1:", "S1 has support already"),
        ("uses:", "use:", "code/code.gsn.yaml:3:8: module.use: would be passed over. Did you mean uses?"),
        ("..\\main.gsn.yaml", "../open.yaml", "open.yaml:1:9: assure: this file is no gsn2x module"),
        ("..\\main.gsn.yaml", "gone.yaml", "code/code.gsn.yaml:3:3: module.uses[0]: gone.yaml matches no file"),
    ],
)
def test_a_mistake_in_a_module_gives_that_modules_line(folder, modules, old, new, message):
    (folder / "code/code.gsn.yaml").write_text(CODE.replace(old, new))
    assert message in refusal("check", "dossier.yaml")


ROOT = "G1: {supportedBy: Sn1}\nSn1: {file: analysis.txt}\n"


@pytest.mark.parametrize(
    ("argument", "line", "words"),
    [
        ("G1: {supportedBy: [Sn1, Sn4]}\nSn1: {}", 6, "no element has the id Sn4"),
        ("G1: {supportedBy: SN1}\nSn1: {}", 6, "Did you mean Sn1?"),
        ("G1:\n  supportedBy: Sn1, Sn2\nSn1:\nSn2:", 7, "Put [ ] around"),
        (ROOT + "CG1: {challenges: G7}", 8, "no element has the id G7"),
        (ROOT + "Sn1: {}", 8, "given twice, first on line 7"),
        ("G1: {supportedBy: [Sn1, Sn1]}\nSn1: {}", 6, "Sn1 is listed twice"),
        ("G1: {supportedBy: S1}\nS1: {supportedBy: G3}\nG3: {supportedBy: S1}", 8, "cycle G3 → S1 → G3"),
        ("G1: {supportedBy: G2}\nG2: {supportedBy: G3}\nG3: {supportedBy: G1}", 8, "cycle G3 → G1 → G2 → G3"),
        ("G1: {supportedBy: G1}", 6, "cycle G1 → G1"),
        (ROOT + "CG1: {challenges: CG2}\nCG2: {challenges: CG1}", 9, "cycle"),
        (ROOT + "G2: {}", 8, "a second root goal"),
        (ROOT + "Sn2: {case: open.yaml}", 8, "this solution supports nothing"),
        (ROOT + "CG1: {text: A doubt}", 8, "challenges nothing"),
        ("S1: {supportedBy: G1}\nG1: {}", 6, "the root must be a goal"),
        ("C1: {}", 6, "no root goal"),
        ("G1: {supportedBy: C1}\nC1: {}", 6, "List it under inContextOf"),
        ("G1: {supportedBy: CSn1}\nCSn1: {file: analysis.txt}", 6, "give it `challenges: G1`"),
        ("G1: {inContextOf: G2}\nG2: {}", 6, "G2 is a goal, and GSN takes only"),
        ("G1: {supportedBy: Sn1}\nSn1: {supportedBy: G2}\nG2: {}", 7, "nothing support a solution"),
        ("G1: {supportedBy: Sn1}\nSn1: {inContextOf: A1}\nA1: {}", 7, "gives a solution no context"),
        (ROOT + "G2: {challenges: G1}", 8, "only a counter-goal"),
        (ROOT + "CG1: {challenges: [G1, Sn1]}", 8, "takes one element"),
        (ROOT + "C1: {}\nCG1: {challenges: G1 -> C1}", 9, "G1 has no link to C1"),
        ("G1: {supportedBy: Sn1, defeatedRelation: G1}\nSn1: {}", 6, "G1 has no link to G1"),
        ("G1: {supportedBy: Sn1, undeveloped: true}\nSn1: {}", 6, "has support too"),
        (ROOT + "X1: {}", 8, "the id gives no type"),
        (ROOT + "X1: {nodeType: goal}", 8, "Did you mean Goal?"),
        ("G1: It is safe", 6, "expected keys and values"),
        ("G1: {case: open.yaml}", 6, "only a solution names a case"),
        ("G1: {file: analysis.txt}", 6, "a goal holds no evidence"),
        ("G1: {supportedBy: Sn1}\nSn1: {file: analysis.txt, bound: 1e-4}", 7, "only a goal has a bound"),
        ("G1: {bound: 5}", 6, "not a probability"),
        ("G1: {bound: 1e-7/h, per: km}", 6, "nothing is converted"),
        ("G1: {share: 0}", 6, "Give more than 0"),
        ("G1: {share: -20%}", 6, "Give more than 0"),
        ("G1: {defeated: perhaps}", 6, "Write true or false"),
        ("G1: {supportedBy: Sn1}\nSn1: {case: opn.yaml}", 7, "Did you mean open.yaml?"),
        ("G1: {supportedBy: Sn1}\nSn1: {file: ../secret.txt}", 7, "outside the project root"),
        ("G1: {supportedBy: Sn1}\nSn1: {file: /etc/hosts}", 7, "not a relative path"),
        ("G1: {supportedBy: Sn1}\nSn1: {case: dossier.yaml}", 7, "within a dossier"),
        # gsn2x would take each of these for a layer, and the verdict would gain by it.
        ("G1: {bund: 1e-4}", 6, "Did you mean bound?"),
        ("G1: {Share: 3}", 6, "Did you mean share?"),
        ("G1: {defeted: true}", 6, "Did you mean defeated?"),
        ("G1: {supported_by: Sn1}", 6, "Did you mean supportedBy?"),
        ("G1: {challengedBy: CG1}", 6, "Did you mean challenges?"),
        ("G1: {supportedBy: Sn1}\nSn1: {file: analysis.txt, cases: [open.yaml]}", 7, "Did you mean case?"),
        ("G1: {text: It opens, and shuts}", 6, "text that holds a comma"),
        ("G1: {bound:1e-4}", 6, "a space after each colon"),
        ("G1:\n  CG1:\n    challenges: G1", 7, "an element inside G1"),
        ("G1:\nbound: 1e-4", 7, "Indent it under its element"),
        ("- G1: {}", 6, "take off their `- `"),
    ],
)
def test_mistakes(folder, argument, line, words):
    write_text_dossier(folder, argument)
    [message] = refusal("check", "dossier.yaml").splitlines()
    assert message.startswith(f"dossier.yaml:{line}:") and words in message


@pytest.mark.parametrize(
    ("sections", "words"),
    [
        ({"cases": ["open.yaml"], "argument": {"G1": {}}}, "stands in place of `argument`"),
        ({"cases": []}, "the dossier is empty"),
        ({"argument": None}, "the dossier is empty"),
        ({"argument": {"module": {"name": "Main"}}}, "holds no element"),
        ({"arguments": {"G1": {}}}, "Did you mean argument?"),
        ({"cases": ["open.yaml"], "confidence": 95}, "Did you mean 95%?"),
        ({"cases": ["dossier.yaml"]}, "within a dossier"),
        ({"cases": ["open.yaml"], "assure": 3}, "Upgrade assure"),
        (
            {"cases": ["open.yaml"], "references": [{"id": "R1", "title": "Plan", "file": "plan.pdf"}]},
            "matches no file",
        ),
    ],
)
def test_mistakes_in_the_dossier_itself(folder, sections, words):
    assert words in refusal("check", write_yaml(folder / "dossier.yaml", HEAD | sections))


def test_a_mistake_in_a_case_gives_that_cases_file_and_line(folder):
    write_part(folder / "parts", "open", "one")
    write_part(folder / "parts", "shut", demands="many")
    write_dossier(folder, {"Sn1": {"case": "parts/open.yaml"}, "Sn2": {"case": "parts/shut.yaml"}})
    alone = [refusal("check", f"parts/{name}.yaml") for name in ("open", "shut")]
    assert alone[0].startswith("parts/open.yaml:8:")
    assert refusal("check", "dossier.yaml") == "".join(alone)


def test_two_cases_cannot_share_an_id(folder):
    write_part(folder, "shut", id="open")
    write_dossier(folder)
    assert refusal("check", "dossier.yaml").startswith("shut.yaml:2:5: id: open.yaml has this id too")


def test_a_case_may_use_any_file_under_the_dossiers_root(folder):
    (folder / "runs.csv").write_text("test,outcome\nA,pass\n")
    write_part(folder / "parts", "open", campaigns=[{"id": "rig", "files": ["../runs.csv"]}])
    dossier = write_yaml(folder / "dossier.yaml", HEAD | {"cases": ["parts/open.yaml"]})
    assessment = assure.assess(dossier)
    assert list(assessment.inputs) == ["dossier.yaml", "parts/open.yaml", "runs.csv"]
    assert assessment.input_paths == [folder / name for name in assessment.inputs]
    assert assessment.results["cases"]["OPEN"] == results("parts/open.yaml", "--root", folder)


def test_a_module_by_itself_is_no_dossier(folder, modules):
    assert "is a gsn2x module" in refusal("check", "main.gsn.yaml")
