"""What the commands share. They import their work when they run, so that each starts quickly."""

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import click

from sifdesk.cli.passphrases import ask_to_unlock
from sifdesk.errors import Progress, Refused, no_progress
from sifdesk.language import _
from sifdesk.language.dates import read_crop_year
from sifdesk.language.locale_data import NBSP
from sifdesk.language.numbers import Unreadable
from sifdesk.store import keys

if TYPE_CHECKING:
    from sifdesk.office.core.office import Office

PATH = click.Path(path_type=Path, readable=False)
USER_HELP = "Who is signing in. The password is asked for, or read from SIFDESK_PASSWORD."


class Program(click.Group):
    """The commands. A refusal ends any of them with its message and status 1."""

    def invoke(self, context: click.Context) -> object:
        try:
            with keys.asking(ask_to_unlock):
                return super().invoke(context)
        except Refused as refusal:
            warn(str(refusal))
        except BrokenPipeError:
            raise
        except OSError as error:
            from sifdesk.files import advice_on_disk

            warn(advice_on_disk(error))
        raise click.exceptions.Exit(1)


@dataclass
class Session:
    """The database and the user that the command line names."""

    location: str | None
    user: str | None = None

    def office(self, *, create: bool = False) -> "Office":
        """Open the office, and sign in if it has users."""
        from sifdesk.office.core.office import Office

        office = Office(self.location, create=create)
        try:
            self._sign_in(office)
        except BaseException:
            office.close()
            raise
        return office

    def _sign_in(self, office: "Office") -> None:
        from sifdesk.office.core.rights import Right
        from sifdesk.office.users.passwords import sign_in

        if self.user and office.has_users:
            password = os.environ.get("SIFDESK_PASSWORD")
            if password is None:
                password = click.prompt(_("Password"), hide_input=True, err=True)
            sign_in(office, self.user, password)
        office.require(Right.SEE_REGISTER)


def accept_user(command: click.Command) -> None:
    """Lets --user stand after the command as well as before it."""

    def note(context: click.Context, option: click.Parameter, user: str | None) -> None:
        if user:
            context.ensure_object(Session).user = user

    option = click.Option(
        ["--user"], metavar="NAME", help=USER_HELP, expose_value=False, callback=note
    )
    command.params.append(option)
    for inner in getattr(command, "commands", {}).values():
        accept_user(inner)


def crop_year(text: str) -> int:
    try:
        return read_crop_year(str(text))
    except Unreadable as error:
        raise click.BadParameter(f"expected {error}") from error


def kept_until_exit(*things: object) -> list[object]:
    """Return a list that holds itself, so that the program ends without freeing what is in it.

    Freeing an island's rows one by one would take a twentieth of a command's time.
    """
    kept = list(things)
    kept.append(kept)
    return kept


def say(text: str = "") -> None:
    click.echo(text.replace(NBSP, " "))


def warn(text: str) -> None:
    click.echo(text.replace(NBSP, " "), err=True)


def say_table(rows: Sequence[Sequence[str]], figures: Sequence[int] = ()) -> None:
    """Print rows in columns. Nothing is cut or wrapped, so that the output can be searched."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.rjust(width) if place in figures else cell.ljust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        say("  " + "  ".join(cells).rstrip())


@contextmanager
def progress_bar() -> Iterator[Progress]:
    if sys.stderr is None or not sys.stderr.isatty():  # the windowed program has none
        yield no_progress
        return
    from rich import console, markup, progress

    with progress.Progress(console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task("")
        yield lambda what, done, total: bar.update(
            task, description=markup.escape(what), completed=done, total=total
        )
