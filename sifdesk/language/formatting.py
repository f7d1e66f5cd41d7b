"""Puts messages, quantities and working into words."""

import re
from datetime import date
from fractions import Fraction
from functools import cache, lru_cache

from sifdesk.language.catalogues import catalogue
from sifdesk.law.messages import N_, PLURAL_FORM, Argument, Message, plural_message
from sifdesk.law.quantities import PLACES, RUPEE, Measure, Quantity, Value, half_up, plain
from sifdesk.law.working import SUM, AnyFigure

LANGUAGES = {"en": "English", "fr": "Français"}
CAUSES = {
    "cyclone": N_("cyclone"),
    "drought": N_("drought"),
    "excessive-rainfall": N_("excessive rainfall"),
}
MONTHS = (
    *(N_("January"), N_("February"), N_("March"), N_("April"), N_("May"), N_("June")),
    *(N_("July"), N_("August"), N_("September"), N_("October"), N_("November"), N_("December")),
)
NBSP = "\N{NO-BREAK SPACE}"
RATIO_PLACES = 9  # enough to reach the kilogram on the largest mill's sugar
_SUFFIXES = {Measure.HECTARES: "ha", Measure.TONNES: "t", Measure.YIELD: "t/ha"}


class Language:
    def __init__(self, code: str) -> None:
        self.code = code
        self._catalogue = catalogue(code)
        # A batch of letters words the same few figures of each unit thousands of times.
        self._worded = lru_cache(maxsize=4096, typed=True)(self._quantity)
        self._marks = str.maketrans({",": NBSP, ".": ","} if code == "fr" else {})

    def text(self, english: str) -> str:
        return self._catalogue.text(english)

    def ngettext(self, singular: str, plural: str, /, count: int, **arguments: Argument) -> str:
        """Translate a sentence about {count} things, in the form that suits the count."""
        return self.say(plural_message(singular, plural, count, **arguments))

    def say(self, said: Argument) -> str:
        """A plain str is somebody's own text: it is never translated or read as a template."""
        if isinstance(said, Message):
            arguments = {name: self.say(value) for name, value in said.arguments.items()}
            if PLURAL_FORM in arguments:
                return self._form_for_count(said).format_map(arguments)
            return self._catalogue.text(said.template).format_map(arguments)
        if isinstance(said, Quantity):
            return self.quantity(said)
        return str(said)

    def number(self, value: int, places: int = 0) -> str:
        whole, point, part = plain(abs(value), places).partition(".")
        return f"{'-' if value < 0 else ''}{int(whole):,}{point}{part}".translate(self._marks)

    def rupees(self, cents: int, *, always_cents: bool = False) -> str:
        if cents % RUPEE or always_cents:
            return f"Rs{NBSP}{self.number(cents, 2)}"
        return f"Rs{NBSP}{self.number(cents // RUPEE)}"

    def date(self, day: date | str) -> str:
        day = date.fromisoformat(day[:10]) if isinstance(day, str) else day
        return f"{self._day_and_month(day.month, day.day)}{NBSP}{day.year}"

    def quantity(self, quantity: Quantity) -> str:
        return self._worded(*quantity)

    def _quantity(self, value: Value, measure: Measure) -> str:
        if isinstance(value, str):
            if measure == Measure.CAUSES:
                return self._causes(value)
            return self.date(value) if measure == Measure.DATE else value
        if isinstance(value, Fraction):
            return self._fraction(value, measure)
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
        return self.text(figure.label) if isinstance(figure.label, str) else self.say(figure.label)

    def formula(self, figure: AnyFigure) -> str:
        values = [self.quantity(part.quantity) for part in figure.inputs]
        if figure.formula == SUM:
            return " + ".join(values)
        return self.text(figure.formula).format(*values)

    def section(self, section: str) -> str:
        translated = self.text(section)
        if self.code != "fr" or translated != section:
            return translated
        return re.sub(r"\bs(?=\d)", f"art.{NBSP}", section)

    def _form_for_count(self, said: Message) -> str:
        """Return the translated singular or plural of a message made by plural_message."""
        match said.arguments[PLURAL_FORM], said.arguments["count"]:
            case str(plural), Quantity(int(count)):
                return self._catalogue.plural(said.template, plural, count)
        raise ValueError(f"{said.template!r} has a plural form but no whole count")

    def _day_and_month(self, month: int, day: int) -> str:
        number = "1er" if self.code == "fr" and day == 1 else str(day)
        return f"{number}{NBSP}{self.text(MONTHS[month - 1])}"

    def _causes(self, causes: str) -> str:
        *first, last = (self.text(CAUSES[cause]) for cause in causes.split("+"))
        if not first:
            return last
        return self.text(N_("{first} and {last}")).format(first=", ".join(first), last=last)

    def _fraction(self, value: Fraction, measure: Measure) -> str:
        """An ellipsis shows that the calculation goes on with more digits than are printed."""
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
        return f"{digits}{NBSP}{_SUFFIXES[measure]}" if measure in _SUFFIXES else digits


@cache
def language(code: str) -> Language:
    return Language(code)


_current = ["en"]


def use(code: str) -> None:
    """Sets the language of the window and the command line. Letters choose their own."""
    _current[0] = code


def current() -> Language:
    return language(_current[0])


def _(template: str, /, **arguments: Argument) -> str:
    if not arguments:
        return current().text(template)
    return current().say(Message(template, arguments))


def ngettext(singular: str, plural: str, /, count: int, **arguments: Argument) -> str:
    """Translate a sentence about {count} things into the current language, and fill it in."""
    return current().ngettext(singular, plural, count, **arguments)
