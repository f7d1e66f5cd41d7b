"""The events in a policy's history, and the claims that they make up."""

from dataclasses import dataclass
from datetime import date
from enum import Enum, auto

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
from sifdesk.store.tables.tea import ClaimStep, EventKind, StepKind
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
    EventKind.LEVIES_CORRECTED: N_("Correction of tax and stamp duty"),
    EventKind.LEVIES_WAIVED: N_("Tax and stamp duty left as charged"),
}
ADJUSTMENTS = (EventKind.ADJUSTMENT, EventKind.DEFAULT)
NEW_TERMS = (EventKind.ISSUE, EventKind.ENDORSEMENT, EventKind.FINAL_RATING, *ADJUSTMENTS)
CHARGES = (*NEW_TERMS, EventKind.EXTRA)
BILLED = (*CHARGES, EventKind.LEVIES_CORRECTED)
# Whether an event's amount adds to the balance or takes from it. A policy is issued paid.
BALANCE_SIGNS = dict.fromkeys((*BILLED, EventKind.REFUND), 1) | {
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
    def stamp_duty(self) -> int:
        return (self.bill.stamp_duty or 0) if self.bill else 0

    @property
    def gross(self) -> int:
        """The event's amount with its tax and stamp duty."""
        return self.amount + self.tax + self.stamp_duty

    @property
    def owed(self) -> int:
        """What this event adds to the insured's debt, or takes from it."""
        return BALANCE_SIGNS.get(self.kind, 0) * self.gross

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


class Stage(Enum):
    """How far a claim has come."""

    REPORTED = auto()
    SURVEY = auto()
    ASSESSED = auto()
    APPROVED = auto()
    SETTLED = auto()
    CLOSED = auto()
    REFUSED = auto()


STAGE_NAMES = {
    Stage.REPORTED: N_("Loss reported"),
    Stage.SURVEY: N_("With the surveyor"),
    Stage.ASSESSED: N_("Waiting for approval"),
    Stage.APPROVED: N_("Approved for payment"),
    Stage.SETTLED: N_("Claim settled"),
    Stage.CLOSED: N_("Nothing payable"),
    Stage.REFUSED: N_("Claim refused"),
}
STEP_NAMES = {
    StepKind.REPORTED: N_("Loss reported"),
    StepKind.ESTIMATED: N_("Reserve set"),
    StepKind.SURVEYOR: N_("Surveyor"),
    StepKind.DOCUMENT: N_("Document"),
    StepKind.APPROVED: N_("Approved for payment"),
    StepKind.REFUSED: N_("Claim refused"),
}


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A claim as last estimated or assessed, with what has been paid and recovered on it."""

    policy: str
    assessment: AssessmentDetail
    event: Event  # that holds the assessment
    steps: list[ClaimStep]
    paid: int
    recovered: int

    @property
    def number(self) -> int:
        return self.assessment.claim

    @property
    def reference(self) -> str:
        return f"{self.policy}/CL{self.number}"

    @property
    def payable(self) -> int:
        return self.event.amount

    @property
    def note(self) -> str:
        return self.event.note

    @property
    def working(self) -> str | None:
        return self.event.working

    @property
    def outstanding(self) -> int:
        """The reserve: what is expected to be paid yet."""
        return self.payable - self.paid

    @property
    def is_estimate(self) -> bool:
        return self._has(StepKind.ESTIMATED)

    @property
    def assessed_loss(self) -> int | None:
        return None if self.is_estimate or self._has(StepKind.REFUSED) else self.assessment.loss

    @property
    def surveyor(self) -> str:
        return next((s.text for s in reversed(self.steps) if s.kind is StepKind.SURVEYOR), "")

    @property
    def latest_day(self) -> date:
        """The day of the assessment, or of its approval."""
        approvals = [s.day for s in self.steps if s.kind is StepKind.APPROVED]
        return max([self.event.day, *approvals])

    @property
    def stage(self) -> Stage:
        if self._has(StepKind.REFUSED):
            return Stage.REFUSED
        if self.is_estimate:
            return Stage.SURVEY if self.surveyor else Stage.REPORTED
        if not self.outstanding:
            return Stage.SETTLED if self.paid else Stage.CLOSED
        return Stage.APPROVED if self._has(StepKind.APPROVED) else Stage.ASSESSED

    def _has(self, kind: StepKind) -> bool:
        """Whether this step was taken on the claim's present amount."""
        return any(s.kind is kind and s.event == self.event.number for s in self.steps)
