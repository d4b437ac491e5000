import click

init = click.Command("init")
schema = click.Command("schema")
