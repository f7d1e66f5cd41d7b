"""The Tea Tariff's rates that come with the program, read from resources/tea."""

import tomllib
from collections.abc import Iterable, Iterator
from datetime import date
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from sifdesk.law.messages import N_, Message, message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.shipped import RESOURCES
from sifdesk.tea.faults import Fault, Faults
from sifdesk.tea.keys import CHOICES
from sifdesk.tea.rates import Rate, Rates

_BEYOND = "beyond"
_BANDS = {"km": N_("{edge} km"), "days": N_("{edge} days"), "percent": N_("{edge}%")}


class OwnRate(NamedTuple):
    """A user's percentage for a lost cell, from a day on."""

    name: str
    first_day: date
    percent: Fraction


def rates_on(day: date, own: Iterable[OwnRate] = ()) -> Rates:
    by_name: dict[str, Rate] = {}
    for name, entry in _tariff().items():
        begun = [first for first in entry["from"] if date.fromisoformat(first) <= day]
        if not begun:
            first = Quantity(min(entry["from"]), Measure.DATE)
            why = message("The tariff's rates are known from {first} on.", first=first)
            raise Faults(Fault(why, key="start"))
        by_name |= {rate.name: rate for rate in _cells(name, entry, entry["from"][max(begun)])}
    in_order = sorted(own, key=lambda rate: rate.first_day)
    return Rates(by_name).overlaid({r.name: r.percent for r in in_order if r.first_day <= day})


@cache
def _tariff() -> dict[str, Any]:
    return dict(tomllib.loads((RESOURCES / "tea" / "tariff.toml").read_text("utf-8"))["rates"])


def _cells(name: str, entry: dict[str, Any], values: str | dict[str, str]) -> Iterator[Rate]:
    cells = {"": values} if isinstance(values, str) else values
    for cell, text in cells.items():
        yield Rate(
            f"{name}.{cell}" if cell else name,
            _label(entry, cell, list(cells)),
            entry["unit"],
            entry["paragraph"],
            Fraction(text) if text else None,
            lost=not text,
            edge=Fraction(cell) if "bands" in entry and cell != _BEYOND else None,
            below=entry.get("below", False),
        )


def _label(entry: dict[str, Any], cell: str, cells: list[str]) -> Message:
    label = message(entry["label"])
    if "bands" not in entry:
        for part in filter(None, cell.split("_")):
            said = message(CHOICES[part]) if part in CHOICES else part
            label = message("{rate} ({cell})", rate=label, cell=said)
        return label
    below = entry.get("below", False)
    if cell == _BEYOND:
        cell = max((each for each in cells if each != _BEYOND), key=Fraction)
        template = N_("{rate}, from {edge}") if below else N_("{rate}, beyond {edge}")
    else:
        template = N_("{rate}, below {edge}") if below else N_("{rate}, up to {edge}")
    return message(template, rate=label, edge=message(_BANDS[entry["bands"]], edge=cell))
