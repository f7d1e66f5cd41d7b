"""Writes the tea desk's figures: Indian rupees in lakhs and crores, kilograms and percentages.

Every figure of sifdesk.tea is put into words here, so that it never looks like the Fund's money.
"""

from fractions import Fraction
from functools import cache

from sifdesk.language.formatting import Language, current
from sifdesk.language.in_words import rupees_in_words
from sifdesk.language.locale_data import NBSP, format_digits
from sifdesk.law.messages import message
from sifdesk.law.quantities import RUPEE, Measure, Quantity, half_up, plain

SIGN = "₹"
_RATE_PLACES = 8
_CRORES_SPELT_BELOW = 10**10  # as far as num2words goes


class IndianWords(Language):
    """Writes figures the Indian way, such as ₹12,34,567, in English or French."""

    def rupees(self, cents: int, *, always_cents: bool = False) -> str:
        paise = cents % RUPEE or always_cents
        return self._with_rupee_sign(
            self.number(cents, 2) if paise else self.number(cents // RUPEE)
        )

    def quantity(self, quantity: Quantity) -> str:
        value, measure = quantity
        if isinstance(value, str):
            return super().quantity(quantity)
        match measure:
            case Measure.RUPEES if value.denominator == 1:
                return self.rupees(int(value))
            case Measure.RUPEES:
                return self._with_rupee_sign(self._up_to_places(Fraction(value, RUPEE), 6))
            case Measure.PERCENT:
                digits = self._up_to_places(Fraction(value, 100), _RATE_PLACES)
                return digits + (f"{NBSP}%" if self.code == "fr" else "%")
            case Measure.TONNES:
                return f"{self._up_to_places(Fraction(value), 4)}{NBSP}kg"
            case Measure.COUNT:
                return self._up_to_places(Fraction(value), 3)
        return super().quantity(quantity)

    def in_words(self, paise: int) -> str:
        """Spell out an amount. English counts in lakhs and crores, which French does not have."""
        from num2words import num2words

        rupees, rest = divmod(abs(paise), RUPEE)
        whole = rupees_in_words(rupees * RUPEE, self)
        if self.code == "en" and 1 < rupees < _CRORES_SPELT_BELOW:
            whole = f"{num2words(rupees, lang='en_IN').replace(',', '')} rupees"
        if not rest:
            return whole
        part = f"{num2words(rest, lang=self.code)} {'paisa' if rest == 1 else 'paise'}"
        return self.say(message("{first} and {last}", first=whole, last=part))

    def section(self, section: str) -> str:
        """Cite a clause of the tariff as it is written, in either language."""
        return section

    def _up_to_places(self, value: Fraction, places: int) -> str:
        """Write at most so many decimals, ending in an ellipsis if the value has more."""
        digits = self._with_separators(decimal(value, places))
        return digits if (value * 10**places).denominator == 1 else f"{digits}…"

    def _with_separators(self, digits: str) -> str:
        return format_digits(digits, self.code, grouped_as="en_IN")

    @staticmethod
    def _with_rupee_sign(digits: str) -> str:
        return f"-{SIGN}{digits[1:]}" if digits.startswith("-") else SIGN + digits


def decimal(value: Fraction, places: int) -> str:
    """Write a plain decimal to at most so many places, without trailing zeros."""
    scaled = half_up(value.numerator * 10**places, value.denominator)
    return plain(scaled, places).rstrip("0").rstrip(".")


def indian(code: str | None = None) -> IndianWords:
    """Return the Indian way of writing figures in a language, by default the current one."""
    return _cached_words(code or current().code)


@cache
def _cached_words(code: str) -> IndianWords:
    return IndianWords(code)
