"""Section I, paragraph 2: which tea has an agreed value, and which a provisional one."""

from enum import StrEnum

from sifdesk.tea.keys import ABROAD
from sifdesk.tea.proposal import Terms


class Head(StrEnum):
    """A head of the valuation clause. Each has one value a kilogram, except C.I.F. sales."""

    AGREED = "agreed"  # A.1 and B
    PROVISIONAL = "provisional"  # A.2 and C
    CIF = "cif"  # A.2(b) and B: by each contract, and adjusted like a provisional value
    WASTE = "waste"  # D

    @property
    def is_provisional(self) -> bool:
        return self in (Head.PROVISIONAL, Head.CIF)


def head_of(lot: Terms, option: str) -> Head:
    """Return the head under which a lot is valued, under option A, B or C."""
    if lot["waste"]:
        return Head.WASTE
    if option == "C":
        return Head.PROVISIONAL
    if lot["cif_value_per_kg"]:
        return Head.CIF
    return Head.PROVISIONAL if option == "A" and lot["to"] in ABROAD else Head.AGREED
