"""Finds which book a sheet is, and the row that names its columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from sifdesk.language import language
from sifdesk.language.folding import fold, slug
from sifdesk.office.books.definitions import BOOKS
from sifdesk.office.books.file_tables import Readable
from sifdesk.office.core.columns import Book, Column
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.formats.heading_words import HEADING_ROWS, spellings
from sifdesk.sheets.read.cells import text_of
from sifdesk.store.schema import Journalled

UNIT = re.compile(r"[(\[]?(ha|hectares?|t|tonnes?|t/ha|rs\.?|mur|%|-|)[)\]]?", re.IGNORECASE)
_OTHER_UNIT = re.compile(r"\b(kgs?|kilo\w*|arp\w*|perches?|acres?)\b", re.IGNORECASE)


@dataclass(frozen=True)
class HeaderRow:
    """The row that names a sheet's columns, and the column that each of its cells names."""

    book: Readable
    row: int  # its index in the grid: the lower row if it has two, and -1 if there is none
    columns: list[Column | None]  # for each cell of that row
    titles: list[str]
    in_layout: bool = False  # whether a saved layout says what its columns are


def book_called(name: str, *, exactly: bool) -> Book[Journalled] | None:
    """Return the book that has this name or, unless `exactly`, whose name is within it."""
    words = _words(name)
    for called, book in _names_of_books():
        if slug(words) == slug(called) or (not exactly and f"_{called}_" in f"_{words}_"):
            return book
    return None


def _names_of_books() -> Iterator[tuple[str, Book[Journalled]]]:
    """Yield each book's names, English first, so that most files never load the French."""
    yield from BOOKS.items()
    for code in ("en", "fr"):
        yield from ((_words(language(code).text(book.title)), book) for book in BOOKS.values())


def _words(name: str) -> str:
    return "_".join(re.findall("[a-z]+", fold(name)))


def find_heading(grid: Grid) -> HeaderRow | None:
    """Find a sheet's book and heading row, by the sheet's name or else by its columns."""
    named = next(filter(None, (book_called(name, exactly=True) for name in grid.names)), None)
    if named:
        return heading_for(named, grid)
    hinted = [book_called(name, exactly=False) for name in grid.names]
    headings = filter(None, (heading_for(book, grid) for book in BOOKS.values()))
    likely = sorted(
        ((_matches(heading), heading.book in hinted, heading) for heading in headings),
        key=lambda scored: scored[:2],
        reverse=True,
    )
    likely = [scored for scored in likely if scored[1] or _is_recognisable(scored[2])]
    if not likely or (len(likely) > 1 and likely[0][:2] == likely[1][:2]):
        return None
    return likely[0][2]


def heading_for(book: Readable, grid: Grid) -> HeaderRow | None:
    """Find the row, or pair of rows, that names the most columns of this book."""

    def heading(index: int, titles: list[str], french: bool = True) -> HeaderRow:
        known = spellings(book, french)
        columns = [known.get(slug(title)) if title else None for title in titles]
        if hidden := grid.hidden_columns:  # an old column may be hidden beside its replacement
            shown = [column for at, column in enumerate(columns) if at not in hidden]
            columns = [None if at in hidden and c in shown else c for at, c in enumerate(columns)]
        return HeaderRow(book, index, columns, titles)

    rows = [list(map(text_of, row)) for row in grid.rows[:HEADING_ROWS]]
    if rows and len(rows[0]) > 2 and all((plain := heading(0, rows[0], False)).columns):
        return plain
    candidates = [heading(index, row) for index, row in enumerate(rows)]
    candidates += [
        heading(index, _in_two_rows(rows[index - 1], rows[index], spellings(book)))
        for index in range(1, len(rows))
    ]
    best = max(candidates, key=_matches, default=None)  # of equals, one in a single row
    return best if best and _matches(best) else None


def _in_two_rows(upper: list[str], lower: list[str], known: dict[str, Column]) -> list[str]:
    """Join two rows of headings into one.

    Cells merged downwards keep their text above, and one merged across heads several below.
    """
    titles, group = [], ""
    for place in range(max(len(upper), len(lower))):
        above, below = (row[place] if place < len(row) else "" for row in (upper, lower))
        group = above or group
        whole = f"{group} {below}".strip() if below else above
        if slug(whole) in known or _OTHER_UNIT.search(whole):
            titles.append(whole)
        else:
            titles.append(above if UNIT.fullmatch(below) else below)
    return titles


def _matches(heading: HeaderRow) -> int:
    return len(set(filter(None, heading.columns)))


def _is_recognisable(heading: HeaderRow) -> bool:
    keys, found = heading.book.keys, set(filter(None, heading.columns))
    headed = sum(map(bool, heading.titles))
    has_keys = all(key.optional or key in found for key in keys)
    return has_keys and bool(found - set(keys)) and 2 * len(found) >= headed
