"""The ledger, and the records that post to it. Amounts are cents."""

from datetime import date
from enum import StrEnum

from sqlalchemy import Index

from sifdesk.store.schema import Journalled, Key, stored_in
from sifdesk.store.tables.choices import PaidThrough


class EntryKind(StrEnum):
    """What caused a ledger entry."""

    ASSESSMENT = "assessment"
    CONTRACT = "contract"  # a refiner's premium or claim
    FIRE = "fire_compensation"  # of one fire, when it is decided
    LATE_FEE = "late_fee"  # charged at the counter, when the clerk registers
    TRANSPORT = "transport_allowance"
    RECEIPT = "receipt"
    REMITTANCE = "remittance"
    MATCH = "match"  # a row of a remittance, matched to an insured afterwards
    PAYMENT = "payment"
    RETURN = "return"  # a payment that came back
    CREDIT = "credit"  # money paid ahead, set against a later charge
    MERGE = "merge"
    MANUAL = "plain"
    JOURNAL = "journal"  # of several lines, approved by a second person
    WRITE_OFF = "write-off"
    WRITE_BACK = "write-back"  # of a write-off whose debt has fallen since
    OPENING = "opening"  # of insureds' opening balances
    REVERSAL = "reversal"
    # One for each kind of measure.
    PROVISIONAL = "provisional"
    REDUCTION = "reduction"
    DUTY = "duty"
    LIMITATION = "limitation"
    ASSISTANCE = "assistance"


class Part(StrEnum):
    """What a posting does to an amount that an insured owes or is owed."""

    NONE = ""  # the posting is not on an insured's balance
    DUE = "due"
    LIMITED = "limited"  # cut under section 29 or 38
    SETTLED = "settled"


class MeasureKind(StrEnum):
    """What the Board or the Minister has ordered for a crop year."""

    PROVISIONAL = "provisional"
    REDUCTION = "reduction"
    DUTY = "duty"
    LIMITATION = "limitation"
    ASSISTANCE = "assistance"


class Basis(StrEnum):
    """What a provisional estimate, a special duty or assistance is worked out from."""

    LAST_YEAR = "last-year"
    DRAFT = "draft"
    ESTIMATE = "estimate"
    INSURABLE_SUGAR = "insurable_sugar"
    SUGAR_ACCRUED = "sugar_accrued"
    FLAT = "flat"
    TOP_UP = "top-up"


class Purpose(StrEnum):
    """What a payment run pays. Each value but the refund is also a head in the ledger."""

    COMPENSATION = "compensation"
    FIRE_COMPENSATION = "fire_compensation"
    TRANSPORT = "transport_allowance"
    ASSISTANCE = "assistance"
    REFINER_CLAIM = "refiner_claim"
    ADVANCE = "advance"
    REFUND = "refund"


class RunState(StrEnum):
    PREPARED = "prepared"
    APPROVED = "approved"
    PART_SENT = "part-sent"  # to the bank or to the Syndicate, and not yet to the other
    SENT = "sent"
    CONFIRMED = "confirmed"  # by the bank's statement
    RETURNED = "returned"  # it was taken back, or every payment came back
    PAID = "paid"  # approved in the first release, which did not follow a run any further
    CANCELLED = "cancelled"


class HoldReason(StrEnum):
    """Why a run leaves an insured unpaid."""

    NONE = ""
    WITHHELD = "withheld"
    DECIDED = "decided"  # a decision of the Board is not yet in the approved year
    NO_PAYEE = "no-payee"
    BOUNCED = "bounced"
    NO_HEIRS = "no-heirs"
    HEIRS_NOT_APPROVED = "heirs-not-approved"


@stored_in("ledger_entries")
class LedgerEntry(Journalled):
    """One balanced entry in the ledger. It is never changed or removed: a mistake is reversed."""

    number: Key[int]
    source: str  # the event that it records, so that nothing is posted twice
    origin: str  # what it belongs to, such as a crop year with all its corrections
    kind: EntryKind
    day: date
    description: str  # a message, as JSON
    authority: str


@stored_in("postings")
class Posting(Journalled):
    """One debit or credit of a ledger entry."""

    number: Key[int]
    line: Key[int]
    ledger_account: str
    amount: int  # a debit; below nil, a credit
    account: str  # the insured's; empty on the Board's own ledger accounts
    head: str
    crop_year: int  # 0 if it belongs to none
    part: Part
    working: str  # a message, as JSON, or empty


@stored_in("measures")
class BoardMeasure(Journalled):
    """An order of the Board or the Minister, under s24(2), 29, 38, 50, 51 or 57."""

    number: Key[int]
    kind: MeasureKind
    crop_year: int
    authority: str
    day: date
    basis: Basis | None = None
    fund: str | None = None
    rate: int | None = None  # for each tonne of sugar
    percent: int | None = None
    most_area: int | None = None
    most_sugar: int | None = None
    place: str | None = None
    withdrawn: str | None = None  # the reason, once it is withdrawn


@stored_in("remittance_rows")
class RemittanceLine(Journalled):
    """One row of a remittance from the Syndicate, with what that insured owed at the time."""

    number: Key[int]  # of the remittance's ledger entry
    row: Key[int]  # in the file; below nil for an insured who was asked for and is not in it
    written: str  # the account as the Syndicate gave it
    name: str
    amount: int
    account: str | None = None  # None until it is matched
    owed: int | None = None


@stored_in("payment_runs")
class PaymentRun(Journalled):
    """A batch of payments of one kind, which one person prepares and another approves."""

    number: Key[int]
    purpose: Purpose
    crop_year: int  # 0 for a refund
    percent: int  # how much of each amount is paid in all, after this run
    set_off: bool
    account: str | None = None  # if it pays only one insured
    advance: int | None = None
    loss: int | None = None  # the Board's estimate, for an advance
    authority: str
    as_of: int  # the books from which the crop year was assessed
    state: RunState
    prepared_by: str
    prepared_on: date
    approved_by: str | None = None
    paid_on: date | None = None  # the value date, from approval on
    board_account: str | None = None  # the name of the one that pays
    reference: str | None = None
    sent_to_bank_on: date | None = None  # its direct payments
    sent_to_syndicate_on: date | None = None  # all the others


@stored_in("payments")
class Payment(Journalled):
    """What a payment run pays to one insured, and by which route."""

    run: Key[int]
    account: Key[str]
    amount: int
    route: PaidThrough
    payee: str  # the bank account or the broker
    held: HoldReason
    lines: str  # of the payment advice, as JSON
    returned_on: date | None = None


ledger_entries = LedgerEntry.table
postings = Posting.table
measures = BoardMeasure.table
remittance_rows = RemittanceLine.table
payment_runs = PaymentRun.table
payments = Payment.table

Index(None, ledger_entries.c.source, unique=True)
Index(None, ledger_entries.c.origin)
Index(None, *postings.c["account", "crop_year", "head", "amount"])
