"""Who owes what after a change of premium: the one working for forms, records and letters."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.law.working import Amount, Figure
from sifdesk.office.tea.billing import bill_for, share
from sifdesk.office.tea.labels import money
from sifdesk.office.tea.policy import Policy


class Part(NamedTuple):
    """What a step adds to the client's debt or takes from it, and the step without its sign."""

    owed: int
    figure: Amount


def balance_name(owed: int) -> str:
    """Name a balance by who owes it, so that it can be shown without a sign."""
    if not owed:
        return N_("Nothing left to pay")
    return N_("Balance to pay") if owed > 0 else N_("Balance to refund")


def reckon(policy: Policy, change: Amount, day: date) -> Amount:
    """Return what is owed once the premium has changed, with its tax and any earlier balance.

    `change` is the new premium less the old. No step of the result is negative.
    """
    premium, bill = _without_sign(change), bill_for(policy, change.value, day)
    parts = [Part(change.value, premium)]
    if bill.percent is not None:
        parts.append(tax_on(premium, bill.percent))
    elif bill.tax:
        charged = sum(event.tax for event in policy.events)
        parts.append(tax_returned(bill.tax, charged, premium, policy.premium))
    return with_balance(policy, parts)


def tax_on(premium: Amount, percent: int) -> Part:
    """Return the tax on a charge of premium."""
    tax, rate = share(premium.value, percent), Figure(N_("Rate of tax"), percent, Measure.PERCENT)
    return Part(tax, Figure(N_("Tax"), tax, Measure.RUPEES, "{0} × {1}", (premium, rate)))


def tax_returned(tax: int, charged: int, reduction: Amount, premium: int) -> Part:
    """Show how a reduction returns its share of the tax that was charged on the premium."""
    inputs = (
        Figure(N_("Tax"), charged, Measure.RUPEES),
        reduction,
        Figure(N_("Premium"), premium, Measure.RUPEES),
    )
    return Part(tax, Figure(N_("Tax returned"), -tax, Measure.RUPEES, "{0} × {1} ÷ {2}", inputs))


def with_balance(policy: Policy, parts: Sequence[Part]) -> Amount:
    """Return the balance that these new charges and credits leave on a policy."""
    if before := policy.balance:
        earlier = Figure(unsettled_name(before), abs(before), Measure.RUPEES)
        parts = [*parts, Part(before, earlier)]
    return net(balance_name(sum(part.owed for part in parts)), parts)


def unsettled_name(before: int) -> str:
    """Name the balance that a policy had before a new charge or credit."""
    return N_("Still unpaid on this policy") if before > 0 else N_("Refund not yet paid")


def net(label: str, parts: Sequence[Part]) -> Amount:
    """Add up the parts, taking the smaller side from the larger so that no sign is needed."""
    if len(parts) == 1:
        return parts[0].figure._replace(label=label)
    owed = sum(part.owed for part in parts)
    added = [figure for value, figure in parts if (value < 0) == (owed < 0)]
    taken = [figure for value, figure in parts if (value < 0) != (owed < 0)]
    places = [f"{{{at}}}" for at in range(len(parts))]
    formula = " – ".join([" + ".join(places[: len(added)]), *places[len(added) :]])
    return Figure(label, abs(owed), Measure.RUPEES, formula, (*added, *taken))


def earlier_balance_text(policy: Policy) -> str:
    """Say what is unsettled on the policies that this one renews, if anything is."""
    owed = policy.earlier_balance
    if owed < 0:
        return _("We still owe a refund of {amount} on earlier policies.", amount=money(-owed))
    return _("{amount} is still unpaid on earlier policies.", amount=money(owed)) if owed else ""


def _without_sign(change: Amount) -> Amount:
    if change.value >= 0:
        return change._replace(label=N_("Extra premium"))
    label = N_("Reduction of the premium")
    return change._replace(label=label, value=-change.value, inputs=change.inputs[::-1])
