"""Splits the change in a premium or a compensation between two crop years into its causes.

Each is hectares × sugar a hectare × price × the percentage at the ranking. This explains an
amount to the approver, and is never posted.
"""

from collections.abc import Mapping
from typing import NamedTuple

from sifdesk.law.quantities import RUPEE, BasisPoints, Cents, SquareMetres, half_up
from sifdesk.law.records import UnitKey


class Terms(NamedTuple):
    """A unit's amount in one crop year, and the terms on which it was worked out."""

    amount: Cents
    area: SquareMetres
    price: Cents
    percentage: BasisPoints  # 0 where the Second Schedule's is not known


class Split(NamedTuple):
    """The four parts of a change, which add up to it exactly."""

    hectares: Cents
    sugar_yield: Cents
    price: Cents
    ranking: Cents


def split_change(
    change: Cents, before: Mapping[UnitKey, Terms], after: Mapping[UnitKey, Terms]
) -> Split:
    """Split a change, moving from last year's terms to this year's in the order of the four parts.

    A unit that came or went counts under hectares. Yield takes what the other three leave, so it
    includes the weather, the declarations, the reductions and the rounding.
    """
    hectares = price = ranking = 0
    for key in {*before, *after}:
        if key not in before or key not in after:
            hectares += after[key].amount if key in after else -before[key].amount
            continue
        old, new = before[key], after[key]
        hectares += _scaled(old.amount, new.area, old.area) - old.amount
        at_old_ranking = new.amount
        if old.percentage:
            at_old_ranking = _scaled(new.amount, old.percentage, new.percentage)
        ranking += new.amount - at_old_ranking
        price += at_old_ranking - _scaled(at_old_ranking, old.price, new.price)
    hectares, price, ranking = (_whole_rupees(part) for part in (hectares, price, ranking))
    return Split(hectares, change - hectares - price - ranking, price, ranking)


def _scaled(amount: Cents, numerator: int, denominator: int) -> Cents:
    return half_up(amount * numerator, denominator) if denominator else amount


def _whole_rupees(amount: Cents) -> Cents:
    return half_up(amount, RUPEE) * RUPEE
