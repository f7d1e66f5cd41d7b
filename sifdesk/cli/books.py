"""The commands import, imports, export and templates."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import click

from sifdesk.cli.common import PATH, Session, kept_until_exit, progress_bar, say, say_table, warn
from sifdesk.cli.reading import choices_given, reading_flags, say_totals
from sifdesk.language import _, current

if TYPE_CHECKING:
    from sifdesk.office.imports.mill_layouts import Layout


@click.command("import")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=PATH)
@click.option("--dry-run", is_flag=True, help="Check the files and store nothing.")
@click.option("--layout", metavar="NAME", help="Read the files in a layout saved in the window.")
@click.option("--value", metavar="COLUMN=VALUE", multiple=True, help="Fills a layout's column.")
@click.option("--errors", metavar="FILE", type=PATH, help="Save a marked copy (.xlsx) on errors.")
@reading_flags
@click.pass_obj
def import_(
    session: Session,
    paths: list[Path],
    dry_run: bool,
    layout: str | None,
    value: list[str],
    errors: Path | None,
) -> None:
    """Read CSV files and workbooks, or every book in a folder."""
    from sifdesk.office.core.office import Office, exists
    from sifdesk.office.core.validation import BadRows
    from sifdesk.office.imports.run import import_books, preview_import
    from sifdesk.sheets.read.tables import read_any_books

    if value and not layout:
        raise click.UsageError("--value goes with --layout")
    if errors and errors.suffix.lower() != ".xlsx":
        raise click.UsageError("--errors takes a name that ends in .xlsx")
    choices = choices_given()
    with TemporaryDirectory() as scratch:
        if dry_run and not layout and not exists(session.location):
            office = Office(str(Path(scratch) / "trial.sifdesk"), create=True)
        else:
            office = session.office(create=not layout)
        with office, progress_bar() as progress:
            if layout:
                from sifdesk.office.imports.mill_layouts import layout_named

                choices = replace(choices, layout=_with_values(layout_named(office, layout), value))
            reading = read_any_books(paths, choices, progress)
            try:
                plan = (preview_import if dry_run else import_books)(office, reading, progress)
                if plan.problems:
                    raise BadRows(plan.problems)
            except BadRows as refusal:
                if errors:
                    from sifdesk.sheets.write.marked_copy import write_marked_copy

                    write_marked_copy(reading, refusal.problems, errors)
                    warn(_("Saved as {file}", file=str(errors)))
                raise
    kept_until_exit(reading, plan)
    for notice in plan.notices:
        say(_("Notice: {notice}", notice=notice))
    counts = (
        (book.book.name, *map(current().number, (len(book.new), len(book.after), book.unchanged)))
        for book in plan.books
    )
    say_table([(_("Book"), _("New"), _("Changed"), _("Unchanged")), *counts], (1, 2, 3))
    say_totals(plan.totals)
    if dry_run:
        say(_("This was a dry run, so nothing was stored."))
    else:
        say(_("The changes are stored.") if plan.changes_anything else _("Nothing changed."))


def _with_values(layout: "Layout", given: list[str]) -> "Layout":
    """Return the layout with the values that were given as --value COLUMN=VALUE."""
    from sifdesk.office.books.definitions import BOOKS

    free = [c.name for c in BOOKS[layout.book].columns if c.name not in layout.sources]
    values = {name: text for name, _equals, text in (one.partition("=") for one in given)}
    if not values.keys() <= set(free):
        raise click.UsageError(f"--value takes a column that the file lacks: {', '.join(free)}")
    return replace(layout, values=layout.values | values)


@click.command()
@click.option("--undo", metavar="NUMBER", type=int, help="Undo the import with this number.")
@click.pass_obj
def imports(session: Session, undo: int | None) -> None:
    """List past imports, or undo one."""
    from sifdesk.office.core.clock import local_day
    from sifdesk.office.imports.original_files import past_imports
    from sifdesk.office.imports.undo import undo_import

    with session.office() as office, progress_bar() as progress:
        if undo is not None:
            undo_import(office, undo, progress)
        past = past_imports(office)
    if undo is not None:
        say(_("The import is undone."))
        return
    rows = (
        (
            str(one.number),
            str(one.added),
            str(one.changed),
            local_day(one.at).isoformat(),
            one.who,
            _("Yes") if one.undone_by else "",
            one.files,
        )
        for one in past
    )
    titles = (_("Import"), _("New"), _("Changed"), _("When"), _("Who"), _("Undone"), _("Files"))
    say_table([titles, *rows], (0, 1, 2))


@click.command()
@click.option("--out", metavar="DIR", required=True, type=PATH, help="The folder to write to.")
def templates(out: Path) -> None:
    """Write a blank workbook for every book, with its columns explained."""
    from sifdesk.sheets.write.templates import write_templates

    write_templates(out)
    say(_("The templates are in {folder}", folder=str(out)))


@click.command()
@click.option("--out", metavar="DIR", required=True, type=PATH, help="The folder to write to.")
@click.pass_obj
def export(session: Session, out: Path) -> None:
    """Write every book as CSV."""
    from sifdesk.sheets.write.books import export_books

    with session.office() as office, progress_bar() as progress:
        export_books(office, out, progress)
    say(_("The books are in {folder}", folder=str(out)))


COMMANDS = (import_, imports, export, templates)
