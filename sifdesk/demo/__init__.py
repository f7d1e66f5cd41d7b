"""An invented island to try things on, kept apart from real records."""

import shutil
from pathlib import Path
from tempfile import mkdtemp

from sifdesk.demo import (
    accounts,
    bank,
    decisions,
    fires,
    laptop,
    letters,
    money,
    outlook,
    plots,
    register,
    tea,
    visits,
)
from sifdesk.demo.island import DROUGHT_YEAR, write_island
from sifdesk.errors import Refused
from sifdesk.files import data_folder
from sifdesk.language import _
from sifdesk.office.assessment.assess import assess
from sifdesk.office.core.office import Office, exists
from sifdesk.office.core.settings import Letterhead, set_letterhead
from sifdesk.office.crop_year.approve import approve
from sifdesk.office.imports.run import import_books
from sifdesk.sheets.read.books import read_books

_LETTERHEAD = Letterhead(
    "Demonstration office", "1 Example Street, Bois Clair, an invented island. Phone 000 0000"
)


def open_demo(location: str | None) -> Office:
    """Open a fresh demo in its own folder, or the named file if that is new or a demo already."""
    location = location or str(_fresh_folder() / "demo.sifdesk")
    if exists(location):
        office = Office(location)
        if not office.is_demo:
            office.close()
            raise Refused(
                _(
                    "{place} holds real records. Run the demo without --db.",
                    place=office.database.place,
                )
            )
        return office
    office = Office(location, create=True, demo=True)
    user, office.guest = office.guest, "Demo clerk"
    books = folder_of(office) / "books"
    write_island(books)
    import_books(office, read_books([books]))
    set_letterhead(office, _LETTERHEAD)
    assess(office, DROUGHT_YEAR - 1)
    office.guest = "Demo supervisor"
    approve(office, DROUGHT_YEAR - 1)
    for part in (
        letters,
        plots,
        register,
        fires,
        visits,
        decisions,
        money,
        bank,
        tea,
        accounts,
        outlook,
    ):
        part.add_to(office)
    laptop.add_to(office, folder_of(office))
    office.guest = "Demo clerk"
    assess(office, DROUGHT_YEAR)
    office.guest = user
    return office


def folder_of(office: Office) -> Path:
    """Return the folder in which a demo keeps its books and letters."""
    return office.database.site.beside("demo-files")


def _fresh_folder() -> Path:
    """Make a folder for a demo, and clear away earlier ones that are no longer in use."""
    demos = data_folder() / "demos"
    try:
        demos.mkdir(parents=True, exist_ok=True)
        for old in demos.glob("island-*"):
            if not any(old.glob("*-wal")):
                shutil.rmtree(old, ignore_errors=True)
        return Path(mkdtemp(prefix="island-", dir=demos))
    except OSError:
        return Path(mkdtemp(prefix="sifdesk-demo-"))
