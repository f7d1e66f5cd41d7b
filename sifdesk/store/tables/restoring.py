"""What a restore dropped, and the numbers and references that must not be used again."""

from datetime import date
from enum import StrEnum

from sqlalchemy import Index

from sifdesk.store.schema import Journalled, Key, stored_in


class DroppedKind(StrEnum):
    """What a line of the list stands for."""

    RUN = "run"
    RETURNS = "returns"  # the payments of one run that came back
    RECEIPT = "receipt"  # or a remittance
    ENTRY = "entry"  # any other that was typed into the ledger
    TEA = "tea"
    APPROVAL = "approval"  # of a crop year
    LETTERS = "letters"
    NOTICE = "notice"  # anything else that is done again in the usual way
    STATEMENT = "statement"  # the old database is lost, so only the bank knows what was paid
    TEA_CHECK = "tea-check"  # the same for the tea desk


class Outcome(StrEnum):
    WAITING = "waiting"
    RECORDED = "recorded"
    LEFT_OUT = "left-out"
    CHECKED = "checked"


@stored_in("dropped_work")
class Dropped(Journalled):
    """Something that a restore dropped, or may have, and what a supervisor made of it."""

    matter: Key[str]  # the same at every restore that drops it
    number: int
    kind: DroppedKind
    day: date
    what: str  # a message, as JSON
    amount: int | None  # cents; the tea desk's amounts are in `what`
    hash: str  # of the journal entry that last changed it, or empty if that is not known
    digest: str | None  # of the attachment that holds its rows
    restored_on: date
    outcome: Outcome = Outcome.WAITING
    answered_by: str | None = None
    remark: str | None = None


@stored_in("spent_numbers")
class SpentNumber(Journalled):
    """The highest number of a series that may have been given out before a restore."""

    series: Key[str]
    number: int


@stored_in("spent_references")
class SpentReference(Journalled):
    """The reference of a letter that a restore dropped."""

    reference: Key[str]
    matter: str


dropped_work = Dropped.table
spent_references = SpentReference.table

Index(None, spent_references.c.matter)
