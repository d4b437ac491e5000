"""The verdict, the blockers, and each element's standing."""

import pytest

from tests.dossier.valve import SYSTEM, assessed, messages, standings, write_part
from tests.support import counts


def test_a_sound_argument_is_supported(folder):
    found = assessed(folder, confidence="95%")
    assert (found["verdict"], found["blockers"], found["findings"]) == ("supported", [], [])
    assert standings(found) == dict.fromkeys(found["elements"], "supported") | {"C1": None}
    assert found["cases"]["SHUT"]["models"]["classical"]["required"] == 919


@pytest.mark.parametrize(
    ("changes", "blocker", "element", "standing"),
    [
        ({"G3": {"supportedBy": None}, "Sn3": None}, "undeveloped", "G3", "undeveloped"),
        ({"G3": {"supportedBy": "S2"}, "S2": {"undeveloped": True}, "Sn3": None}, "undeveloped", "S2", "undeveloped"),
        ({"Sn3": {"undeveloped": True}}, "undeveloped", "Sn3", "undeveloped"),
        ({"Sn3": {"file": None}}, "unevidenced", "Sn3", "unevidenced"),
        ({"Sn3": {"file": None, "url": "https://example.com/a"}}, "unevidenced", "Sn3", "unevidenced"),
        ({"Sn2": {"share": None}}, "over-budget", "G2", "over-budget"),
        ({"Sn3": {"defeated": True}}, "open-defeater", "Sn3", "defeated"),
        ({"G3": {"defeatedRelation": "Sn3"}}, "open-defeater", "G3", "defeated"),
        ({"CG1": {"challenges": "G3", "undeveloped": True}}, "open-defeater", "G3", "challenged"),
        ({"CG1": {"challenges": "C1"}}, "open-defeater", "C1", "challenged"),
        ({"CG1": {"challenges": "G3 -> Sn3"}}, "open-defeater", "G3", "challenged"),
        ({"CG1": {"challenges": "Sn3->G3"}}, "open-defeater", "G3", "challenged"),
    ],
)
def test_a_fault_blocks_and_shows_where_it_is(folder, changes, blocker, element, standing):
    found = assessed(folder, changes)
    assert (found["verdict"], found["blockers"]) == ("insufficient", [blocker])
    assert element in messages(found)[blocker]
    words = standings(found)
    assert (words[element], words["G1"], words["Sn1"]) == (standing, "insufficient", "supported")


def test_the_verdict_is_the_worst_of_the_cases(folder):
    write_part(folder, "open", demands=10)
    assert assessed(folder)["verdict"] == "insufficient"
    write_part(folder, "shut", "5e-3", oracle={"hidden_failure": 0, "blind": "2%"})
    assert assessed(folder)["verdict"] == "unattainable"
    write_part(folder, "open", failures=40)
    found = assessed(folder)
    assert (found["verdict"], found["blockers"]) == ("rejected", [])
    words = standings(found)
    assert [words[name] for name in ("G1", "G2", "Sn2", "G3")] == ["rejected", "rejected", "unattainable", "supported"]


def test_a_case_keeps_its_own_blockers(folder):
    write_part(folder, "open", defeaters=[{"id": "D1", "text": "The rig is not the plant."}])
    found = assessed(folder)
    assert (found["verdict"], found["blockers"]) == ("insufficient", [])
    assert found["cases"]["OPEN"]["blockers"] == ["open-defeater"]


@pytest.mark.parametrize(
    ("name", "blockers"), [("Valve", ["version-conflict"]), ("VALVE", ["version-conflict"]), ("Pump", [])]
)
def test_a_case_about_another_version(folder, name, blockers):
    write_part(folder, "open", system={"name": name, "version": "1.9"}, campaigns=counts(500, version="1.9"))
    assert assessed(folder, system=SYSTEM)["blockers"] == blockers


OBJECTION = {"text": "The analyser skipped the drivers", "challenges": "G3"}
ANSWER = {"text": "They were reviewed", "challenges": "CG1"}


@pytest.mark.parametrize(
    ("changes", "standing"),
    [
        ({"CG1": OBJECTION | {"defeated": True}}, "answered"),
        ({"CG1": OBJECTION | {"defeatedRelation": "G3"}}, "answered"),
        ({"CG1": OBJECTION | {"accepted": "The drivers cannot move the valve."}}, "accepted"),
        ({"CG1": OBJECTION | {"accepted": "TBD"}}, "open"),
        ({"CG1": OBJECTION | {"accepted": True}}, "open"),
        ({"CG1": OBJECTION | {"defeated": False}}, "open"),
        ({"CSn1": ANSWER}, "answered"),
        ({"CSn1": ANSWER | {"challenges": "CG1 -> G3"}}, "answered"),
        ({"CSn1": ANSWER | {"text": None, "file": "analysis.txt"}}, "answered"),
        ({"CSn1": ANSWER | {"text": "TODO: ask the supplier"}}, "open"),
        ({"CSn1": ANSWER | {"text": None}}, "open"),
        ({"CSn1": ANSWER | {"defeated": True}}, "open"),
        ({"CSn1": ANSWER, "CG2": {"challenges": "CSn1"}}, "open"),
        ({"CSn1": ANSWER, "CG2": {"challenges": "CSn1"}, "CSn2": ANSWER | {"challenges": "CG2"}}, "answered"),
        # An objection needs no support, so it outlives that; an answer does not.
        ({"CG1": OBJECTION | {"supportedBy": "CSn2"}, "CSn2": {}, "CSn1": ANSWER | {"challenges": "CSn2"}}, "open"),
        (
            {"CG1": OBJECTION | {"supportedBy": "CSn2"}, "CSn2": {}, "CSn1": ANSWER | {"challenges": "CG1->CSn2"}},
            "open",
        ),
        ({"CG2": ANSWER | {"supportedBy": "CSn2"}, "CSn2": {}}, "answered"),
        ({"CG2": ANSWER | {"supportedBy": "CSn2"}, "CSn2": {}, "CG3": {"challenges": "CSn2"}}, "open"),
        ({"CG2": ANSWER | {"undeveloped": True}}, "open"),
        ({"CSn1": ANSWER | {"undeveloped": True, "file": "analysis.txt"}}, "open"),
        ({"CG2": ANSWER | {"supportedBy": "Sn9"}, "Sn9": {"text": "Review"}}, "answered"),
        ({"CG2": ANSWER | {"supportedBy": "Sn9"}, "Sn9": {"undeveloped": True}}, "open"),
        ({"CG2": ANSWER | {"supportedBy": "G9"}, "G9": {"text": "They are unused"}}, "open"),
        ({"CG2": ANSWER | {"supportedBy": "G9"}, "G9": {"supportedBy": "S9"}, "S9": {"undeveloped": True}}, "open"),
        ({"CG2": ANSWER | {"supportedBy": "G9"}, "G9": {"supportedBy": "Sn1", "bound": "1e-2"}}, "answered"),
        ({"CG2": ANSWER | {"supportedBy": "G9"}, "G9": {"supportedBy": "Sn1", "bound": "1e-3"}}, "open"),
        ({"CG2": ANSWER | {"undeveloped": True}, "CSn1": ANSWER}, "answered"),
    ],
)
def test_when_a_challenge_stands(folder, changes, standing):
    found = assessed(folder, {"CG1": OBJECTION} | changes)
    assert standings(found)["CG1"] == standing
    assert found["blockers"] == (["open-defeater"] if standing == "open" else [])


def test_an_answer_fails_with_its_case(folder):
    changes = {"CG1": OBJECTION, "CSn1": ANSWER | {"case": "drivers.yaml"}}
    write_part(folder, "drivers")
    found = assessed(folder, changes)
    assert (found["verdict"], list(found["doubts"])) == ("supported", ["OPEN", "SHUT", "DRIVERS"])
    write_part(folder, "drivers", failures=40)
    found = assessed(folder, changes)
    assert (found["verdict"], found["blockers"], standings(found)["G1"]) == ("rejected", ["open-defeater"], "rejected")


def test_an_insufficient_case_does_not_answer_an_objection(folder):
    write_part(folder, "drivers", demands=10)
    found = assessed(folder, {"CG1": OBJECTION, "CSn1": ANSWER | {"case": "drivers.yaml"}})
    assert (found["blockers"], standings(found)["CG1"]) == (["open-defeater"], "open")
    assert "does not count, because the case of CSn1 is insufficient." in messages(found)["open-defeater"]


@pytest.mark.parametrize(("system", "standing"), [("Valve", "open"), ("Analyser", "answered")])
@pytest.mark.parametrize(
    "answer",
    [
        {"CSn1": ANSWER | {"case": "drivers.yaml"}},
        {"CG2": ANSWER | {"supportedBy": "G9"}, "G9": {"supportedBy": "Sn9"}, "Sn9": {"case": "drivers.yaml"}},
    ],
)
def test_a_case_for_another_version_does_not_answer_an_objection(folder, answer, system, standing):
    write_part(folder, "drivers", system={"name": system, "version": "1.9"}, campaigns=counts(500, version="1.9"))
    found = assessed(folder, {"CG1": OBJECTION} | answer)
    assert (found["cases"]["DRIVERS"]["verdict"], standings(found)["CG1"]) == ("supported", standing)
    assert ("is about another version" in messages(found).get("open-defeater", "")) == (standing == "open")


def test_an_element_stays_defeated_though_its_challenger_is_answered(folder):
    found = assessed(folder, {"G3": {"defeated": True}, "CG1": OBJECTION, "CSn1": ANSWER})
    assert found["blockers"] == ["open-defeater"]


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({"CG1": OBJECTION | {"accepted": "They are inert."}}, "accepted-defeater", "They are inert."),
        ({"CG1": OBJECTION | {"defeated": True}}, "unexplained-defeat", "CG1"),
        ({"A7": {"text": "Nobody refers to this"}}, "unlinked", "A7"),
        ({"G3": {"sil": 2}}, "unchecked-figure", "the sil of G3"),
        ({"C1": {"text": "![The cycle](gone.png)"}}, "figure-unused", "gone.png"),
    ],
)
def test_notes(folder, changes, code, words):
    found = assessed(folder, changes)
    [finding] = found["findings"]
    assert (found["verdict"], finding["code"], finding["severity"]) == ("supported", code, "note")
    assert words in finding["statement"]


def test_a_document_with_nothing_in_it_warns(folder):
    (folder / "analysis.txt").write_text("")
    [finding] = assessed(folder)["findings"]
    assert (finding["code"], finding["severity"]) == ("empty-document", "warning")


def test_a_case_given_as_a_document_warns(folder):
    (folder / "settings.yaml").write_text("rules: [all\n")
    assert assessed(folder, {"Sn3": {"file": "settings.yaml"}})["findings"] == []
    [finding] = assessed(folder, {"Sn3": {"file": "open.yaml"}})["findings"]
    assert (finding["code"], finding["severity"]) == ("unassessed-case", "warning")


def test_two_cases_that_count_one_file(folder):
    (folder / "runs.csv").write_text("test,outcome\nA,pass\nB,pass\n")
    campaigns = [{"id": "rig", "files": ["runs.csv"]}]
    write_part(folder, "open", campaigns=campaigns)
    assert "shared-evidence" not in messages(assessed(folder))
    write_part(folder, "shut", "5e-3", campaigns=campaigns)
    assert "OPEN and SHUT count the same file: runs.csv" in messages(assessed(folder))["shared-evidence"]
