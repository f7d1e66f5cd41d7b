"""Sentences whose language is chosen when they are shown, not when they are made."""

from typing import Any, NamedTuple

from sifdesk.law.quantities import Quantity


def N_(text: str) -> str:
    """Marks a text for the translators' catalogue without translating it yet."""
    return text


class Message(NamedTuple):
    template: str
    arguments: dict[str, Any]


def message(template: str, /, **arguments: str | int | Quantity | Message) -> Message:
    return Message(template, arguments)
