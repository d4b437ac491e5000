import json
import sys

import pytest

from tests.support import assure, write_case, write_yaml

# It notes every demand that it is sent, and passes it unless `special` gives Python to run instead.
HARNESS = """
import json, os, sys, time
special = json.loads(sys.argv[1])
for line in sys.stdin:
    number = json.loads(line)["id"]
    with open("asked", "a") as asked:
        print(number, file=asked)
    exec(special.get(str(number), "print('pass')"))
"""
FAIL = "print('fail')"


class Bench:
    """A case for 1e-2 at 99%, which takes 459 clean demands, with its profile and a harness."""

    def __init__(self, folder):
        self.folder, self.log = folder, folder / "runs/a.jsonl"
        (folder / "harness.py").write_text(HARNESS)
        self.profile({"open": 0.25, "close": 0.75})
        self.case()

    def profile(self, start):
        write_yaml(self.folder / "use.yaml", {"assure": 1, "start": start, "length": {"table": {1: 0.5, 3: 0.5}}})

    def case(self, others=(), logs=None, **sections):
        campaigns = [{"id": "run", "files": ["runs/*.jsonl"], **(logs or {})}, *others]
        usual = {"requirement": {"bound": 0.01, "confidence": 0.99}, "profile": "use.yaml", "campaigns": campaigns}
        write_case(self.folder, **usual | sections)

    def arguments(self, *flags, special=None, seed=1, log="runs/a.jsonl"):
        harness = [sys.executable, "-S", "harness.py", json.dumps(special or {})]
        return ["run", "case.yaml", "--seed", str(seed), "--log", log, *map(str, flags), "--", *harness]

    def run(self, *flags, **options):
        self.done = assure(*self.arguments("--json", *flags, **options))
        assert self.done.exit_code in (0, 1), self.done.stderr
        return json.loads(self.done.stdout)

    def bare_templates(self):
        """For a package whose report is of no interest, and so should be quick."""
        (self.folder / "bare").mkdir()
        (self.folder / "bare/report.html").write_text("<title>Bare</title>")
        return "bare"

    def records(self):
        return [entry for entry in map(json.loads, self.log.read_text().splitlines()) if "id" in entry]

    def asked(self):
        path = self.folder / "asked"
        return list(map(int, path.read_text().split())) if path.exists() else []


@pytest.fixture
def bench(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Bench(tmp_path)
