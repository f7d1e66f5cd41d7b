"""Who owes what after a change of premium: the one working for forms, records and letters."""

from datetime import date

from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.law.quantities import Measure
from sifdesk.law.working import Amount, Figure
from sifdesk.office.tea.billing import bill_for
from sifdesk.office.tea.labels import money
from sifdesk.office.tea.policy import Policy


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
    parts = [(change.value, premium)]
    inputs: tuple[Amount, ...]
    if bill.tax is not None and bill.percent is not None:
        inputs = (premium, Figure(N_("Rate of tax"), bill.percent, Measure.PERCENT))
        parts.append((bill.tax, Figure(N_("Tax"), bill.tax, Measure.RUPEES, "{0} × {1}", inputs)))
    elif bill.tax:
        charged = Figure(N_("Tax"), sum(event.tax for event in policy.events), Measure.RUPEES)
        inputs = (charged, premium, Figure(N_("Premium"), policy.premium, Measure.RUPEES))
        tax = Figure(N_("Tax returned"), -bill.tax, Measure.RUPEES, "{0} × {1} ÷ {2}", inputs)
        parts.append((bill.tax, tax))
    if before := policy.balance:
        name = N_("Still unpaid on this policy") if before > 0 else N_("Refund not yet paid")
        parts.append((before, Figure(name, abs(before), Measure.RUPEES)))
    owed = sum(value for value, _figure in parts)
    if len(parts) == 1:
        return premium._replace(label=balance_name(owed))
    added = [figure for value, figure in parts if (value < 0) == (owed < 0)]
    taken = [figure for value, figure in parts if (value < 0) != (owed < 0)]
    places = [f"{{{at}}}" for at in range(len(parts))]
    formula = " – ".join([" + ".join(places[: len(added)]), *places[len(added) :]])
    return Figure(balance_name(owed), abs(owed), Measure.RUPEES, formula, (*added, *taken))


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
