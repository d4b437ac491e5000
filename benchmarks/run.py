"""Times whole processes side by side, and prints each ratio against its target as a Markdown table."""

import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import dossiers
import readers
import reports
import workloads
from workloads import ROOT

PEERS = ["reliability", "junitparser", "strictdoc", "doorstop"]
# Each has TARGETS, and a `prepare` that writes its inputs and names its commands.
SUITES = [workloads, reports, dossiers, readers]


def install_peers(environment):
    programs = environment / "bin"
    if not (programs / "strictdoc").exists():
        subprocess.run([sys.executable, "-m", "venv", environment], check=True)
        subprocess.run([programs / "python", "-m", "pip", "install", "--quiet", *PEERS], check=True)
    return programs


def measure(command, folder):
    """Seconds, and the peak megabytes of the largest process."""
    shutil.rmtree(folder / "output", ignore_errors=True)
    # As on a user's machine: bytecode is kept, output is buffered, and numpy chooses its own kernel.
    variables = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "OPENBLAS_"))}
    with tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, env=variables, stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            errors.seek(0)
            sys.exit(f"{command[:3]} failed with status {process.returncode}:\n{errors.read().decode()}")
    return seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--peers", type=Path, default=ROOT / ".venv/peers", help="where to install the other tools")
    parser.add_argument("--only", default="", help="only the work whose name holds this text")
    options = parser.parse_args()
    targets = [target for suite in SUITES for target in suite.TARGETS if options.only in target[0]]
    peers, commands = install_peers(options.peers.resolve()), {}
    with tempfile.TemporaryDirectory() as scratch:
        for suite in SUITES:
            # The others compare with the commands of the first.
            if suite is workloads or any(target in targets for target in suite.TARGETS):
                commands |= suite.prepare(Path(scratch), peers)
        names = dict.fromkeys(name for target in targets for name in target[:2])
        # Taking turns spreads any drift evenly. The first round only compiles bytecode and warms the disk.
        _, *rounds = [
            {name: measure(commands[name], Path(scratch)) for name in names} for _ in range(options.rounds + 1)
        ]
    seconds = {name: statistics.median(each[name][0] for each in rounds) for name in names}
    print("| work | seconds | against | seconds | ratio | target | peak MB | met |\n" + "| --- " * 8 + "|")
    for name, other, most_ratio, most_memory in targets:
        ratio, memory = seconds[name] / seconds[other], max(each[name][1] for each in rounds)
        is_met = ratio <= (most_ratio or ratio) and memory <= (most_memory or memory)
        met = (most_ratio or most_memory) and ("yes" if is_met else "**no**")
        peak = f"{memory:.0f}" + (f" of {most_memory}" if most_memory else "")
        cells = [name, f"{seconds[name]:.3f}", other, f"{seconds[other]:.3f}", f"{ratio:.2f}", most_ratio, peak, met]
        print("|", " | ".join(str(cell or "–") for cell in cells), "|")


main()
