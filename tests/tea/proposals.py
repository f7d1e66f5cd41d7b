"""Proposals whose sum insured is one crore, so that 0.01% is 1,000 rupees."""

from datetime import date
from fractions import Fraction

import pytest

from sifdesk.office.tea.shipped_rates import rates_on
from sifdesk.tea.faults import Faults
from sifdesk.tea.proposal import proposal_from
from sifdesk.tea.quote import quote

RATES = rates_on(date(2026, 4, 1))


def lot(**keys):
    """By default to an auction at 0.24%."""
    to = keys.get("to", "auction")
    journey = {"distance_km": 500} if to in ("auction", "inland") else {}
    return {"to": to, "kg": 100_000, "value_per_kg": 100, **journey, **keys}


def crop(*lots, **keys):
    return proposal_from({"section": "crop", "tea": list(lots or [lot()]), **keys})


def transit(**keys):
    """Insures 1.1 crores; by default chests by road under Clause A, at 0.20%."""
    inland = {"packing": "bulk", "modes": ["rail-road"], "clause": "A"}
    journey = {} if "to" in keys or "cover" in keys else inland
    return proposal_from({"section": "transit", "invoice_value": 10**7, **journey, **keys})


def green_leaf(**keys):
    leaf = {"goods": "green-leaf", "kg": 500_000, "value_per_kg": 20}
    return proposal_from({"section": "transit", **leaf, **keys})


def blending(**keys):
    return proposal_from({"section": "blending", "turnover": 10**7, **keys})


def rupees(amount):
    return Fraction(amount.value, 100)


def premium(proposal, rates=RATES):
    return rupees(quote(proposal, rates).premium)


def charges(proposal, percent, rates=RATES):
    """Whether the whole premium is this percentage of the sum insured."""
    rated = quote(proposal, rates)
    return rated.premium.value == rated.sum_insured.value * Fraction(percent) / 100


def refusal(work, *arguments, **keys):
    """The one fault, as (key, paragraph)."""
    with pytest.raises(Faults) as raised:
        work(*arguments, **keys)
    (fault,) = raised.value.faults
    return fault.key, fault.paragraph
