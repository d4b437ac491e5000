from fractions import Fraction

import pytest

from assure.case.loading import load_case, load_profile
from assure.common.errors import InputError
from tests.support import write_case, write_yaml

STACK = {
    "assure": 1,
    "start": {"push": 1},
    "transitions": {"push": {"push": 0.5, "pop": 0.5}, "pop": {"push": "1/3", "pop": "2/3"}},
    "length": {"poisson": 10},
}


def profile(folder, **changes):
    return load_profile(write_yaml(folder / "use.yaml", STACK | changes)).profile


def test_rows_add_up_exactly(tmp_path):
    thirds = profile(tmp_path, start=dict.fromkeys("abc", "0.333333333333"), transitions=None, length=None)
    assert thirds.start == dict.fromkeys("abc", Fraction(1, 3))
    assert thirds.lengths == {1: 1}


def test_the_digest_follows_the_meaning(tmp_path):
    digest = profile(tmp_path).digest
    reworded = profile(tmp_path, description="New", start={"pop": 0, "push": "100%"}, emits={"pop": "pop"})
    assert reworded.digest == digest
    for change in ({"start": {"pop": 1}}, {"length": {"fixed": 10}}, {"emits": {"pop": "take"}}):
        assert profile(tmp_path, **change).digest != digest


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"start": None}, "start: missing"),
        ({"start": {"push": 0.9}}, "start: the probabilities add up to 90%"),
        ({"start": {"push": 50}}, "start.push: 50 is not a probability"),
        ({"start": {"psuh": 1}}, "start.psuh: has no row in transitions. Did you mean push?"),
        ({"transitions": {"push": {"pop": 1}}}, "transitions.push.pop: has no row"),
        ({"emits": {"peek": "look"}}, "emits.peek: is not a state that can occur"),
        ({"length": None}, "length: missing: transitions need it"),
        ({"length": {"fixed": 3, "poisson": 3}}, "Give poisson; or fixed; or table"),
        ({"length": {"table": {0: 1}}}, "Give 1 or more"),
        ({"length": {"table": {1: 0.5}}}, "add up to 50%"),
        ({"length": {"fixed": 10_001}}, "past the limit"),
        ({"length": {"poisson": 5001}}, "past the limit"),
        ({"start": dict.fromkeys(map(str, range(1001)), "1/1001")}, "limit of 1000"),
    ],
)
def test_mistakes(tmp_path, changes, cause):
    with pytest.raises(InputError, match=r"use\.yaml:\d+:\d+: ") as caught:
        profile(tmp_path, **changes)
    [problem] = caught.value.problems
    assert cause in problem


def test_a_case_loads_its_profile(tmp_path):
    write_yaml(tmp_path / "use" / "stack.yaml", STACK)
    loaded = load_case(write_case(tmp_path, profile="use/stack.yaml")).profile
    assert (loaded.name, loaded.profile.lengths) == ("use/stack.yaml", 10)
