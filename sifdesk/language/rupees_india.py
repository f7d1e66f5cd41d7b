"""The tea desk's figures: Indian rupees in lakhs and crores, kilograms and fine percentages.

Every figure of sifdesk.tea is put into words here, so that it never looks like the Fund's money.
"""

import re
from fractions import Fraction
from functools import cache

from sifdesk.language.formatting import NBSP, Language, current
from sifdesk.language.in_words import rupees_in_words
from sifdesk.law.messages import message
from sifdesk.law.quantities import RUPEE, Measure, Quantity, half_up, plain

SIGN = "₹"
_RATE_PLACES = 8
_MOST_IN_CRORES = 10**10  # as far as num2words goes


class IndianWords(Language):
    def number(self, value: int, places: int = 0) -> str:
        return self._grouped(plain(value, places))

    def rupees(self, cents: int, *, always_cents: bool = False) -> str:
        paise = cents % RUPEE or always_cents
        return self._signed(self.number(cents, 2) if paise else self.number(cents // RUPEE))

    def quantity(self, quantity: Quantity) -> str:
        value, measure = quantity
        if isinstance(value, str):
            return super().quantity(quantity)
        match measure:
            case Measure.RUPEES if value.denominator == 1:
                return self.rupees(int(value))
            case Measure.RUPEES:
                return self._signed(self._exact(Fraction(value, RUPEE), 6))
            case Measure.PERCENT:
                digits = self._exact(Fraction(value, 100), _RATE_PLACES)
                return digits + (f"{NBSP}%" if self.code == "fr" else "%")
            case Measure.TONNES:
                return f"{self._exact(Fraction(value), 4)}{NBSP}kg"
            case Measure.COUNT:
                return self._exact(Fraction(value), 3)
        return super().quantity(quantity)

    def in_words(self, paise: int) -> str:
        """English counts in lakhs and crores, which French has no words for."""
        from num2words import num2words

        rupees, rest = divmod(abs(paise), RUPEE)
        whole = rupees_in_words(rupees * RUPEE, self)
        if self.code == "en" and 1 < rupees < _MOST_IN_CRORES:
            whole = f"{num2words(rupees, lang='en_IN').replace(',', '')} rupees"
        if not rest:
            return whole
        part = f"{num2words(rest, lang=self.code)} {'paisa' if rest == 1 else 'paise'}"
        return self.say(message("{first} and {last}", first=whole, last=part))

    def section(self, section: str) -> str:
        return section

    def _exact(self, value: Fraction, places: int) -> str:
        """An ellipsis shows that the calculation goes on with more digits than are printed."""
        digits = self._grouped(decimal(value, places))
        return digits if (value * 10**places).denominator == 1 else f"{digits}…"

    def _grouped(self, digits: str) -> str:
        whole, point, part = digits.partition(".")
        return (re.sub(r"(?<=\d)(?=(\d\d)*\d{3}$)", ",", whole) + point + part).translate(
            self._marks
        )

    @staticmethod
    def _signed(digits: str) -> str:
        return f"-{SIGN}{digits[1:]}" if digits.startswith("-") else SIGN + digits


def decimal(value: Fraction, places: int) -> str:
    """Plain digits to at most so many places, without trailing zeros."""
    scaled = half_up(value.numerator * 10**places, value.denominator)
    return plain(scaled, places).rstrip("0").rstrip(".")


def indian(code: str | None = None) -> IndianWords:
    """In the language of the window and the command line, unless a letter chooses its own."""
    return _indian(code or current().code)


@cache
def _indian(code: str) -> IndianWords:
    return IndianWords(code)
