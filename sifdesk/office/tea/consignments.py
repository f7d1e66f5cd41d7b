"""The consignments declared under an open policy, and what is left of its sum insured."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.language.folding import fold
from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.unusual import query_field
from sifdesk.office.core.validation import require_text
from sifdesk.office.tea.event_details import DeclarationDetail
from sifdesk.office.tea.insurer import tea_changing
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import read_policy
from sifdesk.store.records import get
from sifdesk.store.tables.tea import PolicyEvent

_LOW_PERCENT = 20
_NOT_THE_NUMBER = {"invoice", "inv", "facture", "no", "n", "number"}


class Consignment(NamedTuple):
    """One declaration that stands."""

    policy: str
    number: int  # of its event
    day: date
    invoice: str
    premium: int
    detail: DeclarationDetail


def consignments_of(policy: Policy) -> list[Consignment]:
    return [
        Consignment(policy.number, event.number, event.day, event.note, event.amount, event.detail)
        for event in policy.events
        if isinstance(event.detail, DeclarationDetail)
    ]


def _comparable(invoice: str) -> tuple[str, ...]:
    """Return an invoice's number, so that "Invoice no. 017" and "INV-17" are the same."""
    parts = re.findall(r"\d+|[^\W\d_]+", fold(invoice))
    return tuple(part.lstrip("0") for part in parts if part not in _NOT_THE_NUMBER)


class DeclaredInvoices:
    """The invoices that a client has declared on one business.

    Numbers may start again each year, so one under another policy counts only at the same value.
    """

    def __init__(self, policy: Policy) -> None:
        self._policy = policy.number
        self._known: dict[tuple[str, ...], list[Consignment]] = {}
        for other in policy.owners_policies:
            for consignment in consignments_of(other):
                self.add(consignment)

    def add(self, consignment: Consignment) -> None:
        if number := _comparable(consignment.invoice):
            self._known.setdefault(number, []).append(consignment)

    def find(self, invoice: str, sum_insured: int) -> Consignment | None:
        """Return the consignment that this one seems to repeat."""
        for known in self._known.get(_comparable(invoice), ()):
            if known.policy == self._policy or known.detail.sum_insured == sum_insured:
                return known
        return None


def repeat_remark(invoice: str, earlier: Consignment) -> str:
    return _(
        "Invoice “{invoice}” is already declared under {policy}, despatched on {day}.",
        invoice=invoice,
        policy=earlier.policy,
        day=current().date(earlier.day),
    )


def query_repeat(policy: Policy, invoice: str, sum_insured: int) -> None:
    """Ask before the same invoice is declared twice. It may have gone in two parts."""
    if earlier := DeclaredInvoices(policy).find(invoice, sum_insured):
        query_field("note", repeat_remark(invoice, earlier))


def running_out(policy: Policy, *more: int) -> Iterator[Message]:
    """Yield a warning if little of the sum insured is left, after these further sums.

    Little is a fifth of it, or too little for a consignment like the largest so far.
    """
    sums = [*(detail.sum_insured for detail in policy.details(DeclarationDetail)), *more]
    left = policy.sum_insured - sum(sums)
    if sums and (100 * left <= _LOW_PERCENT * policy.sum_insured or left < max(sums)):
        yield message(
            "The sum insured is running out: {left} is left of {whole}. Raise it by endorsement.",
            left=Quantity(left, Measure.RUPEES),
            whole=Quantity(policy.sum_insured, Measure.RUPEES),
        )


def strike_out_consignment(office: Office, number: str, event: int, reason: str) -> None:
    """Strike out any declaration, until the final adjustment has counted it."""
    with tea_changing(office, number, Right.APPROVE) as change:
        policy = read_policy(change.connection, number)
        if policy.adjustment:
            raise Refused(_("This policy is closed by its final adjustment."))
        stored = get(change.connection, PolicyEvent, number, event)
        if not stored or all(one.number != event for one in consignments_of(policy)):
            raise Refused(
                _("Somebody changed this in the meantime. Close the form and check it again.")
            )
        change.save(replace(stored, struck=require_text("note", reason)))
