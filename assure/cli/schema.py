"""assure schema."""

import click


@click.command()
@click.argument("kind", type=click.Choice(["case", "profile", "results", "plan"]), default="case")
def schema(kind: str) -> None:
    """Print a JSON Schema, by default the case file's."""
    from assure.assessment.schemas import json_schema
    from assure.cli.terminal import say_json

    say_json(json_schema(kind))
