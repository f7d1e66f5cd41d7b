"""What needs doing for the Board's decisions and the time limits."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta

from sqlalchemy import ColumnElement, Table, func, select

from sifdesk.language import _, ngettext
from sifdesk.law.decisions import DecisionKind, kinds_that_hold_payment
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.assessment.deadlines import limits_of
from sifdesk.office.board import statutory_duties
from sifdesk.office.board.event_years import (
    RequestState,
    declared_areas,
    requests_of,
)
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.today.task import Task
from sifdesk.store import tables
from sifdesk.store.rows import distinct_years, fetch
from sifdesk.store.tables import books
from sifdesk.store.tables.decisions import appeals, claims, decisions, refiner_contracts

NOTICE = timedelta(days=60)  # how far ahead a last day is shown
REVIEW_NOTICE = timedelta(days=365)  # an actuary must first be appointed


def tasks(office: Office) -> Iterator[Task]:
    """List the Board's work that is waiting, and the last days that are near."""
    if not office.may(Right.SEE_AMOUNTS):
        return
    today = clock.today()
    yield from _event_years(office, today)
    yield from _factories(office, today)
    yield from _requests(office)
    yield from _records(office)
    yield from _missing_rates(office)
    yield from _contracts(office, today)
    yield from _duties(office, today)


def _task(year: int, text: str, page: str, right: Right, deadline: date | None = None) -> Task:
    return Task(_("Crop year {year}", year=year), text, ("board", page, year), deadline, right)


def _event_years(office: Office, today: date) -> Iterator[Task]:
    """List the work on each declaration until its last day to claim, and the last day to ask."""
    with office.reading() as connection:
        declared = distinct_years(connection, tables.declarations)
        registered = distinct_years(connection, tables.registrations)
    for year in declared:
        rows = [row for row in declared_areas(office, year) if row.last_day_to_claim >= today]
        if not all(row.published for row in rows):
            text = _("Publish the declaration in the Gazette and two daily newspapers (s25(3)).")
            yield _task(year, text, "event-years", Right.ISSUE_LETTERS)
        for last in sorted({row.last_day_to_claim for row in rows}):
            areas = sorted({row.enlarged_area for row in rows if row.last_day_to_claim == last})
            text = _("Last day for claims from {areas} (s32(2)).", areas=", ".join(areas))
            yield _task(year, text, "claims", Right.KEEP_REGISTER, last)
    for year in (year for year in registered if year >= crop_year_of(today) - 2):
        last_day = limits_of(office, year).for_request()
        if today <= last_day <= today + NOTICE:
            text = _("Last day for an insured to request a declaration (s25(4)).")
            yield _task(year, text, "event-years", Right.KEEP_REGISTER, last_day)


def _factories(office: Office, today: date) -> Iterator[Task]:
    """Give the last day to register while fewer factories have done so than milled last year."""
    year, returns, factories = today.year, tables.factory_returns, books.factories
    last_day = limits_of(office, year).for_registration()
    if not today <= last_day <= today + NOTICE:
        return
    mills = select(returns.c.enlarged_area).where(returns.c.crop_year == year - 1)
    registered = select(factories.c.miller_account).where(factories.c.crop_year == year)
    with office.reading() as connection:
        waiting = len(fetch(connection, mills)) > len(fetch(connection, registered))
    if waiting:
        text = _("Last day for millers to register their factories (s40(1)).")
        place = ("register", "factories", year)
        yield Task(_("Crop year {year}", year=year), text, place, last_day, Right.KEEP_REGISTER)


def _requests(office: Office) -> Iterator[Task]:
    rows = requests_of(office)
    waiting = Counter(
        (row.crop_year, row.answer_by) for row in rows if row.state == RequestState.OPEN
    )
    for (year, last_day), count in waiting.items():
        text = ngettext(
            "{count} request for a declaration is waiting for an answer (s25(5)).",
            "{count} requests for a declaration are waiting for an answer (s25(5)).",
            count,
        )
        yield _task(year, text, "event-years", Right.APPROVE, last_day)
    unsent = Counter(
        r.crop_year for r in rows if r.state == RequestState.REFUSED and not r.notified_on
    )
    for year, count in unsent.items():
        text = ngettext(
            "{count} refusal to declare is still to be sent (s25(6)).",
            "{count} refusals to declare are still to be sent (s25(6)).",
            count,
        )
        yield _task(year, text, "event-years", Right.ISSUE_LETTERS)


def _records(office: Office) -> Iterator[Task]:
    def count_by_year(table: Table, *where: ColumnElement[bool]) -> list[tuple[int, int]]:
        query = select(table.c.crop_year, func.count()).where(*where).group_by(table.c.crop_year)
        with office.reading() as connection:
            return fetch(connection, query)

    for year, count in count_by_year(claims, claims.c.outcome.is_(None)):
        text = ngettext(
            "{count} claim is waiting for a decision.",
            "{count} claims are waiting for a decision.",
            count,
        )
        yield _task(year, text, "claims", Right.APPROVE)
    for year, count in count_by_year(
        claims, claims.c.outcome.is_not(None), claims.c.notified_on.is_(None)
    ):
        text = ngettext(
            "{count} decision on a claim is still to be sent.",
            "{count} decisions on claims are still to be sent.",
            count,
        )
        yield _task(year, text, "claims", Right.ISSUE_LETTERS)
    for year, count in count_by_year(appeals, appeals.c.outcome.is_(None)):
        text = ngettext(
            "{count} appeal is waiting for the Supreme Court.",
            "{count} appeals are waiting for the Supreme Court.",
            count,
        )
        yield _task(year, text, "appeals", Right.APPROVE)
    withheld = decisions.c.kind.in_([kind.value for kind in kinds_that_hold_payment()])
    for year, count in count_by_year(decisions, withheld, decisions.c.ended_on.is_(None)):
        text = ngettext(
            "{count} withholding has not been released yet.",
            "{count} withholdings have not been released yet.",
            count,
        )
        yield _task(year, text, "decisions", Right.APPROVE)


def _missing_rates(office: Office) -> Iterator[Task]:
    columns = decisions.c
    areas = select(columns.crop_year, columns.enlarged_area).where(columns.ended_on.is_(None))
    with office.reading() as connection:
        destroyed, rated = (
            set(fetch(connection, areas.where(columns.kind == kind.value)))
            for kind in (DecisionKind.DESTROYED_EXTENT, DecisionKind.DESTROYED_RATE)
        )
    for year, area in sorted(destroyed - rated):
        text = _("Record the rate for the extents destroyed in {area} (s26(7)).", area=area)
        yield _task(year, text, "decisions", Right.APPROVE)


def _contracts(office: Office, today: date) -> Iterator[Task]:
    columns, names = refiner_contracts.c, tables.insureds.c
    query = select(names.name, func.max(columns.ends_on)).where(names.account == columns.account)
    with office.reading() as connection:
        ends = fetch(connection, query.group_by(names.account, names.name))
    for name, end in ends:
        if today <= (last := date.fromisoformat(end)) <= today + NOTICE:
            text = _("The refiner's contract ends (s33A).")
            yield Task(name, text, ("board", "refiners"), last, Right.APPROVE)


def _duties(office: Office, today: date) -> Iterator[Task]:
    late = Counter(
        n.transfer.crop_year for n in statutory_duties.late_notices(office, since=today - NOTICE)
    )
    for year, count in late.items():
        text = ngettext(
            "{count} notary's notice came after the month allowed (s41(1)).",
            "{count} notaries' notices came after the month allowed (s41(1)).",
            count,
        )
        yield _task(year, text, "time-limits", Right.APPROVE)
    with office.reading() as connection:
        recent = (crop_year_of(today) - 1, crop_year_of(today))
        unpublished = [
            year for year in recent if statutory_duties.prices_await_publication(connection, year)
        ]
    for year in unpublished:
        text = _("Publish the sugar prices in the Gazette and two daily newspapers (s47(2)).")
        yield _task(year, text, "time-limits", Right.ISSUE_LETTERS)
    if (review := statutory_duties.next_review(office)) and review.due_by <= today + REVIEW_NOTICE:
        text = _("The actuary's next review of the Fund is due (s48(1)).")
        yield Task(_("Board"), text, ("board", "time-limits"), review.due_by, Right.APPROVE)
