"""Works out what incoming rows would add and change, and all that is wrong with them.

For speed this module works on tuples, as `row_list` does. They leave it as a `RowList`.
"""

from collections.abc import Callable, Sequence
from itertools import chain, islice
from operator import itemgetter
from typing import Final, Generic, TypeVar

from sqlalchemy import Connection

from sifdesk.errors import Progress, no_progress
from sifdesk.language import _, ngettext
from sifdesk.language.printable import unprintable, unprintable_warning
from sifdesk.office.books.change_set import BookPlan, Plan
from sifdesk.office.books.cross_checks import cross_check
from sifdesk.office.books.definitions import BOOKS, HARVESTS, INSUREDS
from sifdesk.office.books.incoming import BAD, Batch, ColumnCells, ParsedImport
from sifdesk.office.books.name_matching import KnownNames
from sifdesk.office.books.row_list import (
    Cells,
    RowList,
    Zipped,
    record_maker,
    stored_rows,
    written_columns,
)
from sifdesk.office.core.columns import Book, Column, Kind
from sifdesk.office.core.validation import Problem
from sifdesk.store.book_fields import Identifies
from sifdesk.store.schema import BookRecord
from sifdesk.store.tables.choices import InsuredKind

R = TypeVar("R", bound=BookRecord)
_MOST_WARNINGS = 20  # for one column
_ABSENT: Final = object()  # the file has no such column


def plan_import(
    connection: Connection, reading: ParsedImport, progress: Progress = no_progress
) -> Plan:
    """Compare incoming rows with those on record and check them, without storing anything."""
    plan = Plan([], list(reading.problems), list(reading.notices), warnings=list(reading.warnings))
    names = KnownNames(connection)
    incoming = (batch.book for batch in reading.batches if isinstance(batch.book, Book))
    books = dict.fromkeys([*BOOKS.values(), *incoming])
    for done, book in enumerate(books):
        if batches := [batch for batch in reading.batches if batch.book is book]:
            progress(_("Checking {book}", book=_(book.title)), done, len(books))
            plan.books.append(_Planner(book, connection, names, plan, reading).plan(batches))
    cross_check(connection, plan)
    if names.lookalikes:
        new, known = names.lookalikes[0]
        plan.notices.append(
            ngettext(
                '"{new}" is added as new, though "{known}" is on record and differs only by its '
                "zeros. Check that they are not the same.",
                '"{new}" is added as new, though "{known}" is on record and differs only by its '
                "zeros. Check that they are not the same. There are {count} numbers like this.",
                len(names.lookalikes),
                new=new,
                known=known,
            )
        )
    plan.problems = reading.in_own_words(plan.problems)
    plan.problems.sort(key=lambda problem: (problem.file, problem.row or 0))
    return plan


class _Planner(Generic[R]):
    """Plans the changes to one book, and adds its problems and notices to the whole plan."""

    def __init__(
        self,
        book: Book[R],
        connection: Connection,
        names: KnownNames,
        whole: Plan,
        reading: ParsedImport,
    ) -> None:
        self._reading = reading
        self._repeated: list[tuple[Cells, Cells]] = []  # a row, and a later one that is the same
        self._book, self._connection, self._names, self._whole = book, connection, names, whole
        self._place = {name: at for at, name in enumerate(written_columns(book.record))}
        self._key_of = itemgetter(slice(len(book.keys)))
        self._source_of = itemgetter(self._place["source_file"], self._place["source_row"])
        self._record_of = record_maker(book.record)
        self._reported_missing: set[tuple[str, str]] = set()  # (file, heading)

    def plan(self, batches: Sequence[Batch]) -> BookPlan[R]:
        book, kind = self._book, self._book.record
        absent = {c for batch in batches for c in book.columns if c not in batch.cells}
        # Most files lack only optional columns, and that needs no look at each cell.
        partial = any(not c.optional or any(c in b.cells for b in batches) for c in absent)
        incoming = self._once_each(
            [self._rows_of(b, _ABSENT if partial else None) for b in batches]
        )
        self._note_repeats()
        faulty = bool(self._whole.problems)
        existing, all_new = stored_rows(self._connection, kind, incoming), RowList(kind, incoming)
        if not (existing or partial or faulty or book.derived or self._any_breaks_rule(all_new)):
            return BookPlan(book, all_new, RowList(kind), RowList(kind))
        keep_absent = self._keeper_of(absent)
        book_cells = itemgetter(*(self._place[column.field] for column in book.columns))
        new, replaced, replacing, unchanged = [], [], [], 0
        for row in incoming:
            before = existing.get(self._key_of(row))
            if partial:
                row = self._fill_absent_cells(row, before)
            elif before and absent:
                row = keep_absent(row + before)
            if kind is INSUREDS.record:
                self._note_miller(row)
            if (faulty or partial) and BAD in row:
                continue
            if before and book_cells(before) == book_cells(row):
                unchanged += 1
                continue
            if book.rule or book.derived:
                row = self._check_and_derive(row)
            if before:
                replaced.append(before)
                replacing.append(row)
            else:
                new.append(row)
        return BookPlan(
            book, RowList(kind, new), RowList(kind, replaced), RowList(kind, replacing), unchanged
        )

    def _rows_of(self, batch: Batch, absent: object) -> Zipped:
        """Return a batch's rows, with `absent` in the columns that it lacks."""
        count = len(batch.rows)
        cells: dict[str, Sequence[object]] = dict.fromkeys(self._place, [None] * count)
        cells |= {"source_file": [batch.file or None] * count, "source_row": batch.rows}
        for column in self._book.columns:
            if column in batch.cells:
                cells[column.field] = self._with_names_matched(column, batch)
                self._note_unprintable(column, batch)
            else:
                cells[column.field] = ["" if column in self._book.keys else absent] * count
        return Zipped(list(cells.values()))

    def _once_each(self, sheets: Sequence[Zipped]) -> Sequence[Cells]:
        """Return the sheets' rows, with one row for each key."""
        keys = Zipped(sheets[0].columns[: len(self._book.keys)])
        if len(sheets) == 1 and len(set(map(hash, keys))) == len(keys):  # the usual case
            return sheets[0]
        by_key: dict[Cells, Cells] = {}
        for row in chain.from_iterable(sheets):
            key = self._key_of(row)
            by_key[key] = self._merge(by_key[key], row) if key in by_key else row
        return list(by_key.values())

    def _with_names_matched(self, column: Column, batch: Batch) -> ColumnCells:
        """Return a column's cells, with accounts, holdings and areas spelt as on record."""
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
                ngettext(
                    '{file}, column {column}: "{given}" is read as "{name}", which is on record.',
                    '{file}, column {column}: "{given}" is read as "{name}", which is on record. '
                    "In all, {count} names are read this way.",
                    len(matched),
                    file=batch.file,
                    column=self._reading.heading_of(batch.file, column.name),
                    given=given,
                    name=name,
                )
            )
        self._whole.problems += [
            Problem(batch.file, row, column.name, cell, str(outcome[cell]))
            for row, cell in zip(batch.rows, cells, strict=True)
            if cell in outcome and cell not in matched
        ]
        return [matched.get(cell, BAD) if cell in outcome else cell for cell in cells]

    def _note_unprintable(self, column: Column, batch: Batch) -> None:
        """Point out each new name or other text that letters cannot print."""
        if not (column.kind is Kind.TEXT or column.introduces):
            return
        cells = batch.cells[column]
        if not unprintable("".join(set(cells) - {None, BAD})):
            return
        warned = (
            self._reading.placed(batch.file, row, column.name, f'"{cell}". {warning}')
            for row, cell in zip(batch.rows, cells, strict=True)
            if isinstance(cell, str) and (warning := unprintable_warning(cell))
        )
        self._whole.notices += islice(warned, _MOST_WARNINGS)

    def _merge(self, first: Cells, second: Cells) -> Cells:
        """Make one row of two that have the same key, and report any cell where they differ."""
        if BAD in self._key_of(second):
            return first
        places = [self._place[column.field] for column in self._book.columns]
        if all(first[place] == second[place] for place in places):
            self._repeated.append((first, second))
        for column in self._book.columns:
            one, other = first[self._place[column.field]], second[self._place[column.field]]
            if one != other and not {one, other} & {BAD, _ABSENT}:
                file, number = self._source_of(first)
                expected = _(
                    '"{value}" as in {file}, row {row}, which is about the same record',
                    value=column.written(one),
                    file=file or "",
                    row=number or "",
                )
                self._report(second, column, column.written(other), expected)
        return tuple(b if a is _ABSENT else a for a, b in zip(first, second, strict=True))

    def _note_repeats(self) -> None:
        """Warn of rows that repeat another, since two equal loads would count as one."""
        if self._repeated:
            (_file, earlier), (file, row) = map(self._source_of, self._repeated[0])
            text = ngettext(
                "This row is the same as row {row}, and is counted once.",
                "This row is the same as row {row}, and is counted once. In all, {count} rows "
                "repeat another.",
                len(self._repeated),
                row=earlier or "",
            )
            if self._book is HARVESTS:
                text += " " + _("If the rows are loads, match the columns and have them added up.")
            self._whole.warn(self._reading.placed(file or "", row, "", text))

    def _any_breaks_rule(self, records: RowList[R]) -> bool:
        rule = self._book.rule
        return rule is not None and any(chain.from_iterable(map(rule, records.views())))

    def _keeper_of(self, absent: set[Column]) -> Callable[[Cells], Cells]:
        """Return a function of `incoming + on_record` that takes absent cells from the second."""
        kept, width = {column.field for column in absent}, len(self._place)
        return itemgetter(*(at + width * (name in kept) for name, at in self._place.items()))

    def _fill_absent_cells(self, row: Cells, before: Cells | None) -> Cells:
        """Fill the columns that the file lacks from the row on record, or report what is needed."""
        cells = list(row)
        for column in self._book.columns:
            place = self._place[column.field]
            if cells[place] is not _ABSENT:
                continue
            cells[place] = before[place] if before else None if column.optional else BAD
            if cells[place] is BAD and BAD not in row:
                file, _number = self._source_of(row)
                if (file, column.name) not in self._reported_missing:
                    self._reported_missing.add((file, column.name))
                    self._report(row, column, None, _("this column is missing; a new row needs it"))
        return tuple(cells)

    def _note_miller(self, insured: Cells) -> None:
        """Let later books of this import name an insured who is, or may be, a miller."""
        if insured[self._place["kind"]] in (InsuredKind.MILLER, BAD):
            self._names.known(Identifies.MILLER).add(insured[self._place["account"]])

    def _check_and_derive(self, row: Cells) -> Cells:
        """Report what breaks the book's rule, and return the row with its derived fields."""
        book, record = self._book, self._record_of(row)
        for name, expected in book.rule(record) if book.rule else ():
            column = book.column(name)
            self._report(row, column, column.written(column.value_in(record)), expected)
        cells = list(row)
        for name, derive in book.derived.items():
            cells[self._place[name]] = derive(record)
        return tuple(cells)

    def _report(self, row: Cells, column: Column, value: str | None, expected: str) -> None:
        file, number = self._source_of(row)
        self._whole.problems.append(Problem(file or "", number, column.name, value, expected))
