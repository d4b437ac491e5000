import click

sample = click.Command("sample")
run = click.Command("run")
