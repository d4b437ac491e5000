"""Each finding that does not concern files: a case that raises it, and the nearest case that does not."""

import pytest

from tests.assessment.helpers import PRIORS, assessed, hidden
from tests.support import counts

REASONED = {"hidden_failure": 0.1, "justification": "Calibrated."}
DEFENDED = dict.fromkeys(["profile", "independence", "same_software", "stopping_rule", "all_runs"], "See the plan.")
ASSUMED = {"id": "A1", "text": "The rig is like the plant."}
DOUBT = {"id": "D1", "text": "The clock may drift."}
ALARM = {"test": "D-7"}


def deciding(name, prior=None, **more):
    return {"decide_with": name, "priors": {name: prior or PRIORS[name]}, **more}


def directed(failures, **more):
    return {"campaigns": [*counts(50_000), *counts(20, failures, id="probe", selection="directed", **more)]}


def hours(exposure, **more):
    campaigns = [{"id": "rig", "version": "2.0", "exposure": exposure, "failures": 0}]
    return {"requirement": {"bound": "1e-6/h", "confidence": "99%"}, "campaigns": campaigns, **more}


def requiring(**terms):
    return {"requirement": {**terms, "confidence": "99%"}, "campaigns": []}


# The code, the case that raises it, the changes that clear it, and words from its message.
FINDINGS = [
    (
        "unattainable",
        {"oracle": hidden((0, 0.98), (1, 0.02))},
        {"oracle": hidden((0, 0.991), (1, 0.009))},
        ["1 − P(r=1) = 98%", "blind oracle", "at least 100 new seeded faults"],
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
    ("optional-stopping", {"demands": 70_000, "failures": 1}, {"failures": 0}, ["no planned size", "chosen now"]),
    ("optional-stopping", {"demands": 70_000, "failures": 1}, {"decide_with": "sequential"}, []),
    (
        "optional-stopping",
        {"demands": 70_000, "failures": 1, "stopping": {"demands": 50_000}},
        {"stopping": {"demands": 70_000}},
        ["plan was for 50,000 demands", "70,000 demands, 1 failure", "test the new version afresh"],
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
    *(
        ("open-defeater", {"defeaters": [{**DOUBT, key: text}]}, {"defeaters": [{**DOUBT, key: answer}]}, ["D1"])
        for key, text, answer in [
            ("resolution", "todo", "To do this, the clock was measured."),
            ("resolution", "TBD: ask the supplier", "TBDs in the design were closed."),
            ("resolution", "TODO - ask the rig team", "TBD-7 was closed by measurement."),
            ("resolution", "TBD by the supplier", "Open circuits are detected."),
            ("resolution", "**tbc** next week", "Pending jobs are flushed first."),
            ("resolution", "Pending.", "Later tests showed no drift."),
            ("resolution", "ONGOING…", "Unknown inputs are refused."),
            ("accepted", "Noted!", "Noted, and a drift only delays the log."),
            ("resolution", "...", "- It was measured."),
            ("resolution", "?", "Measured: no drift."),
            ("accepted", "FIXME", "A drift only delays the log."),
            ("accepted", "-", "A drift only delays the log."),
        ]
    ),
    (
        "accepted-defeater",
        {"defeaters": [{**DOUBT, "accepted": "A drift only delays the log."}]},
        {"defeaters": [{**DOUBT, "resolution": "It was measured."}]},
        ["D1", "A drift only delays the log."],
    ),
    ("unjustified", {"oracle": {**REASONED, "justification": "TBC"}}, {"oracle": REASONED}, ["the oracle"]),
    # F(0; n, 1) = e⁻ⁿ passes 1e-4 between n = 9 and n = 10.
    ("prior-capped", hours(9, decide_with="beta"), hours(10), ["per hour", "priors.beta"]),
    ("prior-capped", hours(9, decide_with="beta"), {"priors": {"beta": PRIORS["beta"]}}, []),
    ("prior-capped", hours(9, **deciding("beta", {"justification": "None known."})), {"decide_with": "classical"}, []),
    ("prior-capped", hours(66, **deciding("hypothesis", {"p_met": 0.6})), deciding("hypothesis"), ["beyond"]),
    ("prior-reversed", {"priors": {"beta": {"a": 99, "b": 1}}}, {"priors": {"beta": {"a": 1, "b": 99}}}, ["reliab"]),
    ("implausible-bound", requiring(bound="90%"), requiring(reliability="90%"), ["`reliability: 90%`"]),
    ("implausible-bound", requiring(bound="90%"), requiring(bound="50%"), []),
    ("implausible-bound", requiring(reliability="1e-4"), requiring(bound="1e-4"), ["as `bound`"]),
    ("demand-as-exposure", requiring(bound="1%", per="samples"), requiring(bound="1%", per="km"), ["demand: sample"]),
    (
        "counts-as-ratio",
        {"oracle": {"hidden_failure": "4/500"}},
        {"oracle": {"hidden_failure": "1/3"}},
        ["{missed: 4, of: 500}"],
    ),
    (
        "fragile",
        {"demands": 10**6, "oracle": {"hidden_failure": 0, "blind": "0 of 150"}},
        {"oracle": {"hidden_failure": 0, "blind": "0 of 250"}},
        ["one more missed seeded fault"],
    ),
]
NOTES = {"excluded-campaign", "accepted-defeater", "prior-reversed", "demand-as-exposure", "counts-as-ratio"}


@pytest.mark.parametrize(("code", "raising", "clearing", "words"), FINDINGS, ids=[row[0] for row in FINDINGS])
def test_finding(tmp_path, code, raising, clearing, words):
    def found(sections):
        return [finding for finding in assessed(tmp_path, **sections).findings if finding["code"] == code]

    [finding] = found(raising)
    assert finding["severity"] == ("note" if code in NOTES else "warning")
    assert "`" not in finding["statement"]
    assert [word for word in words if word not in finding["message"]] == []
    assert found(raising | clearing) == []


def test_a_bound_just_above_a_half_is_only_a_note(tmp_path):
    findings = assessed(tmp_path, **requiring(bound="60%"), oracle=REASONED, defences=DEFENDED).findings
    assert [(finding["code"], finding["severity"]) for finding in findings] == [("implausible-bound", "note")]


def test_a_blocker_comes_first_and_leaves_the_figures_alone(tmp_path):
    blocked, clear = assessed(tmp_path, 100_000, defeaters=[DOUBT]), assessed(tmp_path, 100_000)
    assert (blocked.verdict, blocked.blockers, clear.verdict) == ("insufficient", ["open-defeater"], "supported")
    assert [finding["blocks"] for finding in blocked.findings] == [True, False, False, False]
    assert blocked.models == clear.models


def test_after_a_failure_a_prior_is_not_to_be_replaced_by_testing_on(tmp_path):
    findings = assessed(tmp_path, **deciding("beta", demands=65_000, failures=1)).findings
    [message] = [finding["message"] for finding in findings if finding["code"] == "prior-dependent"]
    assert message.endswith("Have the prior reviewed.")


def test_a_sound_case_has_no_findings(tmp_path):
    assert assessed(tmp_path, 100_000, oracle=REASONED, defences=DEFENDED).findings == []


def test_the_words_of_a_defeater_end_their_sentence(tmp_path):
    defeaters = [{"id": "D1", "text": "The rig differs"}, {"id": "D2", "text": "Is it cold?"}]
    found = [each for each in assessed(tmp_path, defeaters=defeaters).findings if each["code"] == "open-defeater"]
    assert [each["statement"].split(": ")[1] for each in found] == ["“The rig differs”.", "“Is it cold?”"]


def test_the_margin_of_a_prior_is_given_in_words(tmp_path):
    sections = {"decide_with": "conservative", "priors": PRIORS}
    just_enough = assessed(tmp_path, **sections).models["conservative"]["required"]
    [fragile] = [each for each in assessed(tmp_path, just_enough, **sections).findings if each["code"] == "fragile"]
    assert "halving the conservative prior's chance that the goal was met" in fragile["statement"]
