"""Writes a policy's rates and working as attachments, so that no later release changes them.

Version 2 writes figures and messages as the Fund's working does. Version 1 had its own notation
for them, and is converted as it is read. Every name in quotation marks here is a stored format.
"""

import json
from collections.abc import Sequence
from fractions import Fraction

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.working import AnyFigure
from sifdesk.office.core.stored_working import (
    FrozenFigures,
    freeze_text,
    freeze_value,
    thaw_figures,
    thaw_text,
    thaw_value,
)
from sifdesk.store.rows import json_bytes
from sifdesk.tea.rates import Rate, Rates

VERSION = 2


def check_version(version: int, newest: int) -> None:
    """Refuse a part of a policy whose format this release does not know."""
    if not 1 <= version <= newest:
        raise Refused(_("This policy was stored by a newer release of sifdesk."))


def freeze_rates(rates: Rates) -> bytes:
    """Return the rates that a policy was quoted on, as an attachment."""
    cells = [
        {
            "name": rate.name,
            "label": freeze_text(rate.label),
            "unit": rate.unit,
            "paragraph": rate.paragraph,
            "value": freeze_value(rate.value),
            "lost": rate.lost,
            "edge": freeze_value(rate.edge),
            "below": rate.below,
        }
        for rate in rates.by_name.values()
    ]
    return json_bytes({"version": VERSION, "rates": cells})


def thaw_rates(content: bytes) -> Rates:
    """Read back what `freeze_rates` wrote, in either version."""
    stored = json.loads(content)
    check_version(stored["version"], VERSION)
    cells = stored["rates"]
    if stored["version"] == 1:
        cells = [{name: _from_version_1(value) for name, value in c.items()} for c in cells]
    rates = (
        Rate(
            name=cell["name"],
            label=thaw_text(cell["label"]),
            unit=cell["unit"],
            paragraph=cell["paragraph"],
            value=thaw_value(cell["value"]),
            lost=cell["lost"],
            edge=thaw_value(cell["edge"]),
            below=cell["below"],
        )
        for cell in cells
    )
    return Rates({rate.name: rate for rate in rates})


def freeze_working(amounts: Sequence[AnyFigure]) -> bytes:
    """Return these amounts and every step behind them, as an attachment."""
    figures = FrozenFigures()
    places = [figures.add(amount) for amount in amounts]
    return json_bytes({"version": VERSION, "amounts": places, "figures": figures.rows})


def thaw_working(content: bytes) -> list[AnyFigure]:
    """Read back the amounts that `freeze_working` wrote, in either version."""
    stored = json.loads(content)
    check_version(stored["version"], VERSION)
    rows = stored["figures"]
    if stored["version"] == 1:  # its rows end before the source and the aside
        rows = [[*map(_from_version_1, row), None, False] for row in rows]
    figures = thaw_figures(rows)
    return [figures[place] for place in stored["amounts"]]


def _from_version_1(data: object) -> object:
    """Rewrite a fraction, a message or a quantity of version 1 as version 2 has it."""
    match data:
        case {"fraction": str(fraction)}:
            return freeze_value(Fraction(fraction))
        case {"say": template, "with": dict(arguments)}:
            return [template, {name: _from_version_1(value) for name, value in arguments.items()}]
        case {"quantity": value, "measure": measure}:
            return [_from_version_1(value), measure]
    return data
