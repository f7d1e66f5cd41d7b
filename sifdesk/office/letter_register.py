"""The register of letters issued, and when each was posted or came back."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.law.records import Area
from sifdesk.law.units import enlarged_areas
from sifdesk.office.core.cache import cached, changes_to
from sifdesk.office.core.clock import local_day, today
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import Listing, containing
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field
from sifdesk.store import tables
from sifdesk.store.records import get, read, read_as
from sifdesk.store.rows import fetch
from sifdesk.store.tables.letters import IssuedLetter, letters

STATEMENTS, NOTICES = "PS", "CN"  # how their references start


class Batch(NamedTuple):
    """Letters that were issued together."""

    batch: int
    kind: str
    issued_at: str
    issued_by: str
    letters: int  # how many it has
    posted: int  # how many of them were sent by post


def letter_listing(office: Office) -> Listing[IssuedLetter]:
    """List every letter issued, latest first."""
    office.require(Right.SEE_AMOUNTS)
    searched = containing(letters.c.folded, letters.c.kind, letters.c.barcode)
    order = [letters.c.batch.desc(), letters.c.number.desc()]
    return Listing(office, select(letters), order, searched, of=IssuedLetter)


def batches(office: Office) -> list[Batch]:
    """Return every batch of more than one letter, latest first."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return _batches(connection)


@cached(changes_to(letters))
def _batches(connection: Connection) -> list[Batch]:
    first = (func.min(letters.c[name]).label(name) for name in ("kind", "issued_at", "issued_by"))
    counts = (func.count().label("letters"), func.count(letters.c.posted_on).label("posted"))
    query = (
        select(letters.c.batch, *first, *counts).group_by(letters.c.batch).having(func.count() > 1)
    )
    return read_as(connection, Batch, query.order_by(letters.c.batch.desc()))


def letters_of_batch(office: Office, batch: int, first: int = 1) -> list[IssuedLetter]:
    """Return a batch's letters in the order of printing, from the one numbered `first`."""
    office.require(Right.SEE_AMOUNTS)
    wanted = (letters.c.batch == batch, letters.c.number >= first)
    with office.reading() as connection:
        return read(connection, IssuedLetter, *wanted, order_by=[letters.c.number])


def count_issued(connection: Connection, series: str, crop_year: int) -> int:
    """Count the accounts that have had their statement, or their notice, for a crop year."""
    start = f"{series}/{crop_year}/"
    # The range lets the index do the work; some collations ignore the slashes in it.
    nearby = letters.c.matter.between(f"{series}/{crop_year}", f"{series}/{crop_year + 1}")
    count = select(func.count(letters.c.matter.distinct()))
    return connection.scalar(count.where(nearby, letters.c.matter.startswith(start))) or 0


def mark_posted(office: Office, references: Sequence[str], day: date) -> None:
    """Record the day on which these letters were sent by post."""
    _mark(office, "posted", references, day, lambda letter: replace(letter, posted_on=day))


def mark_returned(office: Office, references: Sequence[str], day: date) -> None:
    """Record the day on which these letters came back undelivered."""
    _mark(office, "returned", references, day, lambda letter: replace(letter, returned_on=day))


def _mark(
    office: Office,
    action: str,
    references: Sequence[str],
    day: date,
    with_day: Callable[[IssuedLetter], IssuedLetter],
) -> None:
    subject = references[0] if len(references) == 1 else ""
    with office.changing(Right.ISSUE_LETTERS, action, subject) as change:
        found = [one for key in references if (one := get(change.connection, IssuedLetter, key))]
        earliest = max((local_day(letter.issued_at) for letter in found), default=day)
        if not earliest <= day <= today():
            refuse_field("day", _("Enter a date between the day the letter was issued and today."))
        change.save(*map(with_day, found))


def accounts_in_area(office: Office, crop_year: int, area: str) -> set[str]:
    """Return the accounts with land or a factory in an enlarged area, or land in a factory area."""
    registered, returns = tables.registrations.c, tables.factory_returns.c
    with office.reading() as connection:
        enlarged = enlarged_areas(read_as(connection, Area, select(tables.areas)), crop_year)
        within = [name for name in enlarged if fold(area) in (fold(name), fold(enlarged[name]))]
        if not within:
            raise Refused(
                _("There is no area {area} in crop year {year}.", area=area, year=crop_year)
            )
        land = select(registered.account, registered.owner_account)
        holders = fetch(
            connection,
            land.where(registered.crop_year == crop_year, registered.factory_area.in_(within)),
        )
        mills = select(returns.enlarged_area, returns.miller_account).where(
            returns.crop_year == crop_year
        )
        millers = {miller for name, miller in fetch(connection, mills) if fold(name) == fold(area)}
    return {account for pair in holders for account in pair if account} | millers
