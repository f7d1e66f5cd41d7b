"""import and export."""

from pathlib import Path
from tempfile import TemporaryDirectory

import click

from sifdesk.cli.common import PATH, Session, progress_bar, say, say_table
from sifdesk.language import _, current
from sifdesk.language.numbers import COMMA, POINT

_MARKS = {"point": POINT, "comma": COMMA}


@click.command("import")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=PATH)
@click.option("--dry-run", is_flag=True, help="Check the files and store nothing.")
@click.option("--decimal-mark", type=click.Choice(_MARKS), help="Settles numbers such as 1,234.")
@click.pass_obj
def import_(session: Session, paths: list[Path], dry_run: bool, decimal_mark: str | None) -> None:
    """Read CSV files and workbooks, or every book in a folder."""
    from sifdesk.office.batches import BadRows
    from sifdesk.office.importing import import_books, preview_import
    from sifdesk.office.office import Office, exists
    from sifdesk.sheets.reading import read_books

    with progress_bar() as progress, TemporaryDirectory() as scratch:
        reading = read_books(paths, _MARKS.get(decimal_mark or ""), progress)
        if dry_run and not exists(session.location):
            office = Office(str(Path(scratch) / "trial.sifdesk"), create=True)
        else:
            office = session.office(create=True)
        with office:
            plan = (preview_import if dry_run else import_books)(office, reading, progress)
    if plan.problems:
        raise BadRows(plan.problems)
    for notice in plan.notices:
        say(_("Notice: {notice}", notice=notice))
    counts = (
        (book.book.name, *map(current().number, (len(book.new), len(book.after), book.unchanged)))
        for book in plan.books
    )
    say_table([(_("Book"), _("New"), _("Changed"), _("Unchanged")), *counts], (1, 2, 3))
    if dry_run:
        say(_("A dry run: nothing was stored."))
    else:
        say(_("Stored.") if plan.changes_anything else _("Nothing changed."))


@click.command()
@click.option("--out", metavar="DIR", required=True, type=PATH, help="The folder to write to.")
@click.pass_obj
def export(session: Session, out: Path) -> None:
    """Write every book as CSV."""
    from sifdesk.sheets.writing import export_books

    with session.office() as office, progress_bar() as progress:
        export_books(office, out, progress)
    say(_("The books are in {folder}", folder=str(out)))


COMMANDS = (import_, export)
