"""A first guess at somebody else's layout. It is only ever shown, for a person to correct."""

import re
from difflib import SequenceMatcher

from sifdesk.language.folding import fold, slug
from sifdesk.law.quantities import Measure
from sifdesk.office.books.definitions import BOOKS, HARVESTS
from sifdesk.office.books.file_tables import Readable
from sifdesk.office.core.columns import Column
from sifdesk.office.imports.mill_layouts import ARPENTS, KILOGRAMS, Layout
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.formats.heading_words import HEADING_ROWS, spellings
from sifdesk.sheets.read.cells import text_of
from sifdesk.sheets.read.mill_layouts import titles_at

OTHER_UNITS = {Measure.HECTARES: ARPENTS, Measure.TONNES: KILOGRAMS}
_SHOWS_UNIT = {ARPENTS: r"\barp", KILOGRAMS: r"\b(kg|kilo)"}
_HINTS = {  # the most telling first
    "crop_year": "campagne season saison crop year annee",
    "holding": "holding parcelle plot field champ lot carreau",
    "account": "account compte acc",
    "amount_rs": "amount montant credit deducted retenue paid sum somme net",
    "name": "name nom planter planteur grower",
    "area_harvested_ha": "superficie surface area extent arpents arp ha",
    "cane_t": "net cane canne cannes tonnage poids weight tonnes kg",
    "extraction_pct": "extraction extr ext sucre sugar richesse",
    "factory_area": "usine factory mill",
}
_NEVER = {"gross", "brut", "tare"}


def heading_row(grid: Grid) -> int:
    """Return the index of the row with the most words and no bare figure, or -1 if none."""

    def words(row: int) -> int:
        own = list(filter(None, map(text_of, grid.rows[row])))
        if len(own) < 2 or not all(re.search(r"[^\W\d]|[%#]", text) for text in own):
            return 0
        return sum(map(bool, titles_at(grid, row)))

    best = max(range(min(len(grid.rows), HEADING_ROWS)), key=words, default=-1)
    return best if best >= 0 and words(best) else -1


def likely_book(titles: list[str]) -> Readable:
    """Return the book that these headings fit best."""

    def fit(book: Readable) -> int:
        found = suggest_layout(titles, book).sources
        return 2 * len(found) - sum(not c.optional and c.name not in found for c in book.columns)

    return max([HARVESTS, *BOOKS.values()], key=fit) if any(map(_words, titles)) else HARVESTS


def suggest_layout(titles: list[str], book: Readable) -> Layout:
    """Match each of a book's columns to the most likely heading, and guess its unit."""
    pairs = [(_likeness(t, c, book), t, c) for c in book.columns for t in titles if t]
    sources: dict[str, str] = {}
    units = {}
    for likeness, title, column in sorted(pairs, key=lambda pair: -pair[0]):
        if likeness and column.name not in sources and title not in sources.values():
            sources[column.name] = title
            unit = OTHER_UNITS.get(column.measure)
            if unit and re.search(_SHOWS_UNIT[unit], " ".join(_words(title))):
                units[column.name] = unit
    return Layout("", book.name, sources, units)


def _words(title: str) -> list[str]:
    return re.findall("[a-z]{2,}", fold(title))


def _likeness(title: str, column: Column, book: Readable) -> float:
    """Score how likely a heading is to mean a column, from 0 to 3."""
    ours = [spelling for spelling, one in spellings(book).items() if one is column]
    if slug(title) in ours:
        return 3
    words, hints = _words(title), _HINTS.get(column.name, "").split()
    if _NEVER.intersection(words):
        return 0
    ratio = max((SequenceMatcher(None, slug(title)[:60], one).ratio() for one in ours), default=0)
    hinted = [2 - place / 20 for place, hint in enumerate(hints) if hint in words]
    return max([*hinted, 2 * ratio if ratio >= 0.75 else 0])
