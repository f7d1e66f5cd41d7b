"""Works out what incoming rows would add and change, and all that is wrong with them."""

from collections.abc import Callable, Sequence
from itertools import repeat
from operator import itemgetter
from typing import Any, Final

from sqlalchemy import Connection, select

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _
from sifdesk.office.books.change_set import BookPlan, Plan
from sifdesk.office.books.cross_checks import guard
from sifdesk.office.books.definitions import BOOKS, INSUREDS
from sifdesk.office.books.incoming import BAD, Batch, ParsedImport
from sifdesk.office.books.name_matching import Names
from sifdesk.office.core.columns import Book, Column, Kind
from sifdesk.office.core.validation import Problem
from sifdesk.store.rows import Row, fetch

__all__ = ["BookPlan", "Plan", "plan_import"]

_ABSENT: Final = object()  # the file has no such column
_FEW = 500


def plan_import(
    connection: Connection, reading: ParsedImport, progress: Progress = no_progress
) -> Plan:
    plan = Plan([], list(reading.problems), list(reading.notices))
    names = Names(connection)
    books = dict.fromkeys([*BOOKS.values(), *(batch.book for batch in reading.batches)])
    for done, book in enumerate(books):
        if batches := [batch for batch in reading.batches if batch.book is book]:
            progress(_("Checking {book}", book=_(book.title)), done, len(books))
            plan.books.append(_Planner(book, connection, names, plan).plan(batches))
    guard(connection, plan)
    if names.lookalikes:
        new, known = names.lookalikes[0]
        plan.notices.append(
            _(
                '"{new}" is added as new, though "{known}" is on record and differs only by its '
                "zeros. Check that they are not the same (numbers like this: {count}).",
                new=new,
                known=known,
                count=len(names.lookalikes),
            )
        )
    plan.problems.sort(key=lambda problem: (problem.file, problem.row or 0))
    return plan


class _Planner:
    """A row in hand is the book's cells, then its file and its row there."""

    def __init__(self, book: Book, connection: Connection, names: Names, whole: Plan) -> None:
        self._book, self._connection, self._names, self._whole = book, connection, names, whole
        self._width, self._keys = len(book.columns), len(book.keys)
        self._incoming: dict[Row, Row] = {}
        self._lacking: set[tuple[str, str]] = set()

    def plan(self, batches: Sequence[Batch]) -> BookPlan:
        book, width = self._book, self._width
        absent = {c for batch in batches for c in book.columns if c not in batch.cells}
        # Most files lack only optional columns, and that needs no look at each cell.
        partial = any(not c.optional or any(c in b.cells for b in batches) for c in absent)
        for batch in batches:
            self._gather(batch, _ABSENT if partial else None)
        keep = self._keeping(absent)
        faulty = bool(self._whole.problems)
        existing = self._existing()
        plan = BookPlan(book)
        if not (existing or partial or faulty or book.derived or self._breaks_its_rule()):
            plan.new = list(self._incoming.values())
            return plan
        for key, row in self._incoming.items():
            before = existing.get(key)
            if partial:
                row = self._completed(row, before)
            elif before and absent:
                row = keep(row + before)
            if book is INSUREDS and row[2] in ("miller", BAD):
                self._names.known("miller").add(row[0])
            if (faulty or partial) and BAD in row:
                continue
            if before and before[:width] == row[:width]:
                plan.unchanged += 1
                continue
            if book.rule or book.derived:
                row = self._ruled(row)
            if before:
                plan.before.append(before)
                plan.after.append(row)
            else:
                plan.new.append(row)
        return plan

    def _breaks_its_rule(self) -> bool:
        rule, rows = self._book.rule, self._incoming.values()
        return rule is not None and any(map(any, map(rule, map(self._book.row, rows))))

    def _keeping(self, absent: set[Column]) -> Callable[[Row], Row]:
        """Given a row in hand and then the one on record, takes absent cells from the second."""
        in_hand = self._width + 2
        places = [at + in_hand * (c in absent) for at, c in enumerate(self._book.columns)]
        return itemgetter(*places, in_hand - 2, in_hand - 1)

    def _gather(self, batch: Batch, absent: object) -> None:
        cells = [
            self._cells(column, batch)
            if column in batch.cells
            else repeat("" if column in self._book.keys else absent)
            for column in self._book.columns
        ]
        keys, incoming = self._keys, self._incoming
        rows = list(zip(*cells, repeat(batch.file or None), batch.rows, strict=False))
        by_key = dict(zip(map(itemgetter(slice(keys)), rows), rows, strict=True))
        if len(by_key) == len(rows) and not incoming:  # no key twice: the usual case
            self._incoming = by_key
            return
        for row in rows:
            key = row[:keys]
            incoming[key] = row if key not in incoming else self._joined(incoming[key], row)

    def _cells(self, column: Column, batch: Batch) -> list[Any]:
        cells = batch.cells[column]
        if column.kind is not Kind.NAME:
            return cells
        outcome = self._names.match(column, set(cells) - {BAD, None, ""})
        if column.optional and column in self._book.keys:
            cells = [cell or "" for cell in cells]
        if not outcome:
            return cells
        matched = {given: name for given, name in outcome.items() if isinstance(name, str)}
        if matched and batch.file:
            given, name = next(iter(matched.items()))
            self._whole.notices.append(
                _(
                    '{file}, column {column}: "{given}" is read as "{name}", which is on record '
                    "(names read this way: {count}).",
                    file=batch.file,
                    column=column.name,
                    given=given,
                    name=name,
                    count=len(matched),
                )
            )
        for row, cell in zip(batch.rows, cells, strict=True):
            if cell in outcome and cell not in matched:
                self._problem((batch.file, row), column, cell, str(outcome[cell]))
        return [matched.get(cell, BAD) if cell in outcome else cell for cell in cells]

    def _joined(self, first: Row, second: Row) -> Row:
        """One key twice is harmless when the rows agree."""
        if BAD in second[: self._keys]:
            return first
        for column, one, other in zip(self._book.columns, first, second, strict=False):
            if one != other and not {one, other} & {BAD, _ABSENT}:
                expected = _(
                    '"{value}" as in {file}, row {row}, which has the same key',
                    value=column.written(one),
                    file=first[-2] or "",
                    row=first[-1] or "",
                )
                self._problem(second, column, column.written(other), expected)
        return tuple(b if a is _ABSENT else a for a, b in zip(first, second, strict=True))

    def _existing(self) -> dict[Row, Row]:
        table, query = self._book.table, select(self._book.table)
        for place, column in enumerate(table.primary_key):
            values = set(map(itemgetter(place), self._incoming)) - {BAD}
            if len(values) > _FEW:
                break
            query = query.where(table.c[column.name].in_(values))
        return {row[: self._keys]: row for row in fetch(self._connection, query)}

    def _completed(self, row: Row, before: Row | None) -> Row:
        """A row whose key exists keeps the columns that the file does not have."""
        cells = list(row)
        for place, column in enumerate(self._book.columns):
            if cells[place] is not _ABSENT:
                continue
            cells[place] = before[place] if before else None if column.optional else BAD
            if (
                cells[place] is BAD
                and BAD not in row
                and (row[-2], column.name) not in self._lacking
            ):
                self._lacking.add((row[-2], column.name))
                self._problem(row, column, None, _("this column is missing; a new row needs it"))
        return tuple(cells)

    def _ruled(self, row: Row) -> Row:
        book, width = self._book, self._width
        cells = book.row(row[:width])
        for name, expected in book.rule(cells) if book.rule else ():
            column = book.column(name)
            self._problem(row, column, column.written(getattr(cells, column.field)), expected)
        return (
            (*row[:width], *(f(cells) for f in book.derived.values()), *row[width:])
            if book.derived
            else row
        )

    def _problem(self, row: Row, column: Column, value: str | None, expected: str) -> None:
        self._whole.problems.append(Problem(row[-2] or "", row[-1], column.name, value, expected))
