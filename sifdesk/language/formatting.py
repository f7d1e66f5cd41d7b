"""Writes messages, quantities and working in English or French."""

import re
from datetime import date
from fractions import Fraction
from functools import cache, lru_cache

from sifdesk.language.catalogues import catalogue
from sifdesk.language.locale_data import NBSP, format_digits, month_names
from sifdesk.law.messages import N_, PLURAL_FORM, Argument, Message, plural_message
from sifdesk.law.quantities import PLACES, RUPEE, Measure, Quantity, Value, half_up, plain
from sifdesk.law.working import SUM, AnyFigure

LANGUAGES = {"en": "English", "fr": "Français"}
CAUSES = {
    "cyclone": N_("cyclone"),
    "drought": N_("drought"),
    "excessive-rainfall": N_("excessive rainfall"),
}
RATIO_PLACES = 9  # enough to reach the kilogram on the largest mill's sugar
_UNIT_SYMBOLS = {Measure.HECTARES: "ha", Measure.TONNES: "t", Measure.YIELD: "t/ha"}


class Language:
    """Writes texts, figures and dates in one language."""

    def __init__(self, code: str) -> None:
        self.code = code
        self._catalogue = catalogue(code)
        # A batch of letters writes the same few figures of each unit thousands of times.
        self._cached_quantity = lru_cache(maxsize=4096, typed=True)(self._write_quantity)

    def text(self, english: str) -> str:
        """Translate a text, leaving its {placeholders} as they are."""
        return self._catalogue.text(english)

    def ngettext(self, singular: str, plural: str, /, count: int, **arguments: Argument) -> str:
        """Translate a sentence about {count} things, in the form that suits the count."""
        return self.say(plural_message(singular, plural, count, **arguments))

    def say(self, said: Argument) -> str:
        """Write a message, a quantity or a plain value.

        A plain str is somebody's own text: it is never translated or read as a template.
        """
        if isinstance(said, Message):
            arguments = {name: self.say(value) for name, value in said.arguments.items()}
            if PLURAL_FORM in arguments:
                return self._form_for_count(said).format_map(arguments)
            return self._catalogue.text(said.template).format_map(arguments)
        if isinstance(said, Quantity):
            return self.quantity(said)
        return str(said)

    def number(self, value: int, places: int = 0) -> str:
        """Write an integer whose last `places` digits are decimals: 123450 and 2 give 1,234.50."""
        return self._with_separators(plain(value, places))

    def rupees(self, cents: int, *, always_cents: bool = False) -> str:
        """Write an amount as Rs 1,234, with its cents if it has any or they are asked for."""
        if cents % RUPEE or always_cents:
            return f"Rs{NBSP}{self.number(cents, 2)}"
        return f"Rs{NBSP}{self.number(cents // RUPEE)}"

    def date(self, day: date | str) -> str:
        """Write a date, or the date of an ISO text, as 1 August 2024."""
        day = date.fromisoformat(day[:10]) if isinstance(day, str) else day
        return f"{self._day_and_month(day.month, day.day)}{NBSP}{day.year}"

    def quantity(self, quantity: Quantity) -> str:
        """Write a quantity with its unit."""
        return self._cached_quantity(*quantity)

    def _write_quantity(self, value: Value, measure: Measure) -> str:
        if isinstance(value, str):
            if measure == Measure.CAUSES:
                return self._list_causes(value)
            return self.date(value) if measure == Measure.DATE else value
        if isinstance(value, Fraction):
            return self._write_fraction(value, measure)
        match measure:
            case Measure.RUPEES:
                return self.rupees(value)
            case Measure.YEAR:
                return str(value)
            case Measure.SWITCH:
                return self.text(N_("Yes") if value else N_("No"))
            case Measure.DAY_OF_YEAR:
                return self._day_and_month(*divmod(value, 100))
            case Measure.PERCENT:
                digits = self.number(value, 2) if value % 100 else self.number(value // 100)
                return digits + (f"{NBSP}%" if self.code == "fr" else "%")
            case Measure.NUMBER:
                return self.number(value, 2).removesuffix("0")
        return self._with_unit(self.number(value, PLACES[measure]), measure)

    def label(self, figure: AnyFigure) -> str:
        """Write the name of a figure in the working."""
        return self.text(figure.label) if isinstance(figure.label, str) else self.say(figure.label)

    def formula(self, figure: AnyFigure) -> str:
        """Write a figure's formula with the values that went into it."""
        values = [self.quantity(part.quantity) for part in figure.inputs]
        if figure.formula == SUM:
            return " + ".join(values)
        return self.text(figure.formula).format(*values)

    def section(self, section: str) -> str:
        """Cite a section of the Act: s26 in English is art. 26 in French."""
        translated = self.text(section)
        if self.code != "fr" or translated != section:
            return translated
        return re.sub(r"\bs(?=\d)", f"art.{NBSP}", section)

    def _with_separators(self, digits: str) -> str:
        return format_digits(digits, self.code, grouped_as=self.code)

    def _form_for_count(self, said: Message) -> str:
        """Return the translated singular or plural of a message made by plural_message."""
        match said.arguments[PLURAL_FORM], said.arguments["count"]:
            case str(plural), Quantity(int(count)):
                return self._catalogue.plural(said.template, plural, count)
        raise ValueError(f"{said.template!r} has a plural form but no whole count")

    def _day_and_month(self, month: int, day: int) -> str:
        number = "1er" if self.code == "fr" and day == 1 else str(day)
        return f"{number}{NBSP}{month_names(self.code)[month]}"

    def _list_causes(self, causes: str) -> str:
        *first, last = (self.text(CAUSES[cause]) for cause in causes.split("+"))
        if not first:
            return last
        return self.text(N_("{first} and {last}")).format(first=", ".join(first), last=last)

    def _write_fraction(self, value: Fraction, measure: Measure) -> str:
        """Write a fraction as a decimal, ending in an ellipsis if it has more digits."""
        places = PLACES.get(measure, RATIO_PLACES)
        scaled = value if measure in PLACES else value * 10**places
        digits = self.number(half_up(scaled.numerator, scaled.denominator), places)
        if scaled.denominator > 1:
            digits += "…"
        elif measure not in PLACES:
            digits = digits[: -places + 2] + digits[-places + 2 :].rstrip("0")
        return self._with_unit(digits, measure)

    @staticmethod
    def _with_unit(digits: str, measure: Measure) -> str:
        return f"{digits}{NBSP}{_UNIT_SYMBOLS[measure]}" if measure in _UNIT_SYMBOLS else digits


@cache
def language(code: str) -> Language:
    """Return the language with this code, which is one of LANGUAGES."""
    return Language(code)


_current_code = ["en"]


def use(code: str) -> None:
    """Set the language of the window and the command line. Letters choose their own."""
    _current_code[0] = code


def current() -> Language:
    """Return the language of the window and the command line."""
    return language(_current_code[0])


def _(template: str, /, **arguments: Argument) -> str:
    """Translate a text into the current language, and fill in its {placeholders}."""
    if not arguments:
        return current().text(template)
    return current().say(Message(template, arguments))


def ngettext(singular: str, plural: str, /, count: int, **arguments: Argument) -> str:
    """Translate a sentence about {count} things into the current language, and fill it in."""
    return current().ngettext(singular, plural, count, **arguments)
