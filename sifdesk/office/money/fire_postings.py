"""Posts a fire's compensation as soon as a supervisor decides it (ruling 18).

Each fire has entries of its own, and a year's approval posts only what they have not. A fire that
came by import with its verdict waits for that approval, or for a supervisor's decision.
"""

from collections import Counter
from dataclasses import replace

from sqlalchemy import Connection, select

from sifdesk.law.messages import Message, message
from sifdesk.law.missing import MissingFigures
from sifdesk.law.money.accounts import FIRE, FIRE_COMPENSATION, Item
from sifdesk.law.time_limits import crop_year_of
from sifdesk.office.assessment.stored import approvals_of, approved_version
from sifdesk.office.books.forfeitures import forfeited_accounts
from sifdesk.office.core.clock import today
from sifdesk.office.core.office import Office
from sifdesk.office.money.balances import approved_years
from sifdesk.office.money.expected_postings import ExpectedPostings, assessed_amounts
from sifdesk.office.money.fire_dues import (
    FireDues,
    by_account,
    fire_of_origin,
    origin_of_fire,
    posted_for_fires,
)
from sifdesk.office.money.ledger import LedgerLine, balancing_line, insured_line, post_difference
from sifdesk.office.money.measures import KINDS, measures_of, origin_of
from sifdesk.office.money.merged_accounts import move_merged_balances
from sifdesk.store.journal import Change
from sifdesk.store.records import get, get_as_of, read
from sifdesk.store.tables.books import Fire
from sifdesk.store.tables.field_work import FireDecision, fire_decisions
from sifdesk.store.tables.money import EntryKind, MeasureKind, ledger_entries

_E, _D = ledger_entries.c, fire_decisions.c


def year_of_last_fire_posted(office: Office) -> int | None:
    """Return the crop year of the fire whose compensation was posted last, if any was."""
    query = select(_E.origin).where(_E.kind == EntryKind.FIRE).order_by(_E.number.desc())
    with office.reading() as connection:
        origin = connection.scalar(query.limit(1))
    return fire_of_origin(origin)[0] if origin else None


def post_fire(change: Change, reference: str) -> None:
    """Bring the ledger into line with the decision on one fire."""
    connection = change.connection
    decisions = _last_decisions(connection, reference)
    years = {year for year, name in _posted(connection) if name == reference}
    if fire := get(connection, Fire, reference):
        years.add(crop_year_of(fire.fire_date))
    for crop_year in sorted(years):
        _post(change, crop_year, {reference}, decisions)


def post_fires_of_year(change: Change, crop_year: int) -> None:
    """Bring the ledger into line with all of a year's decided fires, before any is paid.

    This catches a forfeiture, a change in the books, and a decision that was never posted.
    """
    connection = change.connection
    references = {name for year, name in _posted(connection) if year == crop_year}
    references |= {name for year, name in _decided(connection) if year == crop_year}
    _post(change, crop_year, references, _last_decisions(connection))


def unposted_fires(connection: Connection) -> Counter[int]:
    """Count, by crop year, the fires that were granted compensation when nothing was posted.

    Only an earlier release left such fires. Preparing their payment posts them.
    """
    approved, posted, decisions = approved_years(connection), _posted(connection), None
    counts: Counter[int] = Counter()
    for year, reference in _decided(connection) - posted:
        if year in approved:
            continue
        decisions = decisions or _last_decisions(connection)
        fire = _as_decided(connection, decisions[reference], year)
        if fire and _YearOfFires(connection, year).granted(fire):
            counts[year] += 1
    return counts


class _YearOfFires:
    """Works out what the entries of each of a year's fires should add up to."""

    def __init__(self, connection: Connection, crop_year: int) -> None:
        self._connection, self._year = connection, crop_year
        self._dues = FireDues(connection, crop_year)
        self._forfeited = forfeited_accounts(connection, crop_year)
        self._approval = next(reversed(approvals_of(connection, crop_year)), None)

    def granted(self, fire: Fire | None) -> dict[str, tuple[int, Message]]:
        """Return each account's compensation for a fire, with its working."""
        found = self._dues.shares(fire) if fire else []
        shares = [share for share in found if share.account not in self._forfeited]
        workings = {share.account: share.working for share in shares}
        return {name: (amount, workings[name]) for name, amount in by_account(shares).items()}

    def lines(self, reference: str, decision: FireDecision | None) -> list[LedgerLine] | None:
        """Return a fire's lines, or None if the approved year has settled it."""
        if self._approval and (not decision or decision.entry < self._approval.entry):
            return None
        fire = _as_decided(self._connection, decision, self._year) if decision else None
        granted = self.granted(fire)
        amounts = Counter({account: amount for account, (amount, _working) in granted.items()})
        amounts.subtract(self._posted_by_approval(reference))
        item, own = Item(self._year, FIRE_COMPENSATION), []
        for account, amount in sorted(amounts.items()):
            working = granted[account][1] if account in granted else None
            own.append(insured_line(account, item, -amount, working=working))
        return [*own, balancing_line(FIRE, own, FIRE_COMPENSATION, self._year)]

    def _posted_by_approval(self, reference: str) -> Counter[str]:
        """Return the part of a fire's compensation that stands in the year's own entries."""
        connection, year, approval = self._connection, self._year, self._approval
        if approval is None:
            return Counter()
        draft = approved_version(connection, year, approval.version)
        fire = get_as_of(connection, Fire, [reference], draft.as_of)
        counted = fire and crop_year_of(fire.fire_date) == year
        shares = FireDues(connection, year, draft).shares(fire) if fire and counted else []
        assessed = assessed_amounts(connection, draft, FIRE_COMPENSATION)  # none, if forfeited
        amounts = by_account([share for share in shares if share.account in assessed])
        before = (_E.origin == origin_of_fire(year, reference), _E.entry < approval.entry)
        amounts.subtract(posted_for_fires(connection, year, *before))
        return amounts


def _post(
    change: Change, crop_year: int, references: set[str], decisions: dict[str, FireDecision]
) -> None:
    if not references:
        return
    try:
        year = _YearOfFires(change.connection, crop_year)
    except MissingFigures:  # no fire can be decided in a year that has no rates
        return
    moved = False
    for reference in sorted(references):
        lines = year.lines(reference, decisions.get(reference))
        if lines is not None:
            origin = origin_of_fire(crop_year, reference)
            text = message("Decision on fire {fire}", fire=reference)
            number = post_difference(change, origin, today(), text, lines, kind=EntryKind.FIRE)
            moved = moved or number is not None
    if moved:
        _apply_limitation(change, crop_year)
        move_merged_balances(change)


def _apply_limitation(change: Change, crop_year: int) -> None:
    """Extend a limitation under section 38 to what has been decided since it was recorded."""
    for measure in measures_of(change.connection, crop_year):
        if (measure.kind, measure.fund) == (MeasureKind.LIMITATION, FIRE) and not measure.withdrawn:
            post_difference(
                change,
                origin_of(measure),
                today(),
                message(KINDS[measure.kind]),
                ExpectedPostings(change.connection, crop_year).limitation(measure),
                kind=EntryKind.LIMITATION,
                authority=measure.authority,
            )


def _as_decided(connection: Connection, decision: FireDecision, crop_year: int) -> Fire | None:
    """Return the fire as far as the decision and the book both grant it, in this crop year.

    An import may lower or refuse what a supervisor decided, but never raise or redirect it.
    """
    now = get(connection, Fire, decision.reference)
    then = get_as_of(connection, Fire, [decision.reference], decision.entry)
    if not now or not then or now.holding != then.holding or decision.refused_under:
        return None
    if {crop_year_of(now.fire_date), crop_year_of(then.fire_date)} != {crop_year}:
        return None
    return replace(now, cane_lost=min(now.cane_lost or 0, decision.cane_lost or 0))


def _last_decisions(connection: Connection, only: str | None = None) -> dict[str, FireDecision]:
    where = [_D.reference == only] if only else []
    found = read(connection, FireDecision, *where, order_by=[_D.number])
    return {decision.reference: decision for decision in found}


def _decided(connection: Connection) -> set[tuple[int, str]]:
    """Return the crop year and the reference of each fire that has a supervisor's decision."""
    fires = read(connection, Fire, Fire.table.c.reference.in_(select(_D.reference)))
    return {(crop_year_of(fire.fire_date), fire.reference) for fire in fires}


def _posted(connection: Connection) -> set[tuple[int, str]]:
    """Return the crop year and the reference of each fire that has entries of its own."""
    origins = select(_E.origin).where(_E.kind == EntryKind.FIRE).distinct()
    return set(map(fire_of_origin, connection.scalars(origins)))
