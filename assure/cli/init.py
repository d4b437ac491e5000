"""assure init."""

import click

SCHEMA_FILE = "assure.schema.json"


@click.command()
@click.argument("path", default="case.yaml")
def init(path: str) -> None:
    """Write a commented starter case.

    PATH is a YAML file or a folder [default: case.yaml]. A JSON Schema for editor completion goes beside it.
    Nothing is overwritten.
    """
    import json
    import os
    import shlex
    from pathlib import Path

    from assure.assessment.schemas import json_schema
    from assure.cli.terminal import say
    from assure.common.errors import InputError
    from assure.common.output import publish

    case = Path(path) if path.lower().endswith((".yaml", ".yml")) else Path(path, "case.yaml")
    if os.path.lexists(case):
        raise InputError(f"{case}: already exists, and is left as it is. Give another name: assure init other.yaml")
    files = {case: Path(__file__).with_name("starter.yaml").read_bytes()}
    if not os.path.lexists(schema_file := case.with_name(SCHEMA_FILE)):
        files[schema_file] = (json.dumps(json_schema("case"), indent=2) + "\n").encode()
    publish(files)
    for written in files:
        say(f"Wrote {written}")
    say(f"Fill in the case, then run: assure plan {shlex.quote(str(case))}")
