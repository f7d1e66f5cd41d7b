"""The history that a holding inherits when land is split or merged."""

from sqlalchemy import Connection, Table, select

from sifdesk.law.lineage import Lineage, Link, Merger, survivors, with_history_moved
from sifdesk.law.records import Books
from sifdesk.store.rows import fetch, rows_as_of
from sifdesk.store.tables.books import account_mergers, lineage

TABLES: tuple[Table, ...] = (lineage, account_mergers)  # a change to these can change an assessment
ALWAYS = 9999  # a crop year by which every split and merger has taken effect


def with_inherited_history(
    connection: Connection, books: Books, as_of: int
) -> tuple[Books, list[Link | Merger]]:
    """Return the books with each holding's past under its present number.

    The splits and mergers that were applied come second, for the assessment's fingerprint.
    """
    span = ("from_crop_year", 0, books.crop_year)
    links = sorted(map(Link._make, rows_as_of(connection, lineage, Link._fields, as_of, span)))
    mergers = sorted(
        map(Merger._make, rows_as_of(connection, account_mergers, Merger._fields, as_of, span))
    )
    return with_history_moved(books, links, mergers), [*links, *mergers]


def lineage_in(connection: Connection, crop_year: int, as_of: int | None = None) -> Lineage:
    """Return the splits and mergers of land in effect by a crop year, now or at an entry."""
    if as_of is None:
        rows = fetch(connection, select(*(lineage.c[name] for name in Link._fields)))
    else:
        rows = rows_as_of(connection, lineage, Link._fields, as_of)
    return Lineage(map(Link._make, rows), crop_year)


def kept_accounts(connection: Connection, crop_year: int = ALWAYS) -> dict[str, str]:
    """Map each account that was merged by this crop year to the account that was kept."""
    rows = fetch(connection, select(*(account_mergers.c[name] for name in Merger._fields)))
    return survivors(map(Merger._make, rows), crop_year)
