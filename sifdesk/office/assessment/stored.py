"""Reads a crop year's stored assessment, whether a draft or approved."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from sqlalchemy import Connection, Table, func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.assessment import AccountResult, Assessment, UnitResult
from sifdesk.law.event_year import EventTest
from sifdesk.law.messages import N_
from sifdesk.law.missing import MissingFigures
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.office.assessment.changed_rules import holidays_have_changed, rates_have_changed
from sifdesk.office.assessment.checks import StoredCheck, check_rows, stored_checks
from sifdesk.office.assessment.differences import Difference, Effect, differences, effect_of
from sifdesk.office.assessment.inputs import (
    INPUT_TABLES,
    inputs_touched_since,
    last_change_to_inputs,
    read_inputs,
)
from sifdesk.office.assessment.live_checks import with_live_checks
from sifdesk.office.core.cache import cached, changes_to, last_change
from sifdesk.office.core.clock import local_day
from sifdesk.office.core.office import Office
from sifdesk.office.rates.in_force import Rules, has_todays_reading, rules_in_force
from sifdesk.store import tables
from sifdesk.store.journal import head
from sifdesk.store.records import get, get_as_of, read
from sifdesk.store.rows import distinct_years, fetch, with_key
from sifdesk.store.tables.assessment import Approval, StoredDraft
from sifdesk.store.tables.core import User
from sifdesk.store.tables.signing import SentBack

Result = TypeVar("Result", UnitResult, AccountResult, EventTest)


class Signature(NamedTuple):
    """Who made a journal entry, and when."""

    who: str  # the login
    name: str
    at: str  # ISO, in UTC


class SentBackNote(NamedTuple):
    """Why an approver would not sign a draft."""

    by: Signature
    note: str


@dataclass(frozen=True)
class Draft:
    """One assessment of a crop year, with what it read and who signed it."""

    crop_year: int
    number: int
    as_of: int
    fingerprint: str
    results: str  # a digest of them
    rules: Rules
    prepared: Signature
    approved: Signature | None
    version: int = 1  # that it is, or would be once approved: a correction's is 2 or more
    sent_back: SentBackNote | None = None

    @property
    def key(self) -> tuple[int, int]:
        return self.crop_year, self.number

    @property
    def title(self) -> str:
        _login, who, at = self.approved or self.prepared
        year, day = self.crop_year, Quantity(local_day(at).isoformat(), Measure.DATE)
        if self.version > 1:
            corrected = N_("Crop year {year}, version {version}, approved by {who} on {day}")
            drafted = N_("Crop year {year}, DRAFT of version {version} prepared by {who} on {day}")
            text = corrected if self.approved else drafted
            return _(text, year=year, version=self.version, who=who, day=day)
        if self.approved:
            return _("Crop year {year}, approved by {who} on {day}", year=year, who=who, day=day)
        return _("Crop year {year}, DRAFT prepared by {who} on {day}", year=year, who=who, day=day)

    @property
    def change_warning(self) -> str:
        """The sentence to show when this draft is out of date, or was sent back."""
        if self.sent_back:
            return _(
                "{who} sent the draft back with this note: “{note}” Assess it again when that is "
                "dealt with.",
                who=self.sent_back.by.name,
                note=self.sent_back.note,
            )
        if not has_todays_reading(self.rules):
            text = (
                N_(
                    "The books, the rates or the program's reading of the Act have changed since "
                    "crop year {year} was approved. It stays as it was approved."
                )
                if self.approved
                else N_("Crop year {year} was drafted by an earlier release. Assess it again.")
            )
            return _(text, year=self.crop_year)
        if self.approved:
            return _(
                "The books or rates have changed since crop year {year} was approved. "
                "It stays as it was approved.",
                year=self.crop_year,
            )
        return _(
            "The books or rates have changed since crop year {year} was drafted. Assess it again.",
            year=self.crop_year,
        )


@dataclass(frozen=True)
class Year:
    """A draft with its units, event tests, checks and totals."""

    draft: Draft
    units: list[UnitResult]
    event_tests: list[EventTest]
    checks: list[StoredCheck]
    accounts: int
    totals: tuple[int, ...]  # by Head

    @property
    def open_checks(self) -> list[StoredCheck]:
        return [check for check in self.checks if check.is_open]

    def for_approver(self, login: str | None) -> "Year":
        """Return the year with its checks as they stand for somebody who would approve it."""
        return replace(self, checks=[check.for_approver(login) for check in self.checks])


def signature(connection: Connection, entry: int) -> Signature:
    """Return who made a journal entry, under the name that they had then."""
    journal = tables.journal.c
    query = select(journal.who, journal.at).where(journal.entry == entry)
    who, at = connection.execute(query).one()
    user = get_as_of(connection, User, [who], entry)
    return Signature(who, user.name if user else who, at)


def current_draft(connection: Connection, crop_year: int) -> Draft | None:
    """Return the version in force if the year is approved, and otherwise its latest draft."""
    approved = approvals_of(connection, crop_year)
    number = approved[-1].draft if approved else last_draft_number(connection, crop_year)
    return _draft_numbered(connection, crop_year, number, approved)


def correction_draft(connection: Connection, crop_year: int) -> Draft | None:
    """Return the latest draft, if it was made after the version in force."""
    approved, number = approvals_of(connection, crop_year), last_draft_number(connection, crop_year)
    is_later = approved and number > approved[-1].draft
    return _draft_numbered(connection, crop_year, number, approved) if is_later else None


def approved_version(connection: Connection, crop_year: int, version: int) -> Draft:
    """Return the draft that became this version of the crop year."""
    approved = approvals_of(connection, crop_year)
    number = next((row.draft for row in approved if row.version == version), 0)
    draft = _draft_numbered(connection, crop_year, number, approved)
    if draft is None:
        raise Refused(_("Crop year {year} has not been corrected.", year=crop_year))
    return draft


def approvals_of(connection: Connection, crop_year: int) -> list[Approval]:
    """Return the approvals of a crop year, oldest first."""
    return read(connection, Approval, Approval.table.c.crop_year == crop_year)


def last_draft_number(connection: Connection, crop_year: int) -> int:
    drafts = tables.drafts.c
    latest = select(func.max(drafts.draft)).where(drafts.crop_year == crop_year)
    return connection.scalar(latest) or 0


def last_assessed_year(office: Office) -> int | None:
    with office.reading() as connection:
        return max(distinct_years(connection, tables.drafts), default=None)


def _draft_numbered(
    connection: Connection, crop_year: int, number: int, approved: Sequence[Approval]
) -> Draft | None:
    row = get(connection, StoredDraft, crop_year, number)
    if row is None:
        return None
    approval = next((one for one in approved if one.draft == number), None)
    back = get(connection, SentBack, crop_year, number)
    return Draft(
        crop_year,
        row.draft,
        row.as_of,
        row.fingerprint,
        row.results,
        json.loads(row.rules),
        signature(connection, row.entry),
        signature(connection, approval.entry) if approval else None,
        approval.version if approval else len(approved) + 1,
        SentBackNote(signature(connection, back.entry), back.note) if back else None,
    )


def required_draft(connection: Connection, crop_year: int) -> Draft:
    """Return the current draft, or refuse if the year has not been assessed."""
    draft = current_draft(connection, crop_year)
    if draft is None:
        raise Refused(_("Crop year {year} has not been assessed yet.", year=crop_year))
    return draft


def inputs_have_changed(connection: Connection, draft: Draft) -> bool:
    """Tell whether a draft no longer follows from the books, the rates and the Act as now read."""
    if books_have_changed(connection, draft):
        return True
    return effect_of_todays_reading(connection, draft) != Effect(0, 0, 0)


def must_be_assessed_again(connection: Connection, draft: Draft) -> bool:
    """Tell whether a draft is out of date, or was sent back."""
    return bool(draft.sent_back) or inputs_have_changed(connection, draft)


def effect_of_todays_reading(connection: Connection, draft: Draft) -> Effect | None:
    """Return what reading the Act as now would alter, or None if a figure would be missing.

    It is for a year whose books have not changed.
    """
    if has_todays_reading(draft.rules):
        return Effect(0, 0, 0)
    return _effect_of_reading(connection, *draft.key)


@cached(last_change_to_inputs)
def _effect_of_reading(connection: Connection, crop_year: int, number: int) -> Effect | None:
    rules = _numbered(connection, crop_year, number).rules
    return _effect(what_would_alter(connection, crop_year, number, rules))


@cached(last_change_to_inputs)
def effect_of_todays_books(connection: Connection, crop_year: int, number: int) -> Effect | None:
    """Return what today's books and rates would alter in a draft, or None if they lack a figure."""
    rules = rules_in_force(connection, crop_year)
    return _effect(what_would_alter(connection, crop_year, number, rules))


def what_would_alter(
    connection: Connection, crop_year: int, number: int, rules: Rules
) -> list[Difference] | None:
    """Assess today's books by these rules and compare them with a draft, if they are whole."""
    try:
        inputs = read_inputs(connection, crop_year, head(connection), rules)
        now = Assessment(inputs.books, inputs.rates).accounts
    except MissingFigures:
        return None
    before = _results(connection, tables.assessed_accounts, AccountResult, (crop_year, number))
    return differences(crop_year, before, now)


def _effect(altered: list[Difference] | None) -> Effect | None:
    return None if altered is None else effect_of(one.gain for one in altered)


def _numbered(connection: Connection, crop_year: int, number: int) -> Draft:
    draft = _draft_numbered(connection, crop_year, number, approvals_of(connection, crop_year))
    if draft is None:
        raise LookupError(crop_year, number)
    return draft


def books_have_changed(connection: Connection, draft: Draft) -> bool:
    """Tell whether the books, rates or holidays that a draft read have changed since."""
    year, rules = draft.crop_year, draft.rules
    if not draft.approved and not has_todays_reading(rules):
        return True
    if rates_have_changed(connection, year, rules, approved=bool(draft.approved)):
        return True
    is_later = last_change(connection, INPUT_TABLES) > draft.as_of
    return is_later and _books_differ(connection, *draft.key)


@cached(last_change_to_inputs)
def _books_differ(connection: Connection, crop_year: int, number: int) -> bool:
    draft = _numbered(connection, crop_year, number)
    if last_change_to_inputs(connection, crop_year) <= draft.as_of:
        return False
    try:
        if holidays_have_changed(connection, crop_year, draft.rules, draft.as_of):
            return True
        if not inputs_touched_since(connection, crop_year, draft.as_of, draft.rules):
            return False
        now = read_inputs(connection, crop_year, head(connection), draft.rules)
    except MissingFigures:
        return True
    return now.fingerprint != draft.fingerprint


def year_of(connection: Connection, draft: Draft) -> Year:
    """Return a draft with its results."""
    count, *totals = sums_of(connection, *draft.key)
    return Year(
        draft,
        stored_units(connection, draft),
        _results(connection, tables.event_tests, EventTest, draft.key),
        checks_of_draft(connection, draft),
        count,
        tuple(totals),
    )


@cached(changes_to(tables.assessed_accounts))
def sums_of(connection: Connection, crop_year: int, number: int) -> list[int]:
    """Return the number of accounts in a draft, and then its total under each head."""
    accounts = tables.assessed_accounts
    sums = (func.coalesce(func.sum(accounts.c[name]), 0) for name in AccountResult._fields[1:6])
    query = select(func.count(), *sums).where(*with_key(accounts, (crop_year, number)))
    return list(map(int, connection.execute(query).one()))


def checks_of_draft(connection: Connection, draft: Draft) -> list[StoredCheck]:
    """Return a draft's stored checks and, until it is approved, the live ones."""
    rows = check_rows(connection, draft.key)
    if draft.approved:
        return stored_checks(connection, draft.crop_year, rows)
    return with_live_checks(connection, draft.crop_year, rows)


def stored_units(connection: Connection, draft: Draft) -> list[UnitResult]:
    return _results(connection, tables.assessed_units, UnitResult, draft.key)


def stored_accounts(connection: Connection, draft: Draft) -> list[AccountResult]:
    return _results(connection, tables.assessed_accounts, AccountResult, draft.key)


def account_results(
    office: Office, draft: Draft, account: str | None = None
) -> list[AccountResult]:
    """Return the amounts of every account in a draft, or of one."""
    key = draft.key if account is None else (*draft.key, account)
    with office.reading() as connection:
        return _results(connection, tables.assessed_accounts, AccountResult, key)


def _results(
    connection: Connection, table: Table, record: type[Result], key: Sequence[object]
) -> list[Result]:
    query = select(*(table.c[name] for name in record._fields)).where(*with_key(table, key))
    return sorted(map(record._make, fetch(connection, query)))
