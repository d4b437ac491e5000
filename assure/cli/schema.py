"""assure schema."""

import click


@click.command()
@click.argument(
    "kind", type=click.Choice(["case", "dossier", "profile", "results", "dossier-results", "plan"]), default="case"
)
def schema(kind: str) -> None:
    """Print a JSON Schema, by default the case file's."""
    from assure.cli.terminal import say_json
    from assure.schemas import json_schema

    say_json(json_schema(kind))
