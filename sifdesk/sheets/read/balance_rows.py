"""Finds the rows of a statement that only give a balance."""

import re
from collections.abc import MutableSequence, Sequence

from sifdesk.language.folding import fold
from sifdesk.language.numbers import Unreadable
from sifdesk.office.books.incoming import LeftOut, NonRecord, ParsedImport
from sifdesk.office.core.columns import Column, Kind
from sifdesk.sheets.formats.grid import Grid
from sifdesk.sheets.read.body import row_text
from sifdesk.sheets.read.cells import is_dash, read_cell, text_of
from sifdesk.sheets.read.headings import HeaderRow

OPENING = (
    r"(?:opening|previous|beginning|starting) bal(?:ance|\.)?"
    r"|(?:bal(?:ance|\.)? )?(?:brought (?:forward|fwd|down)|b/f(?:wd)?|b/d)|balance forward"
    r"|solde (?:initial|precedent|d.ouverture|reporte|anterieur)|ancien solde"
)
CLOSING = (
    r"(?:closing|ending|final) bal(?:ance|\.)?"
    r"|(?:bal(?:ance|\.)? )?(?:carried (?:forward|fwd|down)|c/f(?:wd)?|c/d)"
    r"|solde (?:final|de cloture|a reporter)|nouveau solde"
)
_BALANCE = re.compile(
    rf"(?:{OPENING}|{CLOSING}|balance|solde)(?: (?:as at|as of|at|on|au)\b.*)?[ :.]*"
)
_HINT = re.compile("bal|solde|forward|fwd|down|/[fd]", re.IGNORECASE)


def take_out_balances(
    grid: Grid,
    heading: HeaderRow,
    rows: MutableSequence[Sequence[object]],
    numbers: Sequence[int],
    balance: Column,
    reading: ParsedImport,
) -> None:
    """Empty each row that is worded as a balance, and list it as left out with its figure."""
    figures = [(at, c) for at, c in enumerate(heading.columns) if c and c.kind is Kind.NUMBER]
    figures.sort(key=lambda placed: placed[1] is not balance)
    for index, row in enumerate(rows):
        words = (cell for cell in row if isinstance(cell, str) and _HINT.search(cell))
        if not any(_BALANCE.fullmatch(fold(text_of(cell))) for cell in words):
            continue
        filled = [(at, c) for at, c in figures if text_of(row[at]) and not is_dash(row[at])]
        try:
            stated = tuple(
                read_cell(balance, row[at]) * (-1 if column.name == "debit" else 1)
                for at, column in filled[:1]
            )
        except (Unreadable, TypeError):
            continue  # it stays a record, and is refused as one
        reading.left_out.append(
            LeftOut(grid.place, numbers[index], NonRecord.BALANCE, row_text(row), stated)
        )
        rows[index] = [""] * len(row)
