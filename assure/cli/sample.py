"""assure sample."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from assure.cli import options

if TYPE_CHECKING:
    from assure.usage.shards import Shard


def _shard(text: str) -> Shard:
    from assure.usage.shards import Shard

    return Shard.parse(text)


seed = click.option("--seed", type=int, required=True, help="With the profile, it fixes every demand.")
shard = click.option(
    "--shard",
    type=options.Parsed("I/N", _shard),
    default="1/1",
    help="Take only share I of N. The shares are disjoint, and I counts from 1.",
)


@click.command()
@click.argument("profile")
@click.option("-n", "--number", type=options.COUNT, required=True, help="How many demands, in all shards together.")
@seed
@shard
def sample(profile: str, number: int, seed: int, shard: Shard) -> None:
    """Draw demands from a profile, as JSON Lines."""
    from assure.api import load_profile
    from assure.models.profile.sampling import Sampler

    for batch in Sampler(load_profile(profile), seed).batches(shard.ids(number)):
        click.echo(batch, nl=False)
