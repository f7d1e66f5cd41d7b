"""The events in a policy's history, and the claims that they make up."""

from dataclasses import dataclass
from datetime import date

from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.law.working import Amount, Figure
from sifdesk.office.tea.event_details import (
    AdjustmentDetail,
    AssessmentDetail,
    Cover,
    Detail,
    EndorsementDetail,
    IssueDetail,
)
from sifdesk.store.tables.tea import EventKind
from sifdesk.store.tables.tea_money import Bill

EVENT_NAMES = {
    EventKind.ISSUE: N_("Premium paid and policy issued"),
    EventKind.ENDORSEMENT: N_("Endorsement"),
    EventKind.EXTRA: N_("Extra cover for a consignment"),
    EventKind.DECLARATION: N_("Consignment declared"),
    EventKind.PAYMENT: N_("Premium received"),
    EventKind.REFUND: N_("Premium refunded"),
    EventKind.NOTICE: N_("Notice of cancellation"),
    EventKind.ADJUSTMENT: N_("Final adjustment"),
    EventKind.DEFAULT: N_("Adjustment by default"),
    EventKind.CLAIM: N_("Claim assessed"),
    EventKind.CLAIM_PAID: N_("Claim paid"),
    EventKind.RECOVERY: N_("Recovery on a claim"),
    EventKind.APPLICATION: N_("Application for renewal"),
    EventKind.DROPPED: N_("Not taken up"),
    EventKind.PROPOSAL_COPIED: N_("Copy of the proposal to the previous insurer"),
    EventKind.STATISTICS_ASKED: N_("Request for the previous insurer's statistics"),
    EventKind.FINAL_RATING: N_("Final rating after a takeover"),
}
ADJUSTMENTS = (EventKind.ADJUSTMENT, EventKind.DEFAULT)
NEW_TERMS = (EventKind.ISSUE, EventKind.ENDORSEMENT, EventKind.FINAL_RATING, *ADJUSTMENTS)
CHARGES = (*NEW_TERMS, EventKind.EXTRA)
# Whether an event's amount adds to the balance or takes from it. A policy is issued paid.
BALANCE_SIGNS = dict.fromkeys((*CHARGES, EventKind.REFUND), 1) | {
    EventKind.ISSUE: 0,
    EventKind.PAYMENT: -1,
}


@dataclass(frozen=True, kw_only=True)
class Event:
    """Something that happened to a policy, with its detail read from the stored JSON."""

    number: int
    kind: EventKind
    day: date
    amount: int
    note: str
    detail: Detail
    working: str | None  # the digest of an attachment
    struck: str | None  # why it was struck out
    entry: int  # the journal entry that last wrote it
    bill: Bill | None = None

    @property
    def tax(self) -> int:
        return (self.bill.tax or 0) if self.bill else 0

    @property
    def owed(self) -> int:
        """What this event adds to the insured's debt, or takes from it."""
        return BALANCE_SIGNS.get(self.kind, 0) * (self.amount + self.tax)

    @property
    def figure(self) -> Amount:
        """The event's amount, for use in a later working."""
        return Figure(EVENT_NAMES[self.kind], self.amount, Measure.RUPEES)

    @property
    def cover(self) -> Cover | None:
        """The cover that this event leaves, if it is of a kind that changes the cover."""
        if isinstance(self.detail, IssueDetail | EndorsementDetail | AdjustmentDetail):
            return self.detail.cover
        return None


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A claim as last assessed, with what has been paid and recovered on it."""

    assessment: AssessmentDetail
    payable: int
    note: str
    working: str | None
    paid: int
    recovered: int

    @property
    def number(self) -> int:
        return self.assessment.claim

    @property
    def outstanding(self) -> int:
        return self.payable - self.paid
