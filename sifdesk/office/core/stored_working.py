"""Writes messages and working as plain JSON data, and reads them back.

The order of every list here is a stored format. It is written out field by field, so that a change
to a class cannot change what is stored.
"""

import json
import zlib
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from sifdesk.law.assessment import AccountWorking
from sifdesk.law.messages import Message
from sifdesk.law.quantities import Measure, Quantity, Value
from sifdesk.law.records import UnitKey
from sifdesk.law.working import AnyFigure, Figure, Source
from sifdesk.store.rows import json_bytes

FORMAT = 1


def freeze_value(value: Value | None) -> object:
    """Return a figure's value as JSON data. A fraction becomes its two terms."""
    return [value.numerator, value.denominator] if type(value) is Fraction else value


def thaw_value(data: Any) -> Any:
    """Read back what `freeze_value` wrote."""
    return Fraction(*data) if isinstance(data, list) else data


def freeze_text(text: Message | Quantity | str | int | None) -> object:
    """Return a message, or one of its arguments, as JSON data."""
    if isinstance(text, Message):
        arguments = {name: freeze_text(value) for name, value in text.arguments.items()}
        return [text.template, arguments]
    if isinstance(text, Quantity):
        return [freeze_value(text.value), text.measure]
    return text


def thaw_text(data: Any) -> Any:
    """Read back what `freeze_text` wrote."""
    if not isinstance(data, list):
        return data
    first, second = data
    if isinstance(second, dict):
        arguments = {name: thaw_text(value) for name, value in second.items()}
        return Message(template=first, arguments=arguments)
    return Quantity(value=thaw_value(first), measure=Measure(second))


def freeze_source(source: Source) -> object:
    """Return the source of a figure or a check as JSON data."""
    unit = source.unit
    return [
        source.book,
        source.key,
        [unit.enlarged_area, unit.insured_class, unit.account] if unit else None,
    ]


def thaw_source(data: Any) -> Source:
    """Read back what `freeze_source` wrote."""
    book, key, unit = data
    if unit:
        enlarged_area, insured_class, account = unit
        unit = UnitKey(enlarged_area=enlarged_area, insured_class=insured_class, account=account)
    return Source(book=book, key=tuple(key), unit=unit or None)


class FrozenFigures:
    """A list of figures as JSON data, in which each figure stands once, after its inputs."""

    def __init__(self) -> None:
        self.rows: list[object] = []
        self._places: dict[int, tuple[int, AnyFigure]] = {}  # a kept figure's id is never reused

    def add(self, figure: AnyFigure) -> int:
        """Add a figure and its inputs, unless it is there already, and return its place."""
        if known := self._places.get(id(figure)):
            return known[0]
        inputs = [self.add(part) for part in figure.inputs]
        place = len(self.rows)
        self._places[id(figure)] = (place, figure)
        self.rows.append(
            [
                freeze_text(figure.label),
                freeze_value(figure.value),
                figure.measure,
                figure.formula,
                inputs,
                figure.section,
                freeze_text(figure.about),
                freeze_source(figure.source) if figure.source else None,
                figure.aside,
            ]
        )
        return place


def thaw_figures(rows: Iterable[Any]) -> Sequence[Figure[Any]]:
    """Read back the rows of `FrozenFigures`, with each figure in its place."""
    figures: list[AnyFigure] = []
    for label, value, measure, formula, inputs, section, about, source, aside in rows:
        figures.append(
            Figure(
                label=thaw_text(label),
                value=thaw_value(value),
                measure=Measure(measure),
                formula=formula,
                inputs=tuple(figures[place] for place in inputs),
                section=section,
                about=thaw_text(about),
                source=thaw_source(source) if source else None,
                aside=aside,
            )
        )
    return figures


def freeze_workings(workings: Iterable[AccountWorking]) -> bytes:
    """Return the working of several accounts, compressed. A shared figure is stored once."""
    figures = FrozenFigures()
    accounts = {
        working.account: [
            [figures.add(amount) for amount in working.amounts],
            figures.add(working.to_pay),
            figures.add(working.to_receive),
            [figures.add(day) for day in working.last_days],
        ]
        for working in workings
    }
    frozen = {"format": FORMAT, "figures": figures.rows, "accounts": accounts}
    return zlib.compress(json_bytes(frozen))


def thaw_workings(content: bytes) -> dict[str, AccountWorking]:
    """Read back what `freeze_workings` wrote, by account."""
    frozen = json.loads(zlib.decompress(content))
    figures = thaw_figures(frozen["figures"])
    return {
        account: AccountWorking(
            account=account,
            amounts=tuple(figures[place] for place in amounts),
            to_pay=figures[to_pay],
            to_receive=figures[to_receive],
            last_days=tuple(figures[place] for place in days),
        )
        for account, (amounts, to_pay, to_receive, days) in frozen["accounts"].items()
    }
