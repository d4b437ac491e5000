"""Cases as hurried users write them, through the real command. Each folder's expected.json was worked out apart."""

import json
import re
from functools import reduce
from pathlib import Path

import pytest

from tests.support import assure

SCENARIOS = {
    f"{listing.parent.name}/{Path(name).parent}": (listing.parent / name, wanted)
    for listing in sorted(Path(__file__).parent.glob("scenarios/*/expected.json"))
    for name, wanted in json.loads(listing.read_text(encoding="utf-8")).items()
}


def check_words(text, present, absent):
    assert [word for word in present if not re.search(word, text.lower())] == []
    assert [word for word in absent if re.search(word, text.lower())] == []


@pytest.mark.parametrize(("case", "wanted"), SCENARIOS.values(), ids=SCENARIOS)
def test_scenario(case, wanted):
    done = assure("check", case, "--json")
    if "refusal" in wanted and (done.exit_code == 2 or "results" not in wanted):
        assert done.exit_code == 2
        check_words(done.stderr.replace(str(case.parent), ""), wanted["refusal"], wanted.get("never_says", []))
        return
    found = json.loads(done.stdout)
    assert done.exit_code == (found["verdict"] != "supported")
    for place, value in wanted["results"].items():
        got = reduce(dict.__getitem__, place.split("."), found)
        allowed = value if isinstance(value, list) else [value]
        assert got in [pytest.approx(each, rel=1e-9, abs=0) if isinstance(each, float) else each for each in allowed]
    if "blockers" in wanted:
        assert sorted(found["blockers"]) == sorted(wanted["blockers"])
    assert set(wanted.get("findings", [])) <= {finding["code"] for finding in found["findings"]}
    assert wanted.get("severities", {}).items() <= {(each["code"], each["severity"]) for each in found["findings"]}
    if "says" in wanted or "never_says" in wanted:
        check_words(assure("check", case).stdout, wanted.get("says", []), wanted.get("never_says", []))
