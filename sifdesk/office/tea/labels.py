"""Faults and working of the tea desk, in words."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.rupees_india import IndianWords, indian
from sifdesk.law.messages import N_
from sifdesk.law.working import AnyFigure, steps
from sifdesk.tea.crop import lot_name
from sifdesk.tea.faults import Fault, Faults
from sifdesk.tea.kinds import PLACES, Key, PolicyKind
from sifdesk.tea.proposal import Terms

UNITS = {
    PolicyKind.RUPEES: "₹",
    PolicyKind.PERCENT: "%",
    PolicyKind.KG: "kg",
    PolicyKind.KM: "km",
    PolicyKind.DAYS: N_("days"),
}


class TermsRefused(Refused):
    """Keeps the faults, so that a form can show each beside its field."""

    def __init__(self, text: str, faults: tuple[Fault, ...]) -> None:
        super().__init__(text)
        self.faults = faults


def money(paise: int) -> str:
    return indian().rupees(paise, always_cents=True)


def year_name(year: int) -> str:
    return f"{year}/{(year + 1) % 100:02d}"


def term_rows(terms: Terms, words: IndianWords) -> list[tuple[str, str]]:
    """Each term that was given, with its label."""
    return [
        (words.text(terms.label(name)), _term(terms.keys[name], value, words))
        for name, value in terms.values.items()
        if value is not False and name != "start"
    ]


def lot_title(place: int, lot: Terms, words: IndianWords) -> str:
    return words.say(lot_name(place, lot))


def _term(key: Key, value: Any, words: IndianWords) -> str:
    if isinstance(value, tuple):
        return "; ".join(_term(key, each, words) for each in value)
    if key.kind in PLACES:
        said = words.quantity(Terms({key.name: key}, {key.name: value}).figure(key.name).quantity)
        return (
            f"{said} {words.text(UNITS[key.kind])}"
            if key.kind in (PolicyKind.KM, PolicyKind.DAYS)
            else said
        )
    if key.kind == PolicyKind.CHOICE:
        return words.text(key.choices[value])
    return words.text(N_("Yes")) if value is True else str(value)


def fault_text(fault: Fault) -> str:
    """Without its place, to stand beside its field."""
    why = re.sub(r"\.\.$", ".", indian().say(fault.why))  # after "C.I.F." or "F.O.B."
    if not fault.paragraph:
        return why
    return _("{why} (Tea Tariff, {paragraph})", why=why, paragraph=fault.paragraph)


@contextmanager
def refusing(file: str = "") -> Iterator[None]:
    """Turns the tariff's faults into a refusal that names the place of each."""
    try:
        yield
    except Faults as found:
        text = "\n".join(_placed(fault, file) for fault in found.faults)
        raise TermsRefused(text, found.faults) from found


def cited_steps(amounts: Sequence[AnyFigure], *, asides: bool = True) -> list[AnyFigure]:
    """A figure from the tariff is a step of its own, before the first one that uses it."""
    shown: dict[int, AnyFigure] = {}
    for step in steps(amounts, asides=asides):
        cited = [part for part in step.inputs if part.section and not part.formula]
        shown |= {id(figure): figure for figure in (*cited, step)}
    return list((shown | {id(amount): amount for amount in amounts}).values())


def step_cells(figure: AnyFigure, words: IndianWords) -> tuple[str, str, str, str]:
    """Its label, working, result and paragraph."""
    formula = words.formula(figure) if figure.formula else ""
    return words.label(figure), formula, words.quantity(figure.quantity), figure.section


def step_text(figure: AnyFigure, words: IndianWords) -> str:
    formula = f"{words.formula(figure)} = " if figure.formula else ""
    cited = f"  [{figure.section}]" if figure.section else ""
    return f"{words.label(figure)}: {formula}{words.quantity(figure.quantity)}{cited}"


def _placed(fault: Fault, file: str) -> str:
    lot = "" if fault.lot is None else _("lot {number}", number=fault.lot + 1)
    place = ", ".join(filter(None, (file, lot, fault.key)))
    return f"{place}: {fault_text(fault)}" if place else fault_text(fault)
