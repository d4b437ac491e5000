"""--format gsn for a dossier."""

import pytest

from tests.dossier_report.dossiers import build, case, write_dossier
from tests.dossier_report.gsn2x_rules import valid_elements
from tests.support import write_yaml

pytestmark = pytest.mark.xdist_group("dossier-report")


def exported(folder, **keys):
    return valid_elements(build(write_dossier(folder, **keys), "gsn"))


def files_in(folder):
    return sorted(path.name for path in folder.glob("*.gsn.yaml"))


def test_each_case_joins_the_argument_beside_its_solution_with_its_defences(built):
    elements = valid_elements(built("worked"))
    assert elements["G3"]["supportedBy"] == ["Sn1", "G1_CLOSURE"]
    assert elements["Sn1"]["text"] == "Simulated surges (Case CLOSURE: supported.)"
    assert "J_AS2_STANDBY" in elements["G4_STANDBY"]["inContextOf"]
    assert elements["J_AS2_STANDBY"]["text"].startswith("In defence of AS2: ")


def test_the_authors_modules_keep_their_ids_and_links(built):
    names = ["argument.code", "argument.cool", "argument", "argument.trip", "argument.vent"]
    assert files_in(built("blocked")) == [f"{name}.gsn.yaml" for name in names]
    elements = valid_elements(built("blocked"))
    assert elements["CG1"]["challenges"] == "G6 -> Sn4"
    assert elements["CG3"]["text"].endswith("(Accepted: The plant shuts in a storm.)")
    assert elements["G2"]["standing"] == "over-budget"
    assert elements["Sn2"]["share"] == "20%"
    assert elements["G2_COOL"]["undeveloped"] is True


def test_a_large_argument_is_valid(built):
    assert sum(not name.endswith("_TRIP") for name in valid_elements(built("large"))) == 300


def test_no_id_or_module_name_collides(tmp_path):
    write_yaml(tmp_path / "more.yaml", {"module": {"name": "trip"}, "G1_TRIP": {"supportedBy": ["Sn1", "Sn2"]}})
    top = {
        "module": {"name": "TRIP", "uses": "more.yaml"},
        "Top": {"nodeType": "Goal", "supportedBy": "G1_TRIP", "owner": "Design authority"},
        "Sn1": {"case": case(tmp_path, "TRIP")},
        "Sn2": {"case": "TRIP.yaml"},
    }
    write_yaml(tmp_path / "top.yaml", top)
    elements = exported(tmp_path, argument=["top.yaml"])
    assert elements["G1_TRIP"]["supportedBy"] == ["Sn1", "Sn2", "G1_TRIP_2"]
    assert elements["Top"]["owner"] == "Design authority"
    assert files_in(tmp_path / "out") == ["argument.gsn.yaml", "argument.trip.gsn.yaml", "argument.trip_2.gsn.yaml"]


def test_a_defeat_that_gsn2x_would_refuse_is_put_in_words(tmp_path):
    argument = {"G1": {"text": "Safe"}, "CG1": {"text": "Not so", "challenges": "G1", "defeated": True}}
    assert exported(tmp_path, argument=argument)["CG1"]["text"] == "Not so (Defeated.)"


def test_a_case_that_answers_a_challenge_is_written_but_is_no_second_root(tmp_path):
    answer = {"challenges": "CG1", "case": case(tmp_path, "TRIP")}
    assert set(exported(tmp_path, argument={"G1": {}, "CG1": {"challenges": "G1"}, "CSn1": answer})) == {
        "G1",
        "CG1",
        "CSn1",
    }
    assert files_in(tmp_path / "out") == ["argument.gsn.yaml", "argument.trip.gsn.yaml"]
