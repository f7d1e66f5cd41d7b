"""Picks out of an account's working the few figures that a plain explanation quotes.

They are found by their labels, which are stored with every approved year and so never change.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from sifdesk.law.compensation import UNIT_COMPENSATION
from sifdesk.law.messages import Message
from sifdesk.law.premium import UNIT_PREMIUM
from sifdesk.law.quantities import Cents, Measure, SquareMetres
from sifdesk.law.records import GROWING_UNIT, LARGE, MILLER, POOL, UnitKey
from sifdesk.law.working import Amount, AnyFigure, steps

_SHARES = ("Share of the premium, by area", "Share of the compensation, by area")
_CLASSES = {UnitKey("", one, "").name.template: one for one in (GROWING_UNIT, LARGE, MILLER, POOL)}


class Terms(NamedTuple):
    """The figures that a unit's premium or compensation is the product of."""

    sugar: Amount  # the insurable sugar, or the shortfall
    price: Amount
    percentage: Amount
    ranking: Amount


class Shortfall(NamedTuple):
    causes: AnyFigure
    insurable: Amount
    accrued: Amount


class UnitPart(NamedTuple):
    """An account's part in one unit's premium or compensation."""

    figure: AnyFigure  # the whole unit's amount
    enlarged_area: str
    insured_class: str
    own_area: SquareMetres  # nil for a miller, and where there is nothing to share
    whole_area: SquareMetres
    is_harvested: bool  # the areas are those harvested, not those to be harvested

    @property
    def amount(self) -> Cents:
        return whole_number(self.figure)

    @property
    def terms(self) -> Terms | None:
        """The terms of the amount, or None where no compensation is due."""
        inputs = self.figure.inputs[:4]
        is_valued = len(inputs) == 4 and inputs[3].measure == Measure.RANKING
        return Terms(*inputs) if is_valued else None

    @property
    def shortfall(self) -> Shortfall | None:
        """The crop against the normal one, or None if no event year is declared."""
        for short in labelled(self.figure.inputs, "Shortfall"):
            event, insurable, accrued = short.inputs[:3]
            return Shortfall(event.inputs[0], insurable, accrued)
        return None


def whole_number(figure: AnyFigure) -> int:
    return int(figure.value)


def labelled(figures: Sequence[AnyFigure], *labels: str) -> list[AnyFigure]:
    """Return the figures with one of these labels, whatever fills its {placeholders}."""
    return [
        one
        for one in figures
        if (one.label.template if isinstance(one.label, Message) else one.label) in labels
    ]


def unit_parts(amount: Amount) -> list[UnitPart]:
    """Return the units behind a general premium or a compensation, with the most land first."""
    figures = steps([amount])
    shares = defaultdict(list)
    for share in labelled(figures, *_SHARES):
        shares[id(share.inputs[0])].append(share)
    units = labelled(figures, UNIT_PREMIUM, UNIT_COMPENSATION)
    parts = [_part(unit, shares[id(unit)]) for unit in units]
    return sorted(parts, key=lambda part: (-part.own_area, -part.amount))


def _part(unit: AnyFigure, shares: Sequence[AnyFigure]) -> UnitPart:
    name = unit.about or UnitKey("", GROWING_UNIT, "").name
    part = UnitPart(unit, str(name.arguments["area"]), _CLASSES[name.template], 0, 0, False)
    if shares:
        _unit, weight, whole = shares[0].inputs
        return part._replace(
            own_area=sum(share.inputs[1].value for share in shares),
            whole_area=whole.value,
            is_harvested=weight.label == "Area harvested",
        )
    if part.insured_class == LARGE and (terms := part.terms):
        insurable = part.shortfall.insurable if part.shortfall else terms.sugar
        for area in insurable.inputs[-1:]:
            if area.measure == Measure.HECTARES:
                return part._replace(own_area=area.value, whole_area=area.value)
    return part
