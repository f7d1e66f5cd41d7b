"""The figures of the Board's paper on a crop year, or on one quarter of it."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, Table, func, select

from sifdesk.errors import Refused
from sifdesk.language import _, current, ngettext
from sifdesk.law.quantities import Cents, SquareMetres
from sifdesk.law.time_limits import first_day, months_after
from sifdesk.maps.scene import Position
from sifdesk.office.assessment.stored import correction_draft
from sifdesk.office.board.event_years import RequestState, requests_of
from sifdesk.office.board.report import Report, report_of
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.settings import Letterhead, letterhead
from sifdesk.office.fires.lists import count_by_stage
from sifdesk.office.fires.stages import Stage
from sifdesk.office.land.plots import centres_of, has_plots
from sifdesk.office.money.ledger import fund_positions
from sifdesk.office.outlook.saved import Saved, saved_estimates
from sifdesk.store import tables
from sifdesk.store.records import read
from sifdesk.store.rows import distinct_years, fetch
from sifdesk.store.tables import paying
from sifdesk.store.tables.assessment import estimates
from sifdesk.store.tables.books import Declaration, Fire
from sifdesk.store.tables.decisions import appeals, claims
from sifdesk.store.tables.money import RunState, payment_runs

YEARS_OF_FIRES = 5
_DAY = timedelta(days=1)


class Period(NamedTuple):
    """A crop year, or a quarter of it. The first quarter is June to August."""

    crop_year: int
    quarter: int | None = None

    @property
    def first(self) -> date:
        return months_after(first_day(self.crop_year), 3 * ((self.quarter or 1) - 1))

    @property
    def last(self) -> date:
        return months_after(self.first, 3 if self.quarter else 12) - _DAY

    @property
    def title(self) -> str:
        if self.quarter:
            return _(
                "Board's paper on quarter {quarter} of crop year {year}",
                quarter=self.quarter,
                year=self.crop_year,
            )
        return _("Board's paper on crop year {year}", year=self.crop_year)


class Registered(NamedTuple):
    crop_year: int
    planters: int
    under_cane: SquareMetres


class FundMovement(NamedTuple):
    fund: str
    opening: Cents
    closing: Cents
    now: Cents


class Paper(NamedTuple):
    """All that the Board's paper says, but for the outlook on later years."""

    period: Period
    day: date
    letterhead: Letterhead
    register: list[Registered]  # oldest first
    report: Report | None  # on the latest year that is assessed
    declarations: list[Declaration]
    fires: list[Fire]  # of the period
    earlier_fires: list[Fire]  # of the years before it
    places: dict[str, Position]  # of the burnt holdings that have a plot
    funds: list[FundMovement]
    estimate: Saved | None  # the latest of a year that is not approved
    awaiting: list[str]

    @property
    def ends(self) -> date:
        """Return the period's last day, or today if it is still running."""
        return min(self.period.last, self.day)


def check_begun(period: Period) -> Period:
    """Return the period, or refuse one on which there is nothing to report yet."""
    if period.first > today():
        raise Refused(
            _("This period does not begin until {day}.", day=current().date(period.first))
        )
    return period


def paper_on(office: Office, period: Period) -> Paper:
    """Gather the Board's paper. It is the same whoever asks for it, and changes no record."""
    office.require(Right.SEE_AMOUNTS)
    day, year = today(), period.crop_year
    check_begun(period)
    land, burnt = tables.registrations.c, tables.fires.c.fire_date
    by_year = select(
        land.crop_year, func.count(land.account.distinct()), func.sum(land.area_under_cane)
    )
    by_year = (
        by_year.where(land.crop_year <= year).group_by(land.crop_year).order_by(land.crop_year)
    )
    with office.reading() as connection:
        register = [Registered(*map(int, row)) for row in fetch(connection, by_year)]
        assessed = [one for one in distinct_years(connection, tables.drafts) if one <= year]
        approved = distinct_years(connection, tables.approvals)
        estimated = [one for one in distinct_years(connection, estimates) if one not in approved]
        declarations = read(connection, Declaration, tables.declarations.c.crop_year <= year)
        since = first_day(year - YEARS_OF_FIRES)
        fires = read(connection, Fire, burnt.between(since, period.last), order_by=[burnt])
        places = centres_of(connection, {f.holding for f in fires}) if has_plots(connection) else {}
        opening, closing, now = (
            fund_positions(connection, at)
            for at in (period.first - _DAY, min(period.last, day), day)
        )
        awaiting = list(_awaiting_approval(connection))
    standing = (s for one in reversed(estimated) for s in saved_estimates(office, one) if s.in_use)
    return Paper(
        period,
        day,
        letterhead(office),
        register,
        report_of(office, assessed[-1]) if assessed else None,
        declarations,
        [fire for fire in fires if fire.fire_date >= period.first],
        [fire for fire in fires if fire.fire_date < period.first],
        places,
        [FundMovement(fund, opening[fund], closing[fund], now[fund]) for fund in now],
        next(standing, None),
        [*awaiting, *_awaiting_answer(office)],
    )


def _count(connection: Connection, table: Table, where: ColumnElement[bool]) -> int:
    return connection.scalar(select(func.count()).select_from(table).where(where)) or 0


def _awaiting_approval(connection: Connection) -> Iterator[str]:
    approved = distinct_years(connection, tables.approvals)
    for year in distinct_years(connection, tables.drafts):
        if year not in approved:
            yield _("The assessment of crop year {year} is waiting for approval.", year=year)
        elif correction_draft(connection, year):
            yield _("A correction of crop year {year} is waiting for approval.", year=year)
    if count := _count(connection, payment_runs, payment_runs.c.state == RunState.PREPARED):
        yield ngettext(
            "{count} payment run is waiting for approval.",
            "{count} payment runs are waiting for approval.",
            count,
        )
    requests = paying.ApprovalRequest.table
    if count := _count(connection, requests, requests.c.state == paying.RequestState.WAITING):
        yield ngettext(
            "{count} entry or measure is waiting for a second person's approval.",
            "{count} entries or measures are waiting for a second person's approval.",
            count,
        )
    if count := _count(connection, claims, claims.c.outcome.is_(None)):
        yield ngettext(
            "{count} claim is waiting for a decision.",
            "{count} claims are waiting for a decision.",
            count,
        )
    if count := _count(connection, appeals, appeals.c.outcome.is_(None)):
        yield ngettext(
            "{count} appeal is before the Supreme Court.",
            "{count} appeals are before the Supreme Court.",
            count,
        )


def _awaiting_answer(office: Office) -> Iterator[str]:
    if count := sum(row.state == RequestState.OPEN for row in requests_of(office)):
        yield ngettext(
            "{count} request for a declaration is waiting for an answer (s25(5)).",
            "{count} requests for a declaration are waiting for an answer (s25(5)).",
            count,
        )
    if count := count_by_stage(office).get(Stage.INSPECTED, 0):
        yield ngettext(
            "{count} inspected fire is waiting for a decision.",
            "{count} inspected fires are waiting for a decision.",
            count,
        )
