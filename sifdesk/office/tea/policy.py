"""A policy as it stands: its quotation, and all that has happened since."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

from sifdesk.law.messages import N_
from sifdesk.office.core.clock import today
from sifdesk.office.tea.events import ADJUSTMENTS, CHARGES, NEW_TERMS, OWING, Act, Claim, Event
from sifdesk.office.tea.stored_working import restored
from sifdesk.store.rows import Record
from sifdesk.tea.keys import CROP
from sifdesk.tea.proposal import Proposal, proposal_from
from sifdesk.tea.rates import Rates


@dataclass(eq=False)
class Policy:
    row: Record
    risk: Record
    client: Record
    rates: Rates
    record: list[Event]  # with the entries that were struck out
    of_the_risk: list["Policy"] = field(repr=False)  # this one too, by first day

    def __post_init__(self) -> None:
        self.number: str = self.row["policy"]
        self.year: int = self.row["year"]
        self.start = date.fromisoformat(self.row["start"])
        self.expiry = date.fromisoformat(self.row["expiry"])
        self.events = [event for event in self.record if not event.struck]
        self.issue = self.last(Act.ISSUE)
        self.adjustment = self.last(*ADJUSTMENTS)
        # Changes whenever the policy does, so that a form can tell it is out of date.
        self.stamp: int = max([self.row["entry"], *(event.entry for event in self.record)])

    def all(self, *kinds: Act) -> list[Event]:
        return [event for event in self.events if event.kind in kinds]

    def last(self, *kinds: Act) -> Event | None:
        return next(reversed(self.all(*kinds)), None)

    def total(self, *kinds: Act) -> int:
        return sum(event.amount for event in self.all(*kinds))

    def latest(self, name: str, before: int | None = None) -> Any:
        """The terms, sum insured or War and SRCC premium, as the latest entry left them."""
        for event in reversed(self.all(*NEW_TERMS)):
            if name in event.detail and (before is None or event.number < before):
                return event.detail[name]
        return restored(self.row[name]) if name == "terms" else self.row[name]

    @cached_property
    def quoted(self) -> Proposal:
        return proposal_from(restored(self.row["terms"]))

    @cached_property
    def terms(self) -> Proposal:
        return proposal_from(self.latest("terms"))

    @property
    def is_crop(self) -> bool:
        return bool(self.quoted["section"] == CROP)

    @property
    def is_annual(self) -> bool:
        return bool(self.quoted["policy"] != "specific")

    @property
    def is_open(self) -> bool:
        return bool(self.quoted["policy"] == "open")

    @property
    def is_running(self) -> bool:
        """Issued, and its terms not yet closed by the final adjustment."""
        return bool(self.issue and not self.adjustment)

    @property
    def is_provisional(self) -> bool:
        """I 1.5."""
        return bool(self.row["previous_insurer"] and not self.last(Act.FINAL_RATING))

    @property
    def premium(self) -> int:
        return self.total(*CHARGES) if self.issue else int(self.row["premium"])

    @property
    def declared(self) -> int:
        return sum(event.detail["sum_insured"] for event in self.all(Act.DECLARATION))

    @property
    def balance(self) -> int:
        """What the insured owes; negative for a refund."""
        return sum(OWING.get(event.kind, 0) * event.amount for event in self.events)

    @property
    def first_day(self) -> date:
        return self.day_in(self.issue, "cover_from") if self.issue else self.start

    @property
    def last_day(self) -> date:
        ends = [self.day_in(notice, "until") for notice in self.all(Act.NOTICE)]
        if unpaid := self.cancelled_by:
            ends.append(unpaid.missed_day or self.expiry)
        return min([self.expiry, *ends])

    @property
    def missed_day(self) -> date | None:
        """The last day to pay the demand, once it has passed without payment."""
        demand = self.adjustment
        if not demand or "pay_by" not in demand.detail:
            return None
        day = self.day_in(demand, "pay_by")
        in_time = any(e.number > demand.number and e.day <= day for e in self.all(Act.PAYMENT))
        return day if day < today() and not in_time else None

    @property
    def cancelled_by(self) -> "Policy | None":
        """I 5.5: the policy whose unpaid demand ended this one. Nobody has to act for it to."""
        for other in self.same_owners if self.issue else ():
            day = other.missed_day if other.last(Act.ADJUSTMENT) else None
            if day and other is not self and self.first_day <= day < self.expiry:
                return other
        return None

    @property
    def same_owners(self) -> list["Policy"]:
        return [p for p in self.of_the_risk if p.row["client"] == self.row["client"]]

    @property
    def previous(self) -> "Policy | None":
        earlier = [p for p in self.same_owners if p.issue and p.is_annual and p.start < self.start]
        return earlier[-1] if earlier and self.is_annual else None

    @property
    def renewal(self) -> "Policy | None":
        """Issued, or failing that still on offer."""
        later = [p for p in self.same_owners if p.is_annual and p.start > self.start]
        later = [p for p in later if p.issue or not p.last(Act.DROPPED)]
        return min(later, key=lambda policy: not policy.issue, default=None)

    @property
    def is_renewable(self) -> bool:
        return bool(self.issue and self.is_annual and self.row["client"] == self.risk["client"])

    @property
    def awaits_adjustment(self) -> bool:
        cancelled = self.last_day < self.expiry
        return self.is_running and self.last_day < today() and (self.is_annual or cancelled)

    @property
    def claims(self) -> list[Claim]:
        def under(number: int, kind: Act) -> int:
            return sum(e.amount for e in self.all(kind) if e.detail["claim"] == number)

        assessed = {event.detail["claim"]: event for event in self.all(Act.CLAIM)}
        return [
            Claim(number, event, under(number, Act.CLAIM_PAID), under(number, Act.RECOVERY))
            for number, event in assessed.items()
        ]

    @property
    def status(self) -> str:
        if not self.issue:
            return N_("Not taken up") if self.last(Act.DROPPED) else N_("Quotation")
        if self.adjustment:
            return N_("Adjusted")
        if self.last_day < self.expiry:
            return N_("Cancelled") if self.last_day < today() else N_("Under notice")
        if self.expiry < today():
            return N_("Expired")
        return N_("In force") if self.first_day <= today() else N_("Not yet begun")

    @staticmethod
    def day_in(event: Event, name: str) -> date:
        return date.fromisoformat(event.detail[name])
