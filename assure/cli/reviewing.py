import click

package = click.Command("package")
verify = click.Command("verify")
diff = click.Command("diff")
