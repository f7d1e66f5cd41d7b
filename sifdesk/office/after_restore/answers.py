"""What a supervisor can say of dropped work: it happened, it did not, or it has been checked."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from sqlalchemy import Connection

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.law.messages import N_
from sifdesk.office.after_restore import recording
from sifdesk.office.after_restore.statement import check_statement, is_on_statement
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import refuse_field, require_text
from sifdesk.office.maintenance.kept_rows import KeptRows
from sifdesk.store.journal import Change
from sifdesk.store.records import get, read
from sifdesk.store.rows import attachment
from sifdesk.store.tables.assessment import Approval
from sifdesk.store.tables.money import PaymentRun, RunState
from sifdesk.store.tables.paying import BankConfirmation
from sifdesk.store.tables.restoring import Dropped, DroppedKind, Outcome, dropped_work

OUTCOMES = {
    Outcome.WAITING: N_("Waiting"),
    Outcome.RECORDED: N_("Recorded again"),
    Outcome.LEFT_OUT: N_("Left out"),
    Outcome.CHECKED: N_("Checked"),
}
_D = dropped_work.c


def dropped_list(office: Office) -> list[Dropped]:
    """Return all that restores have dropped, with what still waits first."""
    office.require(Right.SEE_AMOUNTS)
    with office.reading() as connection:
        return read(connection, Dropped, order_by=[_D.outcome != Outcome.WAITING, _D.number])


def record_again(office: Office, numbers: Collection[int]) -> None:
    """Record that these really happened: the bank paid the run, or the money was received."""
    with office.changing(Right.APPROVE, "record again", _subject(numbers)) as change:
        chosen = list(_waiting(change.connection, numbers))
        # A payment can come back, and an entry be reversed, only once it is there.
        for one in sorted(chosen, key=lambda one: one.kind is not DroppedKind.RUN):
            recording.record(change, one.kind, _rows(change.connection, one))
            _answer(office, change, one, Outcome.RECORDED, None)
        recording.settle_up(change)


def leave_out(office: Office, numbers: Collection[int], reason: str) -> None:
    """Say that a run was never sent, or that a receipt or an entry should not be recorded."""
    with office.changing(Right.APPROVE, "leave out", _subject(numbers)) as change:
        reason = require_text("reason", reason)
        for one in _waiting(change.connection, numbers):
            rows = _rows(change.connection, one)
            if one.kind is DroppedKind.RUN:
                _refuse_if_paid(change.connection, rows)
                recording.keep_bank_files(change, rows)
            _answer(office, change, one, Outcome.LEFT_OUT, reason)


def mark_checked(office: Office, numbers: Collection[int], remark: str | None = None) -> None:
    """Say that these, which cannot be recorded again from here, have been seen to."""
    with office.changing(Right.APPROVE, "mark as checked", _subject(numbers)) as change:
        remark = (remark or "").strip() or None
        for one in _waiting(change.connection, numbers):
            if one.digest:
                why = _("Line {number} must be recorded again or left out.", number=one.number)
                raise Refused(why)
            if one.kind is DroppedKind.STATEMENT:
                check_statement(change.connection, one, remark)
            elif one.kind is DroppedKind.APPROVAL and not remark:
                _require_approval(change.connection, one)
            _answer(office, change, one, Outcome.CHECKED, remark)


def reopen(office: Office, numbers: Collection[int]) -> None:
    """Take back an answer that recorded nothing. Payments are then held again."""
    with office.changing(Right.APPROVE, "reopen", _subject(numbers)) as change:
        for one in _numbered(change.connection, numbers):
            if one.outcome is Outcome.RECORDED:
                why = _(
                    "Line {number} has been recorded again. If that was a mistake, take back the "
                    "run or reverse the entry in the usual way.",
                    number=one.number,
                )
                raise Refused(why)
            change.save(replace(one, outcome=Outcome.WAITING, answered_by=None, remark=None))


def _subject(numbers: Collection[int]) -> str:
    return " ".join(map(str, sorted(numbers)))[:200]


def _numbered(connection: Connection, numbers: Collection[int]) -> Iterator[Dropped]:
    listed = {one.number: one for one in read(connection, Dropped)}
    for number in sorted(set(numbers)):
        if number not in listed:
            raise Refused(_("The list has no line {number}.", number=number))
        yield listed[number]


def _waiting(connection: Connection, numbers: Collection[int]) -> Iterator[Dropped]:
    for one in _numbered(connection, numbers):
        if one.outcome is not Outcome.WAITING:
            raise Refused(_("Line {number} has already been dealt with.", number=one.number))
        yield one


def _rows(connection: Connection, one: Dropped) -> KeptRows:
    if not one.digest:
        why = _(
            "Line {number} cannot be recorded from here. Do what it says, and mark it as checked.",
            number=one.number,
        )
        raise Refused(why)
    return KeptRows.unpacked(attachment(connection, one.digest))


def _require_approval(connection: Connection, one: Dropped) -> None:
    """Refuse while the year stands at an earlier version, whose amounts a run would pay."""
    year, version = map(int, one.matter.split("/")[1:3])
    if not get(connection, Approval, year, version):
        why = _(
            "Crop year {year} has not been approved again. Approve it first, or say why it need "
            "not be.",
            year=year,
        )
        refuse_field("remark", why)


def _refuse_if_paid(connection: Connection, rows: KeptRows) -> None:
    (run,) = rows.of(PaymentRun)
    was_confirmed = rows.of(BankConfirmation)
    kept = get(connection, PaymentRun, run.number)
    is_confirmed = kept and kept.state is RunState.CONFIRMED
    if was_confirmed or is_confirmed or is_on_statement(connection, run):
        why = _("The bank's statement shows run {number} as paid.", number=run.number)
        raise Refused(why)


def _answer(
    office: Office, change: Change, one: Dropped, outcome: Outcome, remark: str | None
) -> None:
    change.save(replace(one, outcome=outcome, answered_by=office.who, remark=remark))
