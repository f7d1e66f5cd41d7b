"""server move, join and leave."""

import sys

import click

from sifdesk.cli.common import Session, progress_bar, say, warn
from sifdesk.language import _


@click.group()
def server() -> None:
    """Share the office between several clerks, on PostgreSQL."""


@server.command()
@click.argument("url")
@click.pass_obj
def move(session: Session, url: str) -> None:
    """Move the office into an empty database on a server, and verify it there."""
    from sifdesk.office.maintenance.move_to_server import move_office

    with session.office() as office:
        url = _with_password(url)
        with progress_bar() as progress:
            verdict = move_office(office, url, progress)
        say(verdict.summary)
        old = office.database.place
    say(_("The office has moved. {place} can still be read, but not changed.", place=old))
    if session.location is None:
        _remember(url)


@server.command()
@click.argument("url")
def join(url: str) -> None:
    """Make a server's office the one that this computer opens."""
    from sifdesk.office.core.office import Office

    url = _with_password(url)
    Office(url).close()
    _remember(url)


@server.command()
def leave() -> None:
    """Forget the server and its password on this computer."""
    from sifdesk.office.core.default_database import leave_server

    say(_("This computer no longer opens {place}.", place=leave_server()))


def _with_password(url: str) -> str:
    """Asked for at a terminal, so that it need not stand in the shell's history."""
    from sifdesk.store.dialects.addresses import password_in, read_address

    address = read_address(url)
    if password_in(address) or not sys.stdin.isatty():
        return url
    typed = click.prompt(_("Server password"), "", hide_input=True, show_default=False, err=True)
    return address.set(password=typed or None).render_as_string(hide_password=False)


def _remember(url: str) -> None:
    from sifdesk.office.core.default_database import default_location, remember_server

    if not remember_server(url):
        warn(
            _(
                "This computer has no keyring, so the password was not kept. The window will ask "
                "for it; commands read it from PGPASSWORD."
            )
        )
    say(_("This computer now opens {place}.", place=default_location()))


COMMANDS = (server,)
