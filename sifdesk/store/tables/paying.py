"""Paying through the bank, and what waits for a second person. Amounts are cents."""

from datetime import date
from enum import StrEnum
from typing import Annotated

from sqlalchemy import Index

from sifdesk.law.messages import N_
from sifdesk.store.book_fields import InBook
from sifdesk.store.schema import BookRecord, Journalled, Key, stored_in


class RequestKind(StrEnum):
    """What a second person is asked to approve."""

    ENTRY = "entry"
    JOURNAL = "journal"
    WRITE_OFF = "write-off"
    REVERSAL = "reversal"
    MEASURE = "measure"
    REMITTANCE = "remittance"
    BOUNCED_ACCOUNT = "bounced-account"


class RequestState(StrEnum):
    WAITING = "waiting"
    APPROVED = "approved"
    DECLINED = "declined"
    WITHDRAWN = "withdrawn"  # by the person who asked


@stored_in("board_accounts")
class BoardAccount(BookRecord):
    """One of the Board's own bank accounts."""

    name: Annotated[Key[str], InBook(N_("Name"))]
    iban: Annotated[str, InBook(N_("IBAN"))]
    bic: Annotated[str | None, InBook(N_("BIC"))] = None


@stored_in("bank_postings")
class BankPosting(Journalled):
    """The Board's account through which a posting to the bank went, once that is known."""

    number: Key[int]  # of the ledger entry
    line: Key[int]
    board_account: str


@stored_in("frozen_payees")
class FrozenPayee(Journalled):
    """Who a sum goes to, as they stood when its run was approved."""

    run: Key[int]
    account: Key[str]
    heir: Key[int]  # 0 for the insured
    name: str
    bank: str  # its BIC or code; empty if it was not known
    reference: str  # which the bank repeats on its statement


@stored_in("bank_confirmations")
class BankConfirmation(Journalled):
    """The bank's statement shows that a sum has left the Board's account."""

    run: Key[int]
    account: Key[str]
    heir: Key[int]
    day: date
    statement_line: str


@stored_in("bank_files")
class BankFile(Journalled):
    """A file that was written for the bank. Its content is the attachment with this digest."""

    run: Key[int]
    number: Key[int]  # from 1; every later one is a repeat
    name: str
    board_account: str
    value_date: date
    count: int
    total: int
    digest: str
    written_by: str
    written_on: date


@stored_in("bank_layouts")
class BankLayout(Journalled):
    """A bank's own layout for a payment file, as the accountant described it."""

    name: Key[str]
    description: str  # as JSON, with its version


@stored_in("accepted_concerns")
class AcceptedConcern(Journalled):
    """Something that a run's approver was told, with their reason for approving all the same."""

    run: Key[int]
    mark: Key[str]
    text: str  # a message, as JSON
    reason: str


@stored_in("cleared_accounts")
class ClearedAccount(Journalled):
    """A bank account that may be paid again, although an earlier payment came back from it."""

    bank_account: Key[str]  # without spaces
    number: Key[int]
    reason: str


@stored_in("approval_requests")
class ApprovalRequest(Journalled):
    """Something that one person has asked for, and that is done only once another approves it."""

    number: Key[int]
    kind: RequestKind
    what: str  # a message, as JSON
    why: str  # it needs a second person; a message, as JSON
    amount: int | None
    terms: str  # all that is needed to carry it out, as JSON with its version
    state: RequestState
    asked_by: str
    asked_on: date
    answered_by: str | None = None
    answered_on: date | None = None
    remark: str | None = None


Index(None, BankConfirmation.table.c.statement_line)
