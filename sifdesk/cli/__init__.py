"""The command line."""

import gc
import sys

import click

from sifdesk import __version__
from sifdesk.cli import (
    audit,
    backup,
    bank,
    books,
    crop_year,
    estimate,
    exchange,
    money,
    opening,
    outlook,
    plots,
    remittance,
    server,
    statements,
    tea,
    visits,
    window,
)
from sifdesk.cli.common import USER_HELP, Program, Session, accept_user


@click.group(cls=Program, invoke_without_command=True)
@click.option(
    "--db", metavar="FILE_OR_URL", help="The database; by default, your own or the server joined."
)
@click.option("--user", metavar="NAME", help=USER_HELP)
@click.version_option(__version__, prog_name="sifdesk")
@click.pass_context
def sifdesk(context: click.Context, db: str | None, user: str | None) -> None:
    """Premiums, compensation and letters under the Sugar Insurance Fund Act.

    With no command, opens the window.
    """
    context.obj = Session(db, user)
    if context.invoked_subcommand is None:
        window.open_window(context.obj)


for _module in (
    backup,
    bank,
    books,
    crop_year,
    estimate,
    exchange,
    money,
    opening,
    outlook,
    plots,
    remittance,
    server,
    statements,
    tea,
    visits,
    audit,
    window,
):
    for _command in _module.COMMANDS:
        accept_user(_command)
        sifdesk.add_command(_command)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a Windows code page lacks some letters
            stream.reconfigure(errors="backslashreplace")
    # A year is millions of small tuples and no cycles; collecting them again and again doubles
    # the time.
    gc.set_threshold(5_000_000, 50, 100)
    try:
        sifdesk(prog_name="sifdesk")
    finally:
        gc.freeze()  # or Python would search it all for cycles on its way out
