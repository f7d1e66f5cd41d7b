"""A blank workbook for each book, with a sheet that explains its columns."""

from pathlib import Path

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _
from sifdesk.language.formatting import CAUSES
from sifdesk.law.messages import N_
from sifdesk.law.quantities import PLACES, Measure
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.core.columns import Book, Column, Kind
from sifdesk.sheets.formats.table_writer import workbook
from sifdesk.store.schema import BookRecord

_UNITS = {
    Measure.HECTARES: N_("Hectares, not arpents"),
    Measure.TONNES: N_("Tonnes, not kilograms"),
    Measure.RUPEES: N_("Rupees"),
    Measure.PERCENT: N_("A percentage: 10.5 is 10.5%"),
    Measure.YIELD: N_("Tonnes a hectare"),
}
_MEANINGS = {  # where the label does not say it all; a book's own comes first
    "from_crop_year": N_("The first crop year to which the row applies."),
    "registrations.account": N_("Whoever cultivates the land: under métayage, the métayer."),
    "owner_account": N_("Only under métayage, and then with the owner's share."),
    "area_to_harvest_ha": N_("No more than the area under cane."),
    "extraction_pct": N_("Sugar as a share of the weight of cane."),
    "price_rs": N_("For a tonne of sugar, in whole rupees."),
    "rankings.account": N_("Give an account or an enlarged area, never both."),
    "cane_lost_t": N_("Filled in for a decided claim, and empty for an open report."),
    "language": N_("The language of the insured's letters."),
    "broker": N_("Needed when payment goes through a broker."),
    "yields.account": N_("Empty for the growing unit."),
    "source": N_("The minute, gazette or report that gives the figure."),
    "rate": N_("The name of a rate, such as late_fee."),
}
_LAST_ROW = 100_000


def write_templates(folder: Path, progress: Progress = no_progress) -> None:
    for done, book in enumerate(BOOKS.values()):
        progress(_("Writing {book}", book=_(book.title)), done, len(BOOKS))
        _write(book, folder / f"{book.name}-template.xlsx")


def _write(book: Book[BookRecord], path: Path) -> None:
    with workbook(path) as file:
        sheet, guide = file.sheet(book.name), file.sheet(_("Guide"))
        note = _(
            "One row for each record. An empty cell empties that column of a record that is "
            "already there: delete the columns that you do not mean to change."
        )
        lines = [[note], [], [_("Column"), _("Meaning"), _("Needed"), _("What to write")]]
        for place, column in enumerate(book.columns):
            shown = {Kind.DATE: "dd/mm/yyyy", Kind.NUMBER: "General"}.get(column.kind, "@")
            sheet.set_column(place, place, len(column.name) + 8, file.look(num_format=shown))
            file.write(sheet, 0, place, column.name, bold=True, bottom=1)
            meaning = _MEANINGS.get(f"{book.name}.{column.name}") or _MEANINGS.get(column.name)
            meaning = f"{_(column.label)}. {_(meaning)}" if meaning else _(column.label)
            needed = _("No") if column.optional else _("Yes")
            if column in book.keys:
                needed = _("{needed}; it identifies the row", needed=needed)
            lines.append([column.name, meaning, needed, _expected(column)])
            rule = {"validate": "list", "source": list(column.choices)}
            hint = {"input_message": f"{meaning}\n{_expected(column)}"[:255]}
            rule = rule if column.choices else {"validate": "any"}
            sheet.data_validation(1, place, _LAST_ROW, place, rule | hint)
        sheet.freeze_panes(1, 0)
        for place, width in enumerate((24, 56, 34, 64)):
            guide.set_column(place, place, width)
        for row, line in enumerate(lines):
            for place, text in enumerate(line):
                file.write(guide, row, place, text, bold=row == 2, text_wrap=row > 0, valign="top")


def _expected(column: Column) -> str:
    """Say what to write in a column."""
    match column.kind:
        case Kind.NUMBER:
            unit = _(_UNITS.get(column.measure, N_("A number")))
            return _(
                "{unit}. Use at most {most} decimal places.", unit=unit, most=PLACES[column.measure]
            )
        case Kind.YEAR:
            return _("a crop year, such as 2023 or 2023/24")
        case Kind.DATE:
            return _("a date, such as 04/09/2023 or 4 September 2023")
        case Kind.CHOICE:
            return "; ".join(f"{value} = {_(label)}" for value, label in column.choices.items())
        case Kind.CAUSES:
            return _("{causes}, joined by +", causes=", ".join(CAUSES))
        case Kind.NAME:
            return _("Its number or name, with any zeros in front")
    return _("some text")
