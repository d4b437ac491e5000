"""Budgets are exact sums over every way down."""

from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import assure
from tests.dossier.valve import assessed, messages, write_dossier, write_hourly, write_part, write_text_dossier
from tests.support import refusal, results


def test_each_branch_is_its_bound_times_its_shares(folder):
    assert assessed(folder)["budgets"] == {
        "G2": {
            "bound": 0.012,
            "per": "demand",
            "total": 0.011,
            "within": True,
            "branches": [
                {"element": "Sn1", "share": 1, "bound": 0.01, "amount": 0.01},
                {"element": "Sn2", "share": 0.2, "bound": 0.005, "amount": 0.001},
            ],
        }
    }


@pytest.mark.parametrize(("bound", "blockers"), [("0.3", []), ("0.29999999999999999999", ["over-budget"])])
def test_the_sum_is_exact(folder, bound, blockers):
    assert 0.1 + 0.2 > 0.3
    write_part(folder, "open", "0.1")
    write_part(folder, "shut", "0.2")
    assert assessed(folder, {"G2": {"bound": bound}, "Sn2": {"share": None}})["blockers"] == blockers


def test_a_sub_goal_gives_its_own_bound_and_is_held_to_it(folder):
    changes = {"G2": {"supportedBy": ["G4", "Sn2"]}, "G4": {"bound": "0.02", "share": "1/2", "supportedBy": "Sn1"}}
    found = assessed(folder, changes)
    assert (found["blockers"], found["budgets"]["G2"]["total"], found["budgets"]["G4"]["total"]) == ([], 0.011, 0.01)
    changes["G4"]["bound"] = "0.009"
    assert "under G4 add up to 0.01 " in messages(assessed(folder, changes))["over-budget"]


def test_a_part_may_be_called_on_more_than_once(folder):
    assert assessed(folder, {"Sn2": {"share": 3}})["budgets"]["G2"]["total"] == 0.025


def test_a_branch_with_no_figure_blocks(folder):
    found = assessed(folder, {"G1": {"bound": "0.5"}})
    assert found["blockers"] == ["over-budget"]
    assert "no failure rate is given for Sn3" in messages(found)["over-budget"]


def test_a_bound_with_no_support_is_only_undeveloped(folder):
    found = assessed(folder, {"G3": {"bound": "1e-3", "supportedBy": None}, "Sn3": None})
    assert (found["blockers"], found["budgets"]["G3"]["within"]) == (["undeveloped"], False)


@pytest.mark.parametrize("goal", [{"bound": "1.2e-3"}, {"bound": "1.2e-3 per hour"}, {"bound": "1.2e-3", "per": "h"}])
def test_a_budget_on_exposure(folder, goal):
    write_hourly(folder, "open")
    write_hourly(folder, "shut", "1 per thousand hours")
    budget = assessed(folder, {"G2": goal})["budgets"]["G2"]
    assert (budget["total"], budget["within"], budget["per"]) == (0.0012, True, goal.get("per", "hour"))


def test_a_bound_in_the_cases_word_for_a_demand(folder):
    write_part(folder, "open", requirement={"bound": "1e-2", "confidence": "99%", "demand": "stroke"})
    assert assessed(folder, {"G2": {"bound": "1 in 80 strokes"}})["budgets"]["G2"]["per"] == "demand"


def test_mixed_units_are_refused(folder):
    def refused(changes):
        return refusal("check", write_dossier(folder, changes))

    assert "G2 is per hour, but Sn1 is per demand" in refused({"G2": {"bound": "0.1/h"}})
    write_hourly(folder, "shut")
    assert "argument.G2.bound: mixed units cannot be added: Sn1 is per demand, but Sn2 is per hour" in refused({})
    nested = {"G2": {"supportedBy": ["Sn1", "G4"]}, "G4": {"bound": "1e-3", "supportedBy": "Sn2"}}
    assert "but G4 is per hour" in refused(nested)
    assert assessed(folder, {"G2": {"bound": None}})["verdict"] == "supported"
    write_hourly(folder, "open")
    assert "G2 is per demand" in refused({"G2": {"bound": "1 in 80"}})


@settings(max_examples=25)
@given(st.data())
def test_totals_agree_with_a_walk_down_every_path(folder, data):
    size, shares, bounds = 6, st.sampled_from(["1", "1/3", "0.2", "2"]), st.sampled_from([None, None, "0.03"])
    argument = {"Sn1": {"case": "open.yaml", "share": data.draw(shares)}}
    for number in range(size):
        others = data.draw(st.sets(st.sampled_from(list(argument)), max_size=3))
        supports = sorted(others | {list(argument)[-1]})
        argument[f"G{number}"] = {"supportedBy": supports, "share": data.draw(shares), "bound": data.draw(bounds)}

    def total(name):
        return sum(Fraction(argument[each]["share"]) * figure(each) for each in argument[name]["supportedBy"])

    def figure(name):
        stated = "0.01" if name == "Sn1" else argument[name]["bound"]
        return Fraction(stated) if stated else total(name)

    def ways(name, share):
        for each in argument[name]["supportedBy"]:
            onward = share * Fraction(argument[each]["share"])
            yield from [(each, onward)] if each == "Sn1" or argument[each]["bound"] else ways(each, onward)

    source = assure.load(write_dossier(folder, argument=argument))
    budgets = source.budgets
    for name, added in (budgets | source.subtotals).items():
        branches = {}
        for end, share in ways(name, 1):
            branches[end] = branches.get(end, 0) + share
        assert [(each.element, each.share) for each in added.branches] == list(branches.items())
        assert added.total == total(name)
    expected = {name: total(name) for name, keys in argument.items() if keys.get("bound")}
    assert {name: budget.total for name, budget in budgets.items()} == expected


def test_a_shared_sub_goal_is_one_part_and_its_branches_stay_in_the_results(folder):
    lines = [
        "G1: {supportedBy: [G2, G3]}",
        "G2: {bound: 0.1, supportedBy: [S1, Sn1]}",
        "G3: {bound: 0.1, supportedBy: S1}",
        "S1: {share: 50%, supportedBy: [Sn1, Sn2]}",
        "Sn1: {case: open.yaml}",
        "Sn2: {case: shut.yaml, share: 20%}",
    ]
    dossier = write_text_dossier(folder, "\n".join(lines))
    source, budgets = assure.load(dossier), results(dossier)["budgets"]
    assert {name: each.total for name, each in source.subtotals.items()} == {"S1": Fraction("0.011")}
    assert [part.element for part in source.budgets["G2"].parts] == ["S1", "Sn1"]
    assert {name: each["total"] for name, each in budgets.items()} == {"G2": 0.0155, "G3": 0.0055}
    assert [(each["element"], each["share"]) for each in budgets["G2"]["branches"]] == [("Sn1", 1.5), ("Sn2", 0.1)]


def ladder(rungs, share):
    """Each rung doubles the number of ways down."""
    lines = ["G: {bound: 1e-2, supportedBy: [Ga0, Gb0]}", "Sn1: {case: open.yaml}"]
    for rung in range(rungs):
        below = f"[Ga{rung + 1}, Gb{rung + 1}]" if rung + 1 < rungs else "Sn1"
        lines += [f"G{side}{rung}: {{share: {share}, supportedBy: {below}}}" for side in "ab"]
    return "\n".join(lines)


def test_shared_branches_are_not_walked_once_for_each_way(folder):
    found = results(write_text_dossier(folder, ladder(150, "50%")))
    assert (found["verdict"], found["budgets"]["G"]["total"]) == ("supported", 0.01)


def test_a_total_too_large_for_json_still_blocks(folder):
    found = results(write_text_dossier(folder, ladder(20, "1e18")))
    assert (found["blockers"], found["budgets"]["G"]["total"]) == (["over-budget"], 1e300)


def test_chains_deeper_than_the_stack(folder):
    depth = 1100
    lines = ["G: {bound: 1e-2, supportedBy: G0}", f"G{depth}: {{supportedBy: Sn1}}", "Sn1: {case: open.yaml}"]
    lines += [f"G{level}: {{supportedBy: G{level + 1}}}" for level in range(depth)]
    # An even number of challenges leaves the first one answered.
    lines += [f"CG{level}: {{text: No, challenges: {f'CG{level - 1}' if level else 'Sn1'}}}" for level in range(depth)]
    assert results(write_text_dossier(folder, "\n".join(lines)))["verdict"] == "supported"


def test_a_fraction_takes_the_unit_of_its_cases(folder):
    write_hourly(folder, "open", "1/1500 h")
    write_hourly(folder, "shut", "1/1500 h")
    budget = assessed(folder, {"G2": {"bound": "1/750"}, "Sn2": {"share": None}})["budgets"]["G2"]
    assert (budget["per"], budget["within"]) == ("hour", True)


def test_a_reliability_typed_as_a_bound_is_pointed_out(folder):
    [finding] = [
        f for f in assessed(folder, {"G2": {"bound": "99.99%"}})["findings"] if f["code"] == "implausible-bound"
    ]
    assert finding["severity"] == "warning"
    assert finding["message"].endswith("write `bound: 1e-4`.")
