"""A policy's rates and working as they are stored, so that no later release changes them."""

import json
from collections.abc import Sequence
from dataclasses import fields
from fractions import Fraction
from typing import Any

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import Message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.working import AnyFigure, Figure
from sifdesk.store.rows import as_json
from sifdesk.tea.rates import Rate, Rates

VERSION = 1


def stored(**content: Any) -> str:
    return as_json({"version": VERSION, **content})


def restored(text: str | bytes) -> dict[str, Any]:
    content: dict[str, Any] = json.loads(text)
    if content.pop("version") != VERSION:
        raise Refused(_("This policy was stored by a newer release of sifdesk."))
    return content


def freeze_rates(rates: Rates) -> bytes:
    cells = [
        {field.name: _plain(getattr(rate, field.name)) for field in fields(rate)}
        for rate in rates.by_name.values()
    ]
    return stored(rates=cells).encode()


def thaw_rates(content: bytes) -> Rates:
    cells = (
        Rate(**{name: _rich(value) for name, value in cell.items()})
        for cell in restored(content)["rates"]
    )
    return Rates({rate.name: rate for rate in cells})


def freeze_working(amounts: Sequence[AnyFigure]) -> bytes:
    """Each figure once, after its inputs, which it names by their places."""
    places: dict[int, int] = {}
    rows: list[list[Any]] = []

    def place(figure: AnyFigure) -> int:
        if id(figure) not in places:
            inputs = [place(part) for part in figure.inputs]
            places[id(figure)] = len(rows)
            label, value = _plain(figure.label), _plain(figure.value)
            cited = (figure.section, _plain(figure.about))
            rows.append([label, value, figure.measure, figure.formula, inputs, *cited])
        return places[id(figure)]

    return stored(amounts=[place(amount) for amount in amounts], figures=rows).encode()


def thaw_working(content: bytes) -> list[AnyFigure]:
    working = restored(content)
    figures: list[AnyFigure] = []
    for label, value, measure, formula, places, section, about in working["figures"]:
        inputs = tuple(figures[at] for at in places)
        figures.append(
            Figure(
                _rich(label), _rich(value), Measure(measure), formula, inputs, section, _rich(about)
            )
        )
    return [figures[at] for at in working["amounts"]]


def _plain(value: Any) -> Any:
    if isinstance(value, Fraction):
        return {"fraction": str(value)}
    if isinstance(value, Message):
        return {"say": value.template, "with": {k: _plain(v) for k, v in value.arguments.items()}}
    if isinstance(value, Quantity):
        return {"quantity": _plain(value.value), "measure": value.measure}
    return value


def _rich(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    if "fraction" in value:
        return Fraction(value["fraction"])
    if "say" in value:
        return Message(value["say"], {k: _rich(v) for k, v in value["with"].items()})
    return Quantity(_rich(value["quantity"]), Measure(value["measure"]))
