"""What the Board may decide."""

from datetime import date
from enum import StrEnum
from typing import NamedTuple

from sifdesk.law.messages import N_


class DecisionKind(StrEnum):
    """The names are stored, so they never change."""

    RANKING = "ranking"
    UNRELIABLE_YEAR = "unreliable-year"
    ASSESSED_YIELD = "assessed-yield"
    MILLED_TOGETHER = "milled-together"
    IMPROVED_YIELD = "improved-yield"
    CONTROLLING_INTEREST = "controlling-interest"
    COMMON_CONTROL = "common-control"
    DESTROYED_EXTENT = "destroyed-extent"
    DESTROYED_RATE = "destroyed-rate"
    NEGLECT = "neglect"
    NEGLECT_AMOUNT = "neglect-amount"
    FORFEITURE = "forfeiture"
    WITHHELD_OWNERSHIP = "withheld-ownership"
    WITHHELD_RETURN = "withheld-return"
    WITHHELD_OFFENCE = "withheld-offence"


POWERS = {
    DecisionKind.RANKING: ("s21(3)", N_("Ranking assigned")),
    DecisionKind.UNRELIABLE_YEAR: ("s22(2)(a)", N_("Unreliable normal year")),
    DecisionKind.ASSESSED_YIELD: ("s22(2)(b)", N_("Yield assessed for want of records")),
    DecisionKind.MILLED_TOGETHER: ("s22(2A)", N_("Canes milled under another name")),
    DecisionKind.IMPROVED_YIELD: ("s22(3)", N_("Yield raised by improvements")),
    DecisionKind.CONTROLLING_INTEREST: ("s26(4)", N_("Controlling interest of a planter")),
    DecisionKind.COMMON_CONTROL: ("s26(5)", N_("Plantations under one control")),
    DecisionKind.DESTROYED_EXTENT: ("s26(7)", N_("Extent destroyed")),
    DecisionKind.DESTROYED_RATE: ("s26(7)", N_("Rate for destroyed extents")),
    DecisionKind.NEGLECT: ("s32(1)", N_("Neglect: refused or cut by a percentage")),
    DecisionKind.NEGLECT_AMOUNT: ("s32(1)", N_("Neglect: reduced to an amount")),
    DecisionKind.FORFEITURE: ("s33", N_("Forfeiture")),
    DecisionKind.WITHHELD_OWNERSHIP: ("s28(5A)", N_("Withheld: change of owner not notified")),
    DecisionKind.WITHHELD_RETURN: ("s45(4)", N_("Withheld: return not furnished")),
    DecisionKind.WITHHELD_OFFENCE: ("s53(2)", N_("Withheld: conviction for obstruction")),
}
# These delay a payment and change no amount.
CONTROL = (DecisionKind.CONTROLLING_INTEREST, DecisionKind.COMMON_CONTROL)
WITHHOLDINGS = (
    DecisionKind.WITHHELD_OWNERSHIP,
    DecisionKind.WITHHELD_RETURN,
    DecisionKind.WITHHELD_OFFENCE,
)


class Decision(NamedTuple):
    number: int
    crop_year: int
    kind: str
    reason: str
    decided_on: date
    approver: str
    account: str | None = None
    enlarged_area: str | None = None
    holding: str | None = None
    other_account: str | None = None
    controller: str | None = None
    figure: int | None = None

    @property
    def section(self) -> str:
        return POWERS[DecisionKind(self.kind)][0]

    @property
    def title(self) -> str:
        return POWERS[DecisionKind(self.kind)][1]
