"""The register of letters issued, and when each was posted or came back."""

from collections.abc import Sequence
from functools import partial
from typing import Literal

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.records import Area
from sifdesk.law.units import enlarged_areas
from sifdesk.office.core.clock import local_day, today
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import Listing, containing
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.store import tables
from sifdesk.store.rows import Record, fetch, find, records
from sifdesk.store.tables.letters import letters

STATEMENTS, NOTICES = "PS", "CN"  # how their references start


def letter_listing(office: Office) -> Listing:
    office.require(Right.SEE_AMOUNTS)
    searched = containing(letters.c.folded, letters.c.kind, letters.c.barcode)
    return Listing(
        office, select(letters), [letters.c.batch.desc(), letters.c.number.desc()], searched
    )


def batches(office: Office) -> list[Record]:
    """Every run of more than one letter, latest first."""
    office.require(Right.SEE_AMOUNTS)
    first = (func.min(letters.c[name]).label(name) for name in ("kind", "issued_at", "issued_by"))
    counts = (func.count().label("letters"), func.count(letters.c.posted_on).label("posted"))
    query = (
        select(letters.c.batch, *first, *counts).group_by(letters.c.batch).having(func.count() > 1)
    )
    with office.reading() as connection:
        read = partial(records, connection, query.order_by(letters.c.batch.desc()))
        return office.until_changed(connection, "batches", [letters], read)


def letters_of_batch(office: Office, batch: int, first: int = 1) -> list[Record]:
    office.require(Right.SEE_AMOUNTS)
    query = select(letters).where(letters.c.batch == batch, letters.c.number >= first)
    with office.reading() as connection:
        return records(connection, query.order_by(letters.c.number))


def count_issued(connection: Connection, series: str, crop_year: int) -> int:
    """How many accounts have had their statement, or their notice."""
    start = f"{series}/{crop_year}/"
    # The range lets the index do the work; some collations ignore the slashes in it.
    nearby = letters.c.matter.between(f"{series}/{crop_year}", f"{series}/{crop_year + 1}")
    matters = select(func.count(letters.c.matter.distinct()))
    return connection.scalar(matters.where(nearby, letters.c.matter.startswith(start))) or 0


def mark(
    office: Office, references: Sequence[str], what: Literal["posted_on", "returned_on"], day: str
) -> None:
    subject = references[0] if len(references) == 1 else ""
    with office.changing(Right.ISSUE_LETTERS, what.removesuffix("_on"), subject) as change:
        before = list(filter(None, (find(change.connection, letters, one) for one in references)))
        earliest = max((local_day(row["issued_at"]).isoformat() for row in before), default=day)
        if not earliest <= day <= today().isoformat():
            refuse_field("day", _("Give a day from the letter's issue up to today."))
        before = [row for row in before if row[what] != day]
        after = [tuple((row | {what: day}).values())[:-1] for row in before]
        change.replace(letters, [tuple(row.values()) for row in before], after)


def accounts_in_area(office: Office, crop_year: int, area: str) -> set[str]:
    """Those with land or a factory in an enlarged area, or with land in a factory area."""
    held, returns = tables.registrations.c, tables.factory_returns.c
    with office.reading() as connection:
        rows = fetch(connection, select(*tables.areas.c[Area._fields]))
        enlarged = enlarged_areas(map(Area._make, rows), crop_year)
        within = [name for name in enlarged if fold(area) in (fold(name), fold(enlarged[name]))]
        if not within:
            raise Refused(
                _("There is no area {area} in crop year {year}.", area=area, year=crop_year)
            )
        land = select(held.account, held.owner_account)
        holders = fetch(
            connection, land.where(held.crop_year == crop_year, held.factory_area.in_(within))
        )
        mills = select(returns.enlarged_area, returns.miller_account).where(
            returns.crop_year == crop_year
        )
        millers = {miller for name, miller in fetch(connection, mills) if fold(name) == fold(area)}
    return {account for pair in holders for account in pair if account} | millers
