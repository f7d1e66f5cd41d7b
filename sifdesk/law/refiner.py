"""Section 33A(4): a refiner's premium and claim, worked out as Part V does for other insureds."""

from typing import NamedTuple

from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import (
    TONNE,
    WHOLE,
    Cents,
    Kilograms,
    Measure,
    Quantity,
    to_the_rupee,
)
from sifdesk.law.rates import PREMIUM_PERCENTAGE, VALUE_PERCENTAGE, Rates
from sifdesk.law.working import Figure


class RefinerTerms(NamedTuple):
    """The figures that a refiner's contract gives for one crop year."""

    insurable: Kilograms
    ranking: int  # in tenths
    price: Cents  # of a tonne


class Worked(NamedTuple):
    amount: Cents
    working: Message


def refiner_premium(terms: RefinerTerms, rates: Rates) -> Worked:
    """Value the insurable sugar at the Second Schedule's premium percentage (section 24(6))."""
    amount, percent = _valued(terms.insurable, terms, PREMIUM_PERCENTAGE, rates)
    working = message(
        "{insurable} insurable × {price} a tonne × {percent}, the premium percentage at ranking "
        "{ranking}, to the rupee (s33A(4))",
        insurable=Quantity(terms.insurable, Measure.TONNES),
        price=Quantity(terms.price, Measure.RUPEES),
        percent=percent,
        ranking=Quantity(terms.ranking, Measure.RANKING),
    )
    return Worked(amount, working)


def refiner_claim(terms: RefinerTerms, accrued: Kilograms, rates: Rates) -> Worked | None:
    """Value the shortfall (section 26(2)), or return None if it fails the test of section 25."""
    if accrued * WHOLE > terms.insurable * rates.event_threshold.value:
        return None
    amount, percent = _valued(terms.insurable - accrued, terms, VALUE_PERCENTAGE, rates)
    working = message(
        "({insurable} insurable – {accrued} accrued) × {price} a tonne × {percent}, the value "
        "percentage at ranking {ranking}, to the rupee (s33A(4))",
        insurable=Quantity(terms.insurable, Measure.TONNES),
        accrued=Quantity(accrued, Measure.TONNES),
        price=Quantity(terms.price, Measure.RUPEES),
        percent=percent,
        ranking=Quantity(terms.ranking, Measure.RANKING),
    )
    return Worked(amount, working)


def _valued(
    sugar: Kilograms, terms: RefinerTerms, column: str, rates: Rates
) -> tuple[Cents, Quantity]:
    ranking = Figure("", terms.ranking, Measure.RANKING, about=message("Refiner"))
    percent = rates.second_schedule(column, ranking)
    return to_the_rupee(sugar * terms.price * percent.value, TONNE * WHOLE), percent.quantity
