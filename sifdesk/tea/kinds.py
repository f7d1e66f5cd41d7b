"""What a key of a proposal is, and how its value is read and written as plain data."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import Any

from sifdesk.law.messages import Message, message
from sifdesk.law.quantities import plain


class ValueKind(StrEnum):
    """The kind of value that a key of a proposal holds."""

    CHOICE = "choice"
    SWITCH = "switch"
    TEXT = "text"
    DATE = "date"
    RUPEES = "rupees"
    PERCENT = "percent"
    KG = "kg"
    KM = "km"
    DAYS = "days"
    COUNT = "count"


PLACES = {
    ValueKind.RUPEES: 2,
    ValueKind.PERCENT: 6,
    ValueKind.KG: 2,
    ValueKind.KM: 2,
    ValueKind.DAYS: 0,
    ValueKind.COUNT: 0,
}
When = Mapping[str, tuple[str | bool, ...]]
_NUMBER = re.compile(r"[0-9]{1,13}(\.[0-9]{1,30})?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(,[0-9]{2,3})*,[0-9]{3}(\.[0-9]+)?")


class UnreadableValue(Exception):
    """The error for a value that does not suit its key. It says what was expected."""

    def __init__(self, expected: Message) -> None:
        super().__init__(expected)
        self.expected = expected


@dataclass(frozen=True)
class Key:
    """One key of a proposal or a lot: its name in a file, its label, and what it may hold."""

    name: str
    label: str
    kind: ValueKind
    when: When = field(default_factory=dict)  # applies if each earlier key has one of these values
    choices: Mapping[str, str] = field(default_factory=dict)  # value: label
    default: str | bool | None = None
    required: bool = False
    many: bool = False  # a list; a single value stands for a list of one
    most: int | None = None
    may_change: bool = False  # may be added or changed while the policy runs
    statement: bool = False  # belongs in the final statement, not on the proposal form

    def applies(self, values: Mapping[str, object]) -> bool:
        """Tell whether this key is in use, given the values of the keys before it."""
        return all(values.get(name) in allowed for name, allowed in self.when.items())

    def read(self, given: object) -> Any:
        """Read a value from plain data.

        Numbers become fractions, days and counts become integers, and lists become tuples.
        """
        if not self.many:
            return self._one(given)
        return tuple(map(self._one, given if isinstance(given, list | tuple) else [given]))

    def plain(self, value: object) -> object:
        """Return a value as JSON holds it. A fraction becomes a decimal text, with nothing lost."""
        if isinstance(value, tuple):
            return [self.plain(each) for each in value]
        if isinstance(value, Fraction):
            places = PLACES[self.kind]
            return plain(int(value * 10**places), places).rstrip("0").rstrip(".")
        return value.isoformat() if isinstance(value, date) else value

    def _one(self, given: object) -> object:
        if self.kind in PLACES:
            return self._number(given)
        if self.kind == ValueKind.DATE:
            return _date(given)
        if self.kind == ValueKind.SWITCH:
            if isinstance(given, bool):
                return given
            raise UnreadableValue(message("true or false"))
        if self.kind == ValueKind.TEXT:
            if isinstance(given, str):
                return given.strip()
            raise UnreadableValue(message("text in quotation marks"))
        for choice in self.choices:
            if isinstance(given, str) and _folded(given) == _folded(choice):
                return choice
        raise UnreadableValue(message("one of: {choices}", choices=", ".join(self.choices)))

    def _number(self, given: object) -> Fraction | int:
        if isinstance(given, Fraction):
            given = Decimal(given.numerator) / given.denominator
        # Only a percentage has three decimals, so elsewhere 50,000 reads one way only.
        if isinstance(given, str) and self.kind != ValueKind.PERCENT and _GROUPED.fullmatch(given):
            given = given.replace(",", "")
        if isinstance(given, Decimal) and abs(given.adjusted()) < 30:
            given = f"{given:f}"
        if not isinstance(given, str | int) or not _NUMBER.fullmatch(str(given).strip()):
            raise UnreadableValue(
                message("a number that is not negative, with at most 13 whole digits")
            )
        number, places = Fraction(str(given)), PLACES[self.kind]
        if (number * 10**places).denominator > 1:
            if places:
                raise UnreadableValue(
                    message("a number with at most {places} decimals", places=places)
                )
            raise UnreadableValue(message("a whole number"))
        if self.most is not None and number > self.most:
            raise UnreadableValue(message("at most {most}", most=self.most))
        return number if places else int(number)


def _folded(text: str) -> list[str]:
    return re.split(r"[\s_-]+", text.strip().casefold())


def _date(given: object) -> date:
    if isinstance(given, datetime):
        return given.date()
    try:
        return date.fromisoformat(str(given))
    except ValueError:
        raise UnreadableValue(message("a date, such as 2026-04-01")) from None
