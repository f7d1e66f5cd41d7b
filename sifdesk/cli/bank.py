"""The `bank` commands, of which `bank file` is here."""

import click


@click.group()
def bank() -> None:
    """Payment files for the bank, and its statements."""


COMMANDS: tuple[click.Command, ...] = (bank,)
