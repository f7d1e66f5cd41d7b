"""What the register keeps beside the books: evidence, transfers, requests and calls."""

from datetime import date

from sqlalchemy import Index

from sifdesk.store.schema import Account, Journalled, Key, stored_in
from sifdesk.store.tables.choices import (
    PaidThrough,
)


@stored_in("bank_changes")
class BankChange(Journalled):
    """A request waits here until somebody else decides it. Its journal entry says who made it."""

    account: Key[str]
    what: Key[str]  # "bank_account", or "paid_through" with its broker: each has its own maker
    bank_account: str | None = None
    paid_through: PaidThrough | None = None
    broker: str | None = None


@stored_in("area_changes")
class AreaChange(Journalled):
    holding: Key[str]
    number: Key[int]
    crop_year: int
    account: Account
    kind: str
    day: date
    evidence: str
    under_cane_before: int
    to_harvest_before: int
    under_cane: int
    to_harvest: int


@stored_in("transfers")
class Transfer(Journalled):
    number: Key[int]
    crop_year: int
    holding: str | None = None  # a factory has none
    former_holding: str | None = None
    factory_area: str
    area: int | None = None
    from_account: Account
    to_account: Account
    notary: str
    deed_on: date
    notified_on: date
    ranking: int | None = None


@stored_in("holding_documents")
class HoldingDocument(Journalled):
    holding: Key[str]
    digest: Key[str]
    kind: str
    name: str
    day: date


@stored_in("return_calls")
class ReturnCall(Journalled):
    crop_year: Key[int]
    account: Key[str]
    number: Key[int]
    wanted: str
    called_on: date
    due_on: date
    received_on: date | None = None


@stored_in("given_up")
class GivenUp(Journalled):
    crop_year: Key[int]
    holding: Key[str]


@stored_in("last_numbers")
class LastNumber(Journalled):
    what: Key[str]
    number: int


bank_changes = BankChange.table
area_changes = AreaChange.table
transfers = Transfer.table
holding_documents = HoldingDocument.table
return_calls = ReturnCall.table
given_up = GivenUp.table
last_numbers = LastNumber.table

Index(None, area_changes.c.account)
