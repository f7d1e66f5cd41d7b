"""Long lists, read a page at a time."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, make_dataclass, replace
from functools import cache
from typing import Any, Generic, Self, TypeVar

from sqlalchemy import func, or_, select

from sifdesk.language.folding import fold
from sifdesk.office.core.columns import Book, Kind
from sifdesk.office.core.office import Office
from sifdesk.store import tables
from sifdesk.store.records import Condition, Query, SqlColumn, read_as
from sifdesk.store.rows import with_key
from sifdesk.store.schema import BookRecord, Stored
from sifdesk.store.tables.assessment import AssessedAccount

K = TypeVar("K")
R = TypeVar("R")
S = TypeVar("S", bound=Stored)
PAGE = 200


@dataclass(frozen=True)
class Listing(Generic[R]):
    """A query that a table can search, sort and read a page at a time."""

    office: Office
    query: Query
    order: Sequence[SqlColumn]  # gives every row one place, so that pages never overlap
    matches: Callable[[str], Condition]  # for one folded word of a search
    counted: Query | None = None  # the same rows, without a join that only adds columns
    of: type[R] = field(kw_only=True)

    def searched(self, text: str) -> Self:
        if conditions := list(map(self.matches, fold(text).split())):
            return replace(self, query=self.query.where(*conditions), counted=None)
        return self

    def sorted_by(self, name: str, descending: bool) -> Self:
        column = self.query.selected_columns[name]
        return replace(self, order=(column.desc() if descending else column, *self.order))

    def count(self) -> int:
        rows = self.query if self.counted is None else self.counted
        counting = rows.with_only_columns(func.count(), maintain_column_froms=True)
        with self.office.reading() as connection:
            return connection.scalar(counting) or 0

    def totals(self, fields: Sequence[str]) -> list[int]:
        """Add up these columns of figures over every row."""
        rows = self.query if self.counted is None else self.counted
        sums = (func.sum(rows.selected_columns[name]) for name in fields)
        with self.office.reading() as connection:
            found = connection.execute(rows.with_only_columns(*sums, maintain_column_froms=True))
            return [int(total or 0) for total in found.one()]

    def page(self, start: int, size: int | None) -> list[R]:
        query = self.query.order_by(*self.order).offset(start).limit(size)
        with self.office.reading() as connection:
            return read_as(connection, self.of, query)


class ByKey(Sequence[R]):
    """A list whose order is known, and whose rows are read when they are first asked for."""

    def __init__(self, keys: Sequence[K], read: Callable[[Sequence[K]], list[R]]) -> None:
        """Take the keys in order, and a function that gives the rows of those that still exist."""
        self._count = len(keys)
        self._page = cache(lambda number: read(keys[number * PAGE : (number + 1) * PAGE]))

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[R]:
        for start in range(0, self._count, PAGE):
            yield from self._page(start // PAGE)

    def __getitem__(self, place: Any) -> Any:
        places = range(len(self))[place]
        if isinstance(places, range):
            return [self[at] for at in places if at % PAGE < len(self._page(at // PAGE))]
        return self._page(places // PAGE)[places % PAGE]


def containing(*columns: SqlColumn) -> Callable[[str], Condition]:
    def matches(word: str) -> Condition:
        return or_(False, *(func.lower(c).contains(word, autoescape=True) for c in columns))

    return matches


def with_account_name(kind: type[S]) -> type[S]:
    """Return the record's type with a further field, `account_name`, for a table to show."""
    declared: type = kind  # mypy takes a class of records to be unhashable
    named: type[S] = _with_account_name(declared)
    return named


@cache
def _with_account_name(kind: type) -> Any:
    further = [("account_name", str | None, field(default=None))]
    return make_dataclass(kind.__name__, further, bases=(kind,), frozen=True, kw_only=True)


def with_names(
    office: Office, kind: type[S], account: str, *where: Condition, text: Sequence[str] = ()
) -> Listing[S]:
    """List records, each with the name of the insured in its field `account`."""
    table = kind.table
    insureds = tables.insureds
    query = select(table, insureds.c.name.label("account_name")).where(*where)
    query = query.select_from(table.outerjoin(insureds, table.c[account] == insureds.c.account))
    searched = containing(insureds.c.folded, *(table.c[name] for name in text))
    counted, named = select(table).where(*where), with_account_name(kind)
    return Listing(office, query, list(table.primary_key), searched, counted, of=named)


def book_listing(
    office: Office, book: Book[BookRecord], crop_year: int | None = None
) -> Listing[BookRecord]:
    """List a book's rows, or those of one crop year."""
    kind, table, where = book.record, book.table, []
    if crop_year and "crop_year" in table.c:
        where = [table.c.crop_year == crop_year]
    elif crop_year and "fire_date" in table.c:
        where = [table.c.fire_date.between(f"{crop_year}-06-01", f"{crop_year + 1}-05-31")]
    text = [column.field for column in book.columns if column.kind in (Kind.TEXT, Kind.NAME)]
    if table is tables.harvests:
        return _harvests_with_names(office, kind, *where)
    if account := named_account(book):
        return with_names(office, kind, account, *where, text=text)
    searched = containing(*(table.c[name] for name in [*text, "folded"] if name in table.c))
    return Listing(office, select(table).where(*where), list(table.primary_key), searched, of=kind)


def _harvests_with_names(office: Office, kind: type[S], *where: Condition) -> Listing[S]:
    """List harvests, each with the name of whoever had the holding in that crop year."""
    table, land, insureds = kind.table, tables.registrations, tables.insureds
    same = (land.c.crop_year == table.c.crop_year) & (land.c.holding == table.c.holding)
    joined = table.outerjoin(land, same).outerjoin(insureds, insureds.c.account == land.c.account)
    query = select(table, insureds.c.name.label("account_name")).select_from(joined).where(*where)
    searched = containing(insureds.c.folded, table.c.holding)
    counted, named = select(table).where(*where), with_account_name(kind)
    return Listing(office, query, list(table.primary_key), searched, counted, of=named)


def named_account(book: Book[BookRecord]) -> str | None:
    """Return the field that names the insured whom a row of this book is about."""
    accounts = (c for c in book.columns if c.names in ("account", "miller") and not c.introduces)
    return next((column.field for column in accounts), None)


def assessed_listing(office: Office, draft_key: tuple[int, int]) -> Listing[AssessedAccount]:
    """List the amounts of every account in a draft."""
    where = with_key(AssessedAccount.table, draft_key)
    return with_names(office, AssessedAccount, "account", *where)
