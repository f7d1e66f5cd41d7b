"""open: what a double click on a bundle runs."""

from pathlib import Path

import click

from sifdesk.cli.common import PATH, Session
from sifdesk.cli.window import open_window


@click.command("open")
@click.argument("file", type=PATH)
@click.pass_obj
def open_(session: Session, file: Path) -> None:
    """Open the window on the preview of a bundle."""
    open_window(session, file.absolute())


COMMANDS = (open_,)
