from itertools import groupby

import click

import stelknop


@click.command()
@click.argument("rule", required=False)
def explain(rule: str | None) -> None:
    """Print a rule, such as DP3, with its source. With no RULE, list them all.

    Each part of a rule is documented, reconstructed or convention.
    """
    if rule is not None:
        click.echo(stelknop.explain(rule)[0].as_text())
        return
    for topic, rules in groupby(stelknop.explain(), lambda found: found.topic):
        click.echo(topic)
        for found in rules:
            click.echo(f"  {found.id:<5} {found.title} ({', '.join(found.parts)})")
