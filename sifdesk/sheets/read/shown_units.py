"""Figures whose number format scales them, or shows them in a unit that is not the column's."""

import re
from decimal import ROUND_HALF_UP, Decimal

from sifdesk.language import _
from sifdesk.language.folding import fold
from sifdesk.language.numbers import Unreadable
from sifdesk.law.quantities import PLACES, Measure
from sifdesk.office.core.columns import Column
from sifdesk.office.imports.mill_layouts import ARPENTS, KILOGRAMS
from sifdesk.office.register.arpents import ARPENTS_A_HECTARE
from sifdesk.sheets.formats.grid import Formatted, Percent

_AREAS = {
    "ha|hectares?": ARPENTS_A_HECTARE,
    "a|arp|arpents?": Decimal(1),
    "p|perch|perches?": Decimal("0.01"),
    "m2": ARPENTS_A_HECTARE / 10_000,
}
_WEIGHTS = {"m?t|tons?|tonnes?": Decimal(1000), "kgs?|kilos?|kilogram(me)?s?": Decimal(1)}
# The size of each unit that a figure of some measure may be shown in, and the books' own unit.
_UNITS = {
    Measure.HECTARES: (_AREAS, "ha"),
    Measure.TONNES: (_WEIGHTS, "t"),
    Measure.RUPEES: ({r"rs?|re|mur|mrs|rupees?|roupies?|rs\W+": Decimal(1)}, "rs"),
    Measure.PERCENT: ({"%": Decimal(1)}, "%"),
    Measure.YIELD: ({"tc?/ha|tch": Decimal(1)}, "t/ha"),
}
_OF_LAYOUTS = {ARPENTS: (_AREAS, "arp"), KILOGRAMS: (_WEIGHTS, "kg")}
_INDIAN_RUPEES = ({"₹|inr|rs?|rupees?": Decimal(1)}, "inr")


class ShownUnits:
    """Compares the cells of one column with its unit, which a mill's layout may have changed."""

    def __init__(self, column: Column, layout_unit: str = "") -> None:
        if column.name.endswith("_kg"):
            layout_unit = KILOGRAMS
        own = _INDIAN_RUPEES if column.currency else _UNITS.get(column.measure, ({}, ""))
        self._sizes, self._own = _OF_LAYOUTS.get(layout_unit, own)
        self._places = PLACES[column.measure]

    def differs(self, cell: object) -> bool:
        """Tell whether a cell shows a quantity other than the one it stores."""
        if isinstance(cell, Percent):
            return bool(cell.value) and self._own != "%"
        return isinstance(cell, Formatted) and bool(cell.value) and self._factor(cell) != 1

    def stored(self, cell: Percent | Formatted) -> Decimal:
        return cell.value.scaleb(-2) if isinstance(cell, Percent) else cell.value

    def shown(self, cell: Percent | Formatted) -> Decimal:
        """Return the quantity that a cell shows, in the column's unit, or raise Unreadable."""
        if isinstance(cell, Percent) or (factor := self._factor(cell)) is None:
            raise Unreadable(_("a figure in this column's unit, or in one that converts to it"))
        figure = cell.value * factor
        if self._sizes is _AREAS:  # arpents never come to a whole number of square metres
            return figure.quantize(Decimal(1).scaleb(-self._places), ROUND_HALF_UP)
        return figure

    def _factor(self, cell: Formatted) -> Decimal | None:
        """Return what turns the stored number into the quantity shown, if that is known.

        Kilograms that are shown in thousands, as tonnes, are right in a column of kilograms.
        """
        size, own = self._size(cell.unit or self._own), self._size(self._own)
        if not (size and own):
            return None if cell.unit else Decimal(1).scaleb(-cell.scale)
        return (size / own).scaleb(-cell.scale)

    def _size(self, unit: str) -> Decimal | None:
        unit = fold(unit).lower()  # ₨ is folded to Rs
        return next((n for names, n in self._sizes.items() if re.fullmatch(names, unit)), None)
