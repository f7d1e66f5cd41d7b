"""What the register keeps beside the books: evidence, transfers, requests and calls."""

from datetime import date
from enum import StrEnum

from sqlalchemy import Index

from sifdesk.store.schema import Account, Journalled, Key, stored_in
from sifdesk.store.tables.choices import PaidThrough


class PayeeDetail(StrEnum):
    """A detail of where an insured's money goes. Each is requested and approved on its own."""

    BANK_ACCOUNT = "bank_account"  # with its bank
    PAID_THROUGH = "paid_through"  # with its broker


class AreaChangeKind(StrEnum):
    """Why a registered area was changed."""

    CHANGE = "change"  # s40(2C)
    RECTIFICATION = "rectification"  # s43(1)
    SURVEY = "survey"  # s43(2)
    SLIP = "slip"  # the office's own typing slip, of which no notice is sent


class DocumentKind(StrEnum):
    """What a holding's scanned document is."""

    DEED = "deed"
    CERTIFICATE = "certificate"
    OTHER = "other"


class NumberSeries(StrEnum):
    """The things that the register gives numbers to."""

    ACCOUNT = "account"
    HOLDING = "holding"


@stored_in("bank_changes")
class BankChange(Journalled):
    """A request to pay an insured elsewhere, which waits for a second person's approval.

    Its journal entry says who made it.
    """

    account: Key[str]
    what: Key[PayeeDetail]
    bank_account: str | None = None
    bank: str | None = None
    paid_through: PaidThrough | None = None
    broker: str | None = None


@stored_in("area_changes")
class AreaChange(Journalled):
    """A change to a holding's registered areas, with the old areas and the evidence."""

    holding: Key[str]
    number: Key[int]
    crop_year: int
    account: Account
    kind: AreaChangeKind
    day: date
    evidence: str
    under_cane_before: int
    to_harvest_before: int
    under_cane: int
    to_harvest: int


@stored_in("transfers")
class Transfer(Journalled):
    """A change of ownership of land or of a factory (s41)."""

    number: Key[int]
    crop_year: int
    holding: str | None = None  # a factory has none
    former_holding: str | None = None  # the holding that was split, where only a part was sold
    factory_area: str
    area: int | None = None
    from_account: Account
    to_account: Account
    notary: str
    deed_on: date
    notified_on: date
    ranking: int | None = None  # the one that the new owner took over, if any


@stored_in("holding_documents")
class HoldingDocument(Journalled):
    """A scan attached to a holding. Its content is the attachment with this digest."""

    holding: Key[str]
    digest: Key[str]
    kind: DocumentKind
    name: str
    day: date


@stored_in("return_calls")
class ReturnCall(Journalled):
    """The Board's call on an insured to send a return (s45)."""

    crop_year: Key[int]
    account: Key[str]
    number: Key[int]
    wanted: str
    called_on: date
    due_on: date
    received_on: date | None = None


@stored_in("given_up")
class GivenUp(Journalled):
    """A holding that is not renewed for a crop year, so that nobody is reminded of it."""

    crop_year: Key[int]
    holding: Key[str]


@stored_in("last_numbers")
class LastNumber(Journalled):
    """The last number given out in a series."""

    what: Key[NumberSeries]
    number: int


bank_changes = BankChange.table
area_changes = AreaChange.table
transfers = Transfer.table
holding_documents = HoldingDocument.table
return_calls = ReturnCall.table
given_up = GivenUp.table
last_numbers = LastNumber.table

Index(None, area_changes.c.account)
