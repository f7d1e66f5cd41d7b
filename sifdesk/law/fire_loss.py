"""Sections 35, 37 and 39: which fires are paid for, at what amount, and the sugar they took."""

from collections.abc import Sequence

from sifdesk.law.messages import N_, Message, message
from sifdesk.law.missing import Missing, MissingFigures
from sifdesk.law.quantities import TONNE, WHOLE, Measure, half_up
from sifdesk.law.rates import Rates
from sifdesk.law.records import AssessedYield, Fire
from sifdesk.law.sugar import UnitSugar, assessed_yield_source, cane_figure, sugar_figure
from sifdesk.law.time_limits import TimeLimits
from sifdesk.law.working import NOTHING, Amount, Figure, Source, read, total

GROUNDS = {
    "a": N_("Refused: the fire was set on purpose"),
    "b": N_("Refused: the canes were not due for harvest that crop year"),
    "c": N_("Refused: the burnt canes could be milled in the area"),
    "d": N_("Refused: notice or help with the inspection was not duly given"),
    "e": N_("Refused: it paid to mill the burnt canes in another area"),
}


def is_late(fire: Fire, limits: TimeLimits) -> bool:
    return fire.posted_on > limits.for_fire_notice(fire.fire_date)


def is_decided(fire: Fire) -> bool:
    return fire.cane_lost is not None or fire.refused_under is not None


def is_compensated(fire: Fire, limits: TimeLimits) -> bool:
    return bool(fire.cane_lost) and not fire.refused_under and not is_late(fire, limits)


def counts_as_fire_sugar(fire: Fire, limits: TimeLimits) -> bool:
    """Tell whether the cane that a fire took is kept out of the weather's loss (s25(1), s39)."""
    return is_compensated(fire, limits) or bool(fire.cane_lost and fire.refused_under == "a")


def fire_source(fire: Fire) -> Source:
    return Source("fires", (fire.reference,))


def fire_compensation(fire: Fire, rate: Amount, limits: TimeLimits) -> Amount:
    """Section 37 and the Fifth Schedule, for a decided fire, at the planter's or miller's rate."""
    label, about, source = N_("Compensation for the fire"), _name(fire), fire_source(fire)
    if fire.refused_under:
        section = f"s37(2)({fire.refused_under})"
        formula = GROUNDS[fire.refused_under]
        return Figure(label, 0, Measure.RUPEES, formula, (), section, about, source)
    if is_late(fire, limits):
        inputs = (
            read(N_("Date of the fire"), fire.fire_date.isoformat(), Measure.DATE, source),
            read(N_("Notice posted on"), fire.posted_on.isoformat(), Measure.DATE, source),
            limits.rates.fire_notice_days,
        )
        formula = N_("Refused: notice of the fire of {0} was posted on {1}, past the {2} days")
        return Figure(label, 0, Measure.RUPEES, formula, inputs, "s35(1), s37(2)(d)", about)
    lost = _cane_lost(fire)
    value = half_up(lost.value * rate.value, TONNE)
    formula = N_("{0} of cane lost × {1} a tonne")
    return Figure(label, value, Measure.RUPEES, formula, (lost, rate), "s37(1)", about)


def fire_sugar(
    fires: Sequence[Fire], sugar: UnitSugar, assessed: AssessedYield | None, rates: Rates
) -> Amount:
    """Section 39: the planters' share of the sugar lost in compensated or deliberate fires."""
    label, about = N_("Fire sugar"), sugar.unit.key.name
    if not fires:
        return Figure(label, 0, Measure.TONNES, NOTHING, (), "s39", about, aside=True)
    lost = [_cane_lost(fire) for fire in fires]
    lost_in = N_("Cane lost in compensated fires")
    formula = N_("{0} × {1} of cane lost in compensated fires × {2} extraction")
    if any(fire.refused_under for fire in fires):
        lost_in = N_("Cane lost in compensated or deliberate fires")
        formula = N_("{0} × {1} of cane lost in compensated or deliberate fires × {2} extraction")
    cane = total(lost_in, lost, Measure.TONNES, "s39", about)
    extraction = unit_extraction(sugar, assessed, rates)
    share = rates.planters_share
    return Figure(
        label,
        half_up(share.value * cane.value * extraction.value, WHOLE * WHOLE),
        Measure.TONNES,
        formula,
        (share, cane._replace(aside=True), extraction),
        "s39",
        about,
    )


def unit_extraction(sugar: UnitSugar, assessed: AssessedYield | None, rates: Rates) -> Amount:
    """This year's extraction; that of the normal years if nothing was milled."""
    key, label = sugar.unit.key, N_("Extraction of the unit")
    crops = [sugar.this_year] if sugar.this_year.cane else sugar.normal_years
    made = total(N_("Sugar"), [sugar_figure(crop, key) for crop in crops], Measure.TONNES)
    cane = total(N_("Cane"), [cane_figure(crop, key) for crop in crops], Measure.TONNES)
    if cane.value:
        value = half_up(made.value * WHOLE, cane.value)
        inputs = (made._replace(aside=True), cane._replace(aside=True))
        formula = N_("{0} of sugar ÷ {1} of cane")
        return Figure(label, value, Measure.PERCENT, formula, inputs, "s2", key.name)
    source = assessed_yield_source(key, rates)
    if assessed is None or assessed.extraction is None:
        what = message(
            "A sugar yield and an extraction, as the land has a fire and no milled cane, "
            "for: {unit}",
            unit=key.name,
        )
        raise MissingFigures(Missing(what, source))
    return read(label, assessed.extraction, Measure.PERCENT, source)


def _cane_lost(fire: Fire) -> Amount:
    label = message("Cane lost in fire {reference}", reference=fire.reference)
    return read(label, fire.cane_lost or 0, Measure.TONNES, fire_source(fire))


def _name(fire: Fire) -> Message:
    return message(
        "Fire {reference} on holding {holding}", reference=fire.reference, holding=fire.holding
    )
