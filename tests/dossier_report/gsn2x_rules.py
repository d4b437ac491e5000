"""What gsn2x asks of its input, from its documentation and source. The comments give its codes."""

from graphlib import TopologicalSorter

from ruamel.yaml import YAML

TYPES = {
    "CG": "CounterGoal",
    "G": "Goal",
    "CSn": "CounterSolution",
    "Sn": "Solution",
    "S": "Strategy",
    "C": "Context",
    "A": "Assumption",
    "J": "Justification",
}
CLAIMS, COUNTERS = {"Goal", "Strategy"}, {"CounterGoal", "CounterSolution"}
CONTEXTS = {"Context", "Assumption", "Justification"}


def type_of(name, element):
    return element.get("nodeType") or next(TYPES[prefix] for prefix in TYPES if name.startswith(prefix))  # V01


def read_modules(folder):
    """The elements of argument.gsn.yaml and of every file that it uses."""
    elements, names, files = {}, set(), ["argument.gsn.yaml"]
    for file in files:
        module = YAML(typ="safe").load(folder / file)
        information = module.pop("module")
        assert isinstance(information["name"], str)
        assert isinstance(information["brief"], str)
        assert information["charWrap"] > 0
        assert information["name"] not in names  # C06
        assert not elements.keys() & module.keys()  # C07
        names.add(information["name"])
        files += information.get("uses", [])
        elements |= module
    return elements


def valid_elements(folder):
    elements = read_modules(folder)
    types = {name: type_of(name, element) for name, element in elements.items()}
    rests_on = {name: [] for name in elements}
    for name, element in elements.items():
        assert isinstance(element["text"], str)
        supports, contexts = element.get("supportedBy", []), element.get("inContextOf", [])
        assert len(set(supports + contexts)) == len(supports + contexts)  # V05
        if types[name] in CLAIMS:
            assert bool(supports) != element.get("undeveloped", False)  # V02, V03
            assert not {types[each] for each in supports} & CONTEXTS  # V04, C03
            assert {types[each] for each in contexts} <= CONTEXTS  # V04, C03
        else:
            assert not contexts  # V04
            assert {types[each] for each in supports} <= (COUNTERS if types[name] == "CounterGoal" else set())  # V04
        rests_on[name] += supports + contexts
        if "challenges" in element:
            assert types[name] in COUNTERS  # V12
            target, *far_end = element["challenges"].split(" -> ")
            assert set(far_end) <= set(links_of(elements[target]))  # C12, C16
            rests_on[target].append(name)  # C14
        if element.get("defeated"):
            assert any(other.get("challenges") == name for other in elements.values())  # V10
        assert set(element.get("defeatedRelation", [])) <= set(links_of(element))  # V13
    TopologicalSorter(rests_on).prepare()  # V06, C04, C13
    tops = elements.keys() - {name for names in rests_on.values() for name in names}
    # A context that its author left unlinked draws only a warning.
    [root] = [name for name in tops if types[name] not in CONTEXTS]  # C01, C08
    assert types[root] == "Goal"  # C02
    return elements


def links_of(element):
    return [*element.get("supportedBy", []), *element.get("inContextOf", []), element.get("challenges")]
