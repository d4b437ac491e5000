"""Cases that between them reach every part of the report."""

import json
import random

from tests.support import counts, write_case, write_yaml

SPREAD = {"hidden_failure": [{"r": 0, "probability": "0.9"}, {"r": "0.3", "probability": "0.1"}]}
MAYBE_BLIND = {"hidden_failure": [{"r": 0, "probability": "0.99"}, {"r": 1, "probability": "0.01"}]}
PRIORS = {
    "beta": {"equivalent_demands": 5000},
    "hypothesis": {"p_met": "0.4", "beyond": {"delta": "1e-3"}},
    "testability": {"p_fault_free": "0.1", "lower_bound": "1e-6"},
    "conservative": {"goal": "1e-6", "p_goal": "0.9", "floor": "1e-9"},
}
DEFENCES = dict.fromkeys(
    ["profile", "independence", "oracle", "same_software", "stopping_rule", "all_runs"], "The test plan covers this."
)
SENTENCE = "The sensors upstream of the trip logic are assessed apart, and stay within their calibrated range. "
SCRIPTS = [
    "原子炉保護系のトリップ機能は故障率の上限を満たす。",
    "Функция останова реактора. ",
    "وظيفة إيقاف المفاعل ",
    "Ψ" * 30,
]
LONG = "".join(SCRIPTS) + SENTENCE

MEASURED = {"hidden_failure": {"missed": 4, "of": 500}, "blind": {"missed": 0, "of": 300}, "justification": SENTENCE}
CONTROL = {
    "number": "SC-2026-014",
    "classification": "OFFICIAL-SENSITIVE",
    "author": "Safety engineer",
    "revision": "B",
    "date": "2026-06-01",
    "history": [
        {"revision": "A", "date": "2026-03-02", "change": "First issue."},
        {"revision": "B", "date": "2026-06-01", "change": "Version 2.0 was tested *afresh*."},
    ],
    "approvals": [
        {"role": "Checker", "name": "Verification lead", "date": "2026-03-04", "digest": "0123456789abcdef" * 4},
        {"role": "Design authority"},
    ],
}


def hours(exposure, failures=0):
    return [{"id": "soak", "version": "2.0", "exposure": exposure, "failures": failures}]


SECTIONS = {
    "supported": {
        "document": {"author": "Safety engineer", "revision": "B", "date": "2026-03-02"},
        "requirement": {"bound": "1e-4", "confidence": "99%", "mission": 500},
        "oracle": SPREAD,
        "priors": PRIORS,
        "campaigns": counts(80000, 1),
    },
    "insufficient": {"campaigns": counts(46049), "defences": DEFENCES},
    "unattainable": {"oracle": MAYBE_BLIND, "campaigns": counts(10**6)},
    "rejected": {"decide_with": "beta", "priors": {"beta": {"a": 1, "b": "1e7"}}, "campaigns": counts(10000, 9)},
    "plan": {},
    "hours": {
        "requirement": {"bound": "1e-3", "confidence": "95%", "per": "hour", "mission": 24},
        "decide_with": "sequential",
        "campaigns": hours("7200.5", 1),
    },
    "fault-free": {
        "requirement": {"bound": 0, "confidence": "90%"},
        "decide_with": "testability",
        "priors": {"testability": {"p_fault_free": "0.5", "lower_bound": "1e-4"}},
        "campaigns": counts(20000),
    },
    "crowded": {
        "campaigns": counts(50000),
        "defences": DEFENCES,
        "assumptions": [
            {"id": f"A{n}", "text": SENTENCE[: 25 + 13 * (n % 7)], "justification": SENTENCE * (1 + n % 3)}
            if n % 4
            else {"id": f"A{n}", "text": SENTENCE}
            for n in range(1, 21)
        ],
        "defeaters": [
            {"id": "D1", "text": "The rig's clock may hide a race."},
            {"id": "D2", "text": "The oracle may share a *library* with the software.", "resolution": "It does not."},
        ],
    },
    "blocked": {
        "requirement": {"bound": "1 in 1,000", "confidence": "99%", "demand": "injection", "mission": 10},
        "stopping": {"demands": 4603},
        "campaigns": [*counts(4603, 1), {"id": "more", "version": "2.0", "demands": 2100, "failures": 0}],
        "defeaters": [
            {"id": "D1", "text": "The rig's clock may hide a race."},
            {"id": "D2", "text": "Cold starts were not tested.", "accepted": "The pump is never stored cold."},
        ],
    },
    "measured": {
        "system": {"name": "Trip logic", "version": "2.0", "description": SENTENCE * 3},
        "document": CONTROL,
        "requirement": {"reliability": "99.99%", "confidence": "99%", "mission": 40, "source": "Specification [R1]."},
        "stopping": {"demands": 90000},
        "oracle": MEASURED,
        "priors": PRIORS,
        "campaigns": [
            {"id": "factory", "version": "1.9", "demands": 12400, "failures": 1, "repair": "A timer was widened."},
            *counts(90000, dates="4 to 22 May 2026", rig="Rig A, production racks"),
        ],
        "defences": dict.fromkeys(DEFENCES, SENTENCE),
        "defeaters": [{"id": "D1", "text": "Cold starts were not tested.", "accepted": "The room is heated."}],
        "references": [{"id": "R1", "title": "Requirements specification"}],
    },
    "classes": {
        "requirement": {"bound": "1e-3", "confidence": "99%"},
        "classes": {"day": "70%", "night": "25%", "fog": "5%"},
        "stopping": {"demands": 18000},
        "oracle": {"hidden_failure": "0.1", "justification": SENTENCE},
        "campaigns": [
            {"id": name, "version": "2.0", "class": name, "demands": demands, "failures": failures}
            for name, demands, failures in [("day", 9000, 0), ("night", 3000, 0), ("fog", 6000, 2)]
        ],
        "defences": DEFENCES,
    },
    "field": {
        "requirement": {"bound": "2.8 per million miles", "confidence": "95%", "mission": 10000},
        "campaigns": hours("7.14 million", 3),
    },
    "mtbf": {"requirement": {"mtbf": "1500 h", "confidence": "90%"}, "campaigns": hours(2500)},
    "long": {
        "id": "LONG-" + "0123456789" * 5,
        "title": LONG,
        "system": {"name": LONG, "version": "2.0", "description": LONG * 12},
        "document": {"author": LONG, "revision": "W" * 60},
        "requirement": {"bound": "1e-15", "confidence": "99.9999999%", "per": "運転時間"},
        "oracle": SPREAD | {"justification": "W" * 300},
        "campaigns": [hours(10**17, 3)[0] | {"id": "W" * 120, "description": LONG}],
        "defences": {"profile": LONG * 6, "all_runs": f"| Rig | Notes |\n| - | - |\n| {'W' * 90} | {SENTENCE} |"},
        "assumptions": [{"id": text.strip(), "text": text * 4} for text in SCRIPTS],
        "defeaters": [{"id": "W" * 80, "text": "W" * 200}],
        "references": [{"id": "R" * 40, "title": LONG}],
    },
}


def _files(folder):
    rows = [f"T-{n:04},{'fail' if n in (7, 142, 900) else 'skip' if n % 500 == 1 else 'pass'}" for n in range(3000)]
    (folder / "rig.csv").write_text("\n".join(["name,outcome", *rows, *rows[-10:]]) + "\n")
    (folder / "oracle.txt").write_text("Seeded faults: all were caught.\n")
    alarms = [{"test": "T-0142", "justification": "The reference model overflowed."}, {"test": "T-0900"}]
    return {
        "requirement": {"bound": "1e-2", "confidence": "99%"},
        "campaigns": [
            {"id": "first", "version": "1.9", "demands": 400, "failures": 2},
            {"id": "rig", "version": "2.0", "files": ["rig.csv"], "false_alarms": alarms},
            {"id": "edges", "version": "2.0", "selection": "directed", "demands": 60, "failures": 1},
        ],
        "references": [{"id": "R1", "title": "Oracle validation", "file": "oracle.txt"}],
    }


def _profile(folder):
    start = {"OPEN": "0.75", "READ": "0.25"}
    transitions = {"OPEN": {"READ": "0.5", "OPEN": "0.5"}, "READ": {"READ": "0.5", "OPEN": "0.5"}}
    length = {"table": {"1": "0.5", "3": "0.5"}}
    write_yaml(folder / "use.yaml", {"assure": 1, "start": start, "transitions": transitions, "length": length})
    draw, records = random.Random(1), []
    for number in range(600):
        events = [*draw.choices(list(start), [3, 1]), *draw.choices(list(start), k=draw.choice([0, 2]))]
        outcome = {"outcome": "fail", "failed_at": 1} if number == 50 else {"outcome": "pass"}
        records.append(json.dumps({"id": number, **outcome, "events": events}))
    (folder / "log.jsonl").write_text("\n".join(records) + "\n")
    return {
        "requirement": {"bound": "0.02", "confidence": "99%"},
        "profile": "use.yaml",
        "campaigns": [{"id": "rig", "version": "2.0", "files": ["log.jsonl"]}],
    }


_WITH_FILES = {"files": _files, "profile": _profile}
NAMES = [*SECTIONS, *_WITH_FILES]
ON_PAPER = [name for name in NAMES if name not in ("plan", "fault-free", "field", "mtbf")]
ON_LETTER = ("hours", "files")


def write(name, folder):
    folder.mkdir(parents=True, exist_ok=True)
    return write_case(folder, **(SECTIONS[name] if name in SECTIONS else _WITH_FILES[name](folder)))
