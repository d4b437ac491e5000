import hashlib
import json
import math
from collections import Counter
from fractions import Fraction
from itertools import pairwise

import pytest

from tests.support import REPOSITORY, assure, refusal, write_yaml

STACK = REPOSITORY / "cases/stack/stack.profile.yaml"


def sample(profile, count, *flags, seed=1):
    done = assure("sample", profile, "-n", count, "--seed", seed, *flags)
    assert done.exit_code == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def is_near(seen, total, chance):
    return abs(seen - total * chance) < 4 * math.sqrt(total * chance * (1 - chance))


def test_top_twice_in_a_row_comes_as_often_as_the_published_table_says():
    demands = sample(STACK, 200_000)
    assert is_near(sum(("TOP", "TOP") in pairwise(demand["events"]) for demand in demands), 200_000, 0.009560)
    lengths = Counter(len(demand["events"]) for demand in demands)
    for length in (1, 5, 10, 20):
        assert is_near(lengths[length], 200_000, 10**length / math.factorial(length) / math.expm1(10))


def documented_draw(seed, number):
    """The stack profile, drawn as docs/profiles.md says. Stored logs rely on this never changing."""
    stream = hashlib.shake_128(f"assure:{seed}:{number}".encode()).digest(800)
    words = (Fraction(int.from_bytes(stream[at : at + 8]), 2**64) for at in range(0, 800, 8))

    def pick(row):
        word = next(words)
        return next(key for key in sorted(row) if word < sum(row[other] for other in row if other <= key))

    rows = {None: (0.01, 0.98, 0.01), "POP": (0.3, 0.4, 0.3), "PUSH": (0.4, 0.57, 0.03), "TOP": (0.6, 0.39, 0.01)}
    events = [None]
    for _ in range(pick({length: 10**length / math.factorial(length) / math.expm1(10) for length in range(1, 60)})):
        events.append(pick(dict(zip(["POP", "PUSH", "TOP"], rows[events[-1]], strict=True))))
    return events[1:]


@pytest.mark.parametrize("seed", [0, 7, 2**70])
def test_demands_are_drawn_as_documented(seed):
    assert sample(STACK, 100, seed=seed) == [{"id": i, "events": documented_draw(seed, i)} for i in range(100)]


def test_the_stored_log_of_the_worked_case_is_still_what_its_seed_gives():
    header, *records = map(json.loads, (STACK.parent / "runs/0.9.jsonl").read_text().splitlines())
    drawn = sample(STACK, len(records), seed=header["seed"])
    assert [demand["events"] for demand in drawn] == [record["events"] for record in records]


def test_shards_are_disjoint_and_add_up():
    shares = [sample(STACK, 1000, "--shard", f"{index}/3") for index in (1, 2, 3)]
    assert sorted((demand for share in shares for demand in share), key=lambda d: d["id"]) == sample(STACK, 1000)


def test_the_order_and_spelling_of_a_profile_do_not_matter(tmp_path):
    first = write_yaml(tmp_path / "a.yaml", {"assure": 1, "start": {"x": 0.25, "y": 0.75}})
    second = write_yaml(tmp_path / "b.yaml", {"assure": 1, "start": {"y": "75 %", "never": 0, "x": "1/4"}})
    demands = sample(first, 4000)
    assert demands == sample(second, 4000)
    assert is_near(sum(demand["events"] == ["x"] for demand in demands), 4000, 0.25)


def test_states_emit_events_which_stay_text(tmp_path):
    chain = {"assure": 1, "start": {"a": 1}, "transitions": {"a": {"b": 1}, "b": {"a": 1}}, "length": {"fixed": 3}}
    profile = write_yaml(tmp_path / "p.yaml", chain | {"emits": {"a": 'Ж"\\'}})
    assert sample(profile, 1) == [{"id": 0, "events": ['Ж"\\', "b", 'Ж"\\']}]


@pytest.mark.parametrize("shard", ["0/2", "3/2", "1", "a/b"])
def test_bad_shards(shard):
    assert "I from 1 to N" in refusal("sample", STACK, "-n", 1, "--seed", 1, "--shard", shard)
