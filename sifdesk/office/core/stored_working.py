"""Messages and working as plain JSON data, so that they outlast the code that made them."""

import json
import zlib
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from sifdesk.law.assessment import AccountWorking
from sifdesk.law.messages import Message
from sifdesk.law.quantities import Measure, Quantity, Value
from sifdesk.law.records import UnitKey
from sifdesk.law.working import AnyFigure, Figure, Source
from sifdesk.store.rows import json_bytes

FORMAT = 1


def freeze_text(text: Message | Quantity | str | int | None) -> Any:
    if isinstance(text, Message):
        arguments = {name: freeze_text(value) for name, value in text.arguments.items()}
        return [text.template, arguments]
    if isinstance(text, Quantity):
        return [_freeze_value(text.value), text.measure]
    return text


def thaw_text(data: Any) -> Any:
    if not isinstance(data, list):
        return data
    if isinstance(data[1], dict):
        return Message(data[0], {name: thaw_text(value) for name, value in data[1].items()})
    return Quantity(_thaw_value(data[0]), Measure(data[1]))


def thaw_source(data: list[Any]) -> Source:
    book, key, unit = data
    return Source(book, tuple(key), UnitKey(*unit) if unit else None)


def freeze_workings(workings: Iterable[AccountWorking]) -> bytes:
    """A figure that several accounts share is stored once."""
    figures: list[Any] = []
    places: dict[int, tuple[int, AnyFigure]] = {}  # holding the figure keeps its id its own

    def place(figure: AnyFigure) -> int:
        if id(figure) not in places:
            inputs = [place(part) for part in figure.inputs]
            places[id(figure)] = (len(figures), figure)
            label, value, measure, formula, _, section, about, source, aside = figure
            head = [freeze_text(label), _freeze_value(value), measure, formula]
            figures.append([*head, inputs, section, freeze_text(about), source, aside])
        return places[id(figure)][0]

    accounts = {
        working.account: [
            [place(amount) for amount in working.amounts],
            place(working.to_pay),
            place(working.to_receive),
            [place(day) for day in working.last_days],
        ]
        for working in workings
    }
    frozen = {"format": FORMAT, "figures": figures, "accounts": accounts}
    return zlib.compress(json_bytes(frozen))


def thaw_workings(content: bytes) -> dict[str, AccountWorking]:
    frozen = json.loads(zlib.decompress(content))
    figures: list[Any] = []
    for label, value, measure, formula, inputs, section, about, source, aside in frozen["figures"]:
        figures.append(
            Figure(
                thaw_text(label),
                _thaw_value(value),
                Measure(measure),
                formula,
                tuple(figures[place] for place in inputs),
                section,
                thaw_text(about),
                thaw_source(source) if source else None,
                aside,
            )
        )
    return {
        account: AccountWorking(
            account,
            tuple(figures[place] for place in amounts),
            figures[to_pay],
            figures[to_receive],
            tuple(figures[place] for place in days),
        )
        for account, (amounts, to_pay, to_receive, days) in frozen["accounts"].items()
    }


def _freeze_value(value: Value) -> Any:
    return [value.numerator, value.denominator] if type(value) is Fraction else value


def _thaw_value(data: Any) -> Any:
    return Fraction(*data) if isinstance(data, list) else data
