"""Finds how far a crop year has come, from the returns to the letters."""

from dataclasses import dataclass
from enum import IntEnum

from sqlalchemy import Connection, and_, func, or_, select

from sifdesk.law.checks.check import Check, Weight
from sifdesk.law.checks.declarations import EVENT_KINDS
from sifdesk.law.event_year import EventTest
from sifdesk.law.missing import Missing
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.assessment.stored import (
    Draft,
    Year,
    current_draft,
    must_be_assessed_again,
    year_of,
)
from sifdesk.office.core import clock
from sifdesk.office.core.cache import cached, changes_to
from sifdesk.office.core.office import Office
from sifdesk.office.crop_year.readiness import Readiness, readiness
from sifdesk.office.crop_year.revisions import count_revisions_due, letters_told
from sifdesk.office.letter_register import NOTICES, STATEMENTS, count_issued
from sifdesk.store import tables
from sifdesk.store.records import get
from sifdesk.store.rows import distinct_years, with_key
from sifdesk.store.tables.assessment import Approval

_RETURN_BOOKS = ("areas", "registrations", "factory_returns")


class Step(IntEnum):
    """The seven steps of the Crop year screen."""

    RETURNS = 0
    PRICES = 1
    EVENT_TEST = 2
    DRAFT = 3
    CHECKS = 4
    APPROVAL = 5
    LETTERS = 6


@dataclass(frozen=True)
class YearStatus:
    """What is done, and what is still needed, in one crop year."""

    crop_year: int
    to_harvest: int  # holdings
    returned: int  # those of them with a harvest
    missing: list[Missing]
    event_tests: list[EventTest]
    event_checks: list[Check]
    threshold: int | None
    year: Year | None
    changed: bool  # since the draft or the approval; or the draft was sent back
    letters_written: bool
    revisions_due: int  # revised notices; counted only once the letters are written

    @property
    def approved(self) -> bool:
        return bool(self.year and self.year.draft.approved)

    def missing_at(self, step: Step) -> list[Missing]:
        """Return the missing figures that are entered at this step."""
        wanted = step == Step.RETURNS
        return [one for one in self.missing if (one.where.book in _RETURN_BOOKS) == wanted]

    def is_done(self, step: Step) -> bool:
        if step == Step.LETTERS:
            return self.approved and self.letters_written and not self.revisions_due
        if self.approved:
            return True
        drafted = self.year is not None and not self.changed
        match step:
            case Step.RETURNS:
                return 0 < self.to_harvest == self.returned and not self.missing_at(step)
            case Step.PRICES:
                return self.to_harvest > 0 and not self.missing_at(step)
            case Step.EVENT_TEST:
                is_open = any(check.weight != Weight.NOTE for check in self.event_checks)
                return self.returned > 0 and bool(self.event_tests) and not is_open
            case Step.DRAFT:
                return drafted
            case Step.CHECKS:
                return drafted and self.year is not None and not self.year.open_checks
        return False

    @property
    def next_step(self) -> Step:
        return next((step for step in Step if not self.is_done(step)), Step.LETTERS)


def crop_years(office: Office) -> tuple[list[int], list[int]]:
    """Return every year that has records, and those being worked on. The rest are history."""
    with office.reading() as connection:
        books = (
            tables.registrations,
            tables.harvests,
            tables.prices,
            tables.drafts,
            tables.approvals,
        )
        registered, harvested, priced, drafted, approved = (
            distinct_years(connection, t) for t in books
        )
    cut = [year for year in registered if year in harvested]
    working = {*drafted, *cut[-1:], *(year for year in priced if year in registered)}
    if working <= set(approved):  # a year that is only registered waits its turn
        later = [year for year in registered if year > max(working, default=0)]
        # Early renewals must not bring a year forward before it has begun.
        working.update(y for y in later[:1] if not approved or y <= crop_year_of(clock.today()))
    return sorted({*registered, *harvested, *priced, *drafted}), sorted(working)


def year_in_hand(office: Office) -> int | None:
    """Return the earliest year that is not approved, or failing that the latest."""
    every, working = crop_years(office)
    with office.reading() as connection:
        waiting = [year for year in working if not get(connection, Approval, year)]
    return waiting[0] if waiting else max(working or every, default=None)


def year_status(office: Office, crop_year: int) -> YearStatus:
    with office.reading() as connection:
        draft = current_draft(connection, crop_year)
        year = _year(office, connection, draft) if draft else None
        changed = bool(draft and must_be_assessed_again(connection, draft))
        if year and (year.draft.approved or not changed):
            checks = [s.check for s in year.checks if s.check.kind in EVENT_KINDS and not s.reason]
            threshold = year.draft.rules["rates"]["event_threshold"][0]
            ready = Readiness([], year.event_tests, checks, threshold, [])
        else:
            ready = readiness(connection, crop_year)
        written = draft is not None and letters_are_issued(connection, *draft.key)
        to_harvest, returned = returns_in(connection, crop_year)
    return YearStatus(
        crop_year,
        to_harvest,
        returned,
        ready.missing,
        ready.event_tests,
        ready.event_checks,
        ready.threshold,
        year,
        changed,
        written,
        count_revisions_due(office, crop_year) if written else 0,
    )


def _year(office: Office, connection: Connection, draft: Draft) -> Year:
    year = year_of(connection, draft)
    return year if office.login == draft.prepared.who else year.for_approver(office.login)


@cached(lambda connection, crop_year, number: letters_told(connection, crop_year))
def letters_are_issued(connection: Connection, crop_year: int, number: int) -> bool:
    """Tell whether every account of a draft has had its statement, and any notice that is due."""
    accounts = tables.assessed_accounts
    every = select(func.count()).where(*with_key(accounts, (crop_year, number)))
    due = every.where(or_(accounts.c.in_event_year == 1, accounts.c.fire_compensation > 0))
    return all(
        count_issued(connection, series, crop_year) >= connection.execute(query).scalar_one()
        for series, query in ((STATEMENTS, every), (NOTICES, due))
    )


@cached(changes_to(tables.registrations, tables.harvests))
def returns_in(connection: Connection, crop_year: int) -> tuple[int, int]:
    """Return how many holdings are to be harvested, and how many of them have a return."""
    held, harvests = tables.registrations.c, tables.harvests.c
    same = and_(harvests.crop_year == held.crop_year, harvests.holding == held.holding)
    query = (
        select(func.count(), func.count(harvests.holding))
        .select_from(tables.registrations.outerjoin(tables.harvests, same))
        .where(held.crop_year == crop_year, held.area_to_harvest > 0)
    )
    to_harvest, returned = connection.execute(query).one()
    return to_harvest, returned
