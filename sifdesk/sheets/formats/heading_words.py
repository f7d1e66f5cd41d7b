"""The words with which a book's columns may be headed."""

from collections.abc import Sequence
from functools import cache

from sifdesk.language import language
from sifdesk.language.folding import slug
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.file_tables import FileTable, Readable
from sifdesk.office.core.columns import Column, Kind

HEADING_ROWS = 30  # a title may stand above the headings, but no longer a one than this


_ALSO_HEADED = {  # besides the labels of the window
    "crop_year": ("année de récolte", "année", "année culturale"),
    "account": ("n° de compte", "no de compte", "numéro de compte", "account no"),
    "holding": ("n° de parcelle", "no de parcelle", "numéro de parcelle", "holding no"),
    "factory_area": ("zone d'usine", "secteur d'usine"),
    "enlarged_area": ("région élargie", "région"),
    "area_harvested_ha": ("surface récoltée",),
    "area_under_cane_ha": ("superficie sous canne", "surface sous canne"),
    "area_to_harvest_ha": ("superficie à récolter", "surface à récolter"),
    "cane_t": ("canne",),
    "extraction_pct": ("taux d'extraction",),
    "price_rs": ("prix",),
    "class": ("classe",),
}


@cache
def spellings(book: Readable, french: bool = True) -> dict[str, Column]:
    """Map each accepted heading to its column: its name or label, with or without the unit."""
    known: dict[str, Column] = {}
    for column in book.columns:
        labels = [column.label]
        if french:
            labels += [language("fr").text(column.label), *_ALSO_HEADED.get(column.name, ())]
        if isinstance(book, FileTable):
            labels += book.other_headings.get(column.name, ())
        unit = column.name.removeprefix(column.field) if column.kind is Kind.NUMBER else ""
        units = ("", "t/ha" if column.name.endswith("t_per_ha") else unit)
        known |= {slug(label + ending): column for label in labels for ending in units}
    return known | {slug(name): c for c in book.columns for name in (c.field, c.name)}


def known_headings(row: Sequence[object], *, french: bool = False) -> int:
    """Count the cells of a row that are headings, in the book that has the most of them."""
    cells = {slug(cell) for cell in row if isinstance(cell, str)}
    return max(len(cells & spellings(book, french).keys()) for book in BOOKS.values())
