"""station and bundle."""

import click

COMMANDS: tuple[click.Command, ...] = ()
