"""Models and profiles from short, exact inputs."""

from fractions import Fraction

import assure
from assure.models.base import Claim
from assure.models.oracle import Oracle
from tests.support import write_yaml

EVENTS = ["POP", "PUSH", "TOP"]
STACK = [[0.01, 0.98, 0.01], [0.30, 0.40, 0.30], [0.40, 0.57, 0.03], [0.60, 0.39, 0.01]]


def exact(number):
    return Fraction(str(number))


def claim(bound, confidence=0.99, mission=None):
    return Claim(exact(bound), exact(confidence), mission)


def oracle(*points):
    """From (r, probability) pairs."""
    return Oracle.of((exact(r), exact(probability)) for r, probability in points)


def stack_profile(folder, rows, length):
    """`rows` are the chances of POP, PUSH and TOP: at the start, then after each of them."""
    start, *after = (dict(zip(EVENTS, row, strict=True)) for row in rows)
    profile = {"assure": 1, "start": start, "transitions": dict(zip(EVENTS, after, strict=True)), "length": length}
    return assure.load_profile(write_yaml(folder / "stack.profile.yaml", profile))
