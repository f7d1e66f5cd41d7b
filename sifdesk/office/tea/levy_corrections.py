"""Tax and stamp duty that were charged before the right rate was entered.

A demand that has gone out never changes. The difference is billed by a note of its own, or waived.
"""

from datetime import date
from typing import NamedTuple

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.law.working import Amount, Figure
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import check_date, require_text
from sifdesk.office.tea.billing import CREDIT_NOTE, DEBIT_NOTE, in_force, next_voucher, share
from sifdesk.office.tea.events import CHARGES
from sifdesk.office.tea.labels import money
from sifdesk.office.tea.policy import Policy
from sifdesk.office.tea.policy_store import PolicyUpdate, updating_policy
from sifdesk.office.tea.reckoning import Part, net, tax_on, tax_returned, with_balance
from sifdesk.store.tables.tea import EventKind
from sifdesk.store.tables.tea_money import Bill, LevyKind


class Difference(NamedTuple):
    """What the rates now entered give on a policy, less what it was charged."""

    tax: Part
    stamp_duty: Part

    @property
    def total(self) -> int:
        return self.tax.owed + self.stamp_duty.owed


def levy_difference(policy: Policy) -> Difference | None:
    """Return the tax and duty that a policy is still to be charged or credited, if any.

    Charges up to a waiver stay as they are. So do the first release's, which billed no tax.
    """
    if not policy.issue:
        return None
    waiver = policy.last(EventKind.LEVIES_WAIVED)
    since = waiver.number if waiver else 0
    tax = _less(
        net(N_("Tax due at the rates entered"), _tax_due(policy, since)),
        _rupees(N_("Tax already charged"), sum(event.tax for event in policy.events)),
        (N_("Extra tax"), N_("Tax returned")),
    )
    duty = charged = sum(event.stamp_duty for event in policy.events)
    if policy.issue.bill and not waiver:
        rate = in_force(policy, LevyKind.STAMP_DUTY, policy.issue.day)
        duty = (rate.amount or 0) if rate else policy.issue.stamp_duty
    stamp_duty = _less(
        _rupees(N_("Stamp duty"), duty),
        _rupees(N_("Stamp duty already charged"), charged),
        (N_("Extra stamp duty"), N_("Stamp duty returned")),
    )
    return Difference(tax, stamp_duty) if tax.owed or stamp_duty.owed else None


def describe_difference(difference: Difference) -> str:
    """Say how far a policy's tax and duty are from the rates that are now entered."""
    parts = (
        _("{field}: {now}", field=_(str(part.figure.label)), now=money(part.figure.value))
        for part in difference
        if part.owed
    )
    return _(
        "Rates were entered or changed after this policy was charged. {amounts}.",
        amounts=". ".join(parts),
    )


def bill_difference(office: Office, number: str, day: date, note: str | None = None) -> None:
    """Charge or credit the difference, with a numbered debit note or credit note."""
    with updating_policy(office, number, day) as update:
        policy, difference = update.policy, _require_difference(update)
        series = CREDIT_NOTE if difference.total < 0 else DEBIT_NOTE
        bill = Bill(
            policy=number,
            event=len(policy.history) + 1,
            tax=difference.tax.owed,
            stamp_duty=difference.stamp_duty.owed,
            voucher=next_voucher(update.change.connection, series),
        )
        update.change.add(bill)
        working = with_balance(policy, [part for part in difference if part.owed])
        update.add(EventKind.LEVIES_CORRECTED, note=note, working=[working])


def waive_difference(office: Office, number: str, day: date, note: str) -> None:
    """Record why the tax and duty charged so far are to stay as they are."""
    with updating_policy(office, number, day, right=Right.APPROVE) as update:
        working = [part.figure for part in _require_difference(update) if part.owed]
        update.add(EventKind.LEVIES_WAIVED, note=require_text("note", note), working=working)


def _require_difference(update: PolicyUpdate) -> Difference:
    if not (difference := levy_difference(update.policy)):
        raise Refused(_("The tax and stamp duty on this policy agree with the rates."))
    check_date("day", update.day, max(event.day for event in update.policy.events_of(*CHARGES)))
    return difference


def _tax_due(policy: Policy, since: int) -> list[Part]:
    """Work out the tax of each charge after that event again, at the rate of its own day."""
    parts: list[Part] = []
    premium = 0
    for event in policy.events_of(*CHARGES, EventKind.LEVIES_CORRECTED):
        size, rate = (
            _rupees(N_("Premium"), abs(event.amount)),
            in_force(policy, LevyKind.TAX, event.day),
        )
        as_charged = Part(event.tax, _rupees(N_("Tax"), abs(event.tax)))
        if event.number < since or not event.bill:
            parts.append(as_charged)
        elif event.amount < 0:
            due = sum(part.owed for part in parts)
            parts.append(tax_returned(share(event.amount, due, premium), due, size, premium))
        elif event.amount and rate and rate.percent is not None:
            parts.append(tax_on(size, rate.percent))
        elif event.amount:
            parts.append(as_charged)
        premium += event.amount
    return [part for part in parts if part.owed]


def _less(due: Amount, charged: Amount, labels: tuple[str, str]) -> Part:
    owed = due.value - charged.value
    parts = [Part(due.value, due), Part(-charged.value, charged)]
    return Part(owed, net(labels[owed < 0], [part for part in parts if part.owed]))


def _rupees(label: str, paise: int) -> Amount:
    return Figure(label, paise, Measure.RUPEES)
