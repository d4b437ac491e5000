import click

plan = click.Command("plan")
