"""Writes into a backup, before it takes the database's place, what going back must not undo."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from sqlalchemy import Connection, func, select

from sifdesk.office.core.clock import local_day, today
from sifdesk.office.core.stations import is_laptop, station_code
from sifdesk.office.core.stored_working import freeze_text
from sifdesk.office.maintenance import spent
from sifdesk.office.maintenance.dropped_work import Comparison, Found
from sifdesk.office.maintenance.loss import Loss, waiting_work
from sifdesk.office.maintenance.unknown_work import to_check
from sifdesk.office.users.passwords import RECOVERY_KEY
from sifdesk.store import tables
from sifdesk.store.journal import Change, head
from sifdesk.store.records import get, read
from sifdesk.store.rows import as_json, attachment
from sifdesk.store.tables.core import Setting, User
from sifdesk.store.tables.money import PaymentRun, RunState, payment_runs
from sifdesk.store.tables.paying import ApprovalRequest, RequestState
from sifdesk.store.tables.restoring import Dropped, Outcome, dropped_work
from sifdesk.store.tables.stations import Station, stations


def carry_over(change: Change, old: Connection | None, who: str) -> Loss:
    """Carry over from the old records, or from none if they are lost.

    `change` is on the copy of the backup, which has its new instance id already.
    """
    new = change.connection
    both = Comparison(old, new) if old else None
    if both:
        keep_barred(change, both, who)
    changes = head(both.old) - both.shared if both else 0
    if is_laptop(new):  # it pays nobody, and its references hold the station's code
        return Loss([], changes)
    found = both.dropped() if both else []
    if both:
        _carry_list(change, both.old)
        _close_what_was_answered(change, both)
        spent.keep_spent(change, both.old)
    if not (both and both.shared):  # another office's records say nothing of this one's
        day, code = _last_day(new), station_code(new)
        found += to_check(new, day, code)
        spent.skip_unknown(change, (today() - day).days, code)
    _list(change, found, {one.matter for one in waiting_work(old)} if old else set())
    return Loss(waiting_work(new), changes)


def _last_day(backup: Connection) -> date:
    """Return the day of a backup's last change. Its copy may have been upgraded just now."""
    journal = tables.journal.c
    query = select(journal.at).where(journal.action != "upgrade").order_by(journal.entry.desc())
    return local_day(backup.execute(query.limit(1)).scalar_one())


def keep_barred(change: Change, both: Comparison, who: str) -> None:
    """Keep revoked laptops revoked, and users with their present passwords, roles and bars."""
    new, known = change.connection, stations.c
    revoked = list(both.old.scalars(select(known.public_key).where(known.revoked == 1)))
    for laptop in read(new, Station, known.public_key.in_(revoked)):
        change.save(replace(laptop, revoked=True))
    if not both.shared:
        return
    for user in both.since(User):
        kept = get(new, User, user.login)
        # A backup that is later than these records may hold a bar that they never knew of.
        is_barred = bool(kept and kept.entry > both.shared and not kept.active)
        change.save(replace(user, active=False) if is_barred and user.login != who else user)
    change.save(*both.since(Setting, tables.settings.c.name == RECOVERY_KEY))


def _carry_list(change: Change, old: Connection) -> None:
    """Carry over the list from earlier restores, less the work that this backup holds."""
    new = change.connection
    held = set(new.scalars(select(tables.journal.c.hash)))
    for one in read(old, Dropped, order_by=[dropped_work.c.number]):
        kept = get(new, Dropped, one.matter)
        if one.hash in held or (kept and kept.outcome is Outcome.RECORDED):
            continue
        if one.digest:
            change.attach(attachment(old, one.digest))
        change.save(replace(one, number=_number_for(new, kept, one.number)))


def _close_what_was_answered(change: Change, both: Comparison) -> None:
    """Close the runs and requests that waited in the backup, and were answered since."""
    new = change.connection
    for run in read(new, PaymentRun, payment_runs.c.state == RunState.PREPARED):
        later = get(both.old, PaymentRun, run.number)
        if both.shared and later and later.state is not RunState.PREPARED:
            change.save(replace(run, state=RunState.CANCELLED))
    for request in both.since(ApprovalRequest):
        kept = get(new, ApprovalRequest, request.number)
        is_open = kept and (kept.state, kept.terms) == (RequestState.WAITING, request.terms)
        if kept and is_open and request.state is not RequestState.WAITING:
            change.save(replace(kept, state=RequestState.WITHDRAWN, answered_on=today()))


def _list(change: Change, found: Iterable[Found], still_waiting: set[str]) -> None:
    new = change.connection
    for one in found:
        listed = get(new, Dropped, one.matter)
        if listed and listed.hash and one.matter in still_waiting:
            continue  # it may know more: that a run was sent, which the old records had forgotten
        change.save(
            Dropped(
                matter=one.matter,
                number=_number_for(new, listed),
                kind=one.kind,
                day=one.day,
                what=as_json(freeze_text(one.what)),
                amount=one.amount,
                hash=one.hash,
                digest=change.attach(one.rows.packed()) if one.rows else None,
                restored_on=today(),
            )
        )


def _number_for(connection: Connection, listed: Dropped | None, wanted: int = 0) -> int:
    """Return a line's number in the list: the one that it has or had, or else a new one."""
    if listed:
        return listed.number
    last = connection.scalar(select(func.max(dropped_work.c.number))) or 0
    return max(wanted, last + 1)
