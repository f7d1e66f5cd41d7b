"""What the Board decides needs two people: one who enters it, and another who confirms it.

Where there are users, a figure of the Board's that was changed is an open check until somebody
else confirms it. One that was only entered needs that only if its author is to approve the year.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from sqlalchemy import Connection, select

from sifdesk.law.checks.check import Check, Weight
from sifdesk.law.fire_premium import DISCOUNT_YEARS
from sifdesk.law.messages import Message, message, plural_message
from sifdesk.law.quantities import Measure, Quantity
from sifdesk.law.working import Source
from sifdesk.office.assessment.checks import LiveCheck
from sifdesk.office.assessment.row_changes import (
    Act,
    RowChange,
    Version,
    act_numbered,
    first_entry_with_users,
    histories,
    steps,
    year_of_row,
)
from sifdesk.office.assessment.stakes import DraftStakes
from sifdesk.office.books import definitions as books
from sifdesk.office.books.inspector_edits import has_verdict, inspector_of_entry
from sifdesk.office.core.clock import local_day
from sifdesk.office.core.columns import Book
from sifdesk.office.core.rights import RIGHTS_OF, Right
from sifdesk.office.rates.shipped import shipped_rates
from sifdesk.office.users.accounts import names_by_login
from sifdesk.store import tables
from sifdesk.store.records import read
from sifdesk.store.schema import BookRecord
from sifdesk.store.tables.books import Declaration, Fire, Rate
from sifdesk.store.tables.core import User
from sifdesk.store.tables.field_work import fire_decisions
from sifdesk.store.tables.signing import Confirmation

SECOND_PERSON = "second-person"
# The books of what the Board decides, each with how many later crop years a row can bear on.
BOARDS_BOOKS: dict[Book[BookRecord], int] = {
    books.PRICES: 0,
    books.RANKINGS: 0,
    books.DECLARATIONS: 0,
    books.FINDINGS: 0,
    books.HOLDING_FINDINGS: 0,
    books.YIELDS: 0,
    books.DECISIONS: 0,
    books.FIRES: DISCOUNT_YEARS,
    books.RATES: 1_000,
}


class Unconfirmed(NamedTuple):
    """The Board's figures that one act wrote, and that no second person has confirmed."""

    act: Act
    names: str  # of its authors
    changes: list[RowChange]  # each from the row as it was last agreed
    is_change: bool  # rather than only a first entry


class _Waiting(NamedTuple):
    entry: int
    change: RowChange
    is_change: bool


def second_person_checks(connection: Connection, crop_year: int) -> Iterator[LiveCheck]:
    """Yield a check for each act that waits for a second person.

    A first entry is only a note while somebody other than its author could approve the year.
    """
    waiting = unconfirmed(connection, crop_year)
    if not waiting:
        return
    stakes = DraftStakes(connection, crop_year)
    for one in waiting:
        record = one.changes[0].record
        source = Source(record.table.name, tuple(part for part in record.key if part is not None))
        blocks = one.is_change or approvers(connection) <= one.act.logins
        weight, stake = Weight.QUERY if blocks else Weight.NOTE, stakes.of_changes(one.changes)
        check = Check(SECOND_PERSON, "", "", _text(one), source, weight, stake)
        yield LiveCheck(mark_of(one.act), check, one.act.logins)


def mark_of(act: Act) -> str:
    return f"{SECOND_PERSON} {act.entry}"


def unconfirmed(connection: Connection, crop_year: int) -> list[Unconfirmed]:
    """Return the acts that bear on a crop year and wait for a second person, oldest first."""
    since = first_entry_with_users(connection)
    if since is None:
        return []
    review, by_entry = _Review(connection, crop_year, since), defaultdict(list)
    for book in BOARDS_BOOKS:
        for versions in histories(connection, book, years_bearing_on(crop_year, book), since):
            for waiting in review.waiting_in(versions):
                by_entry[waiting.entry].append(waiting)
    name_of = names_by_login(connection)
    return [
        Unconfirmed(
            act := review.act(entry),
            name_of(act.who),
            [one.change for one in sorted(found, key=lambda one: not one.is_change)],
            any(one.is_change for one in found),
        )
        for entry, found in sorted(by_entry.items())
    ]


def years_bearing_on(crop_year: int, book: Book[BookRecord]) -> range:
    """Return the years whose rows in one of the Board's books can bear on a crop year."""
    return range(crop_year - BOARDS_BOOKS[book], crop_year + 1)


def approvers(connection: Connection) -> set[str]:
    """Return the logins of the users who may approve a crop year."""
    return {
        user.login
        for user in read(connection, User)
        if user.active and any(Right.APPROVE in RIGHTS_OF[role] for role in user.roles.split("+"))
    }


def overrides_the_act(record: BookRecord | None) -> bool:
    """Tell whether a row sets aside what the Act gives, so that even entering it is a change."""
    if isinstance(record, Rate):
        shipped = shipped_rates()[record.rate].values
        years = [year for year in shipped if year <= record.from_crop_year]
        return bool(years and shipped[max(years)])
    return isinstance(record, Declaration) and bool(record.court_order)


def is_decided(record: BookRecord | None) -> bool:
    """Tell whether a row holds a decision of the Board. A fire that is only reported does not."""
    return has_verdict(record) if isinstance(record, Fire) else record is not None


class _Review:
    """Goes through the history of rows, to find which acts still wait for a second person."""

    def __init__(self, connection: Connection, crop_year: int, since: int) -> None:
        self._crop_year, self._since = crop_year, since
        self.act = cache(partial(act_numbered, connection))
        self._inspector_of = cache(partial(inspector_of_entry, connection, False))
        self._approvers = approvers(connection)
        self._confirmed_at = {one.number: one.entry for one in read(connection, Confirmation)}
        drafts, approvals = tables.drafts.c, tables.approvals.c
        signed = select(drafts.crop_year, drafts.as_of).where(
            drafts.crop_year == approvals.crop_year,
            drafts.draft == approvals.draft,
            drafts.crop_year <= crop_year,
        )
        self._signed_up_to = connection.execute(signed).all()
        self._fire_decided_at = defaultdict(list)
        for reference, entry in connection.execute(select(*fire_decisions.c["reference", "entry"])):
            self._fire_decided_at[reference].append(entry)

    def waiting_in(self, versions: Sequence[Version]) -> Iterator[_Waiting]:
        """Yield the acts whose figures stand in a row although nobody else has agreed to them."""
        history = list(steps(versions))
        current, year = versions[-1].record, year_of_row(history[0][1].record)
        # An approval vouches for all that its draft read.
        signed = (as_of for crop_year, as_of in self._signed_up_to if crop_year >= year)
        settled = max([self._since, *signed])
        agreed: BookRecord | None = None
        entered: dict[str, int] = {}  # by field, the entry that waits
        changed: dict[str, int] = {}
        had_figures = False  # so that withdrawing a row and entering it again is still a change
        for place, (entry, change) in enumerate(history):
            had_figures |= is_decided(agreed)
            fields = _fields(change)
            is_agreed = entry <= settled or self._is_confirmed(entry, change)
            is_first = not had_figures and self._only_enters(entry, change)
            if is_agreed and entry > settled:  # what was overwritten by then was not confirmed
                until = self._confirmed_at.get(entry, 0)
                fields -= {
                    f for at, one in history[place + 1 :] if at < until for f in _fields(one)
                }
            if is_agreed or is_first:
                agreed = _with_fields(agreed, change.after, fields)
                entered = {field: at for field, at in entered.items() if field not in fields}
                changed = {field: at for field, at in changed.items() if field not in fields}
            if not is_agreed and (is_decided(change.after) or not is_first):
                (entered if is_first else changed).update(dict.fromkeys(fields, entry))
        net = RowChange(agreed, current)
        differing = _fields(net) if any(map(is_decided, net.records)) else set()
        if self._bears_on_the_year(net):
            for entry in {at for field, at in changed.items() if field in differing}:
                yield _Waiting(entry, net, True)
        if is_decided(current):
            for entry in {at for field, at in entered.items() if field not in differing}:
                if self.act(entry).logins & self._approvers:
                    yield _Waiting(entry, RowChange(None, current), False)

    def _is_confirmed(self, entry: int, change: RowChange) -> bool:
        if entry in self._confirmed_at:
            return True
        record = change.record
        return isinstance(record, Fire) and (
            self._inspector_of(entry) is not None  # which is a check of its own
            or any(
                at > entry and not self.act(at).logins & self.act(entry).logins
                for at in self._fire_decided_at.get(record.reference, ())
            )
        )

    def _only_enters(self, entry: int, change: RowChange) -> bool:
        """Tell whether an act gives a row its first figures, in the ordinary way."""
        if change.after is None or overrides_the_act(change.after):
            return False
        if change.before and is_decided(change.after):  # a reported fire is the Board's to decide
            return bool(self.act(entry).logins & self._approvers)
        return True

    def _bears_on_the_year(self, change: RowChange) -> bool:
        """Tell whether a change counts in this year. A fire's size counts only in its own."""
        before, after = change
        if not (isinstance(before, Fire) and isinstance(after, Fire)):
            return True
        only_its_size = _fields(change) <= {"area_burnt", "cane_lost"}
        is_minor = only_its_size and before.cane_lost and after.cane_lost
        return not is_minor or year_of_row(after) == self._crop_year


def _fields(change: RowChange) -> set[str]:
    return {column.field for column in change.columns}


def _with_fields(
    agreed: BookRecord | None, record: BookRecord | None, fields: set[str]
) -> BookRecord | None:
    """Return the agreed row, with these fields taken from another version of it."""
    if not fields:
        return agreed
    if agreed is None or record is None:
        return record
    return replace(agreed, **{field: vars(record)[field] for field in fields})


def _text(one: Unconfirmed) -> Message:
    act = message(
        "{who}, on {day}, {way}",
        who=one.names,
        day=Quantity(local_day(one.act.at).isoformat(), Measure.DATE),
        way=one.act.way,
    )
    what = one.changes[0].text
    if others := len(one.changes) - 1:
        what = plural_message(
            "{change}; and {count} more row", "{change}; and {count} more rows", others, change=what
        )
    if one.is_change:
        return message(
            "A second person must confirm this change. {what} ({act}).", what=what, act=act
        )
    return message(
        "Whoever entered this cannot approve the year until a second person confirms it. "
        "{what} ({act}).",
        what=what,
        act=act,
    )
