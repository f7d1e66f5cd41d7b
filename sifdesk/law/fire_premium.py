"""Section 34 and the Fifth Schedule: the fire insurance premium."""

from collections.abc import Sequence

from sifdesk.law.fire_loss import fire_source
from sifdesk.law.messages import N_, Message
from sifdesk.law.quantities import TONNE, Cents, Kilograms, Measure, SquareMetres, half_up
from sifdesk.law.rates import Rates
from sifdesk.law.records import LARGE, Fire, UnitKey
from sifdesk.law.sugar import UnitSugar
from sifdesk.law.time_limits import crop_year_of
from sifdesk.law.working import Amount, Figure, read

SCHEDULE = N_("Fifth Schedule")
DISCOUNT_YEARS = 2  # the Schedule's three levels look this far back


def fire_premium_rate(paid_for: Sequence[Fire], key: UnitKey, rates: Rates) -> Amount:
    """The printed rate at the discount level that the cultivator's earlier fires leave it."""
    if key.insured_class == LARGE:
        levels = (
            rates.fire_premium_large_ncd1,
            rates.fire_premium_large_ncd2,
            rates.fire_premium_large_ncd3,
        )
    else:
        levels = (
            rates.fire_premium_other_ncd1,
            rates.fire_premium_other_ncd2,
            rates.fire_premium_other_ncd3,
        )
    inputs: tuple[Figure[int] | Figure[str], ...]
    if paid_for:
        fire = max(paid_for, key=lambda fire: (fire.fire_date, fire.reference))
        years_ago = rates.crop_year - crop_year_of(fire.fire_date)
        rate = levels[years_ago - 1]
        inputs = (rate, read(N_("Fire"), fire.reference, Measure.TEXT, fire_source(fire)))
        if years_ago == 1:
            formula = N_("Level NCD1: fire {1} of last crop year was compensated")
        else:
            formula = N_("Level NCD2: fire {1} of two crop years ago was compensated")
    else:
        rate = levels[-1]
        inputs = (rate,)
        formula = N_("Level NCD3: no fire was compensated in the last two crop years")
    label = N_("Fire premium a tonne")
    return Figure(label, rate.value, Measure.RUPEES, formula, inputs, SCHEDULE, key.name)


def fire_premium(sugar: UnitSugar, to_harvest: Amount, rate: Amount, about: Message) -> Amount:
    """One holding's premium, on its part of the unit's insurable sugar."""
    insurable, hectares = sugar.insurable, sugar.to_harvest
    own = Figure(
        N_("Insurable sugar of the holding"),
        _own_sugar(sugar, to_harvest.value),
        Measure.TONNES,
        N_("{0} × {1} ÷ {2} to be harvested"),
        (insurable, to_harvest, hectares),
        SCHEDULE,
        about,
    )
    value = fire_premium_on(to_harvest.value, sugar, rate)
    formula = N_("{1} × {0} a tonne")
    label = N_("Fire premium of the holding")
    return Figure(label, value, Measure.RUPEES, formula, (rate, own), "s34", about)


def fire_premium_on(to_harvest: SquareMetres, sugar: UnitSugar, rate: Amount) -> Cents:
    return half_up(_own_sugar(sugar, to_harvest) * rate.value, TONNE)


def _own_sugar(sugar: UnitSugar, to_harvest: SquareMetres) -> Kilograms:
    hectares = sugar.to_harvest.value
    return half_up(sugar.insurable.value * to_harvest, hectares) if hectares else 0


def millers_fire_premium(planters: Amount, key: UnitKey, rates: Rates) -> Amount:
    return Figure(
        N_("Fire premium of the miller"),
        half_up(planters.value * rates.millers_share.value, rates.planters_share.value),
        Measure.RUPEES,
        N_("{0} due from the area's planters × {1} ÷ {2}"),
        (planters, rates.millers_share, rates.planters_share),
        SCHEDULE,
        key.name,
    )
