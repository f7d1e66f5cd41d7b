"""Reads the ledger's entries and their postings, for screens, letters and the export."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import NamedTuple

from sqlalchemy import case, func, select

from sifdesk.law.money.accounts import BANK
from sifdesk.law.quantities import Cents
from sifdesk.office.core.office import Office
from sifdesk.office.core.paging import ByKey, Listing, with_names
from sifdesk.office.core.rights import Right
from sifdesk.store import tables
from sifdesk.store.records import Condition, read_as
from sifdesk.store.rows import fetch
from sifdesk.store.tables.money import EntryKind, LedgerEntry, Posting, ledger_entries, postings

_E, _P, _I = ledger_entries.c, postings.c, tables.insureds.c


@dataclass(frozen=True, kw_only=True)
class EntrySummary(LedgerEntry):
    """A ledger entry, with the total of its debits or, for a remittance, what the bank received."""

    amount: Cents
    reversed: bool
    payer: str | None = None  # a name and an account, for a receipt in the list of money received


@dataclass(frozen=True, kw_only=True)
class NamedPosting(Posting):
    """A posting, with the name of its insured and with its amount as a debit or a credit."""

    account_name: str | None
    debit: Cents | None
    credit: Cents | None


class ExportedPosting(NamedTuple):
    """A posting, with the date and the stored description of its entry."""

    number: int
    iso_date: str  # left as text, because the export of a whole ledger only writes it out
    ledger_account: str
    account: str
    amount: Cents
    head: str
    crop_year: int
    description: str


def all_postings(office: Office, day: date | None = None) -> Iterator[ExportedPosting]:
    """Return every posting in the ledger up to a day, in the order in which they were made."""
    office.require(Right.SEE_AMOUNTS)
    columns = (_P.ledger_account, _P.account, _P.amount, _P.head, _P.crop_year, _E.description)
    query = select(_E.number, _E.day, *columns).where(_E.number == _P.number)
    query = query.where(_E.day <= day) if day else query
    with office.reading() as connection:
        yield from map(ExportedPosting._make, fetch(connection, query.order_by(_P.number, _P.line)))


def entries(
    office: Office, *kinds: EntryKind, origin: str = "", number: int = 0
) -> list[EntrySummary]:
    """Return the entries of these kinds, of this origin or with this number, newest first."""
    where: list[Condition] = [_E.kind.in_(kinds)] if kinds else []
    where += [_E.origin == origin] if origin else []
    where += [_E.number == number] if number else []
    return _summaries(office, *where)


def money_received(office: Office) -> Sequence[EntrySummary]:
    """Return the remittances and receipts, newest first. Each receipt names its payer."""
    office.require(Right.SEE_AMOUNTS)
    query = select(_E.number).where(_E.kind.in_([EntryKind.REMITTANCE, EntryKind.RECEIPT]))
    with office.reading() as connection:
        numbers = list(connection.scalars(query.order_by(_E.number.desc())))
    return ByKey(numbers, partial(_with_payers, office))


def postings_of(office: Office, *numbers: int) -> Listing[NamedPosting]:
    """List the postings of the entries with these numbers."""
    office.require(Right.SEE_AMOUNTS)
    listing = with_names(office, Posting, "account", _P.number.in_(numbers), text=["account"])
    debit = case((_P.amount > 0, _P.amount)).label("debit")
    credit = case((_P.amount < 0, -_P.amount)).label("credit")
    query = listing.query.add_columns(debit, credit)
    return Listing(office, query, listing.order, listing.matches, of=NamedPosting)


def _summaries(office: Office, *where: Condition) -> list[EntrySummary]:
    office.require(Right.SEE_AMOUNTS)
    debits = select(func.sum(_P.amount)).where(_P.number == _E.number, _P.amount > 0)
    banked = debits.where(_P.ledger_account == BANK).scalar_subquery()
    amount = case((_E.kind == EntryKind.REMITTANCE, banked), else_=debits.scalar_subquery())
    later = ledger_entries.alias().c
    reversal = select(later.number).where(
        later.origin == _E.origin, later.kind == EntryKind.REVERSAL
    )
    is_reversed = reversal.exists() & (_E.kind != EntryKind.REVERSAL)
    query = select(ledger_entries, amount.label("amount"), is_reversed.label("reversed"))
    with office.reading() as connection:
        return read_as(connection, EntrySummary, query.where(*where).order_by(_E.number.desc()))


def _with_payers(office: Office, numbers: Sequence[int]) -> list[EntrySummary]:
    found = _summaries(office, _E.number.in_(numbers))
    receipts = [entry.number for entry in found if entry.kind == EntryKind.RECEIPT]
    query = select(_P.number, _I.account, _I.name).distinct()
    query = query.where(_P.account == _I.account, _P.number.in_(receipts))
    with office.reading() as connection:
        payers = {
            number: f"{name} ({account})" for number, account, name in fetch(connection, query)
        }
    return [replace(entry, payer=payers.get(entry.number)) for entry in found]
