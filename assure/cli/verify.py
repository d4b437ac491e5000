"""assure verify."""

import sys

import click

from assure.cli import options

MOST_FAULTS = 200


@click.command()
@click.argument("path", metavar="PACKAGE")
@click.option("--allowed-signers", type=options.FILE, help="Require a signature by a key in this ssh-keygen list.")
@options.as_json
def verify(path: str, allowed_signers: str | None, as_json: bool) -> None:
    """Re-check a package: its files, figures and report.

    PACKAGE is the zip file or its unzipped folder. Exit status 0 if it is intact, whatever the verdict; else 1.
    """
    from pathlib import Path

    from assure.cli.assessing import summarise
    from assure.cli.terminal import progress_bar, say, say_json
    from assure.common.text import one_line
    from assure.package import verify as verifying

    with progress_bar() as progress:
        found = verifying.verify(Path(path), Path(allowed_signers) if allowed_signers else None, progress)
    lists = {"faults": found.faults, "checked": found.checked, "not_checked": found.unchecked}
    if as_json:
        verdict = found.assessment and found.assessment.verdict
        say_json({"intact": not found.faults, "html_checked": found.html_checked, "verdict": verdict, **lists})
    else:
        intact = (
            ("intact", "green") if found.html_checked else ("intact, but its report is not fully checked", "yellow")
        )
        state, colour = ("NOT INTACT", "red") if found.faults else intact
        say(f"{path}: {state}", colour=colour)
        for title, lines in lists.items():
            shown = lines[:MOST_FAULTS] + ["More are listed with --json."] * (len(lines) > MOST_FAULTS)
            if shown:
                say("\n  ".join([f"{title.replace('_', ' ').capitalize()}:", *map(one_line, shown)]))
        if found.assessment:
            say("\nRecomputed from the files as they are, which cannot be trusted:" if found.faults else "")
            summarise(found.assessment)
    sys.exit(int(bool(found.faults)))
