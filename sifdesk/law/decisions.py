"""What the Board may decide. Each kind of decision is described here, and only here."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import NamedTuple, Self

from sifdesk.law.messages import N_
from sifdesk.law.quantities import WHOLE, Measure


class Particular(StrEnum):
    """Something that a decision may name. The values are fields of `Decision`."""

    ACCOUNT = "account"
    AREA = "enlarged_area"
    HOLDING = "holding"
    OTHER_ACCOUNT = "other_account"
    CONTROLLER = "controller"


class FigureField(NamedTuple):
    """The figure that a decision gives, with its limits in the measure's smallest unit."""

    label: str
    measure: Measure
    lowest: int
    highest: int


class Notice(NamedTuple):
    """What the insured is told. The wording is in the form "decision-notice" of each language."""

    may_appeal: bool  # to the Supreme Court, under section 52
    refuses_all: bool = False


@dataclass(frozen=True)
class Power:
    """What the Act lets the Board decide under one section, and what the decision must give."""

    section: str
    title: str
    help: str  # shown above its form
    required: tuple[Particular, ...] = ()
    optional: tuple[Particular, ...] = ()
    figure: FigureField | None = None
    notice: Notice | None = None  # None where no notice is sent
    holds_payment: bool = False  # until it is released; it then changes no amount
    cuts_compensation: bool = False  # so the account is not paid until an approved year has it
    large_planters_only: bool = False  # any account that it names must be a large planter's
    growers_only: bool = False  # any account that it names must be a planter's or a métayer's


_ACCOUNT, _AREA, _HOLDING = Particular.ACCOUNT, Particular.AREA, Particular.HOLDING
_UNIT_HELP = N_("Leave the account empty for the area's growing unit.")
_WITHHELD_HELP = N_(
    "The account's compensation for this crop year stays unpaid until the Board releases it."
)


class DecisionKind(StrEnum):
    """Each member is the name under which it is stored, which never changes, and its `power`."""

    power: Power

    def __new__(cls, stored_name: str, power: Power | None = None) -> Self:
        # The default only lets mypy accept a look-up, such as DecisionKind("neglect").
        if power is None:
            raise TypeError(f"The kind of decision {stored_name!r} needs a Power")
        member = str.__new__(cls, stored_name)
        member._value_, member.power = stored_name, power
        return member

    RANKING = (
        "ranking",
        Power(
            "s21(3)",
            N_("Ranking assigned"),
            help=N_("Name a large planter or a miller. For a growing unit, give its area instead."),
            optional=(_AREA, _ACCOUNT),
            figure=FigureField(N_("Ranking"), Measure.RANKING, 50, 150),
        ),
    )
    UNRELIABLE_YEAR = (
        "unreliable-year",
        Power(
            "s22(2)(a)",
            N_("Unreliable normal year"),
            help=_UNIT_HELP,
            required=(_AREA,),
            optional=(_ACCOUNT,),
            figure=FigureField(N_("Unreliable year"), Measure.YEAR, 1900, 2200),
            large_planters_only=True,
        ),
    )
    ASSESSED_YIELD = (
        "assessed-yield",
        Power(
            "s22(2)(b)",
            N_("Yield assessed for want of records"),
            help=_UNIT_HELP,
            required=(_AREA,),
            optional=(_ACCOUNT,),
            figure=FigureField(N_("Sugar yield"), Measure.YIELD, 1, 30_000),
            large_planters_only=True,
        ),
    )
    MILLED_TOGETHER = (
        "milled-together",
        Power(
            "s22(2A)",
            N_("Canes milled under another name"),
            help=N_(
                "The two planters share their insurable sugar in proportion to the sugar accrued "
                "to each."
            ),
            required=(_AREA, _ACCOUNT, Particular.OTHER_ACCOUNT),
            large_planters_only=True,
        ),
    )
    IMPROVED_YIELD = (
        "improved-yield",
        Power(
            "s22(3)",
            N_("Yield raised by improvements"),
            help=_UNIT_HELP,
            required=(_AREA,),
            optional=(_ACCOUNT,),
            figure=FigureField(N_("Latest normal years used"), Measure.COUNT, 1, 2),
            large_planters_only=True,
        ),
    )
    CONTROLLING_INTEREST = (
        "controlling-interest",
        Power(
            "s26(4)",
            N_("Controlling interest of a planter"),
            help=N_(
                "The other planter controls this account's land, and receives its compensation."
            ),
            required=(_AREA, _ACCOUNT, Particular.OTHER_ACCOUNT),
            cuts_compensation=True,
        ),
    )
    COMMON_CONTROL = (
        "common-control",
        Power(
            "s26(5)",
            N_("Plantations under one control"),
            help=N_("Record one decision for each account, naming the same controller in each."),
            required=(_AREA, _ACCOUNT, Particular.CONTROLLER),
        ),
    )
    DESTROYED_EXTENT = (
        "destroyed-extent",
        Power(
            "s26(7)",
            N_("Extent destroyed"),
            help=N_(
                "The destroyed extent is compensated at the rate that the Board records for the "
                "area."
            ),
            required=(_HOLDING,),
            figure=FigureField(N_("Extent destroyed"), Measure.HECTARES, 1, 10**12),
        ),
    )
    DESTROYED_RATE = (
        "destroyed-rate",
        Power(
            "s26(7)",
            N_("Rate for destroyed extents"),
            help=N_("Cite the Minister's approval in the reason."),
            required=(_AREA,),
            figure=FigureField(N_("Rate a tonne of sugar"), Measure.RUPEES, 1, 10**8),
        ),
    )
    NEGLECT = (
        "neglect",
        Power(
            "s32(1)",
            N_("Neglect: refused or cut by a percentage"),
            help=N_(
                "Enter 100% to refuse all compensation. If you name a holding, the account's "
                "other holdings are not affected."
            ),
            required=(_AREA, _ACCOUNT),
            optional=(_HOLDING,),
            figure=FigureField(N_("Cut"), Measure.PERCENT, 1, WHOLE),
            notice=Notice(may_appeal=True),
            cuts_compensation=True,
        ),
    )
    NEGLECT_AMOUNT = (
        "neglect-amount",
        Power(
            "s32(1)",
            N_("Neglect: reduced to an amount"),
            help=N_("Enter the most that may be paid on this account's land in the area."),
            required=(_AREA, _ACCOUNT),
            figure=FigureField(N_("Reduced to"), Measure.RUPEES, 0, 10**12),
            notice=Notice(may_appeal=True),
            cuts_compensation=True,
        ),
    )
    FORFEITURE = (
        "forfeiture",
        Power(
            "s33",
            N_("Forfeiture"),
            help=N_("The account gets nothing that crop year, in any area or for any fire."),
            required=(_ACCOUNT,),
            notice=Notice(may_appeal=True, refuses_all=True),
            cuts_compensation=True,
            growers_only=True,
        ),
    )
    WITHHELD_OWNERSHIP = (
        "withheld-ownership",
        Power(
            "s28(5A)",
            N_("Withheld: change of owner not notified"),
            help=_WITHHELD_HELP,
            required=(_ACCOUNT,),
            notice=Notice(may_appeal=False),
            holds_payment=True,
        ),
    )
    WITHHELD_RETURN = (
        "withheld-return",
        Power(
            "s45(4)",
            N_("Withheld: return not furnished"),
            help=_WITHHELD_HELP,
            required=(_ACCOUNT,),
            notice=Notice(may_appeal=False),
            holds_payment=True,
        ),
    )
    WITHHELD_OFFENCE = (
        "withheld-offence",
        Power(
            "s53(2)",
            N_("Withheld: conviction for obstruction"),
            help=_WITHHELD_HELP,
            required=(_ACCOUNT,),
            notice=Notice(may_appeal=True),
            holds_payment=True,
            growers_only=True,
        ),
    )


def kinds_that_hold_payment() -> list[DecisionKind]:
    return [kind for kind in DecisionKind if kind.power.holds_payment]


def kinds_that_cut_compensation() -> list[DecisionKind]:
    return [kind for kind in DecisionKind if kind.power.cuts_compensation]


CONTROL = (DecisionKind.CONTROLLING_INTEREST, DecisionKind.COMMON_CONTROL)  # these pool land


class Decision(NamedTuple):
    """A decision as the assessment reads it. Fingerprints depend on the order of its fields."""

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
    def power(self) -> Power:
        return DecisionKind(self.kind).power

    @property
    def section(self) -> str:
        return self.power.section

    @property
    def title(self) -> str:
        return self.power.title
