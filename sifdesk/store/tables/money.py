"""The ledger, and the records that post to it. Amounts are cents."""

from datetime import date

from sqlalchemy import Index

from sifdesk.store.schema import Journalled, Key, stored_in


@stored_in("ledger_entries")
class LedgerEntry(Journalled):
    """An entry and its postings are never changed or removed: a mistake is reversed."""

    number: Key[int]
    source: str
    origin: str  # what it belongs to, such as a crop year with all its corrections
    kind: str
    day: date
    description: str
    authority: str


@stored_in("postings")
class Posting(Journalled):
    number: Key[int]
    line: Key[int]
    ledger_account: str
    amount: int  # a debit; below nil, a credit
    account: str
    head: str
    crop_year: int
    part: str
    working: str


@stored_in("measures")
class BoardMeasure(Journalled):
    """An order of the Board or the Minister, under s24(2), 29, 38, 50, 51 or 57."""

    number: Key[int]
    kind: str
    crop_year: int
    authority: str
    day: date
    basis: str | None = None
    fund: str | None = None
    rate: int | None = None
    percent: int | None = None
    most_area: int | None = None
    most_sugar: int | None = None
    place: str | None = None
    withdrawn: str | None = None  # why


@stored_in("remittance_rows")
class RemittanceLine(Journalled):
    number: Key[int]  # of the remittance's ledger entry
    row: Key[int]
    written: str  # the account as the Syndicate gave it
    name: str
    amount: int
    account: str | None = None
    owed: int | None = None


@stored_in("payment_runs")
class PaymentRun(Journalled):
    number: Key[int]
    purpose: str
    crop_year: int
    percent: int
    set_off: int
    account: str | None = None
    advance: int | None = None
    loss: int | None = None
    authority: str
    as_of: int  # the books from which the crop year was assessed
    state: str
    prepared_by: str
    prepared_on: date
    approved_by: str | None = None
    paid_on: date | None = None


@stored_in("payments")
class Payment(Journalled):
    run: Key[int]
    account: Key[str]
    amount: int
    route: str
    payee: str  # the bank account or the broker
    held: str  # why the run leaves it unpaid
    lines: str
    returned_on: date | None = None


ledger_entries = LedgerEntry.table
postings = Posting.table
measures = BoardMeasure.table
remittance_rows = RemittanceLine.table
payment_runs = PaymentRun.table
payments = Payment.table

Index(None, ledger_entries.c.source, unique=True)
Index(None, ledger_entries.c.origin)
Index(None, postings.c.account)
