"""Finds how far a crop year has come, from the returns to the letters."""

from dataclasses import dataclass
from enum import IntEnum
from functools import partial

from sqlalchemy import Connection, and_, func, or_, select

from sifdesk.law.checks.check import Check, Weight
from sifdesk.law.checks.declarations import EVENT_KINDS
from sifdesk.law.event_year import EventTest, event_tests
from sifdesk.law.facts import Facts
from sifdesk.law.missing import Missing, MissingFigureLog, MissingFigures
from sifdesk.law.valuation import planters_units, sugar_of_units, value_units
from sifdesk.office.assessment.inputs import INPUT_TABLES, read_inputs
from sifdesk.office.assessment.stored import (
    Draft,
    Year,
    current_draft,
    must_be_assessed_again,
    sums_of,
    year_of,
)
from sifdesk.office.core.office import Office
from sifdesk.office.crop_year.revisions import revisions_due
from sifdesk.office.letter_register import NOTICES, STATEMENTS, count_issued
from sifdesk.office.rates.in_force import rules_in_force
from sifdesk.store import tables
from sifdesk.store.journal import last_change_to
from sifdesk.store.records import get
from sifdesk.store.rows import distinct_years, with_key
from sifdesk.store.tables.assessment import Approval
from sifdesk.store.tables.letters import letters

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
        working.update([year for year in registered if year > max(working, default=0)][:1])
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
        changed = bool(draft and must_be_assessed_again(office, connection, draft))
        readiness: _Readiness
        if year and (year.draft.approved or not changed):
            checks = [s.check for s in year.checks if s.check.kind in EVENT_KINDS and not s.reason]
            readiness = (
                [],
                year.event_tests,
                checks,
                year.draft.rules["rates"]["event_threshold"][0],
            )
        else:
            latest = last_change_to(connection, INPUT_TABLES)
            readiness = office.remembered(
                f"readiness {crop_year}", latest, lambda: _readiness(connection, crop_year, latest)
            )
        written = year is not None and office.until_changed(
            connection,
            f"letters written {year.draft.key}",
            [letters],
            partial(_letters_are_issued, connection, year),
        )
        to_harvest, returned = returns_in(office, connection, crop_year)
    due = len(revisions_due(office, crop_year)) if written else 0
    return YearStatus(crop_year, to_harvest, returned, *readiness, year, changed, written, due)


def _year(office: Office, connection: Connection, draft: Draft) -> Year:
    made_from, add_up = (draft.key, draft.results), partial(sums_of, connection, draft)
    sums = office.remembered(f"sums {draft.crop_year}", made_from, add_up)
    year = year_of(connection, draft, sums)
    return year if office.login == draft.prepared.who else year.for_approver(office.login)


def _letters_are_issued(connection: Connection, year: Year) -> bool:
    accounts, crop_year = tables.assessed_accounts, year.draft.crop_year
    if count_issued(connection, STATEMENTS, crop_year) < year.accounts:
        return False
    due = or_(accounts.c.in_event_year == 1, accounts.c.fire_compensation > 0)
    notices = select(func.count()).where(*with_key(accounts, year.draft.key), due)
    return count_issued(connection, NOTICES, crop_year) >= connection.execute(notices).scalar_one()


_Readiness = tuple[list[Missing], list[EventTest], list[Check], int | None]


def _readiness(connection: Connection, crop_year: int, as_of: int) -> _Readiness:
    """Return the missing figures, the event tests, their checks and the threshold.

    The event test needs no price or ranking, so it is shown while those are still missing.
    """
    try:
        inputs = read_inputs(connection, crop_year, as_of, rules_in_force(connection, crop_year))
    except MissingFigures as error:
        return list(error.missing), [], [], None
    facts, missing = Facts(inputs.books, inputs.rates), []
    try:
        sugars, _valuations = value_units(facts)
    except MissingFigures as error:
        missing = list(error.missing)
        sugars = sugar_of_units(
            planters_units(facts, MissingFigureLog()), facts, MissingFigureLog()
        )
    tests = event_tests(sugars.values(), inputs.books, inputs.rates)
    from sifdesk.law.checks.year import event_checks  # NumPy would slow the start

    checks = event_checks(tests, sugars, facts)
    return missing, tests, checks, inputs.rates.event_threshold.value


def returns_in(office: Office, connection: Connection, crop_year: int) -> tuple[int, int]:
    """Return how many holdings are to be harvested, and how many of them have a return."""
    count, read = partial(_returns, connection, crop_year), [tables.registrations, tables.harvests]
    return office.until_changed(connection, f"returned {crop_year}", read, count)


def _returns(connection: Connection, crop_year: int) -> tuple[int, int]:
    held, harvests = tables.registrations.c, tables.harvests.c
    same = and_(harvests.crop_year == held.crop_year, harvests.holding == held.holding)
    query = (
        select(func.count(), func.count(harvests.holding))
        .select_from(tables.registrations.outerjoin(tables.harvests, same))
        .where(held.crop_year == crop_year, held.area_to_harvest > 0)
    )
    to_harvest, returned = connection.execute(query).one()
    return to_harvest, returned
