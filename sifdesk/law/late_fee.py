"""Section 40(3): the fee for registering late."""

from collections.abc import Sequence
from datetime import date

from sifdesk.law.messages import N_, message
from sifdesk.law.quantities import HECTARE, Measure, Quantity
from sifdesk.law.rates import Rates
from sifdesk.law.records import Registration
from sifdesk.law.sharing import registration_source
from sifdesk.law.working import Amount, Figure, read, total


def late_registration_fee(late: Sequence[Registration], last_day: date, rates: Rates) -> Amount:
    """One flat fee for the account, and a surcharge for each hectare or part of one."""
    about = message(
        "Registration after {last_day}", last_day=Quantity(last_day.isoformat(), Measure.DATE)
    )
    areas = [_late_area(holding) for holding in late]
    area = total(N_("Area registered late"), areas, Measure.HECTARES, "s40(3)", about)
    hectares = Figure(
        N_("Hectares charged"),
        -(-area.value // HECTARE),
        Measure.COUNT,
        N_("{0} to be harvested, rounded up"),
        (area,),
        "s40(3)",
        about,
    )
    fee, surcharge = rates.late_fee, rates.late_surcharge
    value = fee.value + surcharge.value * hectares.value
    inputs = (fee, surcharge, hectares)
    label = N_("Fee and surcharge")
    return Figure(label, value, Measure.RUPEES, "{0} + {1} × {2}", inputs, "s40(3)", about)


def _late_area(holding: Registration) -> Amount:
    label = message(
        "Holding {holding}, registered on {day}",
        holding=holding.holding,
        day=Quantity(holding.registered_on.isoformat(), Measure.DATE),
    )
    return read(label, holding.area_to_harvest, Measure.HECTARES, registration_source(holding))
