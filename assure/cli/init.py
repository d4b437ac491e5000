"""assure init."""

import os
from pathlib import Path

import click

SCHEMA_FILES = {"case": "assure.schema.json", "dossier": "assure-dossier.schema.json"}


@click.command()
@click.argument("path", required=False)
@click.option("--dossier", is_flag=True, help="Write a dossier, for several cases under one argument.")
def init(path: str | None, dossier: bool) -> None:
    """Write a commented starter case, or a dossier.

    PATH is a YAML file or a folder [default: case.yaml, or dossier.yaml]. A JSON Schema for editor completion goes
    beside it. A dossier names the case.yaml beside it, and brings a starter case if there is none. Nothing is
    overwritten.
    """
    import json
    import shlex

    from assure.cli.terminal import say
    from assure.common.errors import InputError
    from assure.common.output import publish
    from assure.schemas import json_schema

    kind = "dossier" if dossier else "case"
    target = Path(path or "")
    if target.suffix.lower() not in (".yaml", ".yml"):
        target /= f"{kind}.yaml"
    if os.path.lexists(target):
        again = "assure init --dossier other.yaml" if dossier else "assure init other.yaml"
        raise InputError(f"{target}: already exists, and is left as it is. Give another name: {again}")

    starters = {"case": (target, _starter("starter.yaml"))}
    if dossier:
        case = _first_case(target)
        starters = {
            "dossier": (target, _starter("starter-dossier.yaml").replace(b"FIRST_CASE", case.name.encode())),
            "case": (case, _starter("starter.yaml")),
        }
    files = {}
    for each, (file, content) in starters.items():
        if not os.path.lexists(file):
            files[file] = content
            if not os.path.lexists(schema_file := file.with_name(SCHEMA_FILES[each])):
                files[schema_file] = (json.dumps(json_schema(each), indent=2) + "\n").encode()
    publish(files)
    for written in files:
        say(f"Wrote {written}")
    say(f"Fill in the {kind}, then run: assure {'check' if dossier else 'plan'} {shlex.quote(str(target))}")


def _starter(name: str) -> bytes:
    return Path(__file__).with_name(name).read_bytes()


def _first_case(dossier: Path) -> Path:
    """Return the case that a new dossier names. It is case.yaml, unless a dossier has that name."""
    from assure.case import document
    from assure.loading import DossierFormat, format_of

    case = dossier.with_name("case.yaml")
    if dossier.name.lower() == case.name:
        return DossierFormat().case_for_a_new_dossier(case)
    if case.is_file():
        return format_of(document.read(case)).case_for_a_new_dossier(case)
    return case
