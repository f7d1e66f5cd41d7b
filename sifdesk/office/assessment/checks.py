"""Stores the checks that a draft raised, and reads them back with their acceptances."""

import hashlib
import json
from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import Connection, ScalarSelect, func, select

from sifdesk.law.checks.check import DOUBTED_EVENT, Check, Weight
from sifdesk.law.messages import message
from sifdesk.office.core.stored_working import freeze_source, freeze_text, thaw_source, thaw_text
from sifdesk.store.records import read, read_as
from sifdesk.store.rows import as_json, with_key
from sifdesk.store.tables.assessment import Acceptance, DraftCheck, drafts

_BOOKS_OF_THE_CROP = ("harvests", "registrations")


class CheckRow(NamedTuple):
    """A check as a draft stores it."""

    number: int
    mark: str  # the same in any draft that finds the same thing
    kind: str
    account: str
    holding: str
    message: str
    source: str
    weight: str
    stake: int | None = None

    @property
    def digested(self) -> tuple[int | str, ...]:
        """The fields that are in a draft's digest, in the order in which they have always been."""
        named = (self.number, self.mark, self.kind, self.account, self.holding)
        return (*named, self.message, self.source, self.weight)


class LiveCheck(NamedTuple):
    """A check that is worked out from the office's records. See `live_checks`."""

    mark: str  # an acceptance is kept under it, so it must change when the facts do
    check: Check
    authors: frozenset[str] = frozenset()  # the logins of those whose work is in question

    def row(self, number: int) -> CheckRow:
        return check_row(number, self.check, self.mark)


class StoredCheck(NamedTuple):
    """A check of a draft, and the reason for which it was accepted if it was."""

    mark: str
    check: Check
    reason: str | None
    authors: frozenset[str] = frozenset()  # of a live check

    @property
    def is_open(self) -> bool:
        return self.check.weight != Weight.NOTE and self.reason is None

    def for_approver(self, login: str | None) -> "StoredCheck":
        """Return the check as it stands for an approver: a note on their own work blocks them."""
        if login in self.authors and self.check.weight == Weight.NOTE:
            return self._replace(check=self.check._replace(weight=Weight.QUERY))
        return self


def check_row(number: int, check: Check, mark: str = "") -> CheckRow:
    """Return a check as it is stored. Its mark is a digest of its finding, unless one is given."""
    text, source = as_json(freeze_text(check.message)), as_json(freeze_source(check.source))
    finding = as_json(freeze_text(check.finding))
    mark = mark or hashlib.sha256(f"{check.kind}{source}{finding}".encode()).hexdigest()[:24]
    about = (check.kind, check.account, check.holding)
    return CheckRow(number, mark, *about, text, source, str(check.weight), check.stake)


def check_rows(connection: Connection, draft_key: tuple[int, int]) -> list[CheckRow]:
    """Return the checks that are stored with a draft, in order."""
    table = DraftCheck.table
    query = select(table).where(*with_key(table, draft_key)).order_by(table.c.number)
    return read_as(connection, CheckRow, query)


def stored_checks(
    connection: Connection, crop_year: int, rows: Sequence[CheckRow]
) -> list[StoredCheck]:
    """Return these checks, most rupees first, each with the reason if it was accepted."""
    accepted = read(connection, Acceptance, Acceptance.table.c.crop_year == crop_year)
    reasons = {one.mark: one.reason for one in accepted}
    by_rupees = sorted(rows, key=lambda row: -(row.stake or 0))
    checks = [StoredCheck(row.mark, _check_of(row), reasons.get(row.mark)) for row in by_rupees]
    if any(one.is_open and one.check.source.book in _BOOKS_OF_THE_CROP for one in checks):
        return checks
    return [_as_undeclared(one) if one.check.kind == DOUBTED_EVENT else one for one in checks]


def _as_undeclared(stored: StoredCheck) -> StoredCheck:
    """Open the note on an event year, since the figures that it doubted have been accepted."""
    check = stored.check._replace(message=stored.check.finding, weight=Weight.QUERY)
    advice = message("They have been accepted as right, but no event year is declared.")
    return stored._replace(check=check.advising(advice))


def latest_draft_number(crop_year: int) -> ScalarSelect[int]:
    """Return a subquery for the draft whose amounts a live check is priced by."""
    return select(func.max(drafts.c.draft)).where(drafts.c.crop_year == crop_year).scalar_subquery()


def _check_of(row: CheckRow) -> Check:
    message, source = thaw_text(json.loads(row.message)), thaw_source(json.loads(row.source))
    return Check(row.kind, row.account, row.holding, message, source, Weight(row.weight), row.stake)
