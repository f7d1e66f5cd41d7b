"""Sections 26, 27 and 39 and the Third Schedule: compensation for an event year."""

from dataclasses import dataclass

from sifdesk.law.findings import SCHEDULE, Disallowed, about_account
from sifdesk.law.messages import N_
from sifdesk.law.quantities import TONNE, WHOLE, Measure, half_up, to_the_rupee
from sifdesk.law.records import UnitKey
from sifdesk.law.working import Amount, Figure

UNIT_COMPENSATION = N_("Compensation of the unit")


@dataclass(frozen=True)
class Loss:
    """A unit's shortfall in a declared event year, and the terms on which it is valued."""

    insurable: Amount
    accrued: Amount
    fire_sugar: Amount
    shortfall: Amount
    price: Amount
    value_percentage: Amount
    ranking: Amount


def shortfall(
    event: Figure[str], insurable: Amount, accrued: Amount, fire_sugar: Amount, key: UnitKey
) -> Amount:
    """Work out the shortfall, less the sugar that fire insurance pays for (section 39)."""
    return Figure(
        N_("Shortfall"),
        max(0, insurable.value - accrued.value - fire_sugar.value),
        Measure.TONNES,
        N_("{1} insurable – {2} accrued – {3} fire sugar, not below nil"),
        (event, insurable, accrued, fire_sugar),
        "s26(1), s39",
        key.name,
    )


def compensation(loss: Loss, key: UnitKey) -> Amount:
    """Value a unit's shortfall under section 26(2) and (3)."""
    value = loss.shortfall.value * loss.price.value * loss.value_percentage.value
    return Figure(
        UNIT_COMPENSATION,
        to_the_rupee(value, TONNE * WHOLE),
        Measure.RUPEES,
        N_("{0} × {1} a tonne × {2}, the value percentage at ranking {3}"),
        (loss.shortfall, loss.price, loss.value_percentage, loss.ranking),
        "s26(2)",
        key.name,
    )


def no_compensation(nil_shortfall: Amount | None, key: UnitKey) -> Amount:
    formula = N_("There is no shortfall") if nil_shortfall else N_("No event year is declared")
    inputs = (nil_shortfall,) if nil_shortfall else ()
    return Figure(UNIT_COMPENSATION, 0, Measure.RUPEES, formula, inputs, "s26(1)", key.name)


def after_finding(
    account: str,
    found: Disallowed,
    share: Amount,
    loss: Loss,
    part: tuple[Amount, Amount] | None,
) -> Amount:
    """What is left of one account's share. `part` is its area and the unit's, where they differ.

    A finding falls on that account alone, and what it loses is passed to nobody.
    """
    (gaps, weeds), about = found, about_account(account)
    adjusted = Figure(
        N_("Adjusted insurable sugar"),
        half_up(loss.insurable.value * (WHOLE - gaps.value) * (WHOLE - weeds.value), WHOLE * WHOLE),
        Measure.TONNES,
        N_("{0} × (1 – {1} gaps) × (1 – {2} weeds)"),
        (loss.insurable, gaps, weeds),
        SCHEDULE,
        about,
    )
    indemnifiable = Figure(
        N_("Indemnifiable loss"),
        max(0, adjusted.value - loss.accrued.value - loss.fire_sugar.value),
        Measure.TONNES,
        N_("{0} – {1} accrued – {2} fire sugar, not below nil"),
        (adjusted, loss.accrued, loss.fire_sugar),
        SCHEDULE,
        about,
    )
    own, whole = (part[0].value, part[1].value) if part else (1, 1)
    value = indemnifiable.value * loss.price.value * loss.value_percentage.value * own
    return Figure(
        N_("Compensation after gaps and weeds"),
        min(to_the_rupee(value, TONNE * WHOLE * whole), share.value),
        Measure.RUPEES,
        N_("{1} × {2} × {3} × {4} ÷ {5}, at most {0}")
        if part
        else N_("{1} × {2} × {3}, at most {0}"),
        (share, indemnifiable, loss.price, loss.value_percentage, *(part or ())),
        "s27",
        about,
    )
