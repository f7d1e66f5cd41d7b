"""The command line."""

import gc
import glob
import os
import sys
from collections.abc import Iterator, Sequence

import click

from sifdesk import __version__
from sifdesk.cli import (
    audit,
    backup,
    bank,
    books,
    crop_year,
    encryption,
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
    encryption,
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


def with_wildcards_expanded(arguments: Sequence[str]) -> Iterator[str]:
    """Expand `*.csv` and `~`, which Windows leaves to the program.

    Click would expand `$` and `%` as well, and so spoil a password in an address.
    """
    for argument in arguments:
        path = argument if "://" in argument else os.path.expanduser(argument)  # noqa: PTH111
        yield from sorted(glob.glob(path, recursive=True)) or [path]  # noqa: PTH207


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a Windows code page lacks some letters
            stream.reconfigure(errors="backslashreplace")
    # A year is millions of small tuples and no cycles; collecting them again and again doubles
    # the time.
    gc.set_threshold(5_000_000, 50, 100)
    try:
        arguments = list(with_wildcards_expanded(sys.argv[1:])) if os.name == "nt" else sys.argv[1:]
        sifdesk(arguments, prog_name="sifdesk")
    finally:
        gc.freeze()  # or Python would search it all for cycles on its way out
