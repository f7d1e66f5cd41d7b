"""The fields of an outlook's assumptions, their limits, and the set that the office keeps."""

from collections.abc import Iterable
from dataclasses import replace

from sifdesk.language import _
from sifdesk.law.estimate import HIGHEST_HARVEST
from sifdesk.law.messages import N_
from sifdesk.law.quantities import RUPEE, Measure
from sifdesk.office.core.columns import (
    Column,
    Kind,
    choice_column,
    number_column,
    optional,
    year_column,
)
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import BadRows, Problem
from sifdesk.store.records import get
from sifdesk.store.tables.outlook import Assumptions, HistorySource, Method, Reform

MOST_PATHS, MOST_YEARS = 100_000, 100
_MOST_MONEY, _STEEPEST, _MOST_INTEREST = 10**12 * RUPEE, 1_000, 2_000


class BadAssumptions(BadRows):
    """A refusal whose problems each name a field, so that a command can name its flag."""

    def __str__(self) -> str:
        return " ".join(dict.fromkeys(problem.expected for problem in self.problems))


def refuse_assumption(field: str, why: str) -> BadAssumptions:
    return BadAssumptions([Problem("", None, field, None, why)])


def figure_field(name: str, label: str, measure: Measure, lowest: int, highest: int) -> Column:
    """Make an optional figure. Unlike a book's percentages, these may pass 100%."""
    return replace(optional(number_column(name, label, measure, lowest)), highest=highest)


TREATY = (
    figure_field("retention", N_("Treaty: retention"), Measure.RUPEES, 0, _MOST_MONEY),
    figure_field("treaty_limit", N_("Treaty: limit"), Measure.RUPEES, 0, _MOST_MONEY),
    figure_field("treaty_premium", N_("Treaty: premium"), Measure.RUPEES, 0, _MOST_MONEY),
)
_SOURCES = {HistorySource.OWN: N_("The office's records"), HistorySource.IMPORTED: N_("Imported")}
_METHODS = {Method.DRAW: N_("Draw at random"), Method.REPLAY: N_("Replay in order")}
FIELDS = (
    optional(choice_column("history", N_("Past harvests"), _SOURCES)),
    choice_column("method", N_("Method"), _METHODS),
    figure_field("lost_value", N_("Missing value rates"), Measure.PERCENT, 1, 10_000),
    figure_field(
        "opening", N_("Opening balance of the fund"), Measure.RUPEES, -_MOST_MONEY, _MOST_MONEY
    ),
    figure_field("area_trend", N_("Yearly change in area"), Measure.PERCENT, -_STEEPEST, _STEEPEST),
    figure_field(
        "price_trend", N_("Yearly change in price"), Measure.PERCENT, -_STEEPEST, _STEEPEST
    ),
    figure_field("interest", N_("Yearly interest"), Measure.PERCENT, 0, _MOST_INTEREST),
    figure_field("expenses", N_("Yearly expenses"), Measure.RUPEES, 0, _MOST_MONEY),
    figure_field("bad_years", N_("Bad years in a row"), Measure.COUNT, 0, MOST_YEARS),
    optional(year_column("bad_from", N_("First bad year"))),
    figure_field("bad_harvest", N_("Harvest in a bad year"), Measure.PERCENT, 0, HIGHEST_HARVEST),
    *TREATY,
    number_column("years", N_("Years ahead"), Measure.COUNT, 1, MOST_YEARS),
    number_column("paths", N_("Simulations"), Measure.COUNT, 1, MOST_PATHS),
    number_column("seed", N_("Seed"), Measure.COUNT, 0, 2**32 - 1),
)
SHORT_UNDER = number_column("under", N_("Chance of running short"), Measure.PERCENT, 1)


def check_figures(record: Assumptions | Reform, fields: Iterable[Column]) -> None:
    """Refuse a figure outside its limits, and a treaty that lacks one of its three terms."""
    faults = {}
    for field in fields:
        value = getattr(record, field.field)
        if (
            field.kind is Kind.NUMBER
            and value is not None
            and not field.lowest <= value <= field.highest
        ):
            faults[field.field] = _(
                "This must be from {lowest} to {highest}.",
                lowest=field.shown(field.lowest),
                highest=field.shown(field.highest),
            )
    lacking = [term.field for term in TREATY if getattr(record, term.field) is None]
    if len(lacking) < len(TREATY):
        faults |= dict.fromkeys(lacking, _("A treaty needs a retention, a limit and a premium."))
    if faults:
        raise BadAssumptions([Problem("", None, name, None, why) for name, why in faults.items()])


def check_assumptions(assumed: Assumptions) -> None:
    check_figures(assumed, FIELDS)
    if not assumed.bad_years and (assumed.bad_from or assumed.bad_harvest is not None):
        raise refuse_assumption("bad_years", _("Say how many bad years there are."))


def kept_assumptions(office: Office) -> Assumptions:
    """Return the assumptions that the office keeps, or the usual ones if it keeps none."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return get(connection, Assumptions, 1) or Assumptions()


def keep_assumptions(office: Office, assumed: Assumptions) -> None:
    """Keep the assumptions that the Outlook opens with and the Board's paper uses."""
    check_assumptions(assumed)
    with office.changing(Right.ASSESS, "keep assumptions") as change:
        change.save(assumed)
