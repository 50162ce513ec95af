from itertools import groupby

import click

import stelknop


@click.command()
@click.argument("words", nargs=-1, metavar="[RULE|TERM]")
def explain(words: tuple[str, ...]) -> None:
    """Print a rule, such as DP3, or a term, such as nok.

    Each part of a rule is documented, reconstructed or convention. With no argument, list all the rules.
    """
    if words:
        asked = " ".join(words)
        [entry] = stelknop.glossary(asked) or stelknop.explain(asked)
        click.echo(entry.as_text())
        return
    for topic, rules in groupby(stelknop.explain(), lambda found: found.topic):
        click.echo(topic)
        for found in rules:
            click.echo(f"  {found.id:<5} {found.title} ({', '.join(found.parts)})")
