"""The Tea Tariff's rates that come with the program, read from resources/tea."""

import tomllib
from collections.abc import Iterable, Iterator
from datetime import date
from fractions import Fraction
from functools import cache
from typing import NamedTuple, NotRequired, TypedDict

from sifdesk.law.messages import N_, Message, message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.shipped import RESOURCES
from sifdesk.tea.faults import Fault, Faults
from sifdesk.tea.keys import CHOICES
from sifdesk.tea.rates import Rate, Rates

_BEYOND = "beyond"
_BANDS = {"km": N_("{edge} km"), "days": N_("{edge} days"), "percent": N_("{edge}%")}


class EnteredRate(NamedTuple):
    """A user's percentage for a lost cell, from a day on."""

    name: str
    first_day: date
    percent: Fraction


# One [rates.name] of tariff.toml. Under "from", each first day has a figure or a table of cells.
_TariffRate = TypedDict(
    "_TariffRate",
    {
        "label": str,
        "unit": str,
        "paragraph": str,
        "bands": NotRequired[str],
        "below": NotRequired[bool],
        "from": dict[str, str | dict[str, str]],
    },
)


def rates_on(day: date, own: Iterable[EnteredRate] = ()) -> Rates:
    """Return the tariff's rates in force on a day, with the user's own in its lost cells."""
    by_name: dict[str, Rate] = {}
    for name, rate_table in _tariff().items():
        begun = [first for first in rate_table["from"] if date.fromisoformat(first) <= day]
        if not begun:
            first = Quantity(min(rate_table["from"]), Measure.DATE)
            why = message("The tariff's rates are known from {first} on.", first=first)
            raise Faults(Fault(why, key="start"))
        by_name |= {
            rate.name: rate for rate in _cells(name, rate_table, rate_table["from"][max(begun)])
        }
    in_order = sorted(own, key=lambda rate: rate.first_day)
    return Rates(by_name).with_entered({r.name: r.percent for r in in_order if r.first_day <= day})


@cache
def _tariff() -> dict[str, _TariffRate]:
    return dict(tomllib.loads((RESOURCES / "tea" / "tariff.toml").read_text("utf-8"))["rates"])


def _cells(name: str, rate_table: _TariffRate, values: str | dict[str, str]) -> Iterator[Rate]:
    cells = {"": values} if isinstance(values, str) else values
    for cell, text in cells.items():
        yield Rate(
            f"{name}.{cell}" if cell else name,
            _label(rate_table, cell, list(cells)),
            rate_table["unit"],
            rate_table["paragraph"],
            Fraction(text) if text else None,
            lost=not text,
            edge=Fraction(cell) if "bands" in rate_table and cell != _BEYOND else None,
            below=rate_table.get("below", False),
        )


def _label(rate_table: _TariffRate, cell: str, cells: list[str]) -> Message:
    label = message(rate_table["label"])
    if "bands" not in rate_table:
        for part in filter(None, cell.split("_")):
            choice = message(CHOICES[part]) if part in CHOICES else part
            label = message("{rate} ({cell})", rate=label, cell=choice)
        return label
    below = rate_table.get("below", False)
    if cell == _BEYOND:
        cell = max((each for each in cells if each != _BEYOND), key=Fraction)
        template = N_("{rate}, from {edge}") if below else N_("{rate}, beyond {edge}")
    else:
        template = N_("{rate}, below {edge}") if below else N_("{rate}, up to {edge}")
    return message(template, rate=label, edge=message(_BANDS[rate_table["bands"]], edge=cell))
