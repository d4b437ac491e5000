"""The diagrams of seeded random arguments and of cases, by their geometry."""

import itertools
import math
import random
import re
from collections import Counter
from functools import cache

import pytest

from assure import assess
from assure.gsn.shapes import FONT, LINE, SLANT, Card, fitted, least_width
from assure.gsn.splitting import HEIGHT, WIDTH, Vertex, split
from assure.gsn.text_width import width_in_ems
from assure.report.views.argument import argument
from assure.report.views.subject import Subject
from tests.gsn.random_arguments import SHAPES, random_argument
from tests.report import gallery
from tests.support import write_case

pytestmark = pytest.mark.xdist_group("geometry")

OUTLINES = {"CG": "box", "G": "box", "CSn": "circle", "Sn": "circle", "S": "slanted", "C": "rounded"}
SLACK = 0.01


def vertices_of(elements, seed):
    chance, vertices = random.Random(seed), {}
    for name, element in elements.items():
        prefix = re.match(r"\D+", name)[0]
        card = Card(
            name,
            OUTLINES.get(prefix, "oval"),
            " ".join(element["text"].split()),
            quantities=chance.choice([(), (), ("≤ 3×10⁻⁴", "share 20%"), ("9" * 60,)]),
            standing=chance.choice(["", "✓ supported", "△ insufficient", "✓ supported\nwith documents"]),
            section="Section 12" if prefix == "Sn" else "",
            undeveloped=prefix in ("G", "S") and "supportedBy" not in element,
        )
        vertices[name] = Vertex(
            card,
            contexts=tuple(element.get("inContextOf", ())),
            challengers=tuple(other for other, each in elements.items() if each.get("challenges") == name),
            supports=tuple(element.get("supportedBy", ())),
            module=chance.choice("aaaaaaab"),
        )
    return vertices


ARGUMENTS = [
    *((seed, size, shape) for seed, (size, shape) in enumerate(itertools.product([1, 6, 25, 60], SHAPES))),
    (98, 300, "mixed"),
    (1015, 40, "mixed", 0),
]
CASES = {name: gallery.SECTIONS[name] for name in ("plan", "measured", "hours", "blocked", "crowded", "long")}
TEXTS = [*gallery.SCRIPTS, gallery.SENTENCE, "<b>a</b> & <!-- b", "W" * 45, "1", "- one\n- two\n\n", "आपातकालीन ब्रेक "]


def random_case(seed):
    chance = random.Random(seed)

    def item(number, answers):
        text = "".join(chance.choices(TEXTS, k=chance.choice([1, 1, 2, 4, 20])))
        return {"id": f"{chance.choice(['A', 'W' * 30, '前提', 'G'])}{number}", "text": text} | chance.choice(answers)

    return {
        "assumptions": [item(n, [{}, {"justification": "It holds."}]) for n in range(20)],
        "defeaters": [item(n, [{}, {"resolution": "Mended."}, {"accepted": "Rare."}]) for n in range(20, 35)],
    }


CASES |= {f"random-{seed}": random_case(seed) for seed in range(3)}


@cache
def split_argument(recipe):
    vertices = vertices_of(random_argument(*recipe), recipe[0])
    return vertices, split(vertices, "G0")


@pytest.fixture(scope="module", params=ARGUMENTS, ids=str)
def drawn(request):
    return split_argument(request.param)


def draw_case(folder, name):
    subject = Subject(assess(write_case(folder, **CASES[name])), full=True)
    view = argument(subject)
    return subject.argument, [diagram.drawing for diagram in (view.diagram, *view.continuations)]


@pytest.fixture(scope="module", params=[*ARGUMENTS, *CASES], ids=str)
def drawings(request, tmp_path_factory):
    if request.param in CASES:
        return draw_case(tmp_path_factory.mktemp("case"), request.param)[1]
    return [diagram.drawing for diagram in split_argument(request.param)[1]]


def depth_within(box, x, y):
    """About how far the point lies inside the outline; negative outside it."""
    across, down = x - box.centre, y - box.middle
    if box.card.outline in ("oval", "circle"):
        return (1 - math.hypot(2 * across / box.width, 2 * down / box.height)) * box.height / 2
    if box.card.outline == "slanted":
        return min((box.width - SLANT) / 2 - abs(across + SLANT * down / box.height), box.height / 2 - abs(down))
    radius = min(14, box.height / 2) if box.card.outline == "rounded" else 0
    over = [abs(across) - box.width / 2 + radius, abs(down) - box.height / 2 + radius]
    return radius - (math.hypot(*over) if min(over) > 0 else max(over))


def touched(drawing, point):
    [box] = [box for box in drawing.boxes if abs(depth_within(box, *point)) < SLACK]
    return box.card.id


def test_every_diagram_fits_the_page(drawings):
    for drawing in drawings:
        for box in drawing.boxes:
            assert -SLACK <= box.x < box.right <= WIDTH + SLACK
            assert -SLACK <= box.y < box.foot <= HEIGHT
        assert all(0 <= x <= WIDTH and 0 <= y <= HEIGHT for link in drawing.links for x, y in link.points)


def test_no_two_elements_come_within_four_points(drawings):
    for drawing in drawings:
        for one, other in itertools.combinations(drawing.boxes, 2):
            assert max(other.x - one.right, one.x - other.right, other.y - one.foot, one.y - other.foot) >= 4


def test_the_text_lies_within_its_outline(drawings):
    for box in (box for drawing in drawings for box in drawing.boxes):
        for index, line in enumerate(box.lines):
            half = FONT * width_in_ems(line.text, bold=line.role in ("id", "state")) / 2
            top = box.middle + (index - len(box.lines) / 2) * LINE
            for x, y in itertools.product([box.centre - half, box.centre + half], [top, top + LINE]):
                assert depth_within(box, x, y) > 0, line


def test_text_is_whole_or_ends_in_an_ellipsis(drawings):
    for box in (box for drawing in drawings for box in drawing.boxes):
        for role, whole in [("id", box.card.shown_id or box.card.id), ("text", box.card.text)]:
            shown = "".join(line.text for line in box.lines if line.role == role).replace(" ", "")
            whole = whole.replace(" ", "").replace("\n", "")
            assert shown == whole or (shown.endswith("…") and whole.startswith(shown[:-1]))
        assert [line.text for line in box.lines if line.role == "standing"] == box.card.standing.splitlines()
        assert "".join(line.text for line in box.lines if line.role == "state") == box.card.state


def segments(link):
    return [(*sorted([x0, x1]), *sorted([y0, y1])) for (x0, y0), (x1, y1) in itertools.pairwise(link.points)]


def test_no_link_passes_through_an_element(drawings):
    for drawing in drawings:
        for link in drawing.links:
            assert math.dist(*link.points[-2:]) >= 8, "no room for the arrow"
            for (left, right, top, bottom), box in itertools.product(segments(link), drawing.boxes):
                assert right - left < SLACK or bottom - top < SLACK
                nearest = min(max(box.centre, left), right), min(max(box.middle, top), bottom)
                assert depth_within(box, *nearest) < SLACK
                in_diamond = abs(nearest[0] - box.centre) < 6 and top < box.foot and bottom > box.bottom
                assert not (box.card.undeveloped and in_diamond)


def test_links_of_different_elements_never_meet(drawings):
    for drawing in drawings:
        owners = [touched(drawing, link.points[-1 if link.relation == "challenge" else 0]) for link in drawing.links]
        for (one, owner), (other, other_owner) in itertools.combinations(zip(drawing.links, owners, strict=True), 2):
            if owner != other_owner or (one.relation == "challenge") != (other.relation == "challenge"):
                for a, b in itertools.product(segments(one), segments(other)):
                    assert max(b[0] - a[1], a[0] - b[1], b[2] - a[3], a[2] - b[3]) >= 2


def test_each_link_of_the_argument_is_drawn_once_between_its_own_elements(drawn):
    vertices, diagrams = drawn
    expected = []
    for name, vertex in vertices.items():
        expected += [(name, "support", each) for each in vertex.supports]
        expected += [(name, "context", each) for each in vertex.contexts]
        expected += [(each, "challenge", name) for each in vertex.challengers]
    found = [
        (touched(diagram.drawing, link.points[0]), link.relation, touched(diagram.drawing, link.points[-1]))
        for diagram in diagrams
        for link in diagram.drawing.links
    ]
    assert Counter(found) == Counter(expected)


@pytest.mark.parametrize("name", CASES)
def test_each_link_of_a_case_is_drawn_once_between_its_own_elements(tmp_path, name):
    graph, drawings = draw_case(tmp_path, name)
    expected = [(element.id, "challenge", "G1") for element in graph.defeaters]
    for element in graph.walk():
        expected += [(element.id, "support", each) for each in element.supported_by]
        expected += [(element.id, "context", each) for each in element.in_context_of]
    found = [
        (touched(drawing, link.points[0]), link.relation, touched(drawing, link.points[-1]))
        for drawing in drawings
        for link in drawing.links
    ]
    assert Counter(found) == Counter(expected)


@pytest.mark.parametrize("name", ["plan", "measured", "hours", "long"])
def test_the_four_goals_of_a_case_stand_in_one_row(tmp_path, name):
    """In two rows, the diagram would need a page to itself."""
    _, (overview, *_) = draw_case(tmp_path, name)
    assert len({box.y for box in overview.boxes if box.card.id in ("G2", "G3", "G4", "G5")}) == 1


def test_an_element_points_on_whenever_part_of_it_is_elsewhere(drawn):
    vertices, diagrams = drawn
    for drawing in (diagram.drawing for diagram in diagrams):
        ends = [link.points[-1 if link.relation == "challenge" else 0] for link in drawing.links]
        for box in drawing.boxes:
            shown = sum(abs(depth_within(box, *end)) < SLACK for end in ends)
            assert box.card.points_elsewhere == (shown < len(vertices[box.card.id].below))


def test_a_sentence_is_not_cut_in_any_outline():
    sentence = "The protection system trips the reactor on every demand in the fault schedule, within two seconds."
    for outline in ("box", "slanted", "rounded", "oval", "circle"):
        card = Card("G_Trip", outline, sentence, standing="✓ supported")
        assert " ".join(line.text for line in fitted(card, least_width(card)).lines if line.role == "text") == sentence


def test_a_long_text_is_not_cut_silently_in_a_wide_box():
    box = fitted(Card("G1", "box", "i " * 1000), WIDTH)
    assert box.cut
    assert box.lines[-1].text.endswith("…")


def test_a_chain_longer_than_pythons_stack_is_drawn():
    names = [f"G{number}" for number in range(1100)]
    vertices = {
        name: Vertex(Card("G", "box", "A goal"), supports=tuple(names[n + 1 : n + 2])) for n, name in enumerate(names)
    }
    assert sum(len(diagram.drawing.links) for diagram in split(vertices, "G0")) == 1099
