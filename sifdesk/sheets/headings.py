"""Finds which book a sheet is, and the row that names its columns."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from sifdesk.language.folding import fold, slug
from sifdesk.office.books import BOOKS
from sifdesk.office.columns import Book, Column
from sifdesk.sheets.grid import Grid

HEADING_ROWS = 30  # a title may stand above the headings, but no longer a one than this


@dataclass(frozen=True)
class Heading:
    book: Book
    row: int  # its index in the grid
    columns: list[Column | None]  # for each cell of that row


@cache
def _columns(book: Book) -> dict[str, Column]:
    """A column may be headed with its name, its name without the unit, or its label."""
    return {
        slug(spelling): column
        for spellings in ("label", "field", "name")
        for column in book.columns
        for spelling in [getattr(column, spellings)]
    }


def known_headings(row: Sequence[Any]) -> int:
    cells = {slug(cell) for cell in row if isinstance(cell, str)}
    return max(len(cells & _columns(book).keys()) for book in BOOKS.values())


def book_called(name: str, *, exactly: bool) -> Book | None:
    words = "_".join(re.findall("[a-z]+", fold(name)))
    for book in BOOKS.values():
        if slug(words) == slug(book.name) or (not exactly and f"_{book.name}_" in f"_{words}_"):
            return book
    return None


def find_heading(grid: Grid) -> Heading | None:
    """A book is known by its name, else by its columns."""
    named = next(filter(None, (book_called(name, exactly=True) for name in grid.names)), None)
    if named:
        return _heading_for(named, grid)
    hinted = [book_called(name, exactly=False) for name in grid.names]
    headings = filter(None, (_heading_for(book, grid) for book in BOOKS.values()))
    likely = sorted(
        ((_matches(heading), heading.book in hinted, heading) for heading in headings),
        key=lambda scored: scored[:2],
        reverse=True,
    )
    likely = [scored for scored in likely if scored[1] or _is_recognisable(scored[2], grid)]
    if not likely or (len(likely) > 1 and likely[0][:2] == likely[1][:2]):
        return None
    return likely[0][2]


def _heading_for(book: Book, grid: Grid) -> Heading | None:
    known = _columns(book)
    candidates = (
        Heading(book, index, [known.get(slug(c)) if isinstance(c, str) else None for c in row])
        for index, row in enumerate(grid.rows[:HEADING_ROWS])
    )
    best = max(candidates, key=_matches, default=None)
    return best if best and _matches(best) else None


def _matches(heading: Heading) -> int:
    return len(set(filter(None, heading.columns)))


def _is_recognisable(heading: Heading, grid: Grid) -> bool:
    keys, found = heading.book.keys, set(filter(None, heading.columns))
    headed = sum(1 for cell in grid.rows[heading.row] if cell != "")
    has_keys = all(key.optional or key in found for key in keys)
    return has_keys and bool(found - set(keys)) and 2 * len(found) >= headed
