"""What each kind of decision must name, whether it is recorded here or imported."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from sifdesk.language import _
from sifdesk.law.decisions import DecisionKind
from sifdesk.law.messages import N_
from sifdesk.law.quantities import RUPEE, WHOLE, Measure, Quantity


class Scale(NamedTuple):
    """What a decision's figure counts."""

    label: str
    measure: Measure
    lowest: int
    highest: int


class DecisionFields(NamedTuple):
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    figure: Scale | None = None


ACCOUNT, AREA, HOLDING = "account", "enlarged_area", "holding"
OTHER, CONTROLLER = "other_account", "controller"

NEEDS = {
    DecisionKind.RANKING: DecisionFields(
        (), (AREA, ACCOUNT), Scale(N_("Ranking"), Measure.RANKING, 50, 150)
    ),
    DecisionKind.UNRELIABLE_YEAR: DecisionFields(
        (AREA,), (ACCOUNT,), Scale(N_("Unreliable year"), Measure.YEAR, 1900, 2200)
    ),
    DecisionKind.ASSESSED_YIELD: DecisionFields(
        (AREA,), (ACCOUNT,), Scale(N_("Sugar yield"), Measure.YIELD, 1, 30_000)
    ),
    DecisionKind.MILLED_TOGETHER: DecisionFields((AREA, ACCOUNT, OTHER)),
    DecisionKind.IMPROVED_YIELD: DecisionFields(
        (AREA,), (ACCOUNT,), Scale(N_("Latest normal years used"), Measure.COUNT, 1, 2)
    ),
    DecisionKind.CONTROLLING_INTEREST: DecisionFields((AREA, ACCOUNT, OTHER)),
    DecisionKind.COMMON_CONTROL: DecisionFields((AREA, ACCOUNT, CONTROLLER)),
    DecisionKind.DESTROYED_EXTENT: DecisionFields(
        (HOLDING,), (), Scale(N_("Extent destroyed"), Measure.HECTARES, 1, 10**12)
    ),
    DecisionKind.DESTROYED_RATE: DecisionFields(
        (AREA,), (), Scale(N_("Rate a tonne of sugar"), Measure.RUPEES, 1, 10**8)
    ),
    DecisionKind.NEGLECT: DecisionFields(
        (AREA, ACCOUNT), (HOLDING,), Scale(N_("Cut"), Measure.PERCENT, 1, WHOLE)
    ),
    DecisionKind.NEGLECT_AMOUNT: DecisionFields(
        (AREA, ACCOUNT), (), Scale(N_("Reduced to"), Measure.RUPEES, 0, 10**12)
    ),
    DecisionKind.FORFEITURE: DecisionFields((ACCOUNT,)),
    DecisionKind.WITHHELD_OWNERSHIP: DecisionFields((ACCOUNT,)),
    DecisionKind.WITHHELD_RETURN: DecisionFields((ACCOUNT,)),
    DecisionKind.WITHHELD_OFFENCE: DecisionFields((ACCOUNT,)),
}
# In the book, a figure stands in the column of its own unit.
FIGURES = {
    Measure.RANKING: "ranking",
    Measure.YEAR: "unreliable_year",
    Measure.YIELD: "sugar_yield",
    Measure.COUNT: "years_used",
    Measure.HECTARES: "area",
    Measure.RUPEES: "amount",
    Measure.PERCENT: "cut",
}
Faults = Iterator[tuple[str, str]]


def figure_column(kind: str) -> str | None:
    scale = NEEDS[DecisionKind(kind)].figure
    return FIGURES[scale.measure] if scale else None


def figure_of(row: Any) -> tuple[int | None]:
    column = figure_column(row.kind)
    return (getattr(row, column) if column else None,)


def figure_fault(kind: str, crop_year: int, figure: int | None) -> str | None:
    scale = NEEDS[DecisionKind(kind)].figure
    if scale is None:
        return None if figure is None else _("This kind of decision does not use it.")
    if figure is None or not scale.lowest <= figure <= scale.highest:
        lowest, highest = (Quantity(end, scale.measure) for end in (scale.lowest, scale.highest))
        return _("Give a figure from {lowest} to {highest}.", lowest=lowest, highest=highest)
    if kind == DecisionKind.NEGLECT_AMOUNT and figure % RUPEE:
        return _("Compensation is in whole rupees (s26(3)).")
    if kind == DecisionKind.UNRELIABLE_YEAR and figure >= crop_year:
        return _("A normal year comes before the crop year.")
    return None


def naming_faults(row: Any) -> Faults:
    needs = NEEDS[DecisionKind(row.kind)]
    used = {*needs.required, *needs.optional}
    used |= {ACCOUNT, AREA} if HOLDING in used else set()
    for name in (ACCOUNT, AREA, HOLDING, OTHER, CONTROLLER):
        if getattr(row, name) and name not in used:
            yield name, _("This kind of decision does not use it.")
        elif name in needs.required and not getattr(row, name):
            yield name, _("This must be filled in.")
    if row.kind == DecisionKind.RANKING and bool(row.account) == bool(row.enlarged_area):
        yield ACCOUNT, _("Name an account, or the area of a growing unit, but not both.")
    if row.account and row.account == row.other_account:
        yield OTHER, _("The two accounts must differ.")


def row_faults(row: Any) -> Faults:
    """The rule of the book."""
    yield from naming_faults(row)
    own = figure_column(row.kind)
    for name in FIGURES.values():
        if name != own and getattr(row, name) is not None:
            yield name, _("This kind of decision does not use it.")
    if own and (why := figure_fault(row.kind, row.crop_year, getattr(row, own))):
        yield own, why
    ending = {name: getattr(row, name) for name in ("ended_on", "ended_by", "end_reason")}
    for name, value in ending.items():
        if any(ending.values()) and not value:
            yield name, _("This must be filled in.")
    if row.ended_on and row.ended_on < row.decided_on:
        day = Quantity(row.decided_on, Measure.DATE)
        yield "ended_on", _("a date on or after {day}", day=day)
