"""Faults and working of the tea desk, in words."""

from collections.abc import Iterator
from contextlib import contextmanager

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.language.rupees_india import IndianWords, indian
from sifdesk.law.working import AnyFigure
from sifdesk.tea.faults import Fault, Faults


def fault_text(fault: Fault) -> str:
    """Without its place, to stand beside its field."""
    why = indian().say(fault.why)
    if not fault.paragraph:
        return why
    return _("{why} (Tea Tariff, {paragraph})", why=why, paragraph=fault.paragraph)


@contextmanager
def refusing(file: str = "") -> Iterator[None]:
    """Turns the tariff's faults into a refusal that names the place of each."""
    try:
        yield
    except Faults as found:
        raise Refused("\n".join(_placed(fault, file) for fault in found.faults)) from found


def step_text(figure: AnyFigure, words: IndianWords) -> str:
    formula = f"{words.formula(figure)} = " if figure.formula else ""
    cited = f"  [{figure.section}]" if figure.section else ""
    return f"{words.label(figure)}: {formula}{words.quantity(figure.quantity)}{cited}"


def _placed(fault: Fault, file: str) -> str:
    lot = "" if fault.lot is None else _("lot {number}", number=fault.lot + 1)
    place = ", ".join(filter(None, (file, lot, fault.key)))
    return f"{place}: {fault_text(fault)}" if place else fault_text(fault)
