"""Opening the window, on the office's records or on the demo."""

import os
import sys
from contextlib import suppress
from pathlib import Path

import click

from sifdesk.cli.common import Session, say
from sifdesk.errors import Cancelled, Refused
from sifdesk.language import _
from sifdesk.store import keys

_UNSEEN_PLATFORMS = ("offscreen", "minimal")


def open_window(session: Session, bundle: Path | None = None) -> None:
    if not _has_display() and not os.environ.get("QT_QPA_PLATFORM"):
        raise Refused(
            _(
                "There is no display on which to open the window. Run sifdesk --help to see the "
                "commands."
            )
        )
    from sifdesk.office.core.default_database import own_file
    from sifdesk.ui.application import run
    from sifdesk.ui.first_start.opening import open_office

    with suppress(Cancelled), keys.asking(None):  # the window asks for itself
        run(lambda: open_office(session.location), session.location or str(own_file()), bundle)


@click.command()
@click.pass_obj
def demo(session: Session) -> None:
    """Open the window on an invented island; with no display, write its letters."""
    from sifdesk.demo import folder_of, open_demo
    from sifdesk.demo.island import DROUGHT_YEAR

    if _has_display():
        from sifdesk.ui.application import run
        from sifdesk.ui.first_start.opening import unlocking

        with suppress(Cancelled), keys.asking(None):
            run(lambda: unlocking(lambda: open_demo(session.location)))
        return
    from sifdesk.cli.reports import say_year
    from sifdesk.letters.year_batch import write_letters
    from sifdesk.office.assessment.assess import assess

    with open_demo(session.location) as office:
        say_year(assess(office, DROUGHT_YEAR))
        written = write_letters(office, DROUGHT_YEAR, folder_of(office), one_file=True)
        say("\n" + _("The demo's database is {file}", file=office.database.place))
    say(_("Its letters are in:"))
    for file in written.files:
        say(str(file.resolve()))


def _has_display() -> bool:
    if os.environ.get("QT_QPA_PLATFORM", "").startswith(_UNSEEN_PLATFORMS):
        return False
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


COMMANDS = (demo,)
