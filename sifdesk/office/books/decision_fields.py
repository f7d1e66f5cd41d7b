"""Checks that a decision gives what its kind needs, whether it is typed or imported."""

from sifdesk.language import _
from sifdesk.law.decisions import Decision, DecisionKind, Particular
from sifdesk.law.quantities import RUPEE, Measure, Quantity
from sifdesk.office.core.columns import Faults
from sifdesk.store.schema import from_stored
from sifdesk.store.tables.decisions import (
    BoardDecision,
)

# In the book, a figure stands in the column of its own unit.
FIGURE_COLUMNS = {
    Measure.RANKING: "ranking",
    Measure.YEAR: "unreliable_year",
    Measure.YIELD: "sugar_yield",
    Measure.COUNT: "years_used",
    Measure.HECTARES: "area",
    Measure.RUPEES: "amount",
    Measure.PERCENT: "cut",
}


def figure_column(kind: DecisionKind) -> str | None:
    """Return the column of the book that holds this kind's figure, if it has one."""
    figure = kind.power.figure
    return FIGURE_COLUMNS[figure.measure] if figure else None


def as_book_record(decision: Decision) -> BoardDecision:
    """Return a decision as the book stores it, with its figure in the column of its unit."""
    column = figure_column(DecisionKind(decision.kind))
    figure = {column: decision.figure} if column else {}
    return from_stored(BoardDecision, decision._asdict() | figure)


def as_decision(record: BoardDecision) -> Decision:
    """Return a stored decision as the law reads it."""
    return from_stored(Decision, vars(record))


def figure_of(record: BoardDecision) -> int | None:
    """Return the figure that stands in the column which the decision's kind uses."""
    column = figure_column(record.kind)
    return _figures(record)[column] if column else None


def _figures(record: BoardDecision) -> dict[str, int | None]:
    cells = vars(record)
    return {column: cells[column] for column in FIGURE_COLUMNS.values()}


def figure_fault(kind: DecisionKind, crop_year: int, figure: int | None) -> str | None:
    """Return what is wrong with a decision's figure, or None if nothing is."""
    field = kind.power.figure
    if field is None:
        return None if figure is None else _("Leave this empty for this kind of decision.")
    if figure is None or not field.lowest <= figure <= field.highest:
        lowest, highest = (Quantity(end, field.measure) for end in (field.lowest, field.highest))
        return _("Give a figure from {lowest} to {highest}.", lowest=lowest, highest=highest)
    if kind == DecisionKind.NEGLECT_AMOUNT and figure % RUPEE:
        return _("Compensation is in whole rupees (s26(3)).")
    if kind == DecisionKind.UNRELIABLE_YEAR and figure >= crop_year:
        return _("A normal year must be earlier than the crop year.")
    return None


def particulars_faults(decision: Decision | BoardDecision) -> Faults:
    """Find what a decision must name and does not, and what it names and must not."""
    power = DecisionKind(decision.kind).power
    used = {*power.required, *power.optional}
    if Particular.HOLDING in used:
        used |= {Particular.ACCOUNT, Particular.AREA}
    given = {
        Particular.ACCOUNT: decision.account,
        Particular.AREA: decision.enlarged_area,
        Particular.HOLDING: decision.holding,
        Particular.OTHER_ACCOUNT: decision.other_account,
        Particular.CONTROLLER: decision.controller,
    }
    for particular, value in given.items():
        if value and particular not in used:
            yield particular, _("Leave this empty for this kind of decision.")
        elif particular in power.required and not value:
            yield particular, _("This must be filled in.")
    if decision.kind == DecisionKind.RANKING and bool(decision.account) == bool(
        decision.enlarged_area
    ):
        yield (
            Particular.ACCOUNT,
            _("Choose either an account or the area of a growing unit, but not both."),
        )
    if decision.account and decision.account == decision.other_account:
        yield Particular.OTHER_ACCOUNT, _("The two accounts must differ.")


def row_faults(record: BoardDecision) -> Faults:
    """Find what is wrong across the cells of one row of the book."""
    yield from particulars_faults(record)
    own = figure_column(record.kind)
    for column, figure in _figures(record).items():
        if column != own and figure is not None:
            yield column, _("Leave this empty for this kind of decision.")
    if own and (why := figure_fault(record.kind, record.crop_year, figure_of(record))):
        yield own, why
    ending = {
        "ended_on": record.ended_on,
        "ended_by": record.ended_by,
        "end_reason": record.end_reason,
    }
    for field, value in ending.items():
        if any(ending.values()) and not value:
            yield field, _("This must be filled in.")
    if record.ended_on and record.ended_on < record.decided_on:
        day = Quantity(record.decided_on.isoformat(), Measure.DATE)
        yield "ended_on", _("a date on or after {day}", day=day)
