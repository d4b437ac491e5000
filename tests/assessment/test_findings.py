"""Each finding that does not concern files: a case that raises it, and the nearest case that does not."""

import pytest

from tests.assessment.helpers import PRIORS, assessed, hidden
from tests.support import counts

REASONED = {"hidden_failure": 0.1, "justification": "Seeded faults."}
ASSUMED = {"id": "A1", "text": "The rig is like the plant."}
DOUBT = {"id": "D1", "text": "The clock may drift."}
ALARM = {"test": "D-7"}


def deciding(name, prior=None, **more):
    return {"decide_with": name, "priors": {name: prior or PRIORS[name]}, **more}


def directed(failures, **more):
    return {"campaigns": [*counts(50_000), *counts(20, failures, id="probe", selection="directed", **more)]}


# The code, the case that raises it, the changes that clear it, and words from its message.
FINDINGS = [
    (
        "unattainable",
        {"oracle": hidden((0, 0.98), (1, 0.02))},
        {"oracle": hidden((0, 0.991), (1, 0.009))},
        ["1 − P(r=1) = 98%", "blind oracle", "below 1%"],
    ),
    # At 92,100 demands the claim bears r = 0.49999 and P(r=1) = 0.9901%.
    ("perfect-oracle", {"demands": 92_100}, {"oracle": REASONED}, ["exceeds 0.499", "exceeds 0.99%"]),
    ("perfect-oracle", {"demands": 10}, {"oracle": REASONED}, ["not supported", "P(r=1) at 1%"]),
    ("prior-dependent", deciding("beta", demands=46_000), {"demands": 46_050}, ["beta prior", "98.99%", "50 more"]),
    ("prior-dependent", deciding("beta", demands=46_000), {"demands": 40_000}, []),
    # Under Beta(1, b), the chance of any failure in n is n/(n + b).
    ("prior-conflict", deciding("beta", demands=50, failures=1), {"demands": 51}, ["0.991%", "1 failure or more"]),
    (
        "prior-conflict",
        deciding("conservative", {"goal": "1e-9", "p_goal": 0.995}, demands=1000, failures=1),
        {"priors": {"conservative": {"goal": "1e-9", "p_goal": 0.98}}},
        ["conservative prior"],
    ),
    ("optional-stopping", {"demands": 70_000, "failures": 1}, {"failures": 0}, ["no planned size", "sequential"]),
    ("optional-stopping", {"demands": 70_000, "failures": 1}, {"decide_with": "sequential"}, []),
    (
        "optional-stopping",
        {"demands": 70_000, "failures": 1, "stopping": {"demands": 50_000}},
        {"stopping": {"demands": 70_000}},
        ["the plan was 50,000, not the 70,000 run"],
    ),
    (
        "version-not-stated",
        {"campaigns": [{"id": "rig", "demands": 10, "failures": 0}]},
        {"campaigns": counts(10)},
        ["campaign rig", 'version: "2.0"'],
    ),
    ("fragile", {"demands": 46_050}, {"demands": 70_000}, ["one more failure"]),
    ("fragile", {"demands": 46_050}, {"demands": 46_049}, []),
    ("lower-bound-assumed", deciding("testability"), {"decide_with": "classical"}, ["below 1e-6"]),
    (
        "lower-bound-assumed",
        deciding("testability", {"points": [{"theta": 0, "probability": 0.5}, {"theta": 0.02, "probability": 0.5}]}),
        {"decide_with": "beta"},
        ["below 0.02"],
    ),
    (
        "lower-bound-assumed",
        deciding("conservative"),
        {"priors": {"conservative": {"goal": "1e-6", "p_goal": 0.6}}},
        ["below 1e-9"],
    ),
    (
        "excluded-campaign",
        {"campaigns": counts(900, 2, version="1.9")},
        {"campaigns": counts(900, 2)},
        ["900 demands with 2 failures on version 1.9"],
    ),
    ("excluded-campaign", directed(0), {"campaigns": counts(20)}, ["probe is directed"]),
    ("known-fault", directed(1), directed(0), ["counts against the claim"]),
    ("known-fault", directed(1, justification="Needs a debug port."), directed(1, version="1.9"), ["left uncounted"]),
    ("unjustified", {}, {"oracle": REASONED}, ["the oracle"]),
    (
        "unjustified",
        {"oracle": REASONED, "priors": {"beta": PRIORS["beta"]}},
        {"priors": {"beta": {**PRIORS["beta"], "justification": "Earlier releases."}}},
        ["the beta prior"],
    ),
    (
        "unjustified",
        {"oracle": REASONED, "assumptions": [ASSUMED]},
        {"assumptions": [{**ASSUMED, "justification": "Same hardware."}]},
        ["assumption A1"],
    ),
    (
        "unjustified",
        {"oracle": REASONED, "campaigns": counts(900, 1, false_alarms=[ALARM])},
        {"campaigns": counts(900, 1, false_alarms=[{**ALARM, "justification": "The model was wrong."}])},
        ["false alarm D-7 in rig"],
    ),
    (
        "open-defeater",
        {"defeaters": [DOUBT]},
        {"defeaters": [{**DOUBT, "resolution": "It was measured."}]},
        ["D1", "The clock may drift."],
    ),
]


@pytest.mark.parametrize(("code", "raising", "clearing", "words"), FINDINGS, ids=[row[0] for row in FINDINGS])
def test_finding(tmp_path, code, raising, clearing, words):
    def found(sections):
        return [finding for finding in assessed(tmp_path, **sections).findings if finding["code"] == code]

    [finding] = found(raising)
    assert finding["severity"] == ("note" if code == "excluded-campaign" else "warning")
    assert [word for word in words if word not in finding["message"]] == []
    assert found(raising | clearing) == []


def test_a_sound_case_has_no_findings(tmp_path):
    assert assessed(tmp_path, 100_000, oracle=REASONED).findings == []
