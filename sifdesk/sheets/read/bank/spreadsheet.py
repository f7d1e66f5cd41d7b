"""Makes a statement of the rows that the one reader found in a sheet."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from babel.numbers import is_currency

from sifdesk.language import _
from sifdesk.language.folding import fold, slug
from sifdesk.language.numbers import Unreadable
from sifdesk.law.quantities import Cents
from sifdesk.office.bank import statement_files as files
from sifdesk.office.bank.statement_files import FileLine, Statement, StatementReading, figure
from sifdesk.office.books.incoming import BAD, Batch, ColumnCells, NonRecord
from sifdesk.office.core.columns import Column
from sifdesk.office.core.validation import Problem
from sifdesk.sheets.read.balance_rows import CLOSING, OPENING
from sifdesk.sheets.read.bank.undated_rows import complete_undated_rows
from sifdesk.sheets.read.cells import read_cell

_SIGNS = {
    **dict.fromkeys(("d", "dr", "db", "dbit", "debit", "out", "withdrawal", "-"), -1),
    **dict.fromkeys(("c", "cr", "crdt", "credit", "in", "deposit", "+"), 1),
}
_FIGURE = r"[ :·]*([-(]?(?:rs\.?|mur)? ?-?[0-9][0-9 ,.']*\)?(?: ?[dc]r)?)(?:$| *·)"
_CURRENCY = re.compile(r"\b(?:currency|ccy|devise)\b[ :·]*([a-z]{3})\b")
_IBAN = re.compile(r"\bMU[0-9]{2}(?: ?[A-Z0-9]){26}\b")


class _Row(NamedTuple):
    number: int
    line: FileLine | None  # None in a row that only gives a balance
    balance: Cents | None


def sheet_statement(batch: Batch, reading: StatementReading) -> Statement | None:
    """Return a sheet's statement, or None after adding to the reading's problems."""
    complete_undated_rows(batch, reading)
    if any(cell is BAD for cells in batch.cells.values() for cell in cells):
        return None
    amounts = _amounts(batch, reading)
    if amounts is None:
        return None
    columns = (files.DAY, files.REFERENCE, files.DETAILS, files.REMARKS, files.BALANCE)
    cells = [batch.cells.get(column, [None] * len(amounts)) for column in columns]
    texts = zip(cells[2], cells.pop(3), strict=True)
    cells[2] = [" ".join(filter(None, both)) for both in texts]
    rows = [
        _Row(row or 0, FileLine(date.fromisoformat(day), amount, ref or "", text), balance)
        for row, amount, day, ref, text, balance in zip(batch.rows, amounts, *cells, strict=True)
    ]
    left_out = [one for one in reading.left_out if one.file == batch.file]
    rows += [
        _Row(one.row or 0, None, one.figures[0])
        for one in left_out
        if one.why is NonRecord.BALANCE and one.figures
    ]
    rows = _oldest_first(sorted(rows, key=lambda row: row.number))
    statement = Statement(batch.file, [row.line for row in rows if row.line and row.line.amount])
    _follow_balances(statement, rows, reading)
    titles = [one.text for one in left_out if one.why is NonRecord.NOTE]
    _read_titles(statement, titles)
    named = {text.upper() for text in batch.cells.get(files.CURRENCY, ()) if text}
    statement.currencies |= {files.RUPEES if slug(one) == "rs" else one for one in named}
    for title in reading.originals[batch.file].titles if batch.file in reading.originals else ():
        if code := re.fullmatch(r"(?i:amount|debit|credit|balance|montant)\W+([A-Z]{3})\W*", title):
            statement.currencies |= {code[1]} if is_currency(code[1]) else set()
    return statement


def _amounts(batch: Batch, reading: StatementReading) -> list[Cents] | None:
    """Return each row's money in or, below nil, money out."""

    def cells(column: Column) -> ColumnCells:
        return batch.cells.get(column, [None] * len(batch.rows))

    def refuse(row: int | None, column: Column, why: str) -> None:
        reading.problems.append(Problem(batch.file, row, column.name, None, why))

    if not batch.cells.keys() & {files.AMOUNT, files.DEBIT, files.CREDIT}:
        why = _(
            "We could not find the amounts. Match a column to Amount, or two to money in and out."
        )
        refuse(None, files.AMOUNT, why)
        return None
    signs, amounts, before = _signs(batch), [], len(reading.problems)
    # Some banks put a minus before every debit. Elsewhere, one that has it is a reversal.
    out = 1 if all((debit or 0) <= 0 for debit in cells(files.DEBIT)) else -1
    columns = (cells(files.AMOUNT), cells(files.DEBIT), cells(files.CREDIT))
    for row, sign, amount, debit, credit in zip(batch.rows, signs, *columns, strict=True):
        if debit and credit:
            refuse(row, files.DEBIT, _("This row has both money in and money out."))
        elif debit or credit:
            amounts.append(out * (debit or 0) + (credit or 0))
        elif amount is None and debit is None and credit is None:
            refuse(row, files.AMOUNT, _("This row has no amount."))
        elif amount and sign == 0:
            refuse(row, files.SIDE, _("This row does not say whether it is a debit or a credit."))
        else:
            amounts.append(sign * abs(amount or 0) if sign else amount or 0)
    is_unsigned = not any(signs) and not batch.cells.keys() & {files.DEBIT, files.CREDIT}
    if is_unsigned and len(amounts) > 1 and min(amounts) > 0:
        reading.warn(
            _("{file}: no line is marked as a debit, so all are read as money in.", file=batch.file)
        )
    return amounts if len(reading.problems) == before else None


def _signs(batch: Batch) -> Sequence[int | None]:
    """Return each row's side as 1 or -1, 0 if it is unclear, or None if the sheet has none."""
    for column in (files.SIDE, files.TYPE):
        signs = [_SIGNS.get(slug(text or "") or text, 0) for text in batch.cells.get(column, ())]
        if signs and (column is files.SIDE or all(signs)):
            return signs
    return [None] * len(batch.rows)


def _oldest_first(rows: list[_Row]) -> list[_Row]:
    days = [row.line.day for row in rows if row.line]
    if days and days[0] != days[-1]:
        return rows if days[0] < days[-1] else rows[::-1]
    return max(rows, rows[::-1], key=_steps_that_agree)


def _steps_that_agree(rows: Sequence[_Row]) -> int:
    return sum(
        row.balance - before.balance == (row.line.amount if row.line else 0)
        for before, row in pairwise(rows)
        if row.balance is not None and before.balance is not None
    )


def _follow_balances(statement: Statement, rows: Sequence[_Row], reading: StatementReading) -> None:
    """Work out the opening and closing balances, and name the first row that does not agree."""
    moved = 0
    for row in rows:
        moved += row.line.amount if row.line else 0
        if row.balance is not None and statement.opening is None:
            statement.opening = row.balance - moved
        elif row.balance is not None and statement.opening is not None:
            if row.balance == statement.opening + moved:
                continue
            why = _(
                "The balances do not add up. This row gives {stated}, but the rows before it "
                "make {expected}.",
                stated=figure(row.balance),
                expected=figure(statement.opening + moved),
            )
            reading.faults.append(Problem(statement.file, row.number, "", None, why))
            break
    if statement.opening is not None:
        statement.closing = statement.opening + sum(line.amount for line in statement.lines)


def _read_titles(statement: Statement, titles: Sequence[str]) -> None:
    """Take the account, the currency and the balances from the rows above the headings."""
    for title in titles:
        if iban := _IBAN.search(title):
            statement.account = iban[0]
        if (code := _CURRENCY.search(fold(title))) and is_currency(code[1].upper()):
            statement.currencies.add(code[1].upper())
        for words, side in ((OPENING, "opening"), (CLOSING, "closing")):
            if stated := re.search(f"(?:{words}){_FIGURE}", fold(title)):
                try:
                    setattr(statement, side, read_cell(files.BALANCE, stated[1]))
                except Unreadable:
                    continue
