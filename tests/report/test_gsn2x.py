"""--format gsn for a case."""

import pytest

from tests.dossier_report.gsn2x_rules import type_of, valid_elements
from tests.report import gallery
from tests.support import assure, counts, write_case


def exported(case):
    done = assure("build", case, "-o", case.parent / "out", "--format", "gsn")
    assert done.exit_code == 0, done.output
    return valid_elements(case.parent / "out")


@pytest.mark.parametrize("name", ["plan", "rejected", "crowded", "long"])
def test_the_module_is_valid(tmp_path, name):
    assert exported(gallery.write(name, tmp_path))["G1"]["supportedBy"] == ["S1"]


def test_only_a_resolved_defeater_is_defeated(tmp_path):
    defeaters = [{"id": "D1", "text": "A race."}, {"id": "D2", "text": "A drift.", "resolution": "It does *not*."}]
    defeaters.append({"id": "D3", "text": "A gap.", "accepted": "It is small."})
    elements = exported(write_case(tmp_path, defeaters=defeaters))
    assert elements["CG_D3"] == {"text": "A gap. (Accepted: It is small.)", "challenges": "G1"}
    assert "CSn_D3" not in elements
    assert elements["CG_D1"] == {"text": "A race.", "challenges": "G1"}
    assert elements["CG_D2"] == {"text": "A drift.", "challenges": "G1", "defeated": True}
    assert elements["CSn_D2"] == {"text": "It does not.", "challenges": "CG_D2"}


@pytest.mark.parametrize(("demands", "undeveloped"), [(46_049, True), (46_050, False)])
def test_an_unsupported_result_is_undeveloped(tmp_path, demands, undeveloped):
    assert exported(write_case(tmp_path, campaigns=counts(demands)))["G2"].get("undeveloped", False) is undeveloped


def test_a_defence_stands_beside_its_assumption(tmp_path):
    assumptions = [{"id": "A1", "text": "Sensors work.", "justification": "They are *proof-tested*."}]
    elements = exported(write_case(tmp_path, assumptions=assumptions, defences={"independence": "Each run reboots."}))
    assert elements["J_A1"] == {"text": "In defence of A1: They are proof-tested."}
    assert elements["G1"]["inContextOf"][-2:] == ["A1", "J_A1"]
    assert elements["J_AS2"] == {"text": "In defence of AS2: Each run reboots."}
    assert elements["G4"]["inContextOf"] == ["AS1", "AS2", "J_AS2"]
    assert elements["AS1"]["text"].endswith("(Undefended.)")
    assert "Undefended" not in elements["AS2"]["text"]


def test_a_users_ids_neither_collide_nor_change_an_elements_type(tmp_path):
    names = ["G1", "AS1", "Sn2", "a b", "a_b", "x -> y", "CG1"]
    case = write_case(
        tmp_path,
        assumptions=[{"id": name, "text": "no"} for name in names],
        defeaters=[{"id": f"{name}.", "text": "1.5", "resolution": "true"} for name in names],
    )
    types = [type_of(name, element) for name, element in exported(case).items()]
    assert [types.count(each) for each in ("Assumption", "CounterGoal", "CounterSolution")] == [6 + 7, 7, 7]
