"""--format gsn, against the rules that gsn2x documents. The comments give its codes."""

import pytest
from ruamel.yaml import YAML

from tests.support import assure, write_case

PREFIXES = ["CG", "G", "CSn", "Sn", "S", "C", "A", "J"]
MAY_LIST = {"supportedBy": {"G", "S", "Sn"}, "inContextOf": {"C", "A", "J"}}


def module(folder):
    return YAML(typ="safe").load(folder / "argument.gsn.yaml")


def kind(name):
    # V01
    return next(prefix for prefix in PREFIXES if name.startswith(prefix))


def assert_valid(nodes):
    listed = []
    for name, node in nodes.items():
        assert isinstance(node["text"], str)
        assert set(node) <= {"text", *MAY_LIST, "undeveloped", "challenges", "defeated"}
        if kind(name) in ("G", "S"):
            assert ("supportedBy" in node) != node.get("undeveloped", False)  # V02, V03
        for key in node.keys() & MAY_LIST:
            assert kind(name) in ("G", "S")  # V04
            assert set(map(kind, node[key])) <= MAY_LIST[key]  # V04
            listed += node[key]
        if "challenges" in node:
            assert kind(name) in ("CG", "CSn")  # V12
            assert node["challenges"] in nodes.keys() - {name}  # C03
            listed.append(name)
        if node.get("defeated"):
            assert any(other.get("challenges") == name for other in nodes.values())  # V10
    # One root, and every other node is joined on exactly once: V05, V06, C01 to C03.
    assert sorted(["G1", *listed]) == sorted(nodes)


@pytest.mark.parametrize("name", ["supported", "plan", "rejected", "crowded", "long"])
def test_the_module_is_valid(built, name):
    assert_valid(module(built(name)))


def test_only_a_resolved_defeater_is_defeated(built):
    nodes = module(built("crowded"))
    assert nodes["CG_D1"] == {"text": "The rig's clock may hide a race.", "challenges": "G1"}
    assert nodes["CG_D2"]["defeated"] is True
    assert nodes["CSn_D2"] == {"text": "It does not.", "challenges": "CG_D2"}


def test_an_unsupported_result_is_undeveloped(built):
    assert module(built("insufficient"))["G2"]["undeveloped"] is True
    assert "supportedBy" in module(built("supported"))["G2"]


def test_a_users_ids_neither_collide_nor_change_a_nodes_kind(tmp_path):
    names = ["G1", "AS1", "Sn2", "a b", "a_b", "x -> y", "CG1"]
    case = write_case(
        tmp_path,
        assumptions=[{"id": name, "text": "no"} for name in names],
        defeaters=[{"id": f"{name}.", "text": "1.5", "resolution": "true"} for name in names],
    )
    assert assure("build", case, "-o", tmp_path, "--format", "gsn").exit_code == 0
    nodes = module(tmp_path)
    assert_valid(nodes)
    assert [sum(kind(name) == prefix for name in nodes) for prefix in ("A", "CG", "CSn")] == [7 + 7, 7, 7]
