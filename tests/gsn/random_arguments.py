"""Seeded arguments of any shape, in gsn2x's form."""

import random

VOCABULARY = (
    "the trip logic acts on every demand within its deadline and no single fault in a channel defeats protection "
    "of a steam-generator/feedwater instrumentation WWWWWWWW illiberal 3×10⁻⁴ Überwachungseinrichtung защита"
)
ODD_TEXTS = ["", "x", "W" * 400, "原子炉保護系は要求に応じて動作する" * 4, "word " * 500, "é" * 90, "a/" * 80]
# How likely a new element is to hang from the newest goal or strategy, and from the root.
SHAPES = {"bushy": (0, 0), "deep": (0.9, 0), "wide": (0, 0.7), "mixed": (0.3, 0.1)}
PREFIXES = {"G": 30, "S": 10, "Sn": 25, "C": 8, "A": 4, "J": 4, "CG": 4, "CSn": 3}


def text(chance, odd):
    if chance.random() < odd:
        return chance.choice(ODD_TEXTS)
    return " ".join(chance.choices(VOCABULARY.split(), k=chance.choice([2, 4, 6, 8, 10, 14, 30]))).capitalize()


def random_argument(seed, size, shape="mixed", odd=0.08):
    """Elements by id. Support runs only from an earlier element to a later one, so there is no cycle."""
    chance = random.Random(seed)
    elements, parents = {"G0": {"text": text(chance, odd)}}, ["G0"]
    for number in range(1, size):
        [prefix] = chance.choices(list(PREFIXES), list(PREFIXES.values()))
        name = f"{prefix}{number}" + ("_with_a_name_as_long_as_a_sentence" * 3 if chance.random() < odd / 3 else "")
        element = {"text": text(chance, odd)}
        if prefix in ("CG", "CSn"):
            element["challenges"] = chance.choice(list(elements)[-chance.choice([2, size]) :])
        else:
            newest, root = SHAPES[shape]
            allowed = [each for each in parents if prefix != "S" or each.startswith("G")]
            [parent] = chance.choices([allowed[-1], "G0", chance.choice(allowed)], [newest, root, 1 - newest - root])
            sharers = [chance.choice(allowed)] if chance.random() < 0.1 else []
            for each in dict.fromkeys([parent, *sharers]):
                key = "supportedBy" if prefix in ("G", "S", "Sn") else "inContextOf"
                elements[each].setdefault(key, []).append(name)
        elements[name] = element
        if prefix in ("G", "S"):
            parents.append(name)
    return elements
