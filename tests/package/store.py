"""Stores this release's packages for test_stored.py: python -m tests.package.store

Run it after the last change to the report or the results, and never again for a version that has been released.
"""

import shutil
import sys
import tempfile
from pathlib import Path

from assure import __version__
from tests.support import REPOSITORY, assure_process, write_yaml

STORED = Path(__file__).with_name("stored")
DOSSIER = {
    "assure": 1,
    "id": "STACK",
    "title": "The stack is fit for use",
    "system": {"name": "Stack module", "version": "1.0"},
    "argument": ["argument.yaml"],
}
ARGUMENT = {
    "G1": {"text": "The stack fails rarely enough", "bound": "0.002", "supportedBy": ["Sn1"]},
    "Sn1": {"text": "Sampled tests", "case": "case.yaml"},
}


def store(folder):
    shutil.copytree(REPOSITORY / "cases/stack", folder, dirs_exist_ok=True)
    harness = [sys.executable, "harness.py", "--fault"]
    assure_process("run", "case.yaml", "--seed", 1, "--log", "runs/1.0.jsonl", "--", *harness, cwd=folder)
    write_yaml(folder / "dossier.yaml", DOSSIER)
    write_yaml(folder / "argument.yaml", ARGUMENT)
    for source, place in [("case.yaml", STORED), ("dossier.yaml", STORED / "dossiers")]:
        done = assure_process("package", source, "-o", place / f"{__version__}.zip", cwd=folder)
        print(done.stdout + done.stderr)
        done.check_returncode()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        store(Path(scratch))
