"""The financial year: closings, named heads, codes and the registers. Amounts are cents."""

from datetime import date
from enum import StrEnum
from typing import Annotated

from sifdesk.law.messages import N_
from sifdesk.law.money.accounts import HEADS
from sifdesk.law.quantities import Measure
from sifdesk.store.book_fields import ACCOUNT, CROP_YEAR, LARGEST, InBook
from sifdesk.store.schema import BookRecord, Journalled, Key, stored_in


class Side(StrEnum):
    """The half of the statement of income and expenditure in which a head stands."""

    INCOME = "income"
    EXPENSE = "expense"


@stored_in("closings")
class Closing(Journalled):
    """The closing of the ledger up to a day. Nothing more can be posted on or before that day."""

    number: Key[int]
    last_day: date
    closed_at: int  # the journal entry, whose seal vouches for the closed period
    reopened: str | None = None  # the reason, once it is reopened


@stored_in("named_heads")
class NamedHead(Journalled):
    """A head of income or expense that the accountant has added."""

    number: Key[int]
    name: str
    side: Side
    retired: bool = False


@stored_in("ledger_codes")
class LedgerCode(Journalled):
    """The code under which the Board's general ledger keeps one of our accounts."""

    place: Key[str]  # a ledger account, or a fund and one of its heads, joined by "/"
    code: str


@stored_in("investments")
class Investment(Journalled):
    """Money of one fund that the Board has invested (s17) or lent to the Syndicate (s18A)."""

    number: Key[int]
    ledger_account: str
    fund: str
    name: str
    placed_with: str
    amount: int
    already_posted: bool  # whether the ledger held it before it was registered
    made_on: date
    matures_on: date | None = None
    interest: int | None = None  # for a year, in hundredths of a percent
    recommendation: str  # the Investment Committee's
    authority: str  # the Board's


@stored_in("treaties")
class Treaty(Journalled):
    """A reinsurance treaty in which the Board takes part (s20A)."""

    number: Key[int]
    name: str
    reinsurer: str
    starts_on: date
    ends_on: date
    retention: int | None = None
    cover: int
    premium: int
    authority: str


@stored_in("opening_balances")
class OpeningBalance(BookRecord):
    """What an insured owed, or was owed, under one head when the ledger was started."""

    account: Annotated[Key[str], ACCOUNT]
    head: Annotated[Key[str], InBook(N_("For"), choices=HEADS)]
    crop_year: Annotated[Key[int], CROP_YEAR]
    owed_to_board: Annotated[
        int, InBook(N_("Owed to the Board"), Measure.RUPEES, "owed_to_board_rs", -LARGEST)
    ]
    as_at: Annotated[date, InBook(N_("As at"))]
