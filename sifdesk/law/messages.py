"""Sentences whose language is chosen when they are shown, not when they are made."""

from typing import NamedTuple, TypeAlias

from sifdesk.law.quantities import Measure, Quantity

Argument: TypeAlias = "str | int | Quantity | Message"

# The argument that holds a message's plural form. It is stored with frozen working.
PLURAL_FORM = "_plural"


def N_(text: str) -> str:
    """Mark a text for the translators' catalogue without translating it yet."""
    return text


class Message(NamedTuple):
    """An English text with {placeholders}, and the values that fill them."""

    template: str
    arguments: dict[str, Argument]


def message(template: str, /, **arguments: Argument) -> Message:
    """Return a sentence that is translated and filled in when it is shown."""
    return Message(template, arguments)


def plural_message(singular: str, plural: str, /, count: int, **arguments: Argument) -> Message:
    """Return a sentence about {count} things, whose form is chosen when it is shown.

    Both forms are kept, because languages differ: 0 is plural in English and singular in French.
    """
    counted = Quantity(count, Measure.COUNT)
    return Message(singular, {**arguments, "count": counted, PLURAL_FORM: plural})
