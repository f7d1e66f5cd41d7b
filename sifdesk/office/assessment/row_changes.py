"""Finds how rows of the books were changed and by whom, and puts each change into words.

It all comes from the journal, so it is the same for a form, an import, an undo and a bundle.
"""

import json
import zlib
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from functools import reduce
from itertools import zip_longest
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.law.messages import Argument, Message, message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.time_limits import crop_year_of, first_day
from sifdesk.office.books.definitions import BOOKS, RATES
from sifdesk.office.core.columns import Book, Column, Kind
from sifdesk.office.rates.shipped import shipped_rates
from sifdesk.store import tables
from sifdesk.store.records import Condition, get, read, read_as
from sifdesk.store.rows import RowTuple, Span, as_json, rows_as_of
from sifdesk.store.schema import BookRecord, Scalar, from_stored
from sifdesk.store.tables.core import Superseded

_MEASURES = {Kind.DATE: Measure.DATE, Kind.CAUSES: Measure.CAUSES}


class Version(NamedTuple):
    """A row as one journal entry left it. A row that was withdrawn has no record."""

    entry: int
    record: BookRecord | None


class RowChange(NamedTuple):
    """A row before and after. A new row has no `before`, and a withdrawn one no `after`."""

    before: BookRecord | None
    after: BookRecord | None

    @property
    def records(self) -> list[BookRecord]:
        return [record for record in (self.before, self.after) if record]

    @property
    def record(self) -> BookRecord:
        return self.records[-1]

    @property
    def book(self) -> Book[BookRecord]:
        return BOOKS[self.record.table.name]

    @property
    def columns(self) -> Sequence[Column]:
        """The columns that differ, which are all of them for a new or a withdrawn row."""
        if self.before and self.after:
            return self.book.differences(self.before, self.after)
        return self.book.columns

    @property
    def text(self) -> Message:
        """The change in words, such as "Prices (2023, Miller): Price a tonne from … to …"."""
        book, record = self.book, self.record
        key = [_value(column, record) for column in book.keys if column.value_in(record)]
        if book is RATES:
            key[0] = shipped_rates()[str(record.key[0])].label
        row = message("{book} ({key})", book=message(book.title), key=_listed(key))
        if self.before and self.after:
            changes = [
                message(
                    "{label} from {before} to {after}",
                    label=message(column.label),
                    before=_value(column, self.before),
                    after=_value(column, self.after),
                )
                for column in self.columns
            ]
            return message("{row}: {changes}", row=row, changes=_listed(changes))
        cells = [
            message("{label} {value}", label=message(column.label), value=_value(column, record))
            for column in book.columns[len(book.keys) :]
            if column.value_in(record) is not None
        ]
        if self.after:
            return message("{row} entered: {cells}", row=row, cells=_listed(cells))
        return message("{row} withdrawn: {cells}", row=row, cells=_listed(cells))


class Act(NamedTuple):
    """A journal entry without its changes."""

    entry: int
    who: str  # a login; a bundle's entry may have several
    at: str
    action: str
    subject: str

    @property
    def logins(self) -> frozenset[str]:
        return frozenset(self.who.split(", "))

    @property
    def way(self) -> Message:
        """How the change arrived."""
        match self.action:
            case "import":
                return message("by importing {files}", files=self.subject)
            case "undo import":
                return message("by undoing import {number}", number=self.subject)
            case "bundle-edit":
                return message("on a laptop")
        return message("by hand")


class HandEdit(NamedTuple):
    """One change that a person made. Its journal entry says who made it, and when."""

    entry: int
    what: Message
    why: Message | str = ""


def act_numbered(connection: Connection, entry: int) -> Act:
    journal = tables.journal.c
    query = select(*journal[Act._fields]).where(journal.entry == entry)
    return read_as(connection, Act, query)[0]


def first_entry_with_users(connection: Connection) -> int | None:
    """Return the entry that added the first user. Before it, the journal names nobody for sure."""
    journal = tables.journal.c
    if not connection.scalar(select(tables.users.c.login).limit(1)):
        return None
    added = select(journal.entry).where(journal.tables.contains(f" {tables.users.name} "))
    first: int | None = connection.scalar(added.order_by(journal.entry).limit(1))
    return first


def year_of_row(record: BookRecord) -> int:
    """Return the crop year that a row belongs to, or from which it holds."""
    value = _dating_column(BOOKS[record.table.name]).value_in(record)
    return crop_year_of(date.fromisoformat(value)) if isinstance(value, str) else value or 0


def histories(
    connection: Connection, book: Book[BookRecord], years: range, since: int = 0, *among: Condition
) -> Iterator[list[Version]]:
    """Yield the versions of each row that was ever in these years and was written after `since`.

    Of the rows that have never been changed, only those `among` are read.
    """
    dating = _dating_column(book)
    column = book.table.c[dating.field]
    ends = (years.start, years.stop)
    first, stop = map(first_day, ends) if dating.kind is Kind.DATE else ends
    where = (column >= first, column < stop, book.table.c.entry > since, *among)
    current = {record.key: record for record in read(connection, book.record, *where)}
    earlier = defaultdict(list)
    for old in read(connection, Superseded, Superseded.table.c.table_name == book.name):
        earlier[tuple(json.loads(old.row_key))].append(old)
    for key in dict.fromkeys([*current, *earlier]):
        if key in current:
            yield _versions(book, earlier[key], current[key])
        elif earlier[key][-1].last_entry > since:
            past = _versions(book, earlier[key], None)
            if any(one.record and year_of_row(one.record) in years for one in past):
                yield _versions(book, earlier[key], get(connection, book.record, *key))


def history_of(
    connection: Connection, book: Book[BookRecord], key: Sequence[Scalar]
) -> list[Version]:
    """Return the versions of one row, oldest first."""
    past = Superseded.table.c
    where = (past.table_name == book.name, past.row_key == as_json(list(key)))
    return _versions(book, read(connection, Superseded, *where), get(connection, book.record, *key))


def steps(versions: Sequence[Version]) -> Iterator[tuple[int, RowChange]]:
    """Yield each entry that changed a row's figures, with that change."""
    before = None
    for entry, record in versions:
        change = RowChange(before, record)
        if change.columns:
            yield entry, change
        before = record


def changes_made_by(
    connection: Connection, entry: int, books: Collection[str]
) -> Iterator[RowChange]:
    """Yield what one journal entry did to the rows of these books."""
    journal = tables.journal.c
    packed = connection.execute(select(journal.changes).where(journal.entry == entry)).scalar_one()
    for line in map(json.loads, zlib.decompress(packed).splitlines()):
        if line["table"] in books:
            book, sides = BOOKS[line["table"]], (line.get("before", ()), line.get("after", ()))
            before, after = (_records(book, line["columns"], rows) for rows in sides)
            changes = (RowChange(old, new) for old, new in zip_longest(before, after))
            yield from (change for change in changes if change.columns)


def changes_between(
    connection: Connection, book: Book[BookRecord], span: Span, first: int, last: int
) -> Iterator[RowChange]:
    """Yield the rows within a span that differ between two journal entries."""
    names = book.table.c.keys()
    earlier, later = (
        {*rows_as_of(connection, book.table, names, at, span)} for at in (first, last)
    )
    before, after = (
        {record.key: record for record in _records(book, names, rows)}
        for rows in (earlier - later, later - earlier)
    )
    changes = (RowChange(before.get(key), after.get(key)) for key in sorted({*before, *after}))
    yield from (change for change in changes if change.columns)


def _records(
    book: Book[BookRecord], names: Sequence[str], rows: Iterable[RowTuple]
) -> list[BookRecord]:
    return [from_stored(book.record, dict(zip(names, row, strict=True))) for row in rows]


def _versions(
    book: Book[BookRecord], earlier: Sequence[Superseded], current: BookRecord | None
) -> list[Version]:
    found: dict[int, BookRecord | None] = {}
    for old in earlier:  # oldest first, so that a gap stays only where nothing followed at once
        found[old.first_entry] = from_stored(book.record, json.loads(old.row))
        found[old.last_entry] = None
    if current:
        found[current.entry] = current
    return [Version(entry, found[entry]) for entry in sorted(found)]


def _dating_column(book: Book[BookRecord]) -> Column:
    return next(column for column in book.columns if column.kind in (Kind.YEAR, Kind.DATE))


def _value(column: Column, record: BookRecord) -> Argument:
    value = column.value_in(record)
    if value is None or value == "":
        return message("(empty)")
    if column.kind is Kind.CHOICE:
        return message(column.choices[str(value)]) if value in column.choices else value
    if column.kind is Kind.NUMBER or column.kind in _MEASURES:
        return Quantity(value, _MEASURES.get(column.kind, column.measure))
    return value


def _listed(parts: Sequence[Argument]) -> Argument:
    def join(first: Argument, second: Argument) -> Argument:
        return message("{first}, {second}", first=first, second=second)

    return reduce(join, parts) if parts else message("(empty)")
