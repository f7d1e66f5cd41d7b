"""The `outlook` command."""

import json
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import click

from sifdesk.cli.common import PATH, Session, crop_year, progress_bar, say, say_table
from sifdesk.cli.reading import choices_given, reading_flags
from sifdesk.errors import Refused
from sifdesk.language import _, current
from sifdesk.language.numbers import POINT, Unreadable

if TYPE_CHECKING:
    from sifdesk.office.core.columns import Column
    from sifdesk.office.outlook.results import Comparison
    from sifdesk.store.tables.outlook import Assumptions

# By the field of the assumptions that each flag sets.
_FLAGS = {
    "opening": ("--opening", "RS", "In place of the General Insurance Account's balance."),
    "years": ("--years", "N", "How many years ahead: 30 by default, and at most 100."),
    "paths": ("--paths", "N", "How many simulations: 10,000 by default, at most 100,000."),
    "seed": ("--seed", "N", "The same seed gives the same draws. It is 1 by default."),
    "lost_value": ("--lost-value-pct", "PCT", "What to assume for a missing value percentage."),
    "area_trend": ("--area-trend", "PCT", "The yearly change in area, such as -2."),
    "price_trend": ("--price-trend", "PCT", "The yearly change in the sugar prices."),
    "interest": ("--interest", "PCT", "Yearly interest on the fund."),
    "expenses": ("--expenses", "RS", "Yearly expenses."),
    "bad_years": ("--bad-years", "N", "A run of bad years, in every simulation."),
    "bad_from": ("--bad-from", "YEAR", "The first of them; by default, the first year ahead."),
    "bad_harvest": ("--bad-harvest", "PCT", "Their harvest; by default, the history's worst."),
    "retention": ("--retention", "RS", "A stop-loss treaty pays a year's compensation above this."),
    "treaty_limit": ("--treaty-limit", "RS", "The most that the treaty pays in a year."),
    "treaty_premium": ("--treaty-premium", "RS", "The treaty's yearly premium."),
    "under": ("--short-under", "PCT", "Find the premiums that keep the chance under this."),
}


def _figure_flags(command: Callable[..., None]) -> Callable[..., None]:
    for field, (flag, metavar, text) in reversed(_FLAGS.items()):
        command = click.option(flag, field, metavar=metavar, help=text)(command)
    return command


@click.command()
@click.argument("year", type=crop_year)
@click.option(
    "--history", metavar="FILE", type=PATH, help="Past harvests; by default the office's."
)
@click.option("--out", metavar="DIR", required=True, type=PATH, help="The folder to write to.")
@click.option("--replay", is_flag=True, help="Take the history's years once, in order.")
@_figure_flags
@click.option(
    "--scenario", "names", metavar="NAME", multiple=True, help="Compare a saved scenario."
)
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
@reading_flags
@click.pass_obj
def outlook(
    session: Session,
    /,
    year: int,
    history: Path | None,
    out: Path,
    replay: bool,
    names: tuple[str, ...],
    as_json: bool,
    **figures: str | None,
) -> None:
    """Follow the General Insurance Account through the years after an approved one."""
    from sifdesk.office.outlook import wording
    from sifdesk.office.outlook.assumptions import SHORT_UNDER, BadAssumptions
    from sifdesk.office.outlook.history import HISTORY
    from sifdesk.office.outlook.reforms import saved_scenarios
    from sifdesk.office.outlook.years_ahead import YearsAhead
    from sifdesk.sheets.read.tables import read_table
    from sifdesk.sheets.write.outlook import gain_rows, summary_row, write_outlook, year_rows

    given = {field: text for field, text in figures.items() if text is not None}
    if replay and given.keys() & {"years", "paths", "seed"}:
        raise click.UsageError("--replay goes without --years, --paths and --seed")
    assumed = _assumptions(given, replay)
    under = _read(SHORT_UNDER, given["under"]) if "under" in given else None
    reading = read_table(HISTORY, [history], choices_given()) if history else None
    try:
        with session.office() as office, progress_bar() as progress:
            ahead = YearsAhead(office, year, assumed, reading)
            compared = ahead.compare(saved_scenarios(office, names), progress)
            levels = [
                wording.level_found(ahead.premium_level(under, one.scenario, progress))
                for one in compared.projections
                if under
            ]
    except BadAssumptions as error:
        lines = (f"{_FLAGS[one.column][0]}: {one.expected}" for one in error.problems)
        raise Refused("\n".join(lines)) from error
    basis, today = compared.basis, compared.projections[0]
    notices = [
        *(reading.notices if reading else ()),
        *filter(None, [wording.history_warning(basis)]),
    ]
    notes = wording.assumptions_of(basis, compared.projections)
    write_outlook(compared, [*notices, *notes, *levels], out)
    if as_json:
        result = {
            **summary_row(today),
            "years": year_rows(today),
            "scenarios": [summary_row(one) for one in compared.projections[1:]],
            "gains": gain_rows(compared),
            "premium_levels": levels,
            "event_years": basis.event_years,
            "seed": None if replay else assumed.seed,
            "assumptions": notes,
            "notices": notices,
        }
        click.echo(json.dumps(result, indent=2, default=str))
        return
    say(wording.verdict(basis, today))
    _say_figures(compared)
    for line in (*levels, "", _("Assumptions"), *(f"  {note}" for note in notes)):
        say(line)
    for notice in notices:
        say(_("Notice: {notice}", notice=notice))


def _assumptions(given: dict[str, str], replay: bool) -> "Assumptions":
    from sifdesk.office.outlook.assumptions import FIELDS
    from sifdesk.store.schema import from_stored
    from sifdesk.store.tables.outlook import Assumptions, Method

    usual = Assumptions(method=Method.REPLAY if replay else Method.DRAW)
    values = {
        one.field: _read(one, given[one.field]) if one.field in given else one.value_in(usual)
        for one in FIELDS
    }
    return from_stored(Assumptions, values)


def _read(column: "Column", text: str) -> int:
    """Read a flag's figure as the window reads its field, or refuse it by the flag's name."""
    from sifdesk.sheets.read.cells import read_cell

    try:
        figure: int = read_cell(replace(column, optional=False), text, mark=POINT)
    except Unreadable as error:
        fault = _('found "{value}"; expected {expected}', value=text, expected=str(error))
        raise Refused(f"{_FLAGS[column.field][0]}: {fault}") from error
    return figure


def _say_figures(compared: "Comparison") -> None:
    from sifdesk.office.outlook.wording import figures_of

    columns = [figures_of(one, current().rupees) for one in compared.projections]
    rows = [(name, *(one[name] for one in columns)) for name in columns[0]]
    titles = ("", *(one.scenario.title for one in compared.projections))
    say_table([titles, *rows], range(1, len(titles)))


COMMANDS = (outlook,)
