"""Ids within an argument."""

from assure.gsn.graph import unique_id


def test_an_id_that_is_taken_gets_the_first_free_number():
    taken = {"G1", "G1_2"}
    assert [unique_id(name, taken) for name in ("G1", "G1", "G2", "G2")] == ["G1_3", "G1_4", "G2", "G2_2"]


def test_an_id_can_grow_by_underscores_instead():
    taken = {"AS1"}
    assert [unique_id("AS1", taken, numbered=False) for _ in range(2)] == ["AS1_", "AS1__"]
