"""All that a file for the bank says, whatever its layout."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple

from sifdesk.law.quantities import Cents
from sifdesk.office.money.payouts import Payout
from sifdesk.store.tables.paying import BoardAccount

CURRENCY = "MUR"


class PaymentOrder(NamedTuple):
    """The Board's order to its bank to make a run's direct payments."""

    reference: str  # the same in a repeat, so that the bank can refuse to pay twice
    payer: str
    account: BoardAccount
    value_date: date
    written_at: datetime
    narrative: str  # what the payees read on their own statements
    payouts: Sequence[Payout]
    repeat: int = 0  # how many files were written before this one

    @property
    def total(self) -> Cents:
        return sum(one.amount for one in self.payouts)

    @property
    def repeat_mark(self) -> str:
        return f"REPEAT {self.repeat}" if self.repeat else ""


def one_line(text: str) -> str:
    """Return a text without line breaks, or anything else that cannot be printed."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())
