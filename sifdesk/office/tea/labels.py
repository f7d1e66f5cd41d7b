"""Puts the tea desk's amounts, terms, faults and working into words."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.rupees_india import IndianWords, indian
from sifdesk.law.messages import N_
from sifdesk.law.working import AnyFigure, steps
from sifdesk.office.core.validation import refuse_field
from sifdesk.tea.crop import lot_name
from sifdesk.tea.faults import Fault, Faults
from sifdesk.tea.kinds import PLACES, Key, ValueKind
from sifdesk.tea.proposal import Terms

UNITS = {
    ValueKind.RUPEES: "₹",
    ValueKind.PERCENT: "%",
    ValueKind.KG: "kg",
    ValueKind.KM: "km",
    ValueKind.DAYS: N_("days"),
}


class TermsRefused(Refused):
    """A refusal that keeps its faults, so that a form can show each beside its field."""

    def __init__(self, text: str, faults: tuple[Fault, ...]) -> None:
        super().__init__(text)
        self.faults = faults


def money(paise: int) -> str:
    """Write an amount in Indian rupees and paise."""
    return indian().rupees(paise, always_cents=True)


def check_amount(amount: int, most: int) -> None:
    """Refuse a payment of nothing, or of more than `most`."""
    if not 0 < amount <= most:
        refuse_field("amount", _("Give an amount above zero and up to {most}.", most=money(most)))


def year_name(year: int) -> str:
    """Write the policy year that starts in 2020 as 2020/21."""
    return f"{year}/{(year + 1) % 100:02d}"


def term_rows(terms: Terms, words: IndianWords) -> list[tuple[str, str]]:
    """Return the label and the value of each term that was given."""
    return [
        (words.text(terms.label(name)), _term(terms.keys[name], value, words))
        for name, value in terms.values.items()
        if value is not False and name != "start"
    ]


def lot_title(place: int, lot: Terms, words: IndianWords) -> str:
    return words.say(lot_name(place, lot))


def _term(key: Key, value: object, words: IndianWords) -> str:
    if isinstance(value, tuple):
        return "; ".join(_term(key, each, words) for each in value)
    if key.kind in PLACES:
        text = words.quantity(Terms({key.name: key}, {key.name: value}).figure(key.name).quantity)
        return (
            f"{text} {words.text(UNITS[key.kind])}"
            if key.kind in (ValueKind.KM, ValueKind.DAYS)
            else text
        )
    if key.kind == ValueKind.CHOICE:
        return words.text(key.choices[str(value)])
    return words.text(N_("Yes")) if value is True else str(value)


def fault_text(fault: Fault) -> str:
    """Word a fault without naming its place, to stand beside its field."""
    why = re.sub(r"\.\.$", ".", indian().say(fault.why))  # after "C.I.F." or "F.O.B."
    if not fault.paragraph:
        return why
    return _("{why} (Tea Tariff, {paragraph})", why=why, paragraph=fault.paragraph)


@contextmanager
def refusing(file: str = "") -> Iterator[None]:
    """Turn the tariff's faults into a refusal that names the place of each."""
    try:
        yield
    except Faults as found:
        text = "\n".join(_with_place(fault, file) for fault in found.faults)
        raise TermsRefused(text, found.faults) from found


def cited_steps(amounts: Sequence[AnyFigure], *, asides: bool = True) -> list[AnyFigure]:
    """Return the steps behind these amounts, with each figure of the tariff as a step too.

    Such a figure comes just before the first step that uses it.
    """
    shown: dict[int, AnyFigure] = {}
    for step in steps(amounts, asides=asides):
        cited = [part for part in step.inputs if part.section and not part.formula]
        shown |= {id(figure): figure for figure in (*cited, step)}
    return list((shown | {id(amount): amount for amount in amounts}).values())


def step_cells(figure: AnyFigure, words: IndianWords) -> tuple[str, str, str, str]:
    """Return a step's label, working, result and paragraph."""
    formula = words.formula(figure) if figure.formula else ""
    return words.label(figure), formula, words.quantity(figure.quantity), figure.section


def step_text(figure: AnyFigure, words: IndianWords) -> str:
    """Write a step on one line."""
    formula = f"{words.formula(figure)} = " if figure.formula else ""
    cited = f"  [{figure.section}]" if figure.section else ""
    return f"{words.label(figure)}: {formula}{words.quantity(figure.quantity)}{cited}"


def _with_place(fault: Fault, file: str) -> str:
    lot = "" if fault.lot is None else _("lot {number}", number=fault.lot + 1)
    place = ", ".join(filter(None, (file, lot, fault.key)))
    return f"{place}: {fault_text(fault)}" if place else fault_text(fault)
