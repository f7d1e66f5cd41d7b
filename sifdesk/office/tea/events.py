"""The entries in a policy's record."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum, auto
from typing import Any

from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.law.working import Amount, Figure


class Act(StrEnum):
    """The values are stored."""

    ISSUE = auto()
    ENDORSEMENT = auto()
    EXTRA = auto()
    DECLARATION = auto()
    PAYMENT = auto()
    REFUND = auto()
    NOTICE = auto()
    ADJUSTMENT = auto()
    DEFAULT = auto()
    CLAIM = auto()
    CLAIM_PAID = auto()
    RECOVERY = auto()
    APPLICATION = auto()
    DROPPED = auto()
    PROPOSAL_COPIED = auto()
    STATISTICS_ASKED = auto()
    FINAL_RATING = auto()


NAMES = {
    Act.ISSUE: N_("Premium paid and policy issued"),
    Act.ENDORSEMENT: N_("Endorsement"),
    Act.EXTRA: N_("Extra cover for a consignment"),
    Act.DECLARATION: N_("Consignment declared"),
    Act.PAYMENT: N_("Premium received"),
    Act.REFUND: N_("Premium refunded"),
    Act.NOTICE: N_("Notice of cancellation"),
    Act.ADJUSTMENT: N_("Final adjustment"),
    Act.DEFAULT: N_("Adjustment by default"),
    Act.CLAIM: N_("Claim assessed"),
    Act.CLAIM_PAID: N_("Claim paid"),
    Act.RECOVERY: N_("Recovery on a claim"),
    Act.APPLICATION: N_("Application for renewal"),
    Act.DROPPED: N_("Not taken up"),
    Act.PROPOSAL_COPIED: N_("Copy of the proposal to the previous insurer"),
    Act.STATISTICS_ASKED: N_("Request for the previous insurer's statistics"),
    Act.FINAL_RATING: N_("Final rating after a takeover"),
}
ADJUSTMENTS = (Act.ADJUSTMENT, Act.DEFAULT)
NEW_TERMS = (Act.ISSUE, Act.ENDORSEMENT, Act.FINAL_RATING, *ADJUSTMENTS)
CHARGES = (*NEW_TERMS, Act.EXTRA)
# How each kind moves what the insured owes. A policy is issued paid.
OWING = dict.fromkeys((*CHARGES, Act.REFUND), 1) | {Act.ISSUE: 0, Act.PAYMENT: -1}


@dataclass(frozen=True)
class Event:
    number: int
    kind: Act
    day: date
    amount: int
    note: str
    detail: dict[str, Any]
    working: str | None
    struck: str | None
    entry: int

    @property
    def figure(self) -> Amount:
        return Figure(NAMES[self.kind], self.amount, Measure.RUPEES)


@dataclass(frozen=True)
class Claim:
    """`assessed` is its latest assessment."""

    number: int
    assessed: Event
    paid: int
    recovered: int

    @property
    def outstanding(self) -> int:
        return self.assessed.amount - self.paid

    @property
    def war_or_srcc(self) -> bool:
        return bool(self.assessed.detail["war_or_srcc"])
