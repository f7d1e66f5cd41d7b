"""A policy as it stands: its quotation, and all that has happened since."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import TypeVar

from sifdesk.law.messages import N_
from sifdesk.office.core.clock import today
from sifdesk.office.tea.event_details import (
    AdjustmentDetail,
    AssessmentDetail,
    ClaimPaymentDetail,
    Cover,
    DeclarationDetail,
    IssueDetail,
    NoticeDetail,
)
from sifdesk.office.tea.events import ADJUSTMENTS, CHARGES, Claim, Event
from sifdesk.office.tea.stored_details import thaw_terms
from sifdesk.store.tables.tea import ClaimStep, Client, EventKind, Risk, StoredPolicy
from sifdesk.store.tables.tea_money import Bill, Levy
from sifdesk.tea.keys import CROP
from sifdesk.tea.proposal import Proposal, proposal_from
from sifdesk.tea.rates import Rates

D = TypeVar("D")


@dataclass(eq=False, kw_only=True)
class Policy:
    """A quotation or an issued policy. Its state is worked out from its events."""

    quotation: StoredPolicy
    risk: Risk
    client: Client
    rates: Rates
    history: list[Event]  # with the events that were struck out
    risk_policies: list["Policy"] = field(repr=False)  # by first day, and with this one
    claim_steps: list[ClaimStep] = field(default_factory=list)  # with those struck out
    quoted_bill: Bill | None = None
    levies: list[Levy] = field(default_factory=list, repr=False)

    def __post_init__(self) -> None:
        self.number, self.year = self.quotation.policy, self.quotation.year
        self.start, self.expiry = self.quotation.start, self.quotation.expiry
        self.events = [event for event in self.history if not event.struck]
        self.issue = self.last(EventKind.ISSUE)
        self.adjustment = self.last(*ADJUSTMENTS)
        # Changes whenever the policy does, so that a form can tell it is out of date.
        self.last_entry = max([self.quotation.entry, *(event.entry for event in self.history)])

    def events_of(self, *kinds: EventKind) -> list[Event]:
        """Return the events of these kinds that were not struck out, oldest first."""
        return [event for event in self.events if event.kind in kinds]

    def last(self, *kinds: EventKind) -> Event | None:
        """Return the latest event of one of these kinds."""
        return next(reversed(self.events_of(*kinds)), None)

    def total(self, *kinds: EventKind) -> int:
        """Add up the amounts of the events of these kinds."""
        return sum(event.amount for event in self.events_of(*kinds))

    def details(self, kind: type[D]) -> list[D]:
        """Return the events' details of this type, oldest first."""
        return [event.detail for event in self.events if isinstance(event.detail, kind)]

    def terms_before(self, number: int | None) -> Proposal:
        """Return the terms as they stood before the event with this number, or as they are now."""
        for event in reversed(self.events):
            if event.cover and event.cover.terms and (number is None or event.number < number):
                return proposal_from(event.cover.terms)
        return self.quoted

    @cached_property
    def quoted(self) -> Proposal:
        """The terms of the quotation."""
        return proposal_from(thaw_terms(self.quotation.terms))

    @cached_property
    def terms(self) -> Proposal:
        """The terms as they are now."""
        return self.terms_before(None)

    @property
    def sum_insured(self) -> int:
        return (self._latest_cover or self.quotation).sum_insured

    @property
    def war_and_srcc(self) -> int:
        """The part of the premium that is for War and SRCC."""
        return (self._latest_cover or self.quotation).war_and_srcc

    @property
    def _latest_cover(self) -> Cover | None:
        return next((event.cover for event in reversed(self.events) if event.cover), None)

    @property
    def is_crop(self) -> bool:
        return bool(self.quoted["section"] == CROP)

    @property
    def is_annual(self) -> bool:
        """Whether it runs for a period, and is not for one consignment."""
        return bool(self.quoted["policy"] != "specific")

    @property
    def is_open(self) -> bool:
        return bool(self.quoted["policy"] == "open")

    @property
    def is_running(self) -> bool:
        """Whether it is issued, and not yet closed by the final adjustment."""
        return bool(self.issue and not self.adjustment)

    @property
    def is_provisional(self) -> bool:
        """Whether it was taken over from another insurer and awaits its final rating (I 1.5)."""
        return bool(self.quotation.previous_insurer and not self.last(EventKind.FINAL_RATING))

    @property
    def premium(self) -> int:
        """All the premium charged so far, or the quoted premium before issue."""
        return self.total(*CHARGES) if self.issue else self.quotation.premium

    @property
    def declared(self) -> int:
        """The sum insured that an open policy's declarations have used."""
        return sum(detail.sum_insured for detail in self.details(DeclarationDetail))

    @property
    def balance(self) -> int:
        """What the insured owes. It is negative when a refund is due."""
        return sum(event.owed for event in self.events)

    def balance_after(self, event: Event) -> int:
        """Return the balance as this event left it."""
        return sum(one.owed for one in self.events if one.number <= event.number)

    def unpaid_of(self, demand: Event, by: date = date.max) -> int:
        """Return what is left of the balance that an event demanded, after the credits since."""
        later = [e.owed for e in self.events if e.number > demand.number and e.day <= by]
        return self.balance_after(demand) + sum(owed for owed in later if owed < 0)

    @property
    def earlier_balance(self) -> int:
        """What the insured owes on their earlier policies for this risk."""
        return sum(p.balance for p in self.owners_policies if p.start < self.start)

    @property
    def first_day(self) -> date:
        return next((issue.cover_from for issue in self.details(IssueDetail)), self.start)

    @property
    def last_day(self) -> date:
        """The last day of cover, which a cancellation brings forward."""
        ends = [notice.until for notice in self.details(NoticeDetail)]
        if unpaid := self.cancelled_by:
            ends.append(unpaid.missed_payment_day or self.expiry)
        return min([self.expiry, *ends])

    @property
    def pay_by(self) -> date | None:
        """The last day to pay what the final adjustment demanded, if it set one."""
        return next((made.pay_by for made in self.details(AdjustmentDetail)), None)

    @property
    def missed_payment_day(self) -> date | None:
        """The last day to pay the demand, once it has passed without payment."""
        demand, day = self.adjustment, self.pay_by
        if not demand or not day:
            return None
        return day if day < today() and self.unpaid_of(demand, day) > 0 else None

    @property
    def cancelled_by(self) -> "Policy | None":
        """The policy whose unpaid demand cancelled this one (I 5.5).

        That cancellation is automatic, so no event records it.
        """
        for other in self.owners_policies if self.issue else ():
            day = other.missed_payment_day if other.last(EventKind.ADJUSTMENT) else None
            if day and other is not self and self.first_day <= day < self.expiry:
                return other
        return None

    @property
    def owners_policies(self) -> list["Policy"]:
        """The present client's policies on this risk, with this one."""
        return [p for p in self.risk_policies if p.quotation.client == self.quotation.client]

    @property
    def previous(self) -> "Policy | None":
        """The annual policy that this one renews."""
        earlier = [
            p for p in self.owners_policies if p.issue and p.is_annual and p.start < self.start
        ]
        return earlier[-1] if earlier and self.is_annual else None

    @property
    def renewal(self) -> "Policy | None":
        """The next annual policy: an issued one if there is one, or else an open quotation."""
        later = [p for p in self.owners_policies if p.is_annual and p.start > self.start]
        later = [p for p in later if p.issue or not p.last(EventKind.DROPPED)]
        return min(later, key=lambda policy: not policy.issue, default=None)

    @property
    def is_renewable(self) -> bool:
        return bool(self.issue and self.is_annual and self.quotation.client == self.risk.client)

    @property
    def awaits_adjustment(self) -> bool:
        cancelled = self.last_day < self.expiry
        return self.is_running and self.last_day < today() and (self.is_annual or cancelled)

    def steps_of(self, claim: int) -> list[ClaimStep]:
        """Return the steps of a claim that were not struck out, oldest first."""
        return [step for step in self.claim_steps if step.claim == claim and not step.struck]

    @property
    def claims(self) -> list[Claim]:
        """The claims in the order they were made, each as last assessed."""

        def total(kind: EventKind, claim: int) -> int:
            own = ClaimPaymentDetail(claim=claim)
            return sum(event.amount for event in self.events_of(kind) if event.detail == own)

        by_number = {
            detail.claim: Claim(
                assessment=detail,
                policy=self.number,
                event=event,
                steps=self.steps_of(detail.claim),
                paid=total(EventKind.CLAIM_PAID, detail.claim),
                recovered=total(EventKind.RECOVERY, detail.claim),
            )
            for event in self.events
            if isinstance(detail := event.detail, AssessmentDetail)
        }
        return list(by_number.values())

    @property
    def status(self) -> str:
        """A word or two for the policy's state, not yet translated."""
        if not self.issue:
            return N_("Not taken up") if self.last(EventKind.DROPPED) else N_("Quotation")
        if self.adjustment:
            return N_("Adjusted")
        if self.last_day < self.expiry:
            return N_("Cancelled") if self.last_day < today() else N_("Under notice")
        if self.expiry < today():
            return N_("Expired")
        return N_("In force") if self.first_day <= today() else N_("Not yet begun")
