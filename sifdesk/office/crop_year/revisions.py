"""Finds the insureds whose amounts for a crop year are not those that they were last told."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import cache, partial
from itertools import pairwise
from typing import Final, NamedTuple

from sqlalchemy import Connection, func, select

from sifdesk.law.money import accounts as ledger
from sifdesk.law.quantities import RUPEE, Cents, plain
from sifdesk.office.assessment.differences import balance
from sifdesk.office.assessment.stored import approvals_of
from sifdesk.office.core.cache import cached, changes_to
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.letter_register import NOTICES, STATEMENTS
from sifdesk.office.money.adjustments import adjustments, entries_with_adjustments
from sifdesk.store import tables
from sifdesk.store.records import Condition, get
from sifdesk.store.rows import fetch, with_key
from sifdesk.store.tables.core import Setting
from sifdesk.store.tables.letters import letters

REVISED: Final = "RN"  # how a revised notice's reference starts
_HEADS: Final = tuple(ledger.FUND_OF)  # the five assessed amounts, in their order
_TELLS: Final = {STATEMENTS: _HEADS[:3], NOTICES: _HEADS[3:], REVISED: _HEADS}
_LEAST: Final = "least_correction_for_a_letter"  # the name of a setting, in rupees
_NIL: Final = (0,) * len(_HEADS)


class Amounts(NamedTuple):
    """One account's amounts for a crop year."""

    assessed: tuple[Cents, ...]  # by Head
    adjusted: dict[str, Cents]  # what measures have posted, as debits

    @property
    def balance(self) -> Cents:
        return balance(self.assessed) + sum(self.adjusted.values())


class Revision(NamedTuple):
    """How an account's amounts differ from those of its last letter."""

    account: str
    before: Amounts
    now: Amounts
    last_told: int  # the journal entry that issued the last letter, or 0

    @property
    def size(self) -> Cents:
        """The change in the balance or in any one amount, whichever is the largest."""
        before, now = self.before, self.now
        changes = [new - old for old, new in zip(before.assessed, now.assessed, strict=True)]
        heads = {*before.adjusted, *now.adjusted}
        changes += [now.adjusted.get(head, 0) - before.adjusted.get(head, 0) for head in heads]
        return max(map(abs, [now.balance - before.balance, *changes]))


class Revisions(NamedTuple):
    """The accounts whose amounts have changed since their last letter."""

    due: list[Revision]
    carried: list[Revision]  # on the account, with no letter
    least: Cents  # the smallest change for which a letter is sent


class _Issued(NamedTuple):
    account: str
    matter: str
    substance: str
    batch: int


class _Told(NamedTuple):
    """The draft that a letter gave amounts from, and the journal entry that issued it."""

    draft: int
    entry: int


def in_series(series: str, crop_year: int) -> tuple[Condition, Condition]:
    """Return the conditions for a crop year's letters of one series."""
    # The range lets the index do the work; some collations ignore the slashes in it.
    nearby = letters.c.matter.between(f"{series}/{crop_year}", f"{series}/{crop_year + 1}")
    return nearby, letters.c.matter.startswith(f"{series}/{crop_year}/")


def revisions_due(office: Office, crop_year: int) -> list[Revision]:
    """List the accounts that are due a revised notice."""
    return revisions_of(office, crop_year).due


def set_least_for_a_letter(office: Office, amount: Cents) -> None:
    """Store the Board's amount under which a correction is carried with no letter."""
    with office.changing(Right.APPROVE, "settings", _LEAST) as change:
        change.save(Setting(name=_LEAST, value=plain(amount, 2)))


def revisions_of(office: Office, crop_year: int) -> Revisions:
    """List the accounts for which any amount differs from the one in their last letter.

    An account that has had no letter is taken to know the first approved version. Small
    corrections add up, since each is measured from the last letter.
    """
    with office.reading() as connection:
        found, least = _revisions(connection, crop_year), _least(connection)
    due = [one for one in found if one.size >= least]
    return Revisions(due, [one for one in found if one.size < least], least)


def count_revisions_due(office: Office, crop_year: int) -> int:
    with office.reading() as connection:
        return _count_due(connection, crop_year, _least(connection))


def _least(connection: Connection) -> Cents:
    stored = get(connection, Setting, _LEAST)
    return int(Decimal(stored.value) * RUPEE) if stored else 0


@cached(changes_to(letters))
def letters_told(connection: Connection, crop_year: int) -> list[int]:
    """Count the letters of each series that tells a year's amounts. None is ever removed."""
    counts = (select(func.count()).where(*in_series(series, crop_year)) for series in _TELLS)
    return [connection.execute(count).scalar_one() for count in counts]


def _told_and_ordered(connection: Connection, crop_year: int, *arguments: object) -> object:
    versions = len(approvals_of(connection, crop_year))
    measured = entries_with_adjustments(connection, crop_year)
    return letters_told(connection, crop_year), versions, measured


@cached(_told_and_ordered)
def _count_due(connection: Connection, crop_year: int, least: Cents) -> int:
    return sum(one.size >= least for one in _revisions(connection, crop_year))


@cached(_told_and_ordered)
def _revisions(connection: Connection, crop_year: int) -> list[Revision]:
    approvals = approvals_of(connection, crop_year)
    measured = entries_with_adjustments(connection, crop_year)
    if not approvals or (len(approvals) == 1 and not measured):
        return []
    assessed = cache(partial(_assessed, connection, crop_year))
    posted = cache(partial(adjustments, connection, crop_year))

    def adjusted(account: str, entry: int) -> dict[str, Cents]:
        count = bisect_right(measured, entry)
        return posted(measured[count - 1]).get(account, {}) if count else {}

    first, last = approvals[0].draft, approvals[-1].draft
    latest = max([approvals[-1].entry, *measured])
    # The last entry at which each version was still in force.
    until = {old.draft: new.entry - 1 for old, new in pairwise(approvals)} | {last: latest}
    told = _last_told(connection, crop_year, {one.version: one.draft for one in approvals})
    found = []
    for account in sorted({*assessed(first), *assessed(last), *told}):
        own = told.get(account, {})
        now = Amounts(assessed(last).get(account, _NIL), adjusted(account, latest))
        heads = [own.get(head, _Told(first, until[first])) for head in _HEADS]
        was = tuple(assessed(one.draft).get(account, _NIL)[at] for at, one in enumerate(heads))
        entries = {head: one.entry for head, one in zip(_HEADS, heads, strict=True)}
        # Assistance has its own advice, but a correction of the compensation alters a top-up.
        entries[ledger.ASSISTANCE] = until[heads[_HEADS.index(ledger.COMPENSATION)].draft]
        measures = {head: adjusted(account, entry).get(head, 0) for head, entry in entries.items()}
        if was != now.assessed or any(measures[head] != now.adjusted.get(head, 0) for head in own):
            last_told = max((one.entry for one in own.values()), default=0)
            found.append(Revision(account, Amounts(was, measures), now, last_told))
    return found


def _assessed(connection: Connection, crop_year: int, draft: int) -> dict[str, tuple[Cents, ...]]:
    table = tables.assessed_accounts
    query = select(table.c.account, *(table.c[head] for head in _HEADS))
    rows = fetch(connection, query.where(*with_key(table, (crop_year, draft))))
    return {account: tuple(amounts) for account, *amounts in rows}


def _last_told(
    connection: Connection, crop_year: int, drafts: dict[int, int]
) -> dict[str, dict[str, _Told]]:
    """Return, by account and head, the last letter that gave it. `drafts` is by version."""
    told: dict[str, dict[str, _Told]] = defaultdict(dict)
    for series, heads in _TELLS.items():
        for account, letter in _issued(connection, series, crop_year, drafts):
            own = told[account]
            own |= {
                head: letter for head in heads if head not in own or own[head].entry <= letter.entry
            }
    return told


def _issued(
    connection: Connection, series: str, crop_year: int, drafts: dict[int, int]
) -> Iterator[tuple[str, _Told]]:
    query = select(*(letters.c[name] for name in _Issued._fields))
    for row in map(_Issued._make, fetch(connection, query.where(*in_series(series, crop_year)))):
        # A letter may be printed after the next correction, so its date does not tell its version.
        if series == REVISED:  # its matter is RN/year/version/account
            draft = drafts[int(row.matter.split("/")[2])]
        else:  # its digest starts "draft 3"
            draft = int(row.substance.split()[1])
        yield row.account, _Told(draft, row.batch)
