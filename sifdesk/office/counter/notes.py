"""Adds and removes a clerk's notes about an insured."""

from sqlalchemy import func, select

from sifdesk.errors import Refused
from sifdesk.language import _
from sifdesk.office.core import clock
from sifdesk.office.core.office import Office
from sifdesk.office.core.rights import Right
from sifdesk.office.core.validation import require_text
from sifdesk.office.register.preconditions import insured_on_record
from sifdesk.store.records import get
from sifdesk.store.tables.notes import Note


def add_note(office: Office, account: str, text: str) -> None:
    with office.changing(Right.KEEP_REGISTER, "add note", account) as change:
        insured_on_record(change.connection, account)
        notes = Note.table.c
        last = select(func.max(notes.number)).where(notes.account == account)
        note = Note(
            account=account,
            number=(change.connection.scalar(last) or 0) + 1,
            day=clock.today(),
            text=require_text("text", text),
            recorded_by=office.login or "",
        )
        change.add(note)


def remove_note(office: Office, seen: Note) -> None:
    """Take a note off the page. The journal keeps it. Somebody else's needs a supervisor."""
    if seen.recorded_by != (office.login or "") and not office.may(Right.APPROVE):
        raise Refused(_("Only the person who wrote a note, or a supervisor, can remove it."))
    with office.changing(Right.KEEP_REGISTER, "remove note", seen.account) as change:
        note = get(change.connection, Note, *seen.key)
        if note is None or note.entry != seen.entry:
            raise Refused(_("That note has been removed already."))
        change.delete(note)
