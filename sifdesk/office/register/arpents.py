"""Areas as planters say them: in arpents, of a hundred perches each."""

import re
from decimal import Decimal
from fractions import Fraction

from sifdesk.language import Language, _, current
from sifdesk.language.numbers import Unreadable, typed_number
from sifdesk.law.quantities import HECTARE, Measure, Quantity, SquareMetres, half_up

ARPENTS_A_HECTARE = Decimal("2.36922")
_PERCHES_A_SQUARE_METRE = Fraction(ARPENTS_A_HECTARE) * 100 / HECTARE
_NUMBER = r"([0-9][0-9.,]*)"
_TYPED = re.compile(
    rf"(?:{_NUMBER}\s*(?:a|arp|arpents?)\.?)?\s*(?:{_NUMBER}\s*(?:p|perch|perches?)\.?)?", re.I
)


def read_area(text: str) -> SquareMetres:
    """Read a typed area, such as 3A 55P, 3.55 arpents or 80 perches. A bare 1.5 is hectares."""
    typed = _TYPED.fullmatch(text.strip())
    if not typed or not any(typed.groups()):
        if not re.fullmatch(r"[-+0-9.,\s]+(ha|hectares?)?", text.strip(), re.I):
            raise Unreadable(_("hectares such as 1.5, or arpents and perches such as 3A 55P"))
        return typed_number(text, Measure.HECTARES, 4)
    arpents = typed_number(typed[1] or "0", Measure.NUMBER, 4)
    hundredths = arpents + typed_number(typed[2] or "0", Measure.NUMBER, 2)  # of a perch
    area = Fraction(hundredths, 100) / _PERCHES_A_SQUARE_METRE
    return half_up(area.numerator, area.denominator)


def in_arpents(area: SquareMetres) -> str:
    """Write an area in arpents and perches, to the nearest perch."""
    exact = area * _PERCHES_A_SQUARE_METRE
    arpents, perches = divmod(half_up(exact.numerator, exact.denominator), 100)
    return f"{arpents}A\N{NO-BREAK SPACE}{perches:02d}P"


def in_both(area: SquareMetres, words: Language | None = None) -> str:
    """Write an area in hectares and in arpents, as in 1.0552 ha (2A 50P)."""
    return f"{(words or current()).quantity(Quantity(area, Measure.HECTARES))} ({in_arpents(area)})"
